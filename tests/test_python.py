"""The Python package as pip installs it, and the tutorial as it is written."""

import json
import re
import sys
from pathlib import Path
from types import SimpleNamespace

import ludoforge
import numpy as np
import pytest

from harness import CLEAN, PROGRAM, ROOT, eventually, local_results, probe, run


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
    _, drawing, _ = (run("sh", "-ec", command, cwd=tmp_path, env=path) for command in commands)

    first, later = (json.loads((tmp_path / out / "results.json").read_text()) for out in ("mazes", "more-mazes"))
    assert len(first["best"]) >= 30 and first["failures"] == 0
    assert drawing.count(".") == first["best"][0]["fitness"] >= 35
    assert {tuple(maze["cell"]) for maze in first["best"]} <= {tuple(maze["cell"]) for maze in later["best"]}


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


def test_a_player_uses_a_live_service_and_nothing_else(cluster):
    cluster.coordinator()
    cluster.worker()
    eventually(lambda: cluster.client("workers"))
    job = cluster.submit("kind = 'ships'\nships.mode = 'online'")
    player = ludoforge.Client(cluster.folder / "data/access/player.toml")
    ships = player.live("Ships", job)
    shown = ships.show(player="p1")
    after = ships.choose(player="p1", round=shown["number"], hull=2)
    assert (after["number"], after["hulls"][0]["points"]) == (2, shown["hulls"][1]["points"])
    assert sum(after["weights"].values()) == pytest.approx(1)
    assert ludoforge.Cppn(json.loads(after["hulls"][0]["genome_json"])).outputs
    with pytest.raises(AttributeError, match="choose from"):
        ships.fly()
    with pytest.raises(ludoforge.ClusterError, match="PERMISSION_DENIED"):
        player.jobs()


def test_a_game_server_and_a_designer_use_an_armoury(cluster):
    cluster.coordinator()
    job = cluster.submit(
        "kind = 'weapons'\nweapons.mode = 'live'\nweapons.odds = { roulette = 1, pool = 0, random = 0 }"
    )
    player, operator = (
        ludoforge.Client(cluster.folder / f"data/access/{role}.toml") for role in ("player", "operator")
    )
    armoury = player.live("Weapons", job)
    assert {weapon["source"] for weapon in armoury.join(player="p1", event=1)["slots"]} == {"starter"}
    drop = armoury.ask_for_drop(player="p1", event=2)
    assert list(ludoforge.Cppn(json.loads(drop["genome_json"])).outputs) == ["vx", "vz", "r", "g", "b"]
    assert armoury.pick_up(player="p1", event=3, weapon=drop["id"], slot=1)["slots"][1]["id"] == drop["id"]

    uses = [{"weapon": drop["id"], "shots": 900, "kills": 7, "player_kills": 1}]
    armoury.report(player="p1", event=4, uses=uses)
    assert armoury.report(player="p1", event=4, uses=uses)["slots"][1]["shots"] == 900
    child = armoury.ask_for_drop(player="p1", event=5)
    assert [one["id"] for one in armoury.get_lineage(weapon=child["id"])["weapons"]] == [child["id"], drop["id"]]
    statistics = armoury.get_statistics()
    assert (statistics["drops"], statistics["evolved_kills"], statistics["ballistics"]["particles"]) == (2, 7 + 1, 9)
    with pytest.raises(ludoforge.ClusterError, match="OUT_OF_RANGE"):
        armoury.discard(player="p1", event=6, slot=99)

    killers = operator.live("WeaponsDesign", job).list_archive(player_killers=True)["weapons"]
    assert [weapon["id"] for weapon in killers] == [drop["id"]]
    with pytest.raises(ludoforge.ClusterError, match="PERMISSION_DENIED"):
        player.live("WeaponsDesign", job).promote(weapon=drop["id"])


