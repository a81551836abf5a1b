"""`environment` jobs on Gymnasium's games: time to a score, beside a script with `cma`, and steps a second.

pip install ./python gymnasium cma; pip install --no-deps minatar
LUDOFORGE_PROGRAM=target/release/ludoforge python tests/peers/against_gymnasium.py [classic] [steps] [breakout] [others]

A job names only its evaluator and when to stop. Every time is of a whole process, and every score is measured here,
on 100 seeds that no learner plays.
"""

import contextlib
import csv
import json
import os
import shlex
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

import cma_script
import ludoforge
import numpy as np

SEEDS = range(1, 6)
CLASSIC = {"CartPole-v1": 475, "Acrobot-v1": -100, "MountainCarContinuous-v0": 90}
OTHERS = {"MountainCar-v0": -110, "Pendulum-v1": -250, "FrozenLake-v1": 0.6}
BREAKOUT = "MinAtar/Breakout-v1"
# The script's episodes for each candidate, and the episodes after which it gives up on a check.
SCRIPTS = {"usual script": (3, 100), "thrifty script": (1, 10)}
# The history counts only the steps of the search.
SMALL_CLOSING = "environment.certificate_episodes = 10\nenvironment.replays = 0"
SCRIPT_SECONDS = 15
PROGRAM = Path(os.environ["LUDOFORGE_PROGRAM"]).resolve()


def timed(command: list[Any], limit: float | None = None) -> float:
    """Seconds, or `limit` if it had to be stopped."""
    began = time.perf_counter()
    with subprocess.Popen(
        list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, process_group=0
    ) as child:
        try:
            assert child.wait(limit) == 0, command
        except subprocess.TimeoutExpired:
            os.killpg(child.pid, signal.SIGKILL)
    return time.perf_counter() - began


def run_job(folder: Path, game: str, seed: int, stop: str, threads: int = 2) -> float:
    (folder / "job.toml").write_text(f"kind = 'environment'\nseed = {seed}\n{stop}\nenvironment.evaluator = 'game'")
    evaluator = f"--evaluator=game={shlex.quote(sys.executable)} -m ludoforge.gymnasium {game}"
    return timed([PROGRAM, "run", folder / "job.toml", "--out", folder / "out", evaluator, f"--threads={threads}"])


def score_on_new_seeds(game: str, act: Any) -> float:
    return statistics.mean(cma_script.play(game, act, seed) for seed in range(100))


def ours(game: str, wanted: float, seed: int, limit: int) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        seconds = run_job(folder, game, seed, f"stop = {{ fitness = {wanted}, seconds = {limit} }}")
        best = json.loads((folder / "out/results.json").read_text())["best"][0]
        controller = ludoforge.Controller.load(folder / "out" / best["files"]["controller"])
    return seconds, score_on_new_seeds(game, controller)


def theirs(game: str, wanted: float, seed: int, settings: tuple[int, int]) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "weights.npy")
        seconds = timed([sys.executable, cma_script.__file__, game, wanted, seed, *settings, out], SCRIPT_SECONDS)
        return seconds, score_on_new_seeds(game, cma_script.policy(game, np.load(out))) if out.exists() else -np.inf


def show(game: str, who: str, runs: list[tuple[float, float]]) -> float:
    seconds, scores = zip(*runs, strict=True)
    spread = [f"{statistics.median(it):.2f} ({min(it):.2f} to {max(it):.2f})" for it in (seconds, scores)]
    print(f"{game:26}{who:16}{spread[0]:>26} s, score {spread[1]}", flush=True)
    return float(statistics.median(seconds))


def classic() -> None:
    for game, wanted in CLASSIC.items():
        own = show(game, "Ludoforge", [ours(game, wanted, seed, 30) for seed in SEEDS])
        for name, settings in SCRIPTS.items():
            script = show(game, name, [theirs(game, wanted, seed, settings) for seed in SEEDS])
            print(f"{'':42}Ludoforge takes {own / script:.2f} of that time; the target is 0.5")


def others() -> None:
    for game, wanted in OTHERS.items():
        show(game, "Ludoforge", [ours(game, wanted, seed, 60) for seed in SEEDS])


def breakout() -> None:
    show(BREAKOUT, "Ludoforge", [ours(BREAKOUT, 5, seed, 290) for seed in SEEDS])


def bare_steps_a_second(name: str, actions: list[Any], seconds: float) -> float:
    game = cma_script.game_of(name)
    game.reset(seed=0)
    steps, began = 0, time.perf_counter()
    while time.perf_counter() - began < seconds:
        for action in actions:
            _, _, terminated, truncated, _ = game.step(action)
            if terminated or truncated:
                game.reset()
        steps += len(actions)
    return steps / (time.perf_counter() - began)


def steps() -> None:
    """On one core, which the game shares with the worker and the coordinator."""
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    for game in CLASSIC:
        space = cma_script.game_of(game).action_space
        space.seed(0)
        actions = [it if np.ndim(it) else int(it) for it in (space.sample() for _ in range(1000))]

        shares = []
        for seed in SEEDS:
            bare = bare_steps_a_second(game, actions, 1)
            with tempfile.TemporaryDirectory() as name:
                seconds = run_job(Path(name), game, seed, f"stop.seconds = 8\n{SMALL_CLOSING}", threads=1)
                shares.append(100 * job_steps(Path(name, "out")) / seconds / bare)
        print(
            f"{game:26}{statistics.median(shares):.0f}% ({min(shares):.0f} to {max(shares):.0f}) of {bare:,.0f} steps a second",
            flush=True,
        )


def job_steps(out: Path) -> float:
    *_, last = csv.DictReader((out / "history.csv").read_text().splitlines())
    return float(last["steps"])


if __name__ == "__main__":
    with contextlib.suppress(ModuleNotFoundError):
        import_module("minatar.gym").register_envs()
    parts: dict[str, Callable[[], None]] = {"classic": classic, "others": others, "breakout": breakout, "steps": steps}
    for name, part in parts.items():
        if name in (sys.argv[1:] or parts):
            part()
