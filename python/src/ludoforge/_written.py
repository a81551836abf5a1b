"""Writes an output folder, and never over a file that we did not write or that was edited since.

The folder holds a record of our files. The `ludoforge` program keeps the same one by the same rules, in `written.rs`.
"""

import contextlib
import dataclasses
import enum
import hashlib
import itertools
import json
import os
import re
import shutil
import time
import uuid
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

_RECORD_FILE = ".ludoforge-files"
_RECORD_FORMAT = 1
_JOB_FILE = "job.toml"
_RESULTS_FILE = "results.json"
# These may differ from one release to the next, though the results are the same.
_UNSTABLE_FILES = (_JOB_FILE, _RESULTS_FILE, "report.html")
_BUSY_SECONDS = 3
_SAFE_PATH = re.compile(r"[\w-][\w.-]*(/[\w-][\w.-]*)*")


@dataclasses.dataclass
class _Entry:
    # The job or the command that the file came from. No other may replace it.
    writer: str
    # What we wrote. While a file is being replaced, either of two may be on the disk.
    sha256: list[str]
    # The file is older than the record, so a difference may be an edit or an older release's way.
    unverified: bool = False


class _Step(enum.Enum):
    NOTHING = enum.auto()
    # Write the file, or remove it if it is no longer wanted.
    CHANGE = enum.auto()
    # The user has edited it, and we have nothing new to put there.
    KEEP = enum.auto()
    # Move it out of the way first, since it may have been edited.
    SET_ASIDE = enum.auto()


def write_export(folder: Path, job: str, files: Mapping[str, bytes]) -> None:
    """Writes an export of the job whose id is `job`. If that would lose anything, it changes nothing at all."""
    if strange := [path for path in files if not _SAFE_PATH.fullmatch(path)]:
        raise ValueError(f"the export has a file {strange[0]!r}, which is not part of an output folder")

    writer = _Writer(folder, f"job {int(job, 16):010x}")
    writer.check(files[_JOB_FILE])
    if _JOB_FILE not in writer.record:
        writer.adopt(files)
    writer.write(files)


