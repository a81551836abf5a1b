"""Turns a function into an evaluator: a line of JSON in, and a line of JSON out."""

import functools
import inspect
import io
import os
import sys
import traceback
from collections.abc import Callable, Mapping
from typing import Any, BinaryIO, Generic, ParamSpec, Protocol, TypeVar, overload

import orjson

from ._answers import encode, fields_of, reason

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

_EXTRAS = ("seed", "params", "outputs", "show")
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


class Evaluator(Generic[_Arguments, _Result]):
    """A fitness function that can also serve a worker. Calling it calls the function."""

    def __init__(self, function: Callable[_Arguments, _Result], *, batch: bool = False) -> None:
        functools.update_wrapper(self, function)
        self._function = function
        self._is_batch = batch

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

        if self._is_batch:
            # Only now, since it brings in NumPy.
            from . import _batch

            return _batch.serve(self._call, requests, answers)

        # Requests that came together are answered together, which saves a system call for each.
        while lines := requests.read1(_PIPE_BYTES):
            if not lines.endswith(b"\n"):
                lines += requests.readline()
            for line in lines.splitlines():
                answers.write(self._answer(orjson.loads(line)))
            answers.flush()

    def _answer(self, request: dict[str, Any]) -> bytes:
        try:
            return encode({**fields_of(self._call(request)), "id": request["id"]})
        except Exception as error:  # noqa: BLE001 - the worker counts it, and shows the traceback
            traceback.print_exc()
            return encode({"id": request["id"], "error": reason(error)})

    def _call(self, request: Mapping[str, Any]) -> Any:
        function: Callable[..., Any] = self._function
        extras = {name: request.get(name, False if name == "show" else None) for name in self._extras}
        return function(request["genome"], **extras) if self._takes_genome else function(**extras)


class _Decorator(Protocol):
    def __call__(self, function: Callable[_Arguments, _Result], /) -> Evaluator[_Arguments, _Result]: ...


@overload
def evaluator(function: Callable[_Arguments, _Result], *, batch: bool = False) -> Evaluator[_Arguments, _Result]: ...
@overload
def evaluator(*, batch: bool = False) -> _Decorator: ...
def evaluator(function: Callable[..., Any] | None = None, *, batch: bool = False) -> Any:
    """Makes an evaluator of a function of the genome. End the script with `function.serve()`.

    The function may also take `seed`, `params`, `outputs` and `show`, by those names. It returns the fitness, a
    sequence of objectives, a pair of the fitness and a sequence of descriptors, or a dict. That has `fitness` and any
    of `violation`, `objectives` and `descriptors`, and when `show` is true it may have `picture` and `notes`.

    With `batch=True` it gets many genomes as one NumPy array, or named parameters as a dict of arrays. `seed` and
    `outputs` are arrays too. Each array has a row for each genome, and so must each that it returns.
    """
    return functools.partial(Evaluator, batch=batch) if function is None else Evaluator(function, batch=batch)
