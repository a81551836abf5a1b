"""Each kind's short jobs, and the digests that they must give on every platform."""

import hashlib
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
EVALUATOR = HERE / "checksum_evaluator.py"


class Pinned(NamedTuple):
    file: Path
    digest: str

    def __str__(self):
        return self.file.relative_to(ROOT).as_posix()


JOBS = [
    Pinned(record.with_name("jobs") / name, digest)
    for record in sorted([*ROOT.glob("games/*/stored/digests.txt"), *ROOT.glob("cli/tests/stored/*/digests.txt")])
    for name, digest in map(str.split, record.read_text().splitlines())
]
assert len(JOBS) > 20


def digest_of(folder):
    """As cli/tests/system/digests.rs makes it."""
    files = [folder / "results.json", folder / "history.csv", *folder.glob("best/**/*")]
    paths = sorted(file.relative_to(folder).as_posix() for file in files if file.is_file())
    listing = "".join(f"{hashlib.sha256((folder / path).read_bytes()).hexdigest()}  {path}\n" for path in paths)
    return hashlib.sha256(listing.encode()).hexdigest()
