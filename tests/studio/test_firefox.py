"""Every game keeps moving on Firefox's screen."""

import pytest

from firefox import await_motion
from kinds import KINDS


@pytest.mark.parametrize("kind", [name for name, kind in KINDS.items() if kind.is_playable])
def test_a_game_is_painted_as_it_is_played(finished, firefox, kind):
    firefox.open(finished.link(f"/jobs/{finished.jobs[kind]}/best/1"))
    keys = ["ArrowUp", "ArrowRight", "ArrowRight", "ArrowDown", "ArrowDown", "ArrowLeft", "ArrowLeft", "ArrowLeft", "r"]
    await_motion(firefox, keys)
    firefox.look(kind)
