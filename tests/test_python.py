"""The Python package as pip installs it, and the tutorial as it is written."""

import json
import re
import sys
from pathlib import Path

import ludoforge
import numpy as np
import pytest

from harness import CLEAN, PROGRAM, ROOT, local_results, probe, run


def run_evaluator(folder, script, settings=""):
    (folder / "mine.py").write_text(f"{script}\nscore.serve()\n")
    (folder / "job.toml").write_text(f"kind = 'custom'\npopulation = 20\ngenerations = 15\n[custom]\n{settings}")
    run(PROGRAM, "run", "job.toml", "--out=out", f"--evaluator=mine={sys.executable} mine.py", cwd=folder)
    return json.loads((folder / "out/results.json").read_text())


def test_the_tutorial_runs_as_written(tmp_path):
    page = (ROOT / "docs/tutorial.md").read_text()
    for name, text in re.findall(r"Save this as `(.+?)`:\n\n```\w+\n(.*?)```", page, re.DOTALL):
        (tmp_path / name).write_text(text)
    path = {"PATH": f"{PROGRAM.parent}:{Path(sys.executable).parent}:{CLEAN['PATH']}"}
    commands = re.findall(r"```sh\n(.*?)```", page, re.DOTALL)
    results = []
    for command, out in zip(commands, ["duel", "mazes", "mazes"], strict=True):
        run("sh", "-ec", command, cwd=tmp_path, env=path)
        results.append(json.loads((tmp_path / out / "results.json").read_text()))
        assert results[-1]["failures"] == 0
        assert all("<polyline" in (tmp_path / out / it["files"]["picture"]).read_text() for it in results[-1]["best"])
    duel, mazes, more_mazes = results

    best = duel["best"][0]
    assert duel["evaluations"] <= 3000 and best["genome"]["stance"] in ("charge", "hold", "kite")
    assert 0.07 < best["checked"]["low"] < best["fitness"] < best["checked"]["high"] < 0.16
    assert len(mazes["best"]) >= 30 and mazes["best"][0]["fitness"] >= 45
    assert sum(it["fitness"] for it in more_mazes["best"]) > sum(it["fitness"] for it in mazes["best"])


def test_prints_are_harmless_and_an_exception_fails_only_its_own_task(tmp_path):
    script = """
print("before the import")
import os, ludoforge, numpy
print("after it", flush=True)

@ludoforge.evaluator
def score(genome, seed, params):
    print("from Python")
    os.write(1, b"from C")
    if seed % 50 == 0:
        raise KeyError("a missing sprite")
    return numpy.float32(params["scale"] * sum(genome))
"""
    results = run_evaluator(tmp_path, script, "params.scale = 100")
    assert results["best"][0]["fitness"] == pytest.approx(100 * sum(results["best"][0]["genome"]))
    failures = json.loads((tmp_path / "out/failures.json").read_text())
    assert 0 < len(failures) == results["failures"] < 20
    assert all("KeyError: 'a missing sprite'" in one["reason"] and "mine.py" in one["reason"] for one in failures)


def test_a_tool_that_reads_standard_input_finds_it_empty(tmp_path):
    script = """
import ludoforge, subprocess, sys
assert subprocess.check_output("cat") == b""

@ludoforge.evaluator
def score(genome):
    return len(subprocess.check_output("cat")) + len(sys.stdin.read())
"""
    results = run_evaluator(tmp_path, script)
    assert (results["failures"], results["best"][0]["fitness"]) == (0, 0)


def test_numbers_that_json_lacks_keep_their_names_and_huge_ones_their_values(tmp_path):
    script = """
import ludoforge, numpy as np
from fractions import Fraction
ANSWERS = [
    -10**30, np.longdouble(-2), Fraction(-1, 2), {"fitness": -np.inf, "violation": 1}, {"fitness": 1e39, "note": None},
    np.float32("-inf"), float("inf"), {"fitness": np.array(np.nan)},
]

@ludoforge.evaluator
def score(seed):
    return ANSWERS[seed % len(ANSWERS)]
"""
    assert run_evaluator(tmp_path, script)["best"][0]["fitness"] == 1e39
    reasons = {one["reason"].split(";")[0] for one in json.loads((tmp_path / "out/failures.json").read_text())}
    assert reasons == {f"evaluator `mine`: it answered {word} for `fitness`" for word in ("-inf", "inf", "nan")}


