"""`custom` jobs on two standard problems: COCO's BBOB suite beside cma, and sphere-100 beside pyribs.

pip install ./python cma==4.6.0 coco-experiment==2.8.2 ribs==0.12.2
LUDOFORGE_PROGRAM=target/release/ludoforge python tests/peers/standard_suites.py [bbob] [sphere]
"""

import functools
import statistics
import sys
from importlib import import_module
from typing import Any

import ludoforge
import numpy as np
import numpy.typing as npt

Floats = npt.NDArray[np.float64]
SEEDS = range(101, 106)

DIMENSIONS = 10
BBOB_EVALUATIONS = 50_000
# COCO's usual 51 distances from the optimum.
TARGETS = np.logspace(2, -8, 51)

LENGTH, CELLS, SPHERE_EVALUATIONS = 100, 100, 300_000
BOUND, REACH = 10.24, 5.12 * LENGTH / 2


@functools.cache
def bbob_problem(function: int, instance: int) -> Any:
    return import_module("cocoex").BareProblem("bbob", function, DIMENSIONS, instance)


def bbob_gap(function: int, instance: int, genome: Any) -> float:
    problem = import_module("standard_suites").bbob_problem(function, instance)
    return float(problem(np.asarray(genome)) - problem.best_value())


def our_gap(function: int, instance: int, seed: int) -> float:
    def gap(genome: list[float]) -> float:
        return bbob_gap(function, instance, genome)

    stop = {"evaluations": BBOB_EVALUATIONS, "fitness": TARGETS[-1]}
    job: dict[str, Any] = {"length": DIMENSIONS, "bounds": [-5, 5], "stop": stop, "seed": seed}
    return ludoforge.optimize(gap, **job, goal="minimise", threads=1, progress=False).best.fitness


def cma_gap(function: int, instance: int, seed: int) -> float:
    """IPOP as COCO's examples run it: from anywhere in -4..4, with a step of 2 and no bounds."""
    gaps: list[float] = []

    def gap(genome: Floats) -> float:
        gaps.append(bbob_gap(function, instance, genome))
        return gaps[-1]

    starts = np.random.default_rng(seed)
    options = {"maxfevals": BBOB_EVALUATIONS, "ftarget": TARGETS[-1], "seed": seed, "verbose": -9}
    import_module("cma").fmin2(gap, lambda: starts.uniform(-4, 4, DIMENSIONS), 2, options, restarts=9)
    return min(gaps[:BBOB_EVALUATIONS])


def bbob() -> None:
    totals = np.zeros(2)
    for function in range(1, 25):
        runs = [(function, instance, seed) for instance, seed in enumerate(SEEDS, 1)]
        reached = [sum(int(np.sum(gap(*run) <= TARGETS)) for run in runs) for gap in (our_gap, cma_gap)]
        print(f"f{function}: ours {reached[0]}, cma {reached[1]} of {len(runs) * len(TARGETS)}", flush=True)
        totals += reached
    print(f"targets reached: ours {totals[0]:.0f}, cma {totals[1]:.0f}: {totals[0] / totals[1]:.1%} (target: 97%)")


def sphere(genomes: Floats) -> tuple[Floats, Floats]:
    """A shifted sphere scaled to 100 at best. Each half of a genome is summed, with far genes counting for little."""
    worst = LENGTH * (5.12 + 2.048) ** 2
    fitness = 100 * (1 - np.square(genomes - 2.048).sum(axis=1) / worst)
    is_far = np.abs(genomes) > 5.12
    folded = np.divide(5.12, genomes, out=genomes.copy(), where=is_far)
    return fitness, folded.reshape(len(genomes), 2, -1).sum(axis=2)


def our_qd_score(seed: int) -> float:
    axes = [{"name": name, "bounds": [-REACH, REACH], "cells": CELLS} for name in ("first half", "second half")]
    job: dict[str, Any] = {"length": LENGTH, "bounds": [-BOUND, BOUND], "descriptors": axes, "seed": seed}
    result = ludoforge.optimize(sphere, **job, batch=True, evaluations=SPHERE_EVALUATIONS, progress=False)
    return sum(entry.fitness for entry in result.entries)


def pyribs_qd_score(seed: int) -> float:
    """CMA-MAE with the settings of pyribs's own sphere example, which has no bounds."""
    ribs = import_module("ribs")
    grid = {"solution_dim": LENGTH, "dims": [CELLS] * 2, "ranges": [(-REACH, REACH)] * 2, "seed": seed}
    archive = ribs.archives.GridArchive(**grid, learning_rate=0.01, threshold_min=0.0)
    elites = ribs.archives.GridArchive(**grid)
    settings = {"sigma0": 0.5, "ranker": "imp", "selection_rule": "mu", "restart_rule": "basic", "batch_size": 36}
    emitters = [
        ribs.emitters.EvolutionStrategyEmitter(archive, x0=np.zeros(LENGTH), seed=100 * seed + number, **settings)
        for number in range(15)
    ]
    scheduler = ribs.schedulers.Scheduler(archive, emitters, result_archive=elites)
    for _ in range(SPHERE_EVALUATIONS // (15 * 36)):
        scheduler.tell(*sphere(scheduler.ask()))
    return float(elites.stats.qd_score)


def sphere_100() -> None:
    for name, score in ("ours", our_qd_score), ("pyribs", pyribs_qd_score):
        scores = [score(seed) for seed in SEEDS]
        print(
            f"{name}: QD score {statistics.fmean(scores):,.0f} ({min(scores):,.0f} to {max(scores):,.0f})", flush=True
        )


if __name__ == "__main__":
    comparisons = {"bbob": bbob, "sphere": sphere_100}
    for name in sys.argv[1:] or comparisons:
        print(f"== {name}", flush=True)
        comparisons[name]()
