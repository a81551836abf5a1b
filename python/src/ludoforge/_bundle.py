"""Makes a bundle of a folder. The `ludoforge` program makes the same bytes by the same rules, in `cli/src/bundle/`."""

import dataclasses
import functools
import hashlib
import os
import stat
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Self

import orjson

from ._files import AnyPath
from ._ignore import Rule, read_rules, verdict

_FORMAT = 1
_MAX_BYTES = 500_000_000
_MAX_ENTRIES = 100_000
_CHUNK_BYTES = 1 << 20

# In each folder. A later one overrules an earlier.
_IGNORE_FILES = (".gitignore", ".ignore", ".ludoforgeignore")
# These change while the game does not, which would give the bundle a new name.
_CLUTTER = (".git", ".hg", ".svn", "__pycache__", ".DS_Store")
_ACCESS_HEADING = b"# Opens a Ludoforge coordinator."
# How a script, a Linux program, and a macOS program for one processor or for several, begin.
_PROGRAM_MARKS = (b"#!", b"\x7fELF", b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe")
_CURE = "name what the game does not need in a .ludoforgeignore file"


@dataclasses.dataclass(frozen=True)
class Source:
    """A file or a link, as it was when it was listed."""

    file: Path
    size: int = 0
    executable: bool = False
    link: str | None = None
    changed_at: int = 0

    @classmethod
    def of_file(cls, file: Path) -> Self:
        about = file.stat()
        # On Windows the first of these is when it was made.
        changed_at = max(about.st_ctime_ns, about.st_mtime_ns)
        return cls(file, about.st_size, _is_executable(file, about), None, changed_at)


def _is_executable(file: Path, about: os.stat_result) -> bool:
    """Windows has no mark for that, so there its first bytes decide."""
    if os.name != "nt":
        return bool(about.st_mode & stat.S_IXUSR)
    with file.open("rb") as opened:
        return opened.read(4).startswith(_PROGRAM_MARKS)


_Listing = tuple[tuple[str, Source], ...]


class Bundle:
    """Files that have been listed, checked and named. They are read again when they are sent."""

    def __init__(self, sources: Mapping[str, Source], command: str) -> None:
        if len(sources) > _MAX_ENTRIES:
            raise ValueError(f"the bundle has over {_MAX_ENTRIES} files; {_CURE}")
        if (size := sum(source.size for source in sources.values())) > _MAX_BYTES:
            largest = max(sources.values(), key=lambda source: source.size).file
            sizes = f"{-(-size // 10**6)} MB, and the limit is {_MAX_BYTES // 10**6} MB"
            raise ValueError(f"the bundle holds {sizes}. Its largest file is {largest}; {_CURE}")

        self._listing = tuple(sorted(sources.items()))
        self.name = _name(self._listing)
        self.command = command

    @classmethod
    def of_folder(cls, folder: AnyPath, command: str) -> Self:
        return cls(list_folder(folder), command)

    def parts(self) -> Iterator[dict[str, Any]]:
        """The requests of `Bundles.Send`."""
        return ({"name": self.name, "data": chunk} for chunk in _chunks(self._listing))


@functools.lru_cache(maxsize=8)
def _name(listing: _Listing) -> str:
    """Cached, so that a loop around `map` does not read an unchanged folder each time."""
    digest = hashlib.sha256()
    for chunk in _chunks(listing):
        digest.update(chunk)
    return digest.hexdigest()


def _chunks(listing: _Listing) -> Iterator[bytes]:
    entries = [{"path": path, "bytes": it.size, "executable": it.executable, "link": it.link} for path, it in listing]
    line = orjson.dumps({"format": _FORMAT, "entries": entries}) + b"\n"
    yield from (line[start : start + _CHUNK_BYTES] for start in range(0, len(line), _CHUNK_BYTES))

    chunk = bytearray()
    for source in (source for _, source in listing if source.size):
        with source.file.open("rb") as file:
            while left := source.size - file.tell():
                if not (piece := file.read(min(left, _CHUNK_BYTES - len(chunk)))):
                    raise ValueError(f"{source.file}: changed as it was read; try again")
                chunk += piece
                if len(chunk) == _CHUNK_BYTES:
                    yield bytes(chunk)
                    chunk.clear()
    yield bytes(chunk)


def list_folder(folder: AnyPath) -> dict[str, Source]:
    """What goes into a bundle of `folder`, by its path there."""
    root = Path(folder).resolve()
    if not root.is_dir():
        raise NotADirectoryError(f"{folder}: is not a folder; name the game's")

    sources = {}
    for path in _walk(root, _rules_above(root)):
        inside = path.relative_to(root).as_posix()
        if inside.encode(errors="replace").decode() != inside:
            raise ValueError(f"{path!r}: has a name that is not UTF-8; rename it")
        sources[inside] = Source(path, link=_link_target(path, root)) if path.is_symlink() else Source.of_file(path)
        # That many are refused anyway, and a whole disk would take long to list.
        if len(sources) > _MAX_ENTRIES:
            break

    if not sources:
        cure = "a line `!*` in a .ludoforgeignore file takes them back"
        raise ValueError(f"{folder}: has no files, or its ignore files leave them all out; {cure}")
    return sources


def _rules_in(folder: Path) -> list[Rule]:
    return [rule for name in _IGNORE_FILES for rule in read_rules(folder / name, folder)]


def _rules_above(root: Path) -> list[Rule]:
    """The rules of the Git repository that `root` is in, if it is in one, down to its parent."""
    top = next((folder for folder in (root, *root.parents) if (folder / ".git").exists()), None)
    if top is None:
        return []

    parents = [folder for folder in reversed(root.parents) if folder.is_relative_to(top)]
    return read_rules(top / ".git/info/exclude", top) + [rule for folder in parents for rule in _rules_in(folder)]


def _walk(folder: Path, outer_rules: list[Rule]) -> Iterator[Path]:
    rules = outer_rules + _rules_in(folder)
    for path in folder.iterdir():
        mode = path.lstat().st_mode
        if _is_left_out(path, stat.S_ISDIR(mode), rules):
            continue

        if stat.S_ISDIR(mode):
            yield from _walk(path, rules)
        elif stat.S_ISREG(mode) or stat.S_ISLNK(mode):
            yield path


def _is_left_out(path: Path, is_folder: bool, rules: list[Rule]) -> bool:
    def has(*names: str) -> bool:
        return is_folder and all(os.path.exists(path / name) for name in names)

    if path.name in _CLUTTER or has("store.sqlite", "access"):
        return True

    if (is_ignored := verdict(rules, path, is_folder)) is None:
        is_ignored = has("pyvenv.cfg") or has(".ludoforge-files", "job.toml")
    return is_ignored or _is_access_file(path)


def _is_access_file(path: Path) -> bool:
    """A worker must never be handed the operator's token."""
    if path.suffix != ".toml" or not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(_ACCESS_HEADING)) == _ACCESS_HEADING


def _link_target(link: Path, root: Path) -> str:
    """The shortest way from the link's folder to where it leads in the end."""
    cure = "put a copy in its place, or name it in a .ludoforgeignore file"
    if not link.exists():
        raise ValueError(f"{link}: is a broken link; {cure}")
    if not (target := link.resolve()).is_relative_to(root):
        raise ValueError(f"{link}: is a link to {target}, which leaves the bundle's folder; {cure}")
    return Path(os.path.relpath(target, link.parent)).as_posix()
