"""Debian's Tiled. TILED_PICTURES=DIR keeps the pictures that it draws."""

import os
import shutil

from PIL import Image

from harness import run


def tiled(program, *arguments, folder):
    """Runs one of Tiled's programs with no display, and with its settings in `folder`."""
    run(program, *arguments, cwd=folder, env={"QT_QPA_PLATFORM": "offscreen", "HOME": str(folder)})


def save_in_tiled(path, form, name):
    tiled("tiled", "--export-map", form, path, name, folder=path.parent)
    return path.with_name(name)


def drawn(path):
    picture = path.with_name(f"{path.name}.png")
    tiled("tmxrasterizer", "--no-smoothing", path, picture, folder=path.parent)
    if folder := os.environ.get("TILED_PICTURES"):
        shutil.copy(picture, folder)
    return Image.open(picture).convert("RGBA")


def own_tileset(folder, name, colour, **fields):
    """A designer's tileset of one plain tile."""
    Image.new("RGBA", (8, 8), colour).save(folder / f"{name}.png")
    size = {"tilewidth": 8, "tileheight": 8, "imagewidth": 8, "imageheight": 8, "tilecount": 1, "columns": 1}
    return {"type": "tileset", "name": name, "image": f"{name}.png", "margin": 0, "spacing": 0} | size | fields
