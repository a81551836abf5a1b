"""Gymnasium games through the adapter, and their controllers outside Ludoforge."""

import json
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import gymnasium
import ludoforge
import numpy as np
import pytest
import sample_games
from PIL import Image

from harness import CLEAN, PROGRAM, ROOT, run

HERE = Path(__file__).parent
ADAPTER = f"{shlex.quote(sys.executable)} -m ludoforge.gymnasium"
WALK = f"{HERE}/sample_games.py:Walk"


def run_job(folder, game, job, *flags):
    (folder / "job.toml").write_text(f"kind = 'environment'\n{job}")
    command = [PROGRAM, "run", "job.toml", "--out=out", "--threads=2", f"--evaluator=game={ADAPTER} {game}", *flags]
    return subprocess.run(command, cwd=folder, env=CLEAN, capture_output=True, text=True, timeout=240, check=False)


def results_of(folder, game, job, *flags):
    done = run_job(folder, game, job, *flags)
    assert done.returncode == 0, done.stderr
    return json.loads((folder / "out/results.json").read_text())


def mean_return(game, folder, entry, seeds):
    controller = ludoforge.Controller.load(folder / "out" / entry["files"]["controller"])
    total = 0.0
    for seed in seeds:
        observation, _ = game.reset(seed=seed)
        is_over = False
        while not is_over:
            observation, reward, terminated, truncated, _ = game.step(controller(observation))
            total += reward
            is_over = terminated or truncated
    return total / len(seeds)


