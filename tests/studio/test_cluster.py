"""Signing in, and steering jobs."""

import re
import subprocess

from playwright.sync_api import expect
from visitor import LIVE_JOBS, MARKUP, SMALL_JOBS

from harness import CLEAN, PROGRAM, eventually, probe


def test_a_newcomer_signs_in_and_submits_pauses_resumes_and_cancels_a_job(site, visit):
    user = visit(site.url)
    page = user.page
    page.get_by_label("Link or token").fill("0" * 64)
    user.click("Sign in")
    user.sees("That is not the operator's token")
    user.look("sign-in")
    page.get_by_label("Or an access file").set_input_files(site.folder / "data/access/operator.toml")
    expect(page.get_by_label("Link or token")).not_to_be_empty()
    user.click("Sign in")
    for emptiness in ("There are no jobs yet", "No worker is connected", "Nothing has failed"):
        user.sees(emptiness)
    user.look("cluster-empty")

    user.click("Submit one", "link")
    user.click("probe", "link")
    page.get_by_label("Name").fill(MARKUP)
    mistake = "kind = 'probe'\npopulaton = 5"
    page.get_by_label("The job, as TOML").fill(mistake)
    user.click("Submit")
    expect(page.get_by_role("alert")).to_contain_text(re.compile("job:2.*population"))
    expect(page.get_by_label("The job, as TOML")).to_have_value(mistake)
    user.look("submit-refused")
    (site.folder / "russian.toml").write_text("# Тест", encoding="cp1251")
    page.get_by_label("Or load a job file").set_input_files(site.folder / "russian.toml")
    user.sees("russian.toml is not UTF-8")
    (site.folder / "saved.toml").write_text(probe(20, 100_000, 1).replace("\n", "\r\n"), encoding="utf-16")
    page.get_by_label("Or load a job file").set_input_files(site.folder / "saved.toml")
    expect(page.get_by_label("The job, as TOML")).to_have_value(re.compile("100000"))
    expect(page.get_by_text("is not UTF-8")).to_have_count(0)
    user.click("Submit")
    expect(page.get_by_role("heading", level=1)).to_have_text(MARKUP)
    user.sees("There is nothing to show yet")
    user.look("job-waiting")

    site.worker()
    user.sees("Fitness over time")
    user.click("Cluster", "link")
    expect(page.get_by_role("img", name="Evaluations a second")).to_be_visible()
    user.look("cluster-running")
    # One button has the focus throughout, however often the page is updated.
    page.get_by_role("button", name="Pause").focus()
    for state in ("paused", "running"):
        page.wait_for_timeout(1500)
        page.keyboard.press("Enter")
        expect(page.locator(".badge")).to_contain_text(state)
        assert [(job["name"], job["state"]) for job in site.client("jobs")] == [(MARKUP, state)]
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator(".badge")).to_contain_text("cancelled")

    user.click("Sign out")
    page.goto(site.url)
    user.sees("Link or token")


def test_a_failed_job_says_why(site, visit):
    site.spawn(PROGRAM, "worker", "--access=data/access/worker.toml", "--evaluator=waves=sh -c 'echo no luck >&2'")
    site.submit(SMALL_JOBS["custom"], "broken")
    user = visit(site.link(), color_scheme="dark")
    expect(user.page.locator("tr .badge")).to_contain_text("failed")
    expect(user.page.locator("pre")).to_contain_text("no luck")
    user.look("cluster-failed")
    user.click("broken", "link")
    user.sees("The job failed")
    user.look("job-failed")


def test_pages_and_games_carry_on_when_the_coordinator_comes_back(site, visit):
    site.worker()
    armoury, ships = (site.submit(LIVE_JOBS[kind], kind) for kind in ("weapons", "ships"))
    operator = visit(site.link())
    pilot, chooser = (visit(site.link(f"/live/{job}?player=ada", "player")) for job in (armoury, ships))
    pilot.sees("Press an arrow key")
    chooser.sees("Round 1")
    everyone = (operator, pilot, chooser)
    for user in everyone:
        user.expect_outage()

    site.crash()
    chooser.click("Ship 2")
    for user in everyone:
        user.sees("This page carries on by itself")
    pilot.sees("The game starts again")
    pilot.look("disconnected")

    site.start()
    site.submit(probe(2, 1, 0), "after the crash")
    operator.sees("after the crash")
    chooser.sees("Round 2")
    pilot.sees("Press an arrow key")
    pilot.page.keyboard.press("Space")
    pilot.frame(lambda frame: frame["facts"]["Shots"] == "1")
    for user in everyone:
        expect(user.page.locator("#offline")).to_be_hidden()


def test_the_player_link_opens_the_live_jobs_until_it_is_withdrawn(site, visit):
    operator = visit(site.link("/live"))
    operator.sees("No live job is running")
    player = visit(operator.page.get_by_label("The player link").input_value())
    assert "token" not in player.page.url
    site.submit(probe(2, 1, 0), "private")
    site.submit(LIVE_JOBS["weapons"], MARKUP)
    player.sees(MARKUP)
    operator.sees(MARKUP)
    operator.look("live")
    expect(player.page.locator("body")).not_to_contain_text(re.compile("private|Cluster|player link"))
    player.page.get_by_text(MARKUP).click()
    player.look("name")
    player.page.keyboard.type(f"{MARKUP}\n")
    expect(player.page.locator("#player")).to_have_text(MARKUP)
    player.sees("Press an arrow key")

    player.expected = ("status of 401",)
    site.client("rotate-token", "player", "--grace=0")
    player.sees("Link or token")


def test_games_are_limited_and_work_over_tls(site, visit):
    site.crash()
    site.start("--web-tls", "--web-sessions=1")
    link = site.link(f"/live/{site.submit(LIVE_JOBS['weapons'])}?player=ada", "player")
    first = visit(link)
    first.sees("Press an arrow key")
    [cookie] = first.page.context.cookies()
    assert (cookie["secure"], cookie["httpOnly"]) == (True, True)
    second = visit(link)
    second.sees("The studio has its limit of games")
    second.look("full")
    first.click("Live jobs", "link")
    second.sees("Press an arrow key")


def test_run_prints_links_to_its_job(site, visit):
    (site.folder / "mine.toml").write_text(LIVE_JOBS["ships"])
    log = site.folder / "log"
    with log.open("w") as sink:
        command = [PROGRAM, "run", "mine.toml", "--out=out", "--web=0"]
        site.processes.append(subprocess.Popen(command, cwd=site.folder, env=CLEAN, stderr=sink))
    links = eventually(lambda: re.search(r"Studio: (\S+)\nFor players: (\S+)\n", log.read_text()))
    operator, player = visit(links[1]), visit(links[2])
    player.page.keyboard.type("ada\n")
    player.click("Ship 1")
    operator.sees("Chosen by ada")
