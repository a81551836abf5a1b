"""Playing, by keyboard."""

import json
import re
from collections import deque
from itertools import pairwise

from playwright.sync_api import expect
from visitor import ARROWS, LIVE_JOBS, place_in

from harness import PROGRAM, run


def best_of(site, visit, kind):
    user = visit(site.link(f"/jobs/{site.jobs[kind]}/best/1"))
    user.frame()
    return user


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


def test_a_platform_game_answers_its_keys_and_its_proof_wins(finished, visit):
    user = best_of(finished, visit, "metroidvania")
    keyboard, start, sprites = user.page.keyboard, user.place(), len(user.frame()["scene"]["sprites"])
    user.sees("Press an arrow key")
    keyboard.down("ArrowUp")
    user.until(lambda: any(place_in(b)[1] < place_in(a)[1] for a, b in pairwise(user.frames)))
    keyboard.up("ArrowUp")
    key = "ArrowRight" if start[0] < 2 else "ArrowLeft"
    keyboard.down(key)
    user.until(lambda: user.place()[0] != start[0])
    keyboard.up(key)
    keyboard.press("Tab")
    user.sees("Press an arrow key")

    user.click("Watch the proof")
    user.frame(lambda frame: frame["facts"]["Power-ups"] != "none")
    user.look("metroidvania-proof")
    end = user.frame(lambda frame: "The proof reaches the exit" in frame["message"])
    taken = end["facts"]["Power-ups"].split(", ")
    assert len(end["scene"]["sprites"]) < sprites - len(taken), "play has enemies, and the proof has none"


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


def way_out(tiled):
    """The steps from a dungeon's start to its exit."""
    tiles = next(layer["data"] for layer in tiled["layers"] if "data" in layer)
    objects = next(layer["objects"] for layer in tiled["layers"] if "objects" in layer)
    start, goal = (
        next((int(it["x"] // 16), int(it["y"] // 16)) for it in objects if it["type"] == name)
        for name in ("start", "exit")
    )
    towards, queue = {goal: None}, deque([goal])
    while queue:
        x, y = queue.popleft()
        for across, down in ARROWS:
            cell = (x - across, y - down)
            if cell not in towards and tiles[cell[1] * tiled["width"] + cell[0]] in (1, 3):
                towards[cell] = (across, down)
                queue.append(cell)
    assert start in towards
    return towards


def test_a_dungeon_is_chosen_played_to_its_end_and_rated(site, visit):
    site.worker()
    job = site.submit(LIVE_JOBS["dungeons"], "Dungeons")
    user = visit(site.link(f"/live/{job}?player=ada", "player"))
    expect(user.page.locator(".choices button")).to_have_count(8)
    user.look("dungeon-shapes")
    user.page.keyboard.press("2")
    user.frame()
    tiled = user.download("dungeon.tmj")
    towards, typed = way_out(json.loads(tiled.read_text())), ""
    user.page.locator("canvas").focus()

    def has_caught_up(frame):
        return frame["facts"]["Turn"] == str(len(typed))

    while not user.frame(has_caught_up)["message"]:
        step = {(0, -1): "w", (1, 0): "d", (0, 1): "s", (-1, 0): "a"}[towards[tuple(user.place())]]
        typed += " " if len(typed) % 3 == 2 else step
        user.page.keyboard.press(typed[-1])
    user.look("dungeon")
    status = json.loads(run(PROGRAM, "dungeons", "play", tiled, "--json", input=typed))
    facts = user.frame()["facts"]
    assert [status[name.lower()] for name in ("Health", "Ammo", "Kills")] == [
        int(facts[name]) for name in ("Health", "Ammo", "Kills")
    ]
    user.sees("You escaped!" if status["escaped"] else "You died.")

    user.click("Very good")
    user.sees("You rated the last one very good")
    user.click("Give me a random dungeon instead")
    user.sees("Dungeon 2: find the exit")
    user.frame(lambda frame: frame["facts"]["Turn"] == "0")
