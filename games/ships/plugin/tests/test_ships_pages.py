"""This kind's pages in the studio, in Chromium and Firefox."""

import json
import re
import subprocess

from playwright.sync_api import expect

from harness import CLEAN, PROGRAM, eventually, run
from visitor import LIVE_JOBS, MARKUP, export, open_folder


def test_choosing_ships_teaches_a_taste_that_outlasts_the_page(site, visit):
    job = site.submit(LIVE_JOBS["ships"], "Ships")
    user = visit(site.link(f"/live/{job}?player=ada", "player"))
    user.sees("This page carries on by itself.")
    user.look("ships-no-worker")
    site.worker()
    user.sees("Nothing is known yet")
    chosen = user.page.get_by_role("button", name="Ship 3").locator("img").get_attribute("src")
    user.page.keyboard.press("3")
    user.sees("Round 2")
    user.page.reload()
    user.sees("These ships were bred for")
    expect(user.page.get_by_role("button", name="Ship 1").locator("img")).to_have_attribute("src", chosen)
    user.look("ships")
    taste = run(PROGRAM, "ships", "taste", job, "--player=ada", "--access=data/access/player.toml", cwd=site.folder)
    assert json.loads(user.download("taste.json").read_text()) == json.loads(taste)

    site.client("cancel", job)
    user.click("Ship 2")
    user.page.reload()
    user.sees("This job has ended")


def test_a_choice_made_while_the_coordinator_is_away_counts_when_it_is_back(site, visit):
    site.worker()
    user = visit(site.link(f"/live/{site.submit(LIVE_JOBS['ships'])}?player=ada", "player"))
    user.sees("Round 1")
    user.expect_outage()

    site.crash()
    user.click("Ship 2")
    user.sees("This page carries on by itself")
    site.start()
    user.sees("Round 2")
    expect(user.page.locator("#offline")).to_be_hidden()


def test_run_prints_links_to_its_job(site, visit):
    (site.folder / "mine.toml").write_text(LIVE_JOBS["ships"])
    log = site.folder / "log"
    with log.open("w") as sink:
        command = [PROGRAM, "run", "mine.toml", "--out=out", "--web=0"]
        site.processes.append(subprocess.Popen(command, cwd=site.folder, env=CLEAN, stderr=sink))
    links = eventually(lambda: re.search(r"Studio: (\S+)\nFor players: (\S+)\n", log.read_text()))
    operator, player = visit(links[1]), visit(links[2])
    player.type("ada\n")
    player.click("Ship 1")
    operator.sees("Chosen by ada")


def test_a_damaged_folder_shows_what_is_left_and_runs_nothing(finished, visit, tmp_path):
    results = export(finished, "ships", tmp_path)
    first, second = (entry["files"] for entry in results["best"])
    (tmp_path / first["svg"]).write_text('<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)"/>')
    (tmp_path / second["svg"]).unlink()
    (tmp_path / "history.csv").write_text("run,generation\n0,1,2,3,4\n0,two\n")
    (tmp_path / "results.json").write_text(json.dumps(results | {"headline": MARKUP}))
    user = visit(open_folder(finished, tmp_path))
    for text in (MARKUP, "history.csv:3", f"{second['svg']}: is missing"):
        user.sees(text)
    user.look("folder-damaged")
    user.page.get_by_text("Ship 1").click()
    user.sees("Its scores")


def test_a_ship_is_chosen_by_its_key(site, firefox):
    site.worker()
    firefox.open(site.link(f"/live/{site.submit(LIVE_JOBS['ships'])}?player=ada", "player"))
    firefox.sees("Nothing is known yet")
    firefox.press("3")
    firefox.sees("Round 2")
    firefox.look("ships")
