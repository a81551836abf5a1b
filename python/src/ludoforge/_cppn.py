"""Runs an exported CPPN with NumPy."""

from collections.abc import Callable, Mapping
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._files import AnyPath, load_json

_Values = NDArray[np.float64]

_FORMAT = 1
_ACTIVATIONS: dict[str, Callable[[_Values], _Values]] = {
    "linear": lambda x: np.clip(x, -1.0, 1.0),
    # The same curve as the file's 2 / (1 + exp(-4.9 x)) - 1, with nothing to overflow.
    "sigmoid": lambda x: np.tanh(2.45 * x),
    "gaussian": lambda x: np.exp(-np.square(2.5 * x)),
    "sine": lambda x: np.sin(2.0 * x),
    "absolute": lambda x: np.minimum(1.0, np.abs(x)),
}


class Cppn:
    """A network from a genome file of any kind, or from the `genome` that an evaluator is sent."""

    inputs: list[str]
    outputs: list[str]

    def __init__(self, genome: Mapping[str, Any]) -> None:
        if genome.get("format") != _FORMAT or "links" not in genome:
            raise ValueError(f"this is not a CPPN of format {_FORMAT}; give a genome that Ludoforge exported")
        try:
            self.inputs, self.outputs = list(genome["inputs"]), list(genome["outputs"])
            feeds: dict[int, list[tuple[int, float]]] = {node["id"]: [] for node in genome["nodes"]}
            for link in genome["links"]:
                feeds[link["to"]].append((link["from"], float(link["weight"])))
            self._nodes = [
                (node["id"], _ACTIVATIONS[node["activation"]], feeds[node["id"]]) for node in genome["nodes"]
            ]
            # A link from a later node, or a missing output, shows up here.
            self(**dict.fromkeys(self.inputs, 0.0))
        except (KeyError, TypeError) as error:
            raise ValueError(f"the genome is damaged at {error}; export it again") from None

    @classmethod
    def load(cls, path: AnyPath) -> Self:
        """Reads a genome file."""
        return load_json(path, cls)

    def __call__(self, /, **inputs: ArrayLike) -> dict[str, _Values]:
        """Each output by name, at every point. The inputs are broadcast together, and `bias` defaults to 1."""
        given = ({"bias": 1.0} if "bias" in self.inputs else {}) | inputs
        if set(given) != set(self.inputs):
            raise TypeError(f"the network's inputs are {self.inputs}, not {list(inputs)}")
        columns = np.broadcast_arrays(*(np.asarray(given[name], dtype=np.float64) for name in self.inputs))
        values = dict(enumerate(columns))
        for node, activation, feeds in self._nodes:
            total = np.zeros_like(columns[0])
            for source, weight in feeds:
                total += weight * values[source]
            values[node] = activation(total)
        return {name: values[node] for node, name in enumerate(self.outputs, len(self.inputs))}