def test_numpy_computes_what_the_workers_do_for_every_activation(tmp_path):
    script = """
import ludoforge, numpy as np
x, y = np.meshgrid(np.linspace(-1, 1, 5), np.linspace(-1, 1, 4))

@ludoforge.evaluator
def score(genome, outputs):
    ours = ludoforge.Cppn(genome)(x=x, y=y, distance=np.hypot(x, y))
    np.testing.assert_allclose([values.ravel() for values in ours.values()], outputs, atol=2e-3)
    return len({node["activation"] for node in genome["nodes"]})
"""
    settings = """genome = 'cppn'\ngrid = [5, 4]\noutputs = 2\nneat.max_weight = 1.5\nneat.mutation.add_node = 5
        neat.activations = ['linear', 'sigmoid', 'gaussian', 'sine', 'absolute']"""
    results = run_evaluator(tmp_path, script, settings)
    assert (results["failures"], results["best"][0]["fitness"]) == (0, 5)

    file = tmp_path / "out" / results["best"][0]["files"]["genome"]
    assert ludoforge.Cppn.load(file)(x=np.zeros((3, 1)), y=np.zeros(2), distance=0)["out1"].shape == (3, 2)
    file.write_text(file.read_text().replace('"sine"', '"zigzag"'))
    with pytest.raises(ValueError, match=r"genome\.json: .*zigzag"):
        ludoforge.Cppn.load(file)


def test_a_client_follows_a_job_through_a_restart_and_fetches_it(cluster):
    coordinator, access = cluster.coordinator(), cluster.folder / "data/access"
    cluster.worker()
    (cluster.folder / "job.toml").write_text(probe(4, 20, 30), encoding="utf-16")
    with ludoforge.Client(access / "operator.toml") as client:
        job = client.submit(cluster.folder / "job.toml")
        updates = client.watch(job)
        assert next(update for update in updates if update.generations).state == "running"
        coordinator.kill()
        coordinator.wait()
        cluster.coordinator()
        assert list(updates)[-1].state == "succeeded"

        assert [vars(listed) for listed in client.jobs()] == cluster.client("jobs")
        assert [row["evaluations"] for row in client.history(job)] == list(range(4, 81, 4))
        client.export(job, cluster.folder / "out")
        assert (cluster.folder / "out/results.json").read_bytes() == local_results(cluster.folder)
        assert client.results(job)["best"][0]["fitness"] == client.wait(job).best_fitness
        with pytest.raises(FileExistsError):
            client.export(job, cluster.folder)


def test_a_client_steers_jobs_and_raises_what_the_coordinator_says(cluster):
    cluster.coordinator()
    client = ludoforge.Client(cluster.folder / "data/access/operator.toml")
    job = client.submit(probe(1, 1, 0))
    states = [change(job).state for change in (client.pause, client.resume, client.cancel)]
    assert states == ["paused", "running", "cancelled"]
    with pytest.raises(ludoforge.JobFailed, match="cancelled"):
        client.wait(job)
    client.delete(job)
    with pytest.raises(ludoforge.ClusterError, match="NOT_FOUND"):
        client.get(job)
    with pytest.raises(ludoforge.ClusterError, match="did you mean `probe`"):
        client.submit("kind = 'prob'")
    with pytest.raises(ludoforge.ClusterError, match=r"INVALID_ARGUMENT: job: .* \(1 MiB\); shorten"):
        client.submit(f"kind = '{'x' * (5 << 20)}'")
    (cluster.folder / "russian.toml").write_text("kind = 'probe'\n# Тест", encoding="cp1251")
    with pytest.warns(UnicodeWarning, match="russian.toml:2: .* Windows-1252"):
        client.submit(cluster.folder / "russian.toml")
