"""Every game, and a report's replay, keeps moving on Firefox's screen."""

from itertools import cycle

import pytest
from firefox import start_firefox
from visitor import LIVE_JOBS

from harness import eventually

# The page around a canvas can change it a little, as when it gets the focus. A frozen one does no more.
PICTURES = 5


@pytest.fixture(scope="module")
def running_firefox(tmp_path_factory):
    with start_firefox(tmp_path_factory.mktemp("firefox")) as firefox:
        yield firefox


@pytest.fixture
def firefox(running_firefox):
    running_firefox.errors.clear()
    yield running_firefox
    running_firefox.open("about:blank")
    assert running_firefox.errors == []


def await_motion(firefox, keys):
    """Presses keys in turn until the canvas has shown several pictures."""
    canvas, turns, seen = firefox.canvas(), cycle(keys), set()

    def has_moved_enough():
        if keys:
            firefox.press(next(turns))
        picture = firefox.picture(canvas)
        # Without the edge, where the focus ring is.
        picture = picture.crop((8, 8, picture.width - 8, picture.height - 8))
        if len(picture.getcolors(1 << 24)) > 3:
            seen.add(picture.tobytes())
        return len(seen) >= PICTURES

    eventually(has_moved_enough, seconds=60)


@pytest.mark.parametrize("kind", ["arcade", "metroidvania", "weapons", "dungeons"])
def test_a_game_is_painted_as_it_is_played(finished, firefox, kind):
    firefox.open(finished.link(f"/jobs/{finished.jobs[kind]}/best/1"))
    keys = ["ArrowUp", "ArrowRight", "ArrowRight", "ArrowDown", "ArrowDown", "ArrowLeft", "ArrowLeft", "ArrowLeft", "r"]
    await_motion(firefox, keys)
    firefox.look(kind)


def test_a_game_is_painted_again_after_a_restart(site, firefox):
    job = site.submit(LIVE_JOBS["weapons"])
    firefox.open(site.link(f"/live/{job}?player=ada", "player"))
    await_motion(firefox, ["ArrowLeft", "ArrowLeft", "r"])
    site.crash()
    firefox.sees("Disconnected")
    site.start()
    await_motion(firefox, ["ArrowLeft", "ArrowLeft", "r"])
    firefox.look("armoury")


def test_a_ship_is_chosen_by_its_key(site, firefox):
    site.worker()
    firefox.open(site.link(f"/live/{site.submit(LIVE_JOBS['ships'])}?player=ada", "player"))
    firefox.sees("Nothing is known yet")
    firefox.press("3")
    firefox.sees("Round 2")
    firefox.look("ships")


def test_a_report_plays_its_replays(finished, firefox, tmp_path):
    finished.client("export", finished.jobs["arcade"], "--out", tmp_path)
    firefox.open((tmp_path / "report.html").as_uri())
    await_motion(firefox, [])
    firefox.look("report")
