"""Exported dungeons, against Debian's Tiled."""

import json

from PIL import ImageChops

from harness import PROGRAM, run
from tiled_editor import drawn, own_tileset, save_in_tiled


def test_a_dungeon_plays_the_same_after_tiled_has_saved_it(tmp_path):
    job = "kind = 'dungeons'\ngenerations = 3\npopulation = 1\ndungeons.search.evaluations = 100"
    (tmp_path / "job.toml").write_text(job)
    run(PROGRAM, "run", "job.toml", "--out", "out", cwd=tmp_path)
    exported = tmp_path / "out/best/map-1.tmj"
    saved = json.loads(exported.read_text())
    floor = saved["layers"][0]
    saved["tilesets"].append(own_tileset(exported.parent, "moss", (0, 160, 0, 90), firstgid=4))
    saved["layers"].insert(1, floor | {"id": 9, "name": "moss", "data": [4 * (it == 2) for it in floor["data"]]})
    saved["layers"][2]["objects"].append({"id": 999, "type": "statue", "x": 0, "y": 0, "visible": True})
    edited = exported.with_name("mossy.tmj")
    edited.write_text(json.dumps(saved))

    as_xml = save_in_tiled(edited, "tmx", "mossy.tmx")
    assert ImageChops.difference(drawn(as_xml), drawn(exported)).getbbox(alpha_only=False)
    played = [run(PROGRAM, "dungeons", "play", path, input="ddssaawwf" * 5) for path in (exported, as_xml)]
    assert played[0] == played[1]
