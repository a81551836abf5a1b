"""Prints neat-python's activations a second on a Ludoforge genome file.

Arguments, all JSON: the genome, the inputs of each point, and the outputs that they must give.
"""

import json
import math
import sys
import time
from collections.abc import Callable
from importlib import import_module

SECONDS = 0.3

ACTIVATIONS: dict[str, Callable[[float], float]] = {
    "linear": lambda x: max(-1.0, min(1.0, x)),
    "sigmoid": lambda x: 2.0 / (1.0 + math.exp(-4.9 * x)) - 1.0,
    "gaussian": lambda x: math.exp(-6.25 * x * x),
    "sine": lambda x: math.sin(2.0 * x),
}


def main() -> None:
    genome, points, expected = (json.loads(argument) for argument in sys.argv[1:])
    inputs = len(genome["inputs"])
    steps = []
    for node in genome["nodes"]:
        links = [link for link in genome["links"] if link["to"] == node["id"]]
        terms = [(link["from"], link["weight"]) for link in links]
        activation = ACTIVATIONS[node["activation"]]
        steps.append((node["id"], activation, sum, 0.0, 1.0, terms))
    outputs = list(range(inputs, inputs + len(genome["outputs"])))
    # By name, so that checking this file's types needs no peer installed.
    networks = import_module("neat.nn")
    network = networks.FeedForwardNetwork(list(range(inputs)), outputs, steps)

    for point, wanted in zip(points, expected, strict=True):
        if math.dist(network.activate(point), wanted) > 1e-4:
            sys.exit(f"neat-python gives other outputs at {point}")
    began, done = time.thread_time(), 0
    while time.thread_time() - began < SECONDS:
        for point in points:
            network.activate(point)
        done += len(points)
    print(done / (time.thread_time() - began))


if __name__ == "__main__":
    main()
