"""A job's progress on standard error: one line that changes on a terminal or in a notebook, and few in a log."""

import math
import shutil
import sys
import time
from collections.abc import Mapping
from typing import Any

from ._client import Job

_LOG_INTERVAL_SECONDS = 5


class Progress:
    def __init__(self, stop: Mapping[str, Any]) -> None:
        self._stop = stop
        self._rewrites = sys.stderr.isatty() or "ipykernel" in sys.modules
        self._shown_at = -math.inf
        self._width = 0

    def show(self, job: Job) -> None:
        text = self._describe(job)
        if self._rewrites:
            text = text[: shutil.get_terminal_size((200, 1)).columns - 1]
            print(f"\r{text:{self._width}}", end="", file=sys.stderr, flush=True)
            self._width = len(text)
        elif job.has_ended or time.monotonic() - self._shown_at >= _LOG_INTERVAL_SECONDS:
            print(text, file=sys.stderr, flush=True)
            self._shown_at = time.monotonic()

    def close(self) -> None:
        if self._width:
            print(file=sys.stderr)

    def _describe(self, job: Job) -> str:
        shares = [
            getattr(job, limit) / self._stop[limit] for limit in ("evaluations", "seconds") if self._stop.get(limit)
        ]
        share = 1 if job.state == "succeeded" else max([job.generations / job.planned_generations, *shares])

        parts = [f"{min(share, 1):.0%}", f"{job.evaluations:,} evaluations"]
        if job.best_fitness is not None:
            parts.append(f"best {job.best_fitness:.6g}")
        if job.failures:
            parts.append(f"{job.failures:,} failed")
        return ", ".join([*parts, f"{job.seconds:.0f} s", *job.note.splitlines()[:1]])
