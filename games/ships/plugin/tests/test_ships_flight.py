"""A hull in a game: flown in the studio and in a terminal, and drawn as a sprite."""

import json
import os
import pty
import select
import subprocess
import time

import pytest
from PIL import Image

from harness import CLEAN, PROGRAM, run
from visitor import LIVE_JOBS, export, open_folder

HULL = {
    "points": [[0, 1], [1, -1], [0, -0.5], [-1, -1]],
    "attachments": [{"point": 1, "kind": "weapon"}, {"point": 3, "kind": "weapon"}, {"point": 2, "kind": "thruster"}],
}
PARTICLE, GUN = 4, 5


def places(frame, shape):
    return [sprite["at"] for sprite in frame["scene"]["sprites"] if sprite["shape"] == shape]


def test_a_ships_page_flies_it_and_fires_from_its_own_mounts(finished, visit, tmp_path):
    files = export(finished, "ships", tmp_path)["best"][0]["files"]
    (tmp_path / files["hull"]).write_text(json.dumps(HULL))
    user = visit(open_folder(finished, tmp_path))
    user.page.get_by_text("Ship 1").click()
    start = user.place()

    user.page.keyboard.press("Space")
    first = user.until(lambda: next((frame for frame in user.frames if places(frame, PARTICLE)), None))
    particles = [x for x, _ in places(first, PARTICLE)]
    assert len(particles) == 10
    for x, _ in places(first, GUN):
        assert sum(abs(particle - x) < 0.5 for particle in particles) == 5

    user.page.keyboard.down("ArrowUp")
    user.until(lambda: user.place() != start)
    user.click("Weave")
    user.frame(lambda frame: frame["facts"]["Weapon"] == "Weave")
    user.look("ships-flight")


def test_a_player_flies_the_ship_that_they_chose(site, visit):
    site.worker()
    user = visit(site.link(f"/live/{site.submit(LIVE_JOBS['ships'])}?player=ada", "player"))
    chosen = user.page.get_by_role("button", name="Ship 3").locator("img").get_attribute("src")
    user.click("Ship 3")
    user.click("Fly your last choice")
    user.sees("Press an arrow key")
    assert user.page.get_by_alt_text("Your ship").get_attribute("src") == chosen
    user.click("Back to choosing")
    user.sees("Round 2")


def test_a_person_flies_a_hull_in_the_terminal(tmp_path):
    (tmp_path / "hull.json").write_text(json.dumps(HULL))
    ours, theirs = pty.openpty()
    game = subprocess.Popen([PROGRAM, "ships", "fly", tmp_path / "hull.json"], env=CLEAN, stdin=theirs, stdout=theirs)

    try:
        for keys, expected in [("", "⣿"), (" ", "Shots 1"), ("\x1b[A", "Ahead"), ("q", "\x1b[?1049l")]:
            os.write(ours, keys.encode())
            screen = b""
            deadline = time.monotonic() + 60
            while expected.encode() not in screen and time.monotonic() < deadline:
                screen += os.read(ours, 1 << 16) if select.select([ours], [], [], 1)[0] else b""
            assert expected.encode() in screen
        assert game.wait(60) == 0
    finally:
        game.kill()


def test_a_sprite_is_opaque_over_the_hull_and_clear_elsewhere(tmp_path):
    (tmp_path / "hull.json").write_text(json.dumps({"points": HULL["points"]}))
    run(PROGRAM, "ships", "draw", tmp_path / "hull.json", "--png", tmp_path / "hull.png")
    alpha = Image.open(tmp_path / "hull.png").getchannel("A")

    # The hull's area is 1.5, and its longer side of 2 spans 70% of the picture.
    assert sum(alpha.tobytes()) / 255 == pytest.approx(1.5 * (0.35 * 256) ** 2, rel=0.01)
    assert [alpha.getpixel(at) for at in [(0, 0), (128, 128), (128, 210)]] == [0, 255, 0]
