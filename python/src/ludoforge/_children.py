"""Processes that end with this one however it ends, and that its Ctrl-C does not reach."""

import subprocess
import sys
from collections.abc import Mapping
from typing import BinaryIO

if sys.platform == "win32":
    from ._job_object import JobObject

    class Children:
        """They share a job object."""

        def __init__(self) -> None:
            self._job = JobObject()

        def start(self, command: list[str], log: BinaryIO, variables: Mapping[str, str]) -> subprocess.Popen[bytes]:
            apart = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
            child = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, env=variables, creationflags=apart
            )
            self._job.add(child.pid)
            return child

        def close(self) -> None:
            self._job.close()

else:
    # Waits for its input to end, and then has its group stop.
    _GUARDIAN = "read _; kill -TERM 0"

    class Children:
        """They share a process group with a guardian."""

        def __init__(self) -> None:
            self._guardian = subprocess.Popen(["/bin/sh", "-c", _GUARDIAN], stdin=subprocess.PIPE, process_group=0)

        def start(self, command: list[str], log: BinaryIO, variables: Mapping[str, str]) -> subprocess.Popen[bytes]:
            group = self._guardian.pid
            return subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, env=variables, process_group=group
            )

        def close(self) -> None:
            self._guardian.kill()
            self._guardian.communicate()
