"""Exported games, read by an outside parser of Tiled's format."""

import base64
import gzip
import json
import struct
import zlib

import pytest
import pytiled_parser

from harness import PROGRAM, run


@pytest.fixture(scope="module")
def game(tmp_path_factory):
    folder = tmp_path_factory.mktemp("metroidvania")
    (folder / "job.toml").write_text("kind = 'metroidvania'\nruns = 1\ngenerations = 10\npopulation = 20\n")
    run(PROGRAM, "run", "job.toml", "--out", "out", cwd=folder)
    return folder / "out" / json.loads((folder / "out/results.json").read_text())["best"][0]["files"]["game"]


def check(path):
    return json.loads(run(PROGRAM, "metroidvania", "check", path, "--json"))


def test_the_parser_finds_the_tiles_the_objects_and_the_tileset(game):
    parsed = pytiled_parser.parse_map(game)
    tiles, objects = parsed.layers
    assert (parsed.map_size, parsed.tile_size) == ((48, 48), (8, 8))
    assert [len(row) for row in tiles.data] == [48] * 48
    assert [thing.class_ for thing in objects.tiled_objects] == ["start", "exit"] + ["powerup"] * 3 + ["enemy"] * 10
    described = [
        f"{it.properties['variable']} {it.properties['value']} at ({it.coordinates.x // 8}, {it.coordinates.y // 8})"
        for it in objects.tiled_objects[2:5]
    ]
    assert described == check(game)["powerups"]

    tileset = parsed.tilesets[1]
    assert max(map(max, tiles.data)) == tileset.tile_count
    picture = (game.parent / tileset.image).read_bytes()
    assert picture.startswith(b"\x89PNG") and b"IEND" in picture
    assert struct.unpack(">II", picture[16:24]) == (tileset.image_width, tileset.image_height)


@pytest.mark.parametrize(("compression", "pack"), [("", bytes), ("zlib", zlib.compress), ("gzip", gzip.compress)])
def test_a_layer_in_another_encoding_is_the_same_game_to_both_readers(game, compression, pack):
    saved = json.loads(game.read_text())
    layer = saved["layers"][0]
    packed = pack(struct.pack(f"<{len(layer['data'])}I", *layer["data"]))
    layer |= {"encoding": "base64", "compression": compression, "data": base64.b64encode(packed).decode()}
    copy = game.with_name(f"copy-{compression}.tmj")
    copy.write_text(json.dumps(saved, indent=1))
    assert pytiled_parser.parse_map(copy).layers[0].data == pytiled_parser.parse_map(game).layers[0].data
    assert check(copy) == check(game)
