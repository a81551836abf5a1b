"""This kind's pages in the studio, in Chromium and Firefox."""

import json
import re
from itertools import pairwise

from playwright.sync_api import expect

from firefox import await_motion
from harness import PROGRAM, run
from visitor import ARROWS, best_of, export, open_folder, place_in


def play(user, keys):
    """Plays an arcade game from its start, and returns the last frame."""
    user.page.keyboard.press("r")
    user.frame(lambda frame: frame["facts"]["Step"].startswith("0 "))
    for key in keys:
        user.page.keyboard.press(key)
    return user.frame(lambda frame: frame["facts"]["Step"].startswith(f"{len(keys)} "))


def test_an_arcade_game_is_won_by_pressing_the_keys_that_its_controller_did(finished, visit):
    user = best_of(finished, visit, "arcade")
    user.click("Watch its controller")
    while "won" not in user.frame(lambda frame: frame["message"])["message"]:
        user.page.keyboard.press("n")
        user.frame(lambda frame: not frame["message"])
    deal = user.frames[-1]["facts"]["Deal"]
    watched = [frame for frame in user.frames if frame["mode"] == "watch" and frame["facts"]["Deal"] == deal]

    user.click("Play")
    keys = []
    for before, after in pairwise(watched):
        (x, y), (to_x, to_y) = place_in(before), place_in(after)
        # A teleport or a wall hides the move, so then each key is tried.
        tries = (key for key in ARROWS.values() if play(user, [*keys, key])["scene"] == after["scene"])
        keys.append(ARROWS.get((to_x - x, to_y - y)) or next(tries))
    assert play(user, keys)["facts"] == watched[-1]["facts"]
    user.sees("You won!")
    user.look("arcade-won")


def test_an_edited_rule_gets_the_certificate_that_the_command_line_gives(finished, visit, tmp_path):
    user = best_of(finished, visit, "arcade")
    page = user.page
    finished.client("export", finished.jobs["arcade"], "--out", tmp_path)
    entry = json.loads((tmp_path / "results.json").read_text())["best"][0]
    gaps = page.get_by_role("row", name="Skill gap").get_by_role("cell")
    expect(gaps).to_have_text([f"{entry['skill_gap']:.3f}"])

    page.get_by_label("Steps allowed").fill("17")
    user.click("Certify and play")
    expect(page.locator("#rules mark")).to_have_text(re.compile("within 17 steps"))
    user.frame(lambda frame: frame["facts"]["Step"] == "0 of 17")
    expect(page.locator("canvas")).to_be_focused()
    user.look("arcade-edited")
    rules, controller = user.download("edited.toml"), user.download("edited.json")
    seed = f"--seed={entry['certificate_seed']}"
    gap = json.loads(run(PROGRAM, "arcade", "test", rules, "--controller", controller, seed, "--json"))["skill_gap"]
    assert gap != entry["skill_gap"]
    expect(gaps).to_have_text([f"{entry['skill_gap']:.3f}", f"{gap:.3f}"])

    page.get_by_label("Steps allowed").fill("0")
    user.click("Certify and play")
    expect(page.locator("#certificate")).to_contain_text("not certified")
    user.click("Undo my edits")
    expect(gaps).to_have_count(1)
    expect(page.get_by_label("Steps allowed")).not_to_have_value("0")


def test_a_folder_opens_with_no_coordinator(finished, visit, tmp_path):
    count = len(export(finished, "arcade", tmp_path)["best"])
    user = visit(open_folder(finished, tmp_path))
    user.sees(f"1 to 20 of {count}")
    user.look("folder")
    user.click("Last", "link")
    user.page.locator(".tiles a").last.click()
    expect(user.page.get_by_role("heading", level=1)).to_have_text(f"Game {count}")
    user.frame()
    user.page.keyboard.press("ArrowUp")
    user.frame(lambda frame: frame["facts"]["Step"].startswith("1 of"))


def test_a_report_plays_its_replays(finished, firefox, tmp_path):
    finished.client("export", finished.jobs["arcade"], "--out", tmp_path)
    firefox.open((tmp_path / "report.html").as_uri())
    await_motion(firefox, [])
    firefox.look("report")
