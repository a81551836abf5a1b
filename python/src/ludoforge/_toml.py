"""Writes a job's settings as TOML, which the standard library only reads."""

import json
from collections.abc import Mapping
from typing import Any

from ._answers import plain


def dumps(table: Mapping[str, Any]) -> str:
    """A line for each setting, so that an error's line is one key's. A key whose value is `None` is left out."""
    return "".join(f"{line}\n" for line in _lines(table, "", ""))


def _lines(table: Mapping[str, Any], prefix: str, place: str) -> list[str]:
    lines = []
    for key, value in table.items():
        if isinstance(value, Mapping) and any(item is not None for item in value.values()):
            lines += _lines(value, f"{prefix}{_text(key)}.", f"{place}{key}.")
        elif value is not None:
            lines.append(f"{prefix}{_text(key)} = {_value(value, f'{place}{key}')}")
    return lines


def _text(text: object) -> str:
    # TOML's escapes are JSON's, except that DEL needs one too.
    return json.dumps(str(text), ensure_ascii=False).replace("\x7f", "\\u007f")


def _value(value: Any, place: str) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int):
        return str(int(value))
    if isinstance(value, float):
        return repr(float(value))
    if isinstance(value, str):
        return _text(value)
    if isinstance(value, list | tuple | range):
        return f"[{', '.join(_value(item, f'{place}[{at}]') for at, item in enumerate(value))}]"
    if isinstance(value, Mapping):
        given = ((key, item) for key, item in value.items() if item is not None)
        return "{" + ", ".join(f"{_text(key)} = {_value(item, f'{place}.{key}')}" for key, item in given) + "}"

    try:
        simpler = plain(value)
    except TypeError:
        cure = "use numbers, text, booleans, lists and dicts"
        raise TypeError(f"`{place}` is a {type(value).__name__}, which a job cannot hold; {cure}") from None
    return _value(simpler, place)
