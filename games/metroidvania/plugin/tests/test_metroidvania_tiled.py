"""Exported games, against Debian's Tiled and an outside parser of its format."""

import base64
import gzip
import json
import struct
import zlib

import pytest
import pytiled_parser
from PIL import Image, ImageChops

from harness import PROGRAM, run
from tiled_editor import drawn, own_tileset, save_in_tiled, tiled

ALIGNMENTS = ["topleft", "top", "topright", "left", "center", "right", "bottomleft", "bottom", "bottomright"]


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


@pytest.mark.parametrize("infinite", [False, True])
@pytest.mark.parametrize("compression", [None, "", "zlib", "gzip", "zstd"])
def test_tiled_saves_the_same_game_in_every_format(game, compression, infinite):
    saved = json.loads(game.read_text()) | {"infinite": infinite}
    if compression is not None:
        # Tiled keeps the format of the last tile layer that it read.
        empty = {"type": "tilelayer", "name": "empty", "width": 48, "height": 48, "visible": True, "opacity": 1}
        saved["layers"].append(empty | {"encoding": "base64", "compression": compression, "chunks": []})
    edited = game.with_name("edited.tmj")
    edited.write_text(json.dumps(saved))

    as_xml = save_in_tiled(edited, "tmx", "saved.tmx")
    assert ("<chunk" in as_xml.read_text()) == infinite
    assert not compression or f'compression="{compression}"' in as_xml.read_text()
    assert check(as_xml) == check(save_in_tiled(as_xml, "json", "saved.tmj")) == check(game)


def test_a_designer_adds_art_objects_and_templates_in_files_of_their_own(game):
    folder, saved = game.parent, json.loads(game.read_text())
    objects = saved["layers"][1]["objects"]
    key, start = objects[2], objects[0]
    keys = own_tileset(folder, "keys", "gold", tiles=[{"id": 0, "type": "powerup", "properties": key["properties"]}])
    (folder / "keys.tsj").write_text(json.dumps(keys))
    tiled("tiled", "--export-tileset", "tsx", "keys.tsj", "keys.tsx", folder=folder)
    (folder / "key.tx").write_text(
        '<template><tileset firstgid="1" source="keys.tsx"/><object gid="1" width="8" height="8"/></template>'
    )
    objects[2] = {"id": key["id"], "template": "key.tx", "x": key["x"], "y": key["y"] + 8}
    objects.append(start | {"id": 99, "name": "", "type": "torch"})
    saved["tilesets"] += [own_tileset(folder, "sky", "skyblue", firstgid=7), {"firstgid": 8, "source": "keys.tsx"}]
    saved["layers"].insert(0, saved["layers"][0] | {"id": 9, "name": "sky", "data": [7] * 48 * 48})
    edited = game.with_name("decorated.tmj")
    edited.write_text(json.dumps(saved))

    as_xml = save_in_tiled(edited, "tmx", "decorated.tmx")
    assert 'template="key.tx"' in as_xml.read_text()
    # Tiled's rasterizer reads no templates.
    tiled("tiled", "--detach-templates", "--export-map", "tmx", as_xml, "detached.tmx", folder=folder)
    assert check(edited) == check(as_xml) == check(folder / "detached.tmx") == check(game)
    assert drawn(folder / "detached.tmx").getpixel((key["x"] + 4, key["y"] + 4)) == (255, 215, 0, 255)


def test_objects_are_in_the_cells_where_tiled_draws_them(tmp_path):
    """Each power-up is a tile of its own colour, which says where to find it in the picture."""
    power = [{"name": "variable", "type": "string", "value": "jump"}, {"name": "value", "type": "int", "value": 200}]
    tile = {"id": 0, "type": "powerup", "properties": power}
    layer = {"type": "objectgroup", "visible": True, "opacity": 1}
    ends = [{"id": 100, "type": "start", "x": 1, "y": 1}, {"id": 101, "type": "exit", "x": 9, "y": 1}]
    for batch in range(3):
        tilesets, objects, colours = [], [], []
        for place in range(4):
            number = 4 * batch + place
            colours.append((255, 20 * number, 77, 255))
            placing = {"objectalignment": [*ALIGNMENTS, *["unspecified"] * 3][number], "tileoffset": {"x": 4, "y": -2}}
            tilesets.append(
                own_tileset(tmp_path, f"set{number}", colours[-1], firstgid=place + 1, tiles=[tile], **placing)
            )
            flips = (number % 4) << 30
            shape = {
                "x": 64 + 96 * place,
                "y": 83,
                "width": 32,
                "height": 16,
                "rotation": [0, 90, 180, 270, 30][number % 5],
            }
            objects.append({"id": place + 1, "gid": flips | place + 1, "visible": True} | shape)
        group = layer | {"type": "group", "offsetx": 11, "offsety": 19, "layers": [layer | {"objects": objects}]}
        size = {"width": 60, "height": 24, "tilewidth": 8, "tileheight": 8, "orientation": "orthogonal"}
        path = tmp_path / f"turned-{batch}.tmj"
        path.write_text(json.dumps(size | {"tilesets": tilesets, "layers": [layer | {"objects": ends}, group]}))

        picture, expected = drawn(path), []
        for colour in colours:
            difference = ImageChops.difference(picture, Image.new("RGBA", picture.size, colour))
            elsewhere = ImageChops.lighter(*difference.split()[:2])
            left, top, right, bottom = elsewhere.point(lambda value: 255 * (value == 0)).getbbox()
            expected.append(f"jump 200 at ({(left + right) // 16}, {(top + bottom) // 16})")
        assert check(path)["powerups"] == check(save_in_tiled(path, "tmx", "turned.tmx"))["powerups"] == expected