def test_cartpole_is_solved_on_seeds_of_our_own_and_has_a_replay(tmp_path):
    best = results_of(tmp_path, "CartPole-v1", "stop.fitness = 475")["best"][0]
    assert best["checked"]["mean"] >= 475
    assert "win_rate" not in best
    assert set(best["naive"]) == {"random", "held random", "always 0", "always 1"}
    assert mean_return(gymnasium.make("CartPole-v1"), tmp_path, best, range(20)) >= 475

    with Image.open(tmp_path / "out" / best["files"]["replay"]) as replay:
        first = np.array(replay)
        replay.seek(replay.n_frames // 2)
        assert (first != np.array(replay)).any()
        replay.seek(replay.n_frames - 1)
        assert (first == np.array(replay)).all()


@pytest.mark.parametrize(
    ("sees", "does", "controller"),
    [
        ("grid", "choice", "controller = 'linear'"),
        ("bits", "choices", "controller = 'mlp'"),
        ("choice", "bits", "controller = 'neat'"),
        ("nested", "reals", "controller = 'mlp'\nhidden = [20, 5]"),
        ("grid", "whole", "controller = 'mlp'"),
    ],
)
def test_a_controllers_file_repeats_its_certificate_for_every_sort_of_space(tmp_path, sees, does, controller):
    job = f"generations = 6\npopulation = 8\n[environment]\n{controller}\nparams = {{ {sees = }, {does = } }}"
    results = results_of(tmp_path, f"{HERE}/sample_games.py:Spaces", job)
    best = results["best"][0]
    assert results["failures"] == 0

    seeds = range(best["certificate_seed"], best["certificate_seed"] + 100)
    again = mean_return(sample_games.Spaces(sees, does), tmp_path, best, seeds)
    assert again == pytest.approx(best["checked"]["mean"], rel=1e-6)


def test_a_controller_needs_only_numpy_and_refuses_what_is_not_one(tmp_path):
    results_of(tmp_path, WALK, "stop.fitness = -30")
    script = """
import sys
sys.modules.update(dict.fromkeys(["gymnasium", "orjson", "grpc", "google", "cloudpickle"]))
import ludoforge
print([ludoforge.Controller.load("out/best/controller-0.json")([place]) for place in (-6.0, 6.0)])"""
    assert run(sys.executable, "-c", script, cwd=tmp_path) == "[2, 0]"

    file = json.loads((tmp_path / "out/best/controller-0.json").read_text())
    with pytest.raises(ValueError, match=r"shape \(2,\), and its space has \(1,\)"):
        ludoforge.Controller(file)([1.0, 2.0])
    for change, phrase in [({"format": 2}, "format 1"), ({"mean": [0, 0]}, "damaged"), ({"direct": {}}, "damaged")]:
        (tmp_path / "bad.json").write_text(json.dumps(file | change))
        with pytest.raises(ValueError, match=f"bad.json: .*{phrase}"):
            ludoforge.Controller.load(tmp_path / "bad.json")


def test_the_example_gives_the_same_bytes_in_python_and_in_rust(tmp_path):
    cuts = ["--set=generations=3", "--set=population=4", "--set=environment.replays=3"]
    python = ["--set=environment.evaluator=game", f"--evaluator=game={ADAPTER} examples/lander.py:Lander"]
    for out, flags in ("rust", []), ("python", python):
        run(PROGRAM, "run", "examples/environment.toml", "--out", tmp_path / out, *cuts, *flags, cwd=ROOT)

    names = ["results.json", *(f"best/{path.name}" for path in (tmp_path / "rust/best").glob("*.*"))]
    assert "best/replay-2.png" in names
    for name in names:
        assert (tmp_path / "rust" / name).read_bytes() == (tmp_path / "python" / name).read_bytes(), name


def test_a_bundle_brings_the_game_to_workers_that_lack_it(cluster, tmp_path_factory):
    job = "generations = 8\nenvironment.replays = 0"
    local = results_of(tmp_path_factory.mktemp("local"), WALK, job)

    (cluster.folder / "game").mkdir()
    shutil.copy(HERE / "sample_games.py", cluster.folder / "game")
    (cluster.folder / "job.toml").write_text(f"kind = 'environment'\n{job}")
    cluster.coordinator()
    for _ in range(2):
        cluster.spawn(PROGRAM, "worker", "--access=data/access/worker.toml", "--threads=1", "--accept-bundles")
    submitted = cluster.client("submit", "job.toml", "--bundle=game", f"--command={ADAPTER} sample_games:Walk")
    cluster.client("watch", submitted["id"])
    cluster.client("export", submitted["id"], "--out=out")
    assert json.loads((cluster.folder / "out/results.json").read_text()) == local


@pytest.mark.parametrize(
    ("fault", "phrase"),
    [
        ("raises", "step raised RuntimeError: the floor is missing (sample_games.py, line"),
        ("hangs", "no answer within the job's evaluation_timeout"),
        ("nan", "observation has NaN at index 0"),
        ("shape", "observation has the shape (2,), and its space has (1,)"),
        ("reward", "reward is None"),
        ("old step", "return (observation, reward, terminated, truncated, info)"),
        ("old reset", "return (observation, info)"),
        ("endless", "never ends its episode"),
        ("text", "observation space has a Text"),
        ("nested action", "action space has a Dict"),
    ],
)
def test_a_fault_in_every_episode_fails_the_job_by_name(tmp_path, fault, phrase):
    timeout = 0.3 if fault == "hangs" else 60
    done = run_job(tmp_path, WALK, f"evaluation_timeout = {timeout}\nenvironment.params.{fault = }")
    assert done.returncode == 1
    assert phrase in done.stderr.partition("error: the job failed")[2], done.stderr


@pytest.mark.parametrize(
    ("game", "phrase"),
    [("CartPol-v1", "CartPole"), ("nowhere:Game", "No module named 'nowhere'"), (f"{WALK}er", "no class `Walker`")],
)
def test_a_game_that_cannot_be_found_is_named(tmp_path, game, phrase):
    done = run_job(tmp_path, game, "")
    assert done.returncode == 1
    assert phrase in done.stderr.partition("error: the job failed")[2], done.stderr


@pytest.mark.parametrize(
    ("fault", "file", "phrase"),
    [
        ("rare", "failures.json", "RuntimeError: a rare seed"),
        ("rare crash", "failures.json", "exit status: 3"),
        ("unseeded", "failures.json", "the game ignores its seed"),
        ("shared", "failures.json", "environment.copies = 1"),
        ("one seed", "report.html", "the same way on every seed"),
        ("render", "report.html", "render raised OSError: no screen"),
    ],
)
def test_a_lesser_fault_is_named_and_the_work_is_kept(tmp_path, fault, file, phrase):
    results = results_of(tmp_path, WALK, f"generations = 20\nenvironment.params.{fault = }")
    best = results["best"][0]
    assert all(best["checked"]["mean"] > naive["checked"]["mean"] for naive in best["naive"].values())
    assert phrase in (tmp_path / "out" / file).read_text()
    assert ("test of its seed" in results["headline"]) == (fault in ("unseeded", "shared"))


def test_a_design_that_raises_is_left_off_a_map_by_a_number_of_the_info(tmp_path):
    job = """generations = 2\npopulation = 8\n[environment]\nparams.fault = 'stride'\ntraining_episodes = 200
descriptors = ['stride', 'miss']\ndesign.stride = { range = [1, 4], integer = true }"""
    best = results_of(tmp_path, WALK, job)["best"]
    assert {entry["design"]["stride"] for entry in best} == {1, 2, 4}
    assert best[0]["certified"]
    assert 0 < best[0]["descriptors"][1] < 1.5
    assert "three is too far" in (tmp_path / "out/failures.json").read_text()
