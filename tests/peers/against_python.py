"""`custom` jobs beside cma and neat-python, on the same Python fitness functions.

pip install ./python cma==4.6.0 neat-python==2.0.0
python tests/peers/against_python.py target/release/ludoforge [throughput] [neat] [cma]
"""

import csv
import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
import problems

SEEDS = 10
SOLVED = 1e-8


def ours(problem: str, job: str) -> tuple[float, list[dict[str, float]]]:
    """The seconds that a whole `run` takes on two threads, and each run's last row of history."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "job.toml").write_text(f"kind = 'custom'\n{job}")
        evaluator = f"--evaluator=mine='{sys.executable}' '{problems.__file__}' {problem}"
        command = [
            sys.argv[1],
            "run",
            "--web=off",
            f"{folder}/job.toml",
            f"--out={folder}/out",
            "--threads=2",
            evaluator,
        ]
        began = time.perf_counter()
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        seconds = time.perf_counter() - began
        rows = csv.DictReader(Path(folder, "out/history.csv").read_text().splitlines())
        last = {row["run"]: row for row in rows}
    return seconds, [{name: json.loads(value) for name, value in row.items()} for row in last.values()]


def throughput() -> None:
    for population in 40, 1000:
        seconds, (last,) = ours("sphere", f"{population = }\ngenerations = {200_000 // population}")
        print(f"population {population}: {last['evaluations'] / seconds:,.0f} evaluations a second (target: 20,000)")


def score_neat_genome(genome: Any, config: Any) -> float:
    network = import_module("neat.nn").FeedForwardNetwork.create(genome, config)
    return problems.ring([[network.activate(point)[0] for point in problems.POINTS]])


def neat() -> None:
    peer = import_module("neat")
    population, generations = 150, 100
    job = f"{population = }\n{generations = }\ncustom.genome = 'cppn'\ncustom.grid = {[problems.SIDE] * 2}"
    seconds, (last,) = ours("ring", job)

    classes = peer.DefaultGenome, peer.DefaultReproduction, peer.DefaultSpeciesSet, peer.DefaultStagnation
    config = peer.Config(*classes, str(Path(__file__).with_name("neat_python.ini")))
    assert config.pop_size == population
    began = time.perf_counter()
    with peer.ParallelEvaluator(2, score_neat_genome) as evaluator:
        best = peer.Population(config, seed=1).run(evaluator.evaluate, generations)
    theirs = time.perf_counter() - began
    print(f"ours {seconds:.2f} s to fitness {last['best']:.1f}; neat-python {theirs:.1f} s to {best.fitness:.1f}")
    print(f"{theirs / seconds:.1f} times sooner (target: 10)")


def cma_evaluations(fitness: Callable[[Sequence[float]], float], seed: int) -> int:
    """As ours does, it starts anywhere in the box with a step of a quarter of it, and restarts when stuck."""
    starts, spent = np.random.default_rng(seed), 0
    while True:
        options = {"bounds": [-5, 5], "ftarget": SOLVED, "seed": int(starts.integers(1, 1 << 30)), "verbose": -9}
        search = import_module("cma").CMAEvolutionStrategy(starts.uniform(-5, 5, 10), 2.5, options)
        search.optimize(lambda genome: -fitness(genome))
        spent += search.countevals
        if search.best.f <= SOLVED:
            return int(spent)


def cma() -> None:
    for fitness in problems.sphere, problems.rosenbrock:
        job = f"runs = {SEEDS}\npopulation = 10\ngenerations = 100000\nstop.fitness = {-SOLVED}"
        _, runs = ours(fitness.__name__, f"{job}\ncustom.length = 10\ncustom.bounds = [-5, 5]")
        assert all(last["best"] >= -SOLVED for last in runs)
        mine = [last["evaluations"] for last in runs]
        theirs = [cma_evaluations(fitness, seed) for seed in range(SEEDS)]
        for average in statistics.median, statistics.fmean:
            a, b = average(mine), average(theirs)
            print(f"{fitness.__name__}, {average.__name__}: ours {a:.0f}, cma {b:.0f}: {a / b:.2f} times (target: 1.2)")


if __name__ == "__main__":
    comparisons = {"throughput": throughput, "neat": neat, "cma": cma}
    for name in sys.argv[2:] or comparisons:
        print(f"== {name}", flush=True)
        comparisons[name]()
