"""Small Gymnasium games for the tests: one for each sort of space, and one for each fault."""

import copy
import os
import time

import gymnasium
import numpy as np
from gymnasium import spaces

OBSERVATIONS = {
    "grid": spaces.Box(-5, 5, (2, 3), np.float64),
    "bits": spaces.MultiBinary((2, 2)),
    "choice": spaces.Discrete(4, start=-1),
    "nested": spaces.Dict(
        z=spaces.MultiDiscrete([[2, 3], [3, 2]], start=[[0, 1], [-1, 0]]),
        a=spaces.Tuple([spaces.Discrete(3), spaces.Box(0, 255, (2,), np.uint8), spaces.Box(-1, 1, ())]),
    ),
}
ACTIONS = {
    "choice": spaces.Discrete(3, start=5),
    "choices": spaces.MultiDiscrete([[2, 3]], start=[[1, -1]], dtype=np.int32),
    "bits": spaces.MultiBinary(3),
    "reals": spaces.Box(np.array([[-0.1], [-np.inf]]), np.array([[0.7], [0.3]]), dtype=np.float64),
    "whole": spaces.Box(-2, 3, (2,), np.int64),
}


class Spaces(gymnasium.Env):
    """Rewards a fixed blend of what is seen and what is done. It refuses an action outside its space."""

    def __init__(self, sees, does):
        self.observation_space = copy.deepcopy(OBSERVATIONS[sees])
        self.action_space = ACTIONS[does]

    def reset(self, *, seed=None, options=None):
        self.observation_space.seed(seed)
        self.steps = 0
        self.seen = self.observation_space.sample()
        return self.seen, {}

    def step(self, action):
        assert self.action_space.contains(action), action
        seen = spaces.flatten(self.observation_space, self.seen)
        done = np.ravel(action)
        reward = np.cos(np.arange(len(seen))) @ np.tanh(seen) * np.tanh(done - done.mean() / 2 - 1).sum()
        self.steps += 1
        self.seen = self.observation_space.sample()
        return self.seen, reward, False, self.steps == 3, {}


class Walk:
    """Walk to the middle. It is no subclass of Gymnasium's, and `fault` spoils it."""

    action_space = spaces.Discrete(3)

    def __init__(self, fault="", stride=1):
        print("a game that prints is no fault")
        self.fault = fault
        self.stride = stride
        self.observation_space = spaces.Text(5) if fault == "text" else spaces.Box(-99, 99, (1,))
        if fault == "nested action":
            self.action_space = spaces.Dict(move=spaces.Discrete(3))
        if fault == "stride" and stride == 3:
            raise ValueError("three is too far")

    def reset(self, *, seed=None, options=None):
        self.seed = seed
        self.rng = np.random.default_rng(None if self.fault == "unseeded" else 0 if self.fault == "one seed" else seed)
        if self.fault == "shared":
            np.random.seed(seed)
            self.rng = np.random
        self.place = self.rng.uniform(-8, 8)
        self.steps = 0
        return self.observe() if self.fault == "old reset" else (self.observe(), {})

    def observe(self):
        return np.array([self.place], np.float32)

    def step(self, action):
        self.place += (action - 1) * self.stride + self.rng.uniform(-0.1, 0.1)
        self.steps += 1
        is_over = self.steps == 12
        info = {"is_success": np.bool_(abs(self.place) < 1.5), "miss": np.float32(abs(self.place)), "note": "text"}
        sound = (self.observe(), -abs(self.place), False, is_over, info)

        match self.fault:
            case "raises":
                raise RuntimeError("the floor is missing")
            case "rare" if self.seed % 23 == 0:
                raise RuntimeError("a rare seed")
            case "rare crash" if self.seed % 97 == 0:
                os._exit(3)
            case "hangs":
                time.sleep(600)
            case "nan":
                return self.observe() * np.nan, *sound[1:]
            case "shape":
                return np.zeros(2, np.float32), *sound[1:]
            case "reward":
                return sound[0], None, *sound[2:]
            case "old step":
                return *sound[:2], is_over, info
            case "endless":
                return *sound[:3], False, info
        return sound

    def render(self):
        if self.fault == "render":
            raise OSError("no screen")
        picture = np.zeros((8, 40, 4))
        picture[:, int(np.clip(self.place + 20, 0, 39))] = 1
        return picture
