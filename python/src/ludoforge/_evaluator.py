"""Turns a function into an evaluator: a line of JSON in, and a line of JSON out."""

import contextlib
import functools
import inspect
import io
import math
import os
import sys
import traceback
from collections.abc import Callable, Mapping
from typing import Any, BinaryIO, Generic, ParamSpec, SupportsFloat, TypeVar

import orjson

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

_EXTRAS = ("seed", "params", "outputs")
_PIPE_BYTES = 1 << 16


@functools.cache
def _claim_stdout() -> BinaryIO:
    """Keeps the real standard output for answers. Whatever else is printed, by Python or C, goes to standard error."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    sys.stdout.flush()
    sys.stdout = sys.stderr
    return answers


@functools.cache
def _claim_stdin() -> io.BufferedReader:
    """Keeps the real standard input for requests. Whatever else reads it, such as a child process, finds it empty."""
    requests = os.fdopen(os.dup(0), "rb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    return requests


# A worker sets this. Claiming at import also covers the script's later imports, and whatever it runs as it starts.
if os.environ.pop("LUDOFORGE_EVALUATOR_NAME", None):
    _claim_stdin()
    _claim_stdout()


def _plain(value: Any) -> Any:
    """Other libraries' numbers and arrays, as Python's."""
    # NumPy's widest floats come back from `tolist` as they were.
    if hasattr(value, "tolist") and type(plain := value.tolist()) is not type(value):
        return plain
    if isinstance(value, SupportsFloat):
        return float(value)
    raise TypeError(f"a {type(value).__name__} cannot be a score; return a number or a dict")


def _spelt_out(value: Any) -> Any:
    """A value with no number that orjson would turn into null or refuse. Infinities and NaN become text."""
    if isinstance(value, dict):
        return {key: _spelt_out(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_spelt_out(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    if isinstance(value, int):
        return value if value.bit_length() < 64 else float(value)
    return _spelt_out(_plain(value)) if isinstance(value, SupportsFloat) or hasattr(value, "tolist") else value


def _encode(answer: dict[str, Any]) -> bytes:
    """Walks through the answer only if the quick way may have lost something."""
    with contextlib.suppress(orjson.JSONEncodeError):
        if b"null" not in (line := orjson.dumps(answer, _plain)):
            return line
    return orjson.dumps(_spelt_out(answer), _plain)


class Evaluator(Generic[_Arguments, _Result]):
    """A fitness function that can also serve a worker. Calling it calls the function."""

    def __init__(self, function: Callable[_Arguments, _Result]) -> None:
        functools.update_wrapper(self, function)
        self._function = function
        parameters = inspect.signature(function).parameters
        self._extras = [name for name in _EXTRAS if name in parameters]
        others = [name for name, about in parameters.items() if name not in _EXTRAS and about.default is about.empty]
        if len(others) > 1:
            raise TypeError(f"cannot supply `{others[1]}`; an evaluator takes a genome, and any of {_EXTRAS}")
        self._takes_genome = bool(parameters) and next(iter(parameters)) not in _EXTRAS

    def __call__(self, *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        return self._function(*args, **kwargs)

    def serve(self) -> None:
        """Answers requests until standard input ends. An exception fails only its own task."""
        answers = _claim_stdout()
        requests = _claim_stdin()
        if requests.isatty():
            print("This is an evaluator. Give its command to `ludoforge run --evaluator NAME=COMMAND`.")

        # Requests that came together are answered together, which saves a system call for each.
        while lines := requests.read1(_PIPE_BYTES):
            if not lines.endswith(b"\n"):
                lines += requests.readline()
            for line in lines.splitlines():
                answers.write(self._answer(orjson.loads(line)))
            answers.flush()

    def _answer(self, request: dict[str, Any]) -> bytes:
        try:
            return _encode({**self._score(request), "id": request["id"]}) + b"\n"
        except Exception as error:  # noqa: BLE001 - the worker counts it, and shows the traceback
            traceback.print_exc()
            reason = f"{type(error).__name__}: {error}".encode(errors="replace").decode()
            return orjson.dumps({"id": request["id"], "error": reason}) + b"\n"

    def _score(self, request: dict[str, Any]) -> Mapping[str, Any]:
        function: Callable[..., Any] = self._function
        extras = {name: request.get(name) for name in self._extras}
        result = function(request["genome"], **extras) if self._takes_genome else function(**extras)
        return result if isinstance(result, dict) else {"fitness": result}


def evaluator(function: Callable[_Arguments, _Result]) -> Evaluator[_Arguments, _Result]:
    """Makes an evaluator of a function of the genome. End the script with `function.serve()`.

    The function may also take `seed`, `params` and `outputs`, by those names. It returns the fitness,
    or a dict with `fitness` and any of `violation`, `objectives` and `descriptors`.
    """
    return Evaluator(function)
