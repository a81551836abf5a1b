"""This kind's pages in the studio, in Chromium and Firefox."""

import re
from itertools import pairwise

from playwright.sync_api import expect

from firefox import await_motion
from harness import probe
from visitor import LIVE_JOBS, MARKUP


def test_two_pilots_share_an_armoury_and_one_picks_up_a_drop(site, visit):
    job = site.submit(LIVE_JOBS["weapons"], "Armoury")
    ada, bob = (visit(site.link(f"/live/{job}?player={name}", "player")) for name in ("ada", "bob"))
    expect(bob.page.locator("#armoury")).to_contain_text("Flying now2")
    expect(ada.page.locator(".slots button")).to_have_count(3)
    keyboard, start = ada.page.keyboard, ada.place()
    keyboard.press("2")
    keyboard.down("ArrowUp")
    ada.until(lambda: ada.place() != start)
    keyboard.up("ArrowUp")
    keyboard.down("Space")
    keyboard.down("ArrowLeft")

    def keeps_flying_until(selector):
        if ada.frame()["facts"]["Hull"] == "0":
            keyboard.press("r")
        return ada.page.locator(selector).count()

    ada.until(lambda: keeps_flying_until("#drop button:has-text('Take it into slot 2')"))
    keyboard.press("p")
    ada.sees("Press an arrow key")
    ada.look("weapons")
    number = int(re.search(r"Drop no. (\d+)", ada.page.locator("#drop").inner_text())[1])
    keyboard.press("e")
    expect(ada.page.locator(".slots button").nth(1)).to_contain_text(f"no. {number}")
    expect(bob.page.locator("#armoury")).to_contain_text("Pick-ups1")

    ada.click("Live jobs", "link")
    expect(bob.page.locator("#armoury")).to_contain_text("Flying now1")
    shots = sum(int(b["facts"]["Shots"]) > int(a["facts"]["Shots"]) for a, b in pairwise(ada.frames))
    assert site.client("weapons", "stats", job)["shots"] >= shots - 1 > 0
    ada.page.go_back()
    expect(ada.page.locator(".slots button").nth(1)).to_contain_text(f"no. {number}")


def test_a_game_starts_again_when_the_coordinator_comes_back(site, visit):
    pilot = visit(site.link(f"/live/{site.submit(LIVE_JOBS['weapons'])}?player=ada", "player"))
    pilot.sees("Press an arrow key")
    pilot.expect_outage()

    site.crash()
    pilot.sees("This page carries on by itself")
    pilot.sees("The game starts again")
    pilot.look("disconnected")

    site.start()
    pilot.sees("Press an arrow key")
    pilot.page.keyboard.press("Space")
    pilot.frame(lambda frame: frame["facts"]["Shots"] == "1")
    expect(pilot.page.locator("#offline")).to_be_hidden()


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
    player.type(f"{MARKUP}\n")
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


def test_a_game_is_painted_again_after_a_restart(site, firefox):
    job = site.submit(LIVE_JOBS["weapons"])
    firefox.open(site.link(f"/live/{job}?player=ada", "player"))
    await_motion(firefox, ["ArrowLeft", "ArrowLeft", "r"])
    site.crash()
    firefox.sees("Disconnected")
    site.start()
    await_motion(firefox, ["ArrowLeft", "ArrowLeft", "r"])
    firefox.look("armoury")
