"""The fitness functions that both sides of each comparison use. Run with a name, it serves that one."""

import itertools
import sys
from collections.abc import Callable, Sequence
from typing import Any

import ludoforge

SIDE = 16
AXIS = [2 * step / (SIDE - 1) - 1 for step in range(SIDE)]
POINTS = [(x, y, (x * x + y * y) ** 0.5, 1.0) for y in AXIS for x in AXIS]
RING = [1.0 if 0.4 < distance < 0.8 else -1.0 for _, _, distance, _ in POINTS]


def sphere(genome: Sequence[float]) -> float:
    return -sum(x * x for x in genome)


def rosenbrock(genome: Sequence[float]) -> float:
    return -sum(100 * (y - x * x) ** 2 + (1 - x) ** 2 for x, y in itertools.pairwise(genome))


def ring(outputs: Sequence[Sequence[float]]) -> float:
    """How like a ring the picture is."""
    return -sum((pixel - wanted) ** 2 for pixel, wanted in zip(outputs[0], RING, strict=True))


if __name__ == "__main__":
    problems: list[Callable[..., Any]] = [sphere, rosenbrock, ring]
    ludoforge.evaluator(next(one for one in problems if one.__name__ == sys.argv[1])).serve()