def test_a_player_rates_dungeons_and_is_forgotten(cluster):
    cluster.coordinator()
    cluster.worker()
    eventually(lambda: cluster.client("workers"))
    job = cluster.submit("kind = 'dungeons'\ndungeons.mode = 'live'\ndungeons.search.evaluations = 100")
    dungeons = ludoforge.Client(cluster.folder / "data/access/player.toml").live("dungeons", job)
    first = dungeons.randomise(player="p1", offer=1)
    assert (first["number"], first["personalised"], first["rating"]) == (1, False, None)
    assert first["tileset_png"].startswith(b"\x89PNG") and json.loads(first["tiled_json"])["layers"]
    assert dungeons.rate(player="p1", map=1, rating=6) == {"ratings": 1}
    assert dungeons.get_map(player="p1", map=1)["rating"] == 6

    offer = dungeons.offer(player="p1")
    assert [shape["number"] for shape in offer["shapes"]] == list(range(1, 9))
    chosen = dungeons.choose(player="p1", offer=offer["number"], shape=3)
    assert (chosen["number"], chosen["personalised"], chosen["rooms"]) == (2, True, offer["shapes"][2]["rooms"])
    assert dungeons.choose(player="p1", offer=offer["number"], shape=3) == chosen
    with pytest.raises(ludoforge.ClusterError, match="INVALID_ARGUMENT"):
        dungeons.rate(player="p1", map=2, rating=7)

    assert len(json.loads(dungeons.export_player(player="p1")["json"])["maps"]) == 2
    dungeons.forget(player="p1")
    with pytest.raises(ludoforge.ClusterError, match="NOT_FOUND"):
        dungeons.export_player(player="p1")


@pytest.fixture
def study(cluster):
    """A live job with one rated map, which the program has exported to `out`."""
    cluster.coordinator()
    client = ludoforge.Client(cluster.folder / "data/access/operator.toml")
    job = cluster.submit("kind = 'dungeons'\ndungeons.mode = 'live'")
    dungeons = client.live("dungeons", job)

    def rate():
        number = dungeons.randomise(player="ada", offer=dungeons.offer(player="ada")["number"])["number"]
        dungeons.rate(player="ada", map=number, rating=5)

    rate()
    cluster.client("export", job, "--out=out")
    out = cluster.folder / "out"
    return SimpleNamespace(client=client, job=job, rate=rate, out=out, export=lambda: client.export(job, out))


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_an_export_keeps_edits_and_shares_its_record_with_the_program(study, cluster):
    ratings = study.out / "best/ratings.csv"
    ratings.write_text("mine")
    with pytest.warns(UserWarning, match="ratings.csv"):
        study.export()

    study.rate()
    before = contents(study.out)
    with pytest.raises(FileExistsError, match="ratings.csv: edited since"):
        study.export()
    assert contents(study.out) == before and ratings.read_text() == "mine"

    ratings.unlink()
    study.export()
    study.rate()
    cluster.client("export", study.job, "--out=out")
    assert len(ratings.read_text().splitlines()) == 1 + 3


def test_an_export_spares_another_study_and_removes_only_its_own_unedited_files(study):
    before = contents(study.out)
    with pytest.raises(FileExistsError, match="another job"):
        study.client.export(study.client.submit(study.out / "job.toml"), study.out)
    assert contents(study.out) == before

    files = study.client.results(study.job)["best"][0]["files"]
    (study.out / files["map"]).write_text("mine")
    study.client.live("dungeons", study.job).forget(player="ada")
    with pytest.warns(UserWarning, match="left alone"):
        study.export()
    assert (study.out / files["map"]).read_text() == "mine" and not (study.out / files["picture"]).exists()


def test_an_export_sets_aside_what_a_folder_with_no_record_may_have_had_edited(study):
    (study.out / "best/ratings.csv").write_text("mine")
    (study.out / ".ludoforge-files").write_text("[")
    study.rate()
    with pytest.raises(ValueError, match="damaged"):
        study.export()

    (study.out / ".ludoforge-files").unlink()
    with pytest.warns(UserWarning, match="earlier-1"):
        study.export()
    assert (study.out / "earlier-1/best/ratings.csv").read_text() == "mine"
    assert (study.out / "best/ratings.csv").read_bytes() == study.client.files(study.job)["best/ratings.csv"]
