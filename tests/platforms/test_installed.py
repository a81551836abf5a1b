"""The program that a wheel installs, on whatever platform this is."""

import re
import tarfile
import urllib.request

import pytest

from pinned import EVALUATOR, JOBS, ROOT, digest_of
from workplace import CAN_STOP, IS_WINDOWS, OPERATOR, PYTHON, eventually

PROBE = "kind = 'probe'\npopulation = 8\ngenerations = 40\nprobe.sleep_ms = 20\n"


def calm_digest(place):
    place.run("run", "job.toml", "--out=calm", "--threads=8", "--web=off")
    return digest_of(place / "calm")


@pytest.mark.slow
def test_the_main_job_certifies_its_games(place):
    place.run("run", ROOT / "examples/arcade.toml", "--out=out", "--web=off")
    assert sum(game["certified"] for game in place.results()["best"]) >= 500


@pytest.mark.slow
@pytest.mark.parametrize("job", JOBS, ids=str)
def test_a_short_job_gives_its_pinned_digest(place, job):
    place.run("run", job.file, "--out=out", "--web=off", f'--evaluator=mine={PYTHON} "{EVALUATOR}"')
    assert digest_of(place / "out") == job.digest


@pytest.mark.parametrize("ending", ["killed", "stopped"] if CAN_STOP else ["killed"])
def test_an_interrupted_run_resumes_to_the_same_bytes(place, ending):
    place.write("job.toml", PROBE)
    run = ("run", "job.toml", "--out=out", "--threads=1", "--web=off")
    first = place.start(*run)
    first.await_log("evaluations")
    if ending == "stopped":
        assert first.stop() == 1
        assert not place.results()["finished"]
    first.kill()
    first.wait()

    place.run(*run)
    assert digest_of(place / "out") == calm_digest(place)


def test_a_cluster_outlives_its_coordinator_and_a_backup_of_it_carries_on(place):
    place.write("job.toml", PROBE)
    coordinator = place.coordinator()
    worker = place.worker("--threads=1")
    job = place.client("submit", "job.toml")
    eventually(lambda: place.client("jobs")[0]["generations"] > 2)

    assert "another coordinator is using" in place.attempt("coordinator", "--data=data", "--listen=127.0.0.1:0").stderr
    place.run("backup", "--data=data", "--out=copy")
    archiving = place.start("backup", "--data=data", "--out=-")
    assert archiving.wait() == 0
    with tarfile.open(archiving.output) as archive:
        assert archive.getnames() == ["store.sqlite"]

    coordinator.kill()
    coordinator.wait()
    coordinator = place.coordinator()
    calm = calm_digest(place)
    assert digest_of(place.finish(job, "out")) == calm
    coordinator.end()

    (place / "data").rename(place / "old")
    (place / "copy").rename(place / "data")
    place.coordinator()
    assert digest_of(place.finish(job, "restored")) == calm
    worker.end()


def test_a_second_coordinator_cannot_share_a_port(place):
    address = re.search(r"127\.0\.0\.1:\d+", place.coordinator().log())[0]
    refused = place.attempt("coordinator", "--data=other", f"--listen={address}", "--web=off")
    assert "Stop the program that has the port" in refused.stderr


def test_the_studio_serves_a_folder_and_nothing_else_of_it(place):
    place.run("run", ROOT / "games/arcade/stored/jobs/main.toml", "--out=out", "--web=off")
    studio = place.start("studio", "out", "--web=0")
    studio.await_log("token=")
    link = re.search(r"http://\S+", studio.log())[0]
    browser = urllib.request.build_opener(urllib.request.HTTPCookieProcessor(), urllib.request.ProxyHandler({}))

    with browser.open(link) as page:
        assert "certified" in page.read().decode()
        files = f"{page.url.partition('?')[0].rstrip('/')}/files"
    assert browser.open(f"{files}/best/game-0001.toml").read() == (place / "out/best/game-0001.toml").read_bytes()
    for path in ".ludoforge/access/operator.toml", "best/..%5C.ludoforge%5Caccess%5Coperator.toml":
        with pytest.raises(urllib.error.HTTPError, match="40[04]"):
            browser.open(f"{files}/{path}")
    studio.end()


def test_the_command_that_a_run_suggests_works_in_the_shell(place):
    said = place.run("run", ROOT / "games/arcade/stored/jobs/main.toml", "--out=my games", "--web=off")
    suggestion = next(line.strip() for line in said.splitlines() if "arcade play" in line)
    # Some deals kill the player at the first step.
    place.write("play.cmd", f"{suggestion} --seed=1\n")
    shell = ("cmd.exe", "/c") if IS_WINDOWS else ("sh",)
    assert "Step 2" in place.run("play.cmd", program=shell, typed="w\r\nd\r\n")


@pytest.mark.skipif(not IS_WINDOWS, reason="elsewhere an open file can be replaced")
def test_a_file_that_stays_open_is_named_and_replaced_once_it_is_closed(place):
    place.write("job.toml", PROBE)
    place.coordinator()
    job = place.client("submit", "job.toml")
    export = ("export", job["id"], "--out=out", OPERATOR)
    place.run(*export)
    place.worker("--threads=8")
    place.run("watch", job["id"], OPERATOR)

    with (place / "out/history.csv").open():
        refused = place.attempt(*export)
    assert "history.csv" in refused.stderr and "close the program that has it open" in refused.stderr
    place.run(*export)
    assert digest_of(place / "out") == calm_digest(place)
