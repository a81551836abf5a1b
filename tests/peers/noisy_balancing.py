"""Noisy `custom` jobs beside CatCMAwM and TPE: the true error of the design that each reports.

pip install ./python cmaes==0.13.1 optuna==5.1.0
LUDOFORGE_PROGRAM=target/release/ludoforge python tests/peers/noisy_balancing.py [duels] [waves] [bowl]
"""

import math
import statistics
import sys
from importlib import import_module
from typing import Any

import ludoforge
import numpy as np
from simulators import SIMULATORS, Design, Simulator

EVALUATIONS = 3000
SEEDS = range(101, 141)
# A run of TPE takes minutes.
TPE_SEEDS = SEEDS[:5]
FINALISTS, FINAL_SAMPLES = 10, 30

Trials = list[tuple[float, Design]]


def ours(simulator: Simulator, seed: int) -> ludoforge.Entry:
    job: dict[str, Any] = {"parameters": simulator.parameters, "evaluations": EVALUATIONS, "seed": seed}
    result = ludoforge.optimize(simulator.evaluate, **job, noisy=True, goal="minimise", progress=False)
    assert result.evaluations <= EVALUATIONS
    return result.best


def catcma(simulator: Simulator, seed: int) -> Trials:
    """Its real numbers run from 0 to 1, since it has one step for them all."""
    parameters = simulator.parameters
    choices = {name: it["choices"] for name, it in parameters.items() if "choices" in it}
    integers = {name: it["range"] for name, it in parameters.items() if it.get("integer")}
    reals = {name: it for name, it in parameters.items() if name not in choices | integers}

    def real_at(share: float, parameter: dict[str, Any]) -> float:
        low, high = parameter["range"]
        return float(low * (high / low) ** share if parameter["log"] else low + share * (high - low))

    search = import_module("cmaes").CatCMAwM(
        x_space=[[0, 1]] * len(reals),
        z_space=[list(range(low, high + 1)) for low, high in integers.values()],
        c_space=[len(it) for it in choices.values()],
        seed=seed,
    )
    trials: Trials = []
    while len(trials) < EVALUATIONS:
        generation = []
        for _ in range(search.population_size):
            solution = search.ask()
            design: Design = {name: real_at(x, reals[name]) for name, x in zip(reals, solution.x, strict=True)}
            design |= {name: int(z) for name, z in zip(integers, solution.z, strict=True)}
            design |= {name: choices[name][np.argmax(c)] for name, c in zip(choices, solution.c, strict=True)}
            trials.append((simulator.evaluate(design, seed * EVALUATIONS + len(trials)), design))
            generation.append((solution, trials[-1][0]))
        search.tell(generation)
    return trials[:EVALUATIONS]


def tpe(simulator: Simulator, seed: int) -> Trials:
    optuna = import_module("optuna")
    optuna.logging.set_verbosity(optuna.logging.ERROR)

    def suggest(trial: Any, name: str, parameter: dict[str, Any]) -> Any:
        if "choices" in parameter:
            return trial.suggest_categorical(name, parameter["choices"])
        if parameter.get("integer"):
            return trial.suggest_int(name, *parameter["range"])
        return trial.suggest_float(name, *parameter["range"], log=parameter["log"])

    def objective(trial: Any) -> float:
        design = {name: suggest(trial, name, parameter) for name, parameter in simulator.parameters.items()}
        return simulator.evaluate(design, seed * EVALUATIONS + trial.number)

    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed))
    study.optimize(objective, n_trials=EVALUATIONS)
    return [(trial.value, trial.params) for trial in study.trials]


def best_seen(trials: Trials) -> Design:
    return min(trials, key=lambda trial: trial[0])[1]


def best_rescored(simulator: Simulator, trials: Trials) -> Design:
    """What a careful user does: stop early, and spend the rest on scoring the best few again."""
    finalists = sorted(trials[: -FINALISTS * FINAL_SAMPLES], key=lambda trial: trial[0])[:FINALISTS]

    def total(design: Design) -> float:
        return math.fsum(simulator.evaluate(design, seed) for seed in range(FINAL_SAMPLES))

    return min((design for _, design in finalists), key=total)


def compare(simulator: Simulator) -> None:
    reported = {seed: ours(simulator, seed) for seed in SEEDS}
    errors = {seed: simulator.true_error(best.genome) for seed, best in reported.items()}

    for name, peer, seeds in ("CatCMAwM", catcma, SEEDS), ("TPE", tpe, TPE_SEEDS):
        mine = statistics.fmean(errors[seed] for seed in seeds)
        print(f"ours, over {len(seeds)} seeds: {mine:.4f}")
        runs = [peer(simulator, seed) for seed in seeds]
        plain = statistics.fmean(simulator.true_error(best_seen(trials)) for trials in runs)
        careful = statistics.fmean(simulator.true_error(best_rescored(simulator, trials)) for trials in runs)
        print(f"{name}: {plain:.4f}; ours is {mine / plain:.0%} of that (target: 60%)")
        print(f"{name}, its best ten scored again: {careful:.4f}; ours is {mine / careful:.0%} of that")

    held = 0
    for best in reported.values():
        assert best.checked
        held += best.checked.low <= simulator.expected_score(best.genome) <= best.checked.high
    print(f"{held} of {len(reported)} intervals hold the expected score (target: 95%)", flush=True)


if __name__ == "__main__":
    for name in sys.argv[1:] or SIMULATORS:
        print(f"== {name}", flush=True)
        compare(SIMULATORS[name])
