"""What a user would write without Ludoforge: `cma`, a NumPy policy and `multiprocessing`.

python tests/peers/cma_script.py GAME SCORE SEED EPISODES FIRST_CHECK OUT

Each candidate plays EPISODES. One that reaches SCORE is checked on FIRST_CHECK new seeds, and then on the rest of 100.
"""

import functools
import multiprocessing
import sys
from importlib import import_module
from typing import Any

import gymnasium
import numpy as np
from numpy.typing import NDArray

Weights = NDArray[np.float64]
CHECKS = 100


@functools.cache
def game_of(name: str) -> Any:
    return gymnasium.make(name, disable_env_checker=True)


def sizes(name: str) -> tuple[int, int]:
    game = game_of(name)
    return game.observation_space.shape[0], getattr(game.action_space, "n", None) or game.action_space.shape[0]


def policy(name: str, weights: Weights) -> Any:
    """A linear one, which is enough for these games and is the quickest to learn."""
    inputs, outputs = sizes(name)
    matrix, bias = weights[outputs:].reshape(outputs, inputs), weights[:outputs]
    if hasattr(game_of(name).action_space, "n"):
        return lambda observation: int((matrix @ observation + bias).argmax())
    return lambda observation: np.tanh(matrix @ observation + bias)


def play(name: str, act: Any, seed: int) -> float:
    game = game_of(name)
    observation, _ = game.reset(seed=seed)
    total, is_over = 0.0, False
    while not is_over:
        observation, reward, terminated, truncated, _ = game.step(act(observation))
        total += reward
        is_over = terminated or truncated
    return total


def score(name: str, weights: Weights, seeds: list[int]) -> float:
    act = policy(name, weights)
    return float(np.mean([play(name, act, seed) for seed in seeds]))


def learn(name: str, wanted: float, seed: int, episodes: int, first_check: int) -> Weights:
    rng = np.random.default_rng(seed)
    inputs, outputs = sizes(name)

    def fresh(count: int) -> list[int]:
        return [int(it) for it in rng.integers(2**24, 2**31, count)]

    with multiprocessing.Pool(2) as pool:

        def passes(weights: Weights) -> bool:
            scores: list[float] = []
            for count in first_check, CHECKS - first_check:
                scores += pool.starmap(score, [(name, weights, [it]) for it in fresh(count)])
                if np.mean(scores) < wanted:
                    return False
            return True

        while True:
            options = {"seed": fresh(1)[0], "verbose": -9}
            search = import_module("cma").CMAEvolutionStrategy(np.zeros((inputs + 1) * outputs), 1.0, options)
            while not search.stop():
                candidates: list[Weights] = search.ask()
                seeds = fresh(episodes)
                scores = pool.starmap(score, [(name, it, seeds) for it in candidates])
                search.tell(candidates, [-it for it in scores])

                best = candidates[int(np.argmax(scores))]
                if max(scores) >= wanted and passes(best):
                    return best


if __name__ == "__main__":
    game, wanted, *counts, out = sys.argv[1:]
    np.save(out, learn(game, float(wanted), *map(int, counts)))
