"""This kind's pages in the studio, in Chromium and Firefox."""

import json
from collections import deque

from playwright.sync_api import expect

from harness import PROGRAM, run
from visitor import ARROWS, LIVE_JOBS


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
    expect(user.page.locator(".ratings")).to_be_hidden()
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
    expect(user.page.locator(".ratings")).to_be_hidden()
    user.click("Give up")
    user.click("Poor")
    user.sees("You rated the last one poor")

    first, second = (it["attempts"] for it in site.client("dungeons", "export", job, "--player=ada")["maps"])
    assert [(it["outcome"], it["turns"]) for it in first] == [("escaped" if status["escaped"] else "died", len(typed))]
    assert first[0]["seconds"] > 0 and [it["outcome"] for it in second] == ["quit"]
