"""Set a craft down gently on its pad. This is the game of examples/environment.toml, in Python.

games/environment/src/lander.rs is the same game in Rust, and gives the same results.
"""

import math
from typing import Any

import gymnasium
import numpy as np
from numpy.typing import NDArray

DT = 0.1  # seconds a step
MAX_STEPS = 200
# For each action: its push to the side, its push upwards, and the fuel that it burns.
ENGINES = [(0.0, 0.0, 0.0), (-0.5, 0.0, 0.5), (0.0, 1.0, 1.0), (0.5, 0.0, 0.5)]
ORANGE = (255, 140, 60)

Observation = NDArray[np.float32]


class Lander(gymnasium.Env[Observation, Any]):
    observation_space = gymnasium.spaces.Box(-np.inf, np.inf, (6,))
    action_space = gymnasium.spaces.Discrete(4)

    def __init__(
        self,
        gravity: float = 1,
        thrust: float = 3,
        wind: float = 0.2,
        pad: float = 3,
        safe_speed: float = 1,
        fuel: float = 8,
    ):
        self.gravity = gravity
        self.thrust = thrust
        self.strongest_wind = wind
        self.pad_width = pad
        self.safe_speed = safe_speed
        self.tank = fuel

    def reset(self, *, seed: int | None = None, options: Any = None) -> tuple[Observation, dict[str, Any]]:
        # Three numbers from -1 to 1, by a rule that Rust can follow too. Most games would use `self.np_random`.
        x, vx, wind = ((seed or 0) * prime % 2**32 / 2**31 - 1 for prime in (2654435761, 2246822519, 3266489917))
        self.x, self.y = 6 * x, 10.0
        self.vx, self.vy = vx, 0.0
        self.wind = self.strongest_wind * wind
        self.fuel = self.tank
        self.engine = 0
        self.is_won = False
        self.path: list[tuple[float, float]] = []
        return self.observe(), {}

    def observe(self) -> Observation:
        return np.array([self.x, self.y, self.vx, self.vy, self.fuel, self.wind], np.float32)

    def step(self, action: int) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        self.path.append((self.x, self.y))
        self.engine = action if self.fuel > 0 else 0
        side, up, burn = ENGINES[self.engine]

        self.fuel -= burn * DT
        self.vx += (side * self.thrust + self.wind) * DT
        self.vy += (up * self.thrust - self.gravity) * DT
        self.x += self.vx * DT
        self.y += self.vy * DT
        if 0 < self.y <= 13 and abs(self.x) <= 10 and len(self.path) < MAX_STEPS:
            return self.observe(), 0.0, False, False, {}

        # A near miss scores more than a wild one, which gives learning a slope to climb.
        speed = math.sqrt(self.vx * self.vx + self.vy * self.vy)
        miss = max(abs(self.x) - self.pad_width / 2, 0)
        error = miss + 2 * max(speed - self.safe_speed, 0) + 2 * max(self.y, 0)
        self.is_won = error == 0
        info = {"is_success": self.is_won, "seconds": len(self.path) * DT, "fuel_used": self.tank - self.fuel}
        return self.observe(), 10.0 if self.is_won else -error, True, False, info

    def render(self) -> Any:
        pixels = np.full((120, 160, 3), (16, 20, 38), np.uint8)

        def fill(x: float, y: float, box: tuple[int, int, int, int], colour: tuple[int, int, int]) -> None:
            column, row = 80 + math.floor(8 * x), 110 - math.floor(8 * y)
            left, top, right, bottom = np.maximum(np.add(box, (column, row, column, row)), 0)
            pixels[top:bottom, left:right] = colour

        pad = int(4 * self.pad_width)
        fill(0, 0, (-80, 0, 80, 10), (88, 84, 104))
        fill(0, 0, (-pad, 0, pad, 3), (250, 204, 80))
        fill(0, 0, (-76, -106, -76 + int(4 * self.fuel), -103), ORANGE)
        for x, y in self.path[::2]:
            fill(x, y, (0, -6, 1, -5), (120, 170, 230))

        height = max(self.y, 0)
        fill(self.x, height, [(0, 0, 0, 0), (4, -7, 9, -5), (-1, -3, 1, 4), (-9, -7, -4, -5)][self.engine], ORANGE)
        hull = (110, 230, 150) if self.is_won else (240, 90, 90) if self.y <= 0 else (232, 234, 240)
        for part in (-4, -8, 4, -3), (-2, -10, 2, -8), (-5, -3, -3, 0), (3, -3, 5, 0):
            fill(self.x, height, part, hull)
        return pixels
