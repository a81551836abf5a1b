"""What `optimize` returns."""

import dataclasses
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ._client import Job, read_history
from ._files import AnyPath
from ._written import write_export


class Checked(dict[str, Any]):
    """A fitness as it was measured on new seeds: an entry's `checked` in `results.json`, by key or by attribute."""

    @property
    def mean(self) -> float:
        return float(self["mean"])

    @property
    def low(self) -> float:
        """The lower end of the mean's 95% interval."""
        return float(self["low"])

    @property
    def high(self) -> float:
        """The upper end."""
        return float(self["high"])

    @property
    def samples(self) -> int:
        return int(self["samples"])


@dataclasses.dataclass(frozen=True)
class Entry:
    """One solution. What the job did not measure is `None`."""

    genome: Any
    """As the function was given it."""
    fitness: float
    checked: Checked | None
    objectives: Any
    descriptors: Any
    fields: dict[str, Any] = dataclasses.field(repr=False)
    """Its whole entry in `results.json`."""


class Result:
    """A job that has succeeded, with its whole output folder."""

    def __init__(self, job: Job, files: Mapping[str, bytes]) -> None:
        results = json.loads(files["results.json"])
        self.job = job
        self.files = dict(files)
        """The output folder, by path."""
        self.headline: str = results["headline"]
        self.evaluations: int = results["evaluations"]
        self.entries = [_entry(fields, files) for fields in results["best"]]
        """The best few, the front or the map. The best is first."""

    def __repr__(self) -> str:
        return f"<Result: {self.headline}>"

    @property
    def best(self) -> Entry:
        """The first entry."""
        if not self.entries:
            raise LookupError(f"the job found no solution: {self.headline}")
        return self.entries[0]

    @property
    def history(self) -> list[dict[str, Any]]:
        """The rows of `history.csv`, with numbers for values and `None` for gaps."""
        return read_history(self.files)

    def export(self, folder: AnyPath) -> None:
        """Writes the output folder, with its report, as `Client.export` does."""
        write_export(Path(folder), self.job.id, self.files)


def _entry(fields: dict[str, Any], files: Mapping[str, bytes]) -> Entry:
    return Entry(
        genome=fields["genome"] if "genome" in fields else _read_genome(fields["files"], files),
        fitness=fields["fitness"],
        checked=Checked(fields["checked"]) if fields.get("checked") else None,
        objectives=fields.get("objectives"),
        descriptors=fields.get("descriptors"),
        fields=fields,
    )


def _read_genome(paths: Mapping[str, str], files: Mapping[str, bytes]) -> Any:
    """A network, or a team with one in it, is only in its files."""
    saved = {name: json.loads(files[path]) for name, path in paths.items() if path.endswith(".json")}
    parts = {name: it.get("genome", it) for name, it in saved.items() if "genome" in it or "nodes" in it}
    return parts["genome"] if list(parts) == ["genome"] else parts
