"""Reads files as editors save them, as the `ludoforge` program does."""

import codecs
import json
import warnings
from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

_Built = TypeVar("_Built")
AnyPath = str | PathLike[str]


def _decode_each_line(path: AnyPath, data: bytes) -> str:
    """Nothing marks a code page, so a line that is not UTF-8 is a guess, and gets a warning."""
    lines, guessed = [], []
    for number, line in enumerate(data.removeprefix(codecs.BOM_UTF8).splitlines(keepends=True), 1):
        try:
            lines.append(line.decode())
        except UnicodeDecodeError:
            lines.append(line.decode("cp1252", errors="replace"))
            guessed.append(number)
    problem = "this is not UTF-8, so it was read as Windows-1252; if it is in another code page, save it as UTF-8"
    warnings.warn(f"{path}:{guessed[0]}: {problem}", UnicodeWarning, stacklevel=4)
    return "".join(lines)


def read_text(path: AnyPath) -> str:
    data = Path(path).read_bytes()
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16")
    elif 0 in data[:2]:
        text = data.decode("utf-16-le" if data[0] else "utf-16-be")
    else:
        try:
            text = data.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = _decode_each_line(path, data)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def load_json(path: AnyPath, build: Callable[[dict[str, Any]], _Built]) -> _Built:
    """Builds something from a file's JSON object. An error names the file."""
    try:
        return build(dict(json.loads(read_text(path))))
    except (TypeError, ValueError) as error:
        raise ValueError(f"{path}: {error}") from None
