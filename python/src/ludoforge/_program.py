"""Finds the `ludoforge` program."""

import importlib.metadata
import os
import shutil
import sys
import sysconfig
from pathlib import Path

_NAMES = ("ludoforge", "ludoforge.exe")


def find_program() -> str:
    """The one in `LUDOFORGE_PROGRAM`, or else the one that came with this package, or else one on the PATH."""
    name = os.environ.get("LUDOFORGE_PROGRAM") or _installed_with_us() or "ludoforge"
    # A notebook's PATH may lack its own environment.
    path = os.pathsep.join([*os.get_exec_path(), str(Path(sys.executable).parent), sysconfig.get_path("scripts")])
    if program := shutil.which(name, path=path):
        return os.path.abspath(program)

    cure = "install the wheel that has it, put it on PATH, or name it in LUDOFORGE_PROGRAM"
    raise FileNotFoundError(f"cannot find the program `{name}`; {cure}")


def _installed_with_us() -> str | None:
    """A wheel's record says where its program went, which need not be on the PATH."""
    try:
        files = importlib.metadata.files("ludoforge") or []
    except importlib.metadata.PackageNotFoundError:
        return None

    recorded = [Path(file.locate()) for file in files if file.name in _NAMES]
    # `pip install --target` moves the program after it has made the record.
    beside = [Path(__file__).parents[1] / "bin" / program.name for program in recorded]
    return next((str(program) for program in beside + recorded if program.is_file()), None)