class _Writer:
    def __init__(self, folder: Path, name: str) -> None:
        self.folder = folder
        self.name = name
        self.record = _read_record(folder / _RECORD_FILE)

    def check(self, job_file: bytes) -> None:
        """Refuses a folder that is neither empty nor this job's."""
        claim = self.folder / _JOB_FILE
        is_empty = all(path.name == _RECORD_FILE for path in self.folder.glob("*"))
        is_recorded = _JOB_FILE in self.record and self.record[_JOB_FILE].writer == self.name
        if not (is_empty or is_recorded or (claim.is_file() and claim.read_bytes() == job_file)):
            raise FileExistsError(f"{self.folder} holds something else; choose another folder")

    def adopt(self, now: Mapping[str, bytes]) -> None:
        """Makes a record for a folder that has none. If the job has not moved since, `now` shows what was written."""
        current = json.loads(now[_RESULTS_FILE])
        try:
            before = json.loads((self.folder / _RESULTS_FILE).read_bytes())
            listed = [str(path) for best in before["best"] for path in best["files"].values()]
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            before, listed = {}, []
        has_moved = any(before.get(field) != current[field] for field in ("evaluations", "best"))

        for path in *now, *listed, "failures.json":
            if _SAFE_PATH.fullmatch(path) and (self.folder / path).exists():
                written = [] if has_moved or path not in now else [_sha256(now[path])]
                self.record.setdefault(path, _Entry(self.name, written, not written or path in _UNSTABLE_FILES))

    def write(self, files: Mapping[str, bytes]) -> None:
        # The job claims the folder, and the results come last so that all they list is there.
        wanted = sorted(files, key=lambda path: (path != _JOB_FILE, path == _RESULTS_FILE))
        ours = [path for path, entry in self.record.items() if entry.writer == self.name]
        stale = [path for path in ours if path not in files and _SAFE_PATH.fullmatch(path)]
        steps = {path: self._step(path, files.get(path)) for path in wanted + stale}
        self._set_aside([path for path, step in steps.items() if step is _Step.SET_ASIDE])

        # Whenever a crash comes, the record knows each file as ours.
        for path in wanted:
            if steps[path] in (_Step.CHANGE, _Step.SET_ASIDE):
                entry = self.record.setdefault(path, _Entry(self.name, []))
                entry.writer = self.name
                entry.sha256.append(_sha256(files[path]))
        self._save()

        for path, step in steps.items():
            self._carry_out(path, files.get(path), step)
        self._save()

        if kept := [str(self.folder / path) for path, step in steps.items() if step is _Step.KEEP]:
            warnings.warn(f"left alone, since you may have edited it: {', '.join(kept)}", stacklevel=4)

    def _step(self, path: str, wanted: bytes | None) -> _Step:
        place = self.folder / path

        def refusal(reason: str) -> FileExistsError:
            return FileExistsError(f"{place}: {reason}, so nothing was written; move it away, or choose another folder")

        if not place.exists() and not place.is_symlink():
            return _Step.CHANGE
        if not place.is_file():
            if wanted is None:
                return _Step.KEEP
            raise refusal("not a plain file")
        found = place.read_bytes()
        if found == wanted:
            return _Step.NOTHING
        if not found and not place.is_symlink():
            return _Step.CHANGE

        if not (entry := self.record.get(path)):
            raise refusal("not known to be Ludoforge's own output")
        has_nothing_new = wanted is not None and _sha256(wanted) in entry.sha256
        if entry.writer != self.name and not has_nothing_new:
            raise refusal("the output of another job or command")
        if _sha256(found) in entry.sha256 and not place.is_symlink():
            return _Step.CHANGE
        if has_nothing_new:
            return _Step.KEEP
        if entry.unverified:
            return _Step.SET_ASIDE
        if wanted is None:
            return _Step.KEEP
        raise refusal("edited since Ludoforge wrote it")

    def _carry_out(self, path: str, wanted: bytes | None, step: _Step) -> None:
        if wanted is None:
            if step is _Step.CHANGE:
                (self.folder / path).unlink(missing_ok=True)
            del self.record[path]
        elif step is not _Step.KEEP:
            if step is not _Step.NOTHING:
                _write_whole(self.folder / path, wanted)
            self.record[path] = _Entry(self.name, [_sha256(wanted)])

    def _set_aside(self, paths: list[str]) -> None:
        """Moves files into a new folder, `earlier-1` or the next number that is free."""
        if not paths:
            return
        folders = (self.folder / f"earlier-{number}" for number in itertools.count(1))
        aside = next(folder for folder in folders if not folder.exists() and not folder.is_symlink())
        for path in paths:
            (aside / path).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / path).rename(aside / path)
        note = f"{self.folder} had no record of its files. In case you edited them, those that were replaced are in"
        warnings.warn(f"{note} {aside}", stacklevel=5)

    def _save(self) -> None:
        files = {path: dataclasses.asdict(entry) for path, entry in sorted(self.record.items())}
        text = json.dumps({"format": _RECORD_FORMAT, "files": files}, indent=2) + "\n"
        _write_whole(self.folder / _RECORD_FILE, text.encode())


def _read_record(path: Path) -> dict[str, _Entry]:
    if not path.exists():
        return {}
    try:
        record: dict[str, Any] = json.loads(path.read_bytes())
        if record["format"] <= _RECORD_FORMAT:
            return {
                name: _Entry(entry["writer"], list(entry["sha256"]), entry.get("unverified", False))
                for name, entry in record["files"].items()
            }
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise ValueError(f"{path}: is damaged: {error}; delete it, which loses no result") from None
    raise ValueError(f"{path}: has format {record['format']}; use the release that wrote it, or a later one")


def _sha256(contents: bytes) -> str:
    return hashlib.sha256(contents).hexdigest()


def _write_whole(path: Path, contents: bytes) -> None:
    """Writes a file, and its folders, so that an interruption leaves the old contents or the new."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".partial-{uuid.uuid4().hex}")
    try:
        partial.write_bytes(contents)
        if path.exists():
            shutil.copymode(path, partial)
        _replace(partial, path)
    finally:
        partial.unlink(missing_ok=True)


def _replace(partial: Path, path: Path) -> None:
    """Windows refuses while another program has either file open, as a virus scanner does for a moment."""
    deadline = time.monotonic() + (_BUSY_SECONDS if os.name == "nt" else 0)
    while time.monotonic() < deadline:
        with contextlib.suppress(PermissionError):
            return os.replace(partial, path)
        time.sleep(0.01)
    return os.replace(partial, path)
