"""A coordinator and a worker on loopback, which end with this process however it ends."""

import contextlib
import os
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Self

from ._children import Children
from ._program import find_program

_START_SECONDS = 120
_STOP_SECONDS = 15
# The user's other settings are for a real cluster: an address to listen on, above all.
_KEPT_VARIABLES = ("LUDOFORGE_SIMD", "LUDOFORGE_THREADS", "LUDOFORGE_MEMORY", "LUDOFORGE_EVALUATOR_START")


class LocalCluster:
    """It serves from the start of a `with` block to its end."""

    def __init__(self, folder: Path, worker_flags: Sequence[str]) -> None:
        self.access = folder / "data/access/operator.toml"
        self._folder = folder
        self._worker_flags = worker_flags
        self._processes: dict[str, subprocess.Popen[bytes]] = {}
        self._cleanup = contextlib.ExitStack()

    def __enter__(self) -> Self:
        program = find_program()
        with contextlib.ExitStack() as cleanup:
            # Ctrl-C does not reach them, so the best so far can still be fetched.
            children = cleanup.enter_context(contextlib.closing(Children()))
            cleanup.callback(self._stop)

            data = self._folder / "data"
            self._start([program, "coordinator", f"--data={data}", "--listen=127.0.0.1:0"], children)
            self._await(data / "access/player.toml")
            self._start([program, "worker", f"--access={data}/access/worker.toml", *self._worker_flags], children)

            self._cleanup = cleanup.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    def check(self) -> None:
        """Raises if the coordinator or the worker has exited."""
        for role, process in self._processes.items():
            if process.poll() is not None:
                log = (self._folder / f"{role}.log").read_text("utf-8", "replace")[-2000:].strip()
                raise RuntimeError(f"the local {role} exited with {process.returncode}: {log}")

    def _start(self, command: list[str], children: Children) -> None:
        role = command[1]
        variables = os.environ.items()
        kept = {name: it for name, it in variables if name in _KEPT_VARIABLES or not name.startswith("LUDOFORGE_")}
        # A notebook forces colours, which would garble the log in an exception.
        kept["NO_COLOR"] = "1"
        with (self._folder / f"{role}.log").open("wb") as log:
            self._processes[role] = children.start(command, log, kept)

    def _await(self, file: Path) -> None:
        deadline = time.monotonic() + _START_SECONDS
        while not file.exists():
            self.check()
            if time.monotonic() > deadline:
                raise TimeoutError(f"the local coordinator did not start within {_START_SECONDS} s")
            time.sleep(0.01)

    def _stop(self) -> None:
        for process in reversed(self._processes.values()):
            process.terminate()
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(_STOP_SECONDS)
            process.kill()
            process.wait()
