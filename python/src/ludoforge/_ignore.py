"""Ignore files, as gitignore(5) defines them."""

import dataclasses
import re
from collections.abc import Sequence
from pathlib import Path

from ._files import read_text

_TOKEN = re.compile(r"\\(?P<escaped>.)|\[(?P<negated>[!^]?+)(?P<members>(?:\\.|[^\\])(?:\\.|[^\]\\])*)\]|\*+|.")
_MEMBER = re.compile(r"\\?(.)(?:-\\?(.))?")


@dataclasses.dataclass(frozen=True)
class Rule:
    # The folder of its file.
    base: Path
    # For a path from `base`, with a `/` after each name.
    pattern: re.Pattern[str]
    only_folders: bool
    takes_back: bool


def read_rules(file: Path, base: Path) -> list[Rule]:
    """The rules in `file`, if there is one, for the paths under `base`."""
    lines = read_text(file).split("\n") if file.is_file() else []
    return [rule for line in lines if (rule := _parse(line, base))]


def verdict(rules: Sequence[Rule], path: Path, is_folder: bool) -> bool | None:
    """Whether the last rule that matches leaves `path` out. None if none matches."""
    text = path.as_posix()
    for rule in reversed(rules):
        inside = text[len(rule.base.as_posix()) :].removeprefix("/")
        if (is_folder or not rule.only_folders) and rule.pattern.fullmatch(f"{inside}/"):
            return not rule.takes_back
    return None


def _parse(line: str, base: Path) -> Rule | None:
    """None for a blank line, a comment, or a pattern that Git would never match."""
    trimmed = line.rstrip(" ")
    line = line[: len(trimmed) + trimmed.endswith("\\")]
    if not line or line.startswith("#"):
        return None

    takes_back = line.startswith("!")
    only_folders = line.endswith("/")
    line = line.removeprefix("!").removesuffix("/")

    names = line.removeprefix("/").split("/") if "/" in line else ["**", line]
    # `a/**` is what is inside `a`, and not `a` itself.
    if line.endswith("/**"):
        names.append("*")

    pattern = ""
    for name in names:
        tokens = list(_TOKEN.finditer(name))
        if any(token[0] in ("[", "\\") for token in tokens):
            return None
        pattern += "(?:[^/]+/)*" if name == "**" else "".join(map(_translate, tokens)) + "/"
    return Rule(base, re.compile(pattern), only_folders, takes_back)


def _translate(token: re.Match[str]) -> str:
    if token["members"]:
        ranges = ((low, high or low) for low, high in _MEMBER.findall(token["members"]))
        choices = "|".join(f"[{re.escape(low)}-{re.escape(high)}]" for low, high in ranges if low <= high)
        return f"(?{'!' if token['negated'] else '='}{choices or '(?!)'})[^/]"
    if token[0].startswith("*"):
        return "[^/]*"
    return "[^/]" if token[0] == "?" else re.escape(token["escaped"] or token[0])
