"""An export's PNG files, read by an image library."""

import json

from PIL import Image

from harness import PROGRAM, ROOT, run


def test_every_sprite_has_something_on_a_clear_ground(tmp_path):
    run(PROGRAM, "run", ROOT / "examples/weapons.toml", "--out", tmp_path, "--set=population=3", "--set=generations=2")
    best = json.loads((tmp_path / "results.json").read_text())["best"]
    weapons = [tmp_path / entry["files"]["sprite"] for entry in best]
    arena = sorted((tmp_path / "best/sprites").iterdir())
    assert weapons
    assert [file.stem for file in arena] == ["bullet", "drop", "enemy", "particle", "ship"]

    for file in weapons + arena:
        alpha = Image.open(file).getchannel("A")
        left, top, right, bottom = alpha.getbbox()
        assert alpha.getextrema() == (0, 255)
        assert min(left, top) > 0, f"{file.name} is cut off"
        assert max(right, bottom) < alpha.width, f"{file.name} is cut off"
