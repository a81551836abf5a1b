"""Runs an exported controller with NumPy."""

from collections.abc import Mapping
from typing import Any, Self

import numpy as np

from ._cppn import Cppn
from ._files import AnyPath, load_json
from ._spaces import Actions, Description, Numbers, bounds, choices, flatten, leaves, size_of

_FORMAT = 1
# A bound this far out stands for none.
_UNBOUNDED = 1e30


class Controller:
    """What an `environment` job has learnt. Call it with an observation, and it gives an action."""

    observation_space: Description
    action_space: Description

    def __init__(self, file: Mapping[str, Any]) -> None:
        if file.get("format") != _FORMAT or "action_space" not in file:
            raise ValueError(
                f"this is not a controller of format {_FORMAT}; give one that an `environment` job exported"
            )
        try:
            self.observation_space = file["observation_space"]
            self.action_space = file["action_space"]
            self._actions = Actions(self.action_space)
            self._choices = choices(self.action_space)
            self._mean = np.array(file["mean"], np.float32)
            self._scale = np.array(file["scale"], np.float32)
            self._clip = float(file["clip"])

            self._network = Cppn(file["network"]) if "network" in file else None
            layers = [] if self._network else [file["direct"], *file.get("layers", [])]
            self._layers = [np.array([layer["bias"], *layer["weights"]], np.float32) for layer in layers]

            # Sizes that do not fit show up here.
            self._act(np.zeros(size_of(self.observation_space), np.float32))
        except (LookupError, TypeError, ValueError, AttributeError) as error:
            raise ValueError(f"the controller is damaged ({error}); export it again") from None

    @classmethod
    def load(cls, path: AnyPath) -> Self:
        """Reads a controller's file."""
        return load_json(path, cls)

    def __call__(self, observation: Any) -> Any:
        """The action for one observation, as the game's `step` takes it."""
        numbers = flatten(self.observation_space, [observation])[0]
        if not np.isfinite(numbers).all():
            raise ValueError("the observation has a number that is not finite")
        return self._act(numbers)

    def _act(self, numbers: Numbers) -> Any:
        inputs = ((self._one_hot(numbers) - self._mean) * self._scale).clip(-self._clip, self._clip)
        return self._actions(self._decide(self._outputs(inputs)), 1)[0]

    def _one_hot(self, numbers: Numbers) -> Numbers:
        parts = []
        for leaf in leaves(self.observation_space):
            size = size_of(leaf)
            own, numbers = numbers[:size], numbers[size:]
            hot = [
                np.arange(first, first + count) == value
                for (first, count), value in zip(choices(leaf), own, strict=False)
            ]
            parts += hot or [own]
        return np.concatenate(parts, dtype=np.float32)

    def _outputs(self, inputs: Numbers) -> Numbers:
        if self._network:
            named = self._network(**{f"x{at}": value for at, value in enumerate(inputs)})
            return np.array(list(named.values()), np.float32)

        direct, *deep = self._layers
        outputs = _apply(direct, inputs)
        for hidden in deep[:-1]:
            inputs = np.maximum(_apply(hidden, inputs), 0)
        return outputs + _apply(deep[-1], inputs) if deep else outputs

    def _decide(self, outputs: Numbers) -> Numbers:
        if self._choices:
            ends = np.cumsum([count for _, count in self._choices])
            groups = np.split(outputs.reshape(ends[-1]), ends[:-1])
            return np.array(
                [first + own.argmax() for (first, _), own in zip(self._choices, groups, strict=True)], np.float32
            )
        if self.action_space["type"] == "multi_binary":
            return (outputs > 0).astype(np.float32)

        low, high = bounds(self.action_space)
        is_bounded = (abs(low) < _UNBOUNDED) & (abs(high) < _UNBOUNDED)
        a, b = np.where(is_bounded, [low, high], [[-1], [1]]).astype(np.float32)
        values = (a + b) * 0.5 + (b - a) * 0.5 * outputs
        is_whole = "float" not in self.action_space.get("dtype", "float32")
        return np.asarray((values.round() if is_whole else values).clip(low, high), np.float32)


def _apply(layer: Numbers, inputs: Numbers) -> Numbers:
    """Adds the terms one by one, as a worker does, and so gives the same bits. A matrix product would not."""
    terms = layer * np.append(np.float32(1), inputs)[:, None]
    sums: Numbers = terms.cumsum(axis=0)[-1]
    return sums
