"""`python -m ludoforge._serve FILE` is the evaluator of a function that `optimize` has saved."""

import json
import pickle
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ._evaluator import Evaluator

_FORMAT = 1


def save(evaluator: Evaluator[..., Any], file: Path, module_folders: Sequence[str]) -> None:
    """The file is a line of JSON and then a pickle. `module_folders` go first on the evaluator's `sys.path`."""
    import cloudpickle

    try:
        pickled = cloudpickle.dumps(evaluator)
    except (pickle.PicklingError, TypeError, ValueError) as error:
        cure = "open files, locks and connections inside the function, and not outside it"
        raise TypeError(f"the fitness function cannot be sent to workers: {error}; {cure}") from error

    header = {"format": _FORMAT, "python": _python(), "module_folders": list(module_folders)}
    file.write_bytes(json.dumps(header).encode() + b"\n" + pickled)


def _python() -> str:
    return f"{sys.implementation.name} {sys.version_info.major}.{sys.version_info.minor}"


def _serve(file: Path) -> None:
    line, _, pickled = file.read_bytes().partition(b"\n")
    header = json.loads(line)
    if header["format"] != _FORMAT:
        sys.exit(f"the function was saved in format {header['format']}; upgrade this worker's ludoforge package")
    # A function is pickled as bytecode, which another version could crash on.
    if header["python"] != _python():
        sys.exit(f"the function is from {header['python']}, and this is {_python()}; name the same in `python=`")

    sys.path[:0] = header["module_folders"]
    pickle.loads(pickled).serve()


if __name__ == "__main__":
    _serve(Path(sys.argv[1]))
