"""The live service, from the Python package."""

import json
from types import SimpleNamespace

import ludoforge
import pytest

from harness import eventually


def test_a_player_rates_dungeons_and_is_forgotten(cluster):
    cluster.coordinator()
    cluster.worker()
    eventually(lambda: cluster.client("workers"))
    job = cluster.submit("kind = 'dungeons'\ndungeons.mode = 'live'\ndungeons.search.evaluations = 100")
    dungeons = ludoforge.Client(cluster.folder / "data/access/player.toml").live("dungeons", job)
    first = dungeons.randomise(player="p1", offer=1)
    assert (first["number"], first["personalised"], first["rating"]) == (1, False, None)
    assert first["tileset_png"].startswith(b"\x89PNG") and json.loads(first["tiled_json"])["layers"]
    attempt = {"outcome": "DUNGEONS_OUTCOME_ESCAPED", "seconds": 61.5, "turns": len(first["moves"])}
    assert dungeons.record_attempt(player="p1", map=1, attempt=attempt) == {"attempts": 1}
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
