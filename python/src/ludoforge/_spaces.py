"""Gymnasium's spaces as the game protocol writes them, and their values as flat lists of numbers."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Description = dict[str, Any]
Numbers = NDArray[np.float32]

_ARRAYS = ("Box", "Discrete", "MultiDiscrete", "MultiBinary")
_SORTS = {"observation": (*_ARRAYS, "Dict", "Tuple"), "action": _ARRAYS}


def describe(space: Any, role: str) -> Description:
    """A space goes by its class's name, so that this needs no import of Gymnasium."""
    sort = next((cls.__name__ for cls in type(space).__mro__ if cls.__name__ in _SORTS[role]), None)
    match sort:
        case "Box":
            box = {"type": "box", "shape": _whole(space.shape), "dtype": np.dtype(space.dtype).name}
            return box | {"low": _bounds(space.low), "high": _bounds(space.high)} if role == "action" else box
        case "Discrete":
            return {"type": "discrete", "n": int(space.n), "start": int(getattr(space, "start", 0))}
        case "MultiDiscrete":
            sizes = {"nvec": _whole(space.nvec), "start": _whole(getattr(space, "start", []))}
            return {
                "type": "multi_discrete",
                **sizes,
                "shape": _whole(space.shape),
                "dtype": np.dtype(space.dtype).name,
            }
        case "MultiBinary":
            return {"type": "multi_binary", "shape": _whole(space.shape)}
        case "Tuple":
            return {"type": "tuple", "spaces": [describe(part, role) for part in space.spaces]}
        case "Dict":
            parts = [describe(part, role) for part in space.spaces.values()]
            return {"type": "dict", "keys": [str(key) for key in space.spaces], "spaces": parts}
    raise TypeError(
        f"the game's {role} space has a {type(space).__name__}, which Ludoforge does not take; "
        f"use any of {', '.join(_SORTS[role])}"
    )


def _whole(values: Any) -> list[int]:
    return [int(value) for value in np.ravel(values)]


def _bounds(values: Any) -> list[float | None]:
    return [float(value) if math.isfinite(value) else None for value in np.ravel(values)]


def shape_of(space: Description) -> tuple[int, ...]:
    """Of a space that is neither a Dict nor a Tuple."""
    return tuple(space.get("shape", [len(space["nvec"])] if "nvec" in space else []))


def leaves(space: Description) -> list[Description]:
    """The spaces within Dicts and Tuples, in order."""
    return [leaf for part in space["spaces"] for leaf in leaves(part)] if "spaces" in space else [space]


def size_of(space: Description) -> int:
    """How many numbers a value of it has."""
    return sum(math.prod(shape_of(leaf)) for leaf in leaves(space))


def choices(space: Description) -> list[tuple[int, int]]:
    """The first value and the count of values, for each number of a Discrete or a MultiDiscrete."""
    if space["type"] == "discrete":
        return [(space.get("start", 0), space["n"])]
    counts = space.get("nvec", [])
    return list(zip(space.get("start") or [0] * len(counts), counts, strict=True))


def flatten(space: Description, observations: Any, name: str = "observation") -> Numbers:
    """A row of numbers for each of a sequence of observations."""
    if "spaces" in space:
        columns = [
            flatten(part, _parts(observations, key, name), f"{name}[{key!r}]")
            for key, part in zip(space.get("keys", range(len(space["spaces"]))), space["spaces"], strict=True)
        ]
        return np.concatenate([np.empty((len(observations), 0), np.float32), *columns], axis=1)

    try:
        rows = np.array(observations, np.float32)
    except (TypeError, ValueError):
        raise ValueError(f"{name} is {observations[0]!r:.80}, and not an array of numbers") from None
    if rows.shape[1:] != shape_of(space):
        raise ValueError(f"{name} has the shape {rows.shape[1:]}, and its space has {shape_of(space)}")
    return rows.reshape(len(rows), -1)


def _parts(observations: Any, key: str | int, name: str) -> list[Any]:
    def part(observation: Any) -> Any:
        # The protocol's keys are text, and a Dict's may be numbers.
        if isinstance(observation, dict) and key not in observation:
            return {str(own): value for own, value in observation.items()}[str(key)]
        return observation[key]

    try:
        return [part(observation) for observation in observations]
    except (LookupError, TypeError):
        raise ValueError(f"{name} has no part {key!r}, which its space has") from None


def bounds(space: Description) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The lowest and the highest value of each number of a Box."""
    missing = [None] * math.prod(space["shape"])
    low = [-math.inf if end is None else end for end in space.get("low", missing)]
    high = [math.inf if end is None else end for end in space.get("high", missing)]
    return np.array(low, np.float64), np.array(high, np.float64)


class Actions:
    """Turns rows of numbers into actions of the types that a space holds."""

    def __init__(self, space: Description) -> None:
        self._shape = shape_of(space)
        self._is_discrete = space["type"] == "discrete"
        self._dtype = np.dtype(space.get("dtype", {"box": "float32", "multi_binary": "int8"}.get(space["type"], int)))
        # A bound of another type may have been rounded outwards to a float32.
        self._bounds = bounds(space) if space["type"] == "box" and self._dtype != np.float32 else None

    def __call__(self, numbers: Numbers, count: int) -> list[Any]:
        if self._is_discrete:
            return list(map(int, numbers.tolist()))
        within = numbers if self._bounds is None or not count else numbers.reshape(count, -1).clip(*self._bounds)
        rows = within.astype(self._dtype).reshape(count, *self._shape)
        return list(rows) if self._shape else [np.asarray(row) for row in rows]
