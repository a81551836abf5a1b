"""Serves a function of many genomes at once. `docs/evaluators.md` defines the calls that it answers."""

import io
import itertools
import os
import traceback
from collections.abc import Callable, Mapping, Sequence
from typing import Any, BinaryIO

import numpy as np
import orjson

from ._answers import encode, fields_of, is_sequence, picture, reason

_FORMAT = 1
_KEPT_HEAP_BYTES = 16 << 20
# The fields that have a value for each genome. The genomes of one call share the others.
_STACKED = ("genome", "seed", "outputs")

# For each field, a value for each genome.
_Columns = dict[str, Any]
# Takes a request whose `_STACKED` fields are arrays.
_Function = Callable[[Mapping[str, Any]], Any]


def serve(function: _Function, requests: io.BufferedReader, answers: BinaryIO) -> None:
    # Once glibc has freed a block this large, it keeps smaller ones. Else each call's arrays are paged in afresh.
    np.empty(_KEPT_HEAP_BYTES, np.uint8)

    while line := requests.readline():
        request = orjson.loads(line)
        if "count" not in request:
            columns = _score_requests(function, [request])
            answer = {name: column[0] for name, column in columns.items()} | {"batch_format": _FORMAT}
        elif "requests" in request:
            answer = _answer_to_call(_score_requests(function, request["requests"]))
        else:
            answer = _answer_to_call(_score_vectors(function, request, requests))

        try:
            line = encode(answer | {"id": request["id"]})
        except TypeError as error:
            line = encode({"id": request["id"], "error": reason(error)})
        answers.write(line)
        answers.flush()


def _answer_to_call(columns: _Columns) -> dict[str, Any]:
    """An array of finite floats goes straight to JSON, with no Python object for each."""
    for name, column in columns.items():
        if isinstance(column, np.ndarray) and np.isfinite(column).all():
            columns[name] = orjson.Fragment(orjson.dumps(column, option=orjson.OPT_SERIALIZE_NUMPY))
    return {"answers": columns}


def _score_vectors(function: _Function, call: Mapping[str, Any], numbers: io.BufferedReader) -> _Columns:
    shape = (call["count"], call["genes"])
    genomes = np.frombuffer(numbers.read(8 * shape[0] * shape[1]), "<f8").reshape(shape)

    def request(part: slice) -> dict[str, Any]:
        # A copy, since the function may change its array, and may be given those genomes again.
        return {**call, "genome": genomes[part].copy(), "seed": np.array(call["seed"][part])}

    return _score(lambda part: function(request(part)), 0, len(genomes))


def _score_requests(function: _Function, requests: Sequence[Mapping[str, Any]]) -> _Columns:
    def shared(request: Mapping[str, Any]) -> dict[str, Any]:
        return {name: value for name, value in request.items() if name not in _STACKED}

    def score(part: slice) -> Any:
        group = requests[part]
        stacked = {name: _stack([request[name] for request in group]) for name in _STACKED if name in group[0]}
        return function(shared(group[0]) | stacked)

    counts = [len(list(group)) for _, group in itertools.groupby(requests, shared)]
    bounds = itertools.pairwise(itertools.accumulate(counts, initial=0))
    return _join([(stop - start, _score(score, start, stop)) for start, stop in bounds])


def _stack(values: Sequence[Any]) -> Any:
    """One array with a row for each value, or a dict of those. Networks differ in shape, so they stay a list."""
    first = values[0]
    if isinstance(first, dict):
        if "format" in first and "nodes" in first:
            return list(values)
        return {name: _stack([value[name] for value in values]) for name in first}

    try:
        array = np.array(values)
    except ValueError:
        return list(values)
    if array.dtype.kind != "U":
        return array

    # NumPy would turn the numbers among a parameter's choices into text.
    objects = np.array(values, dtype=object)
    return array if all(isinstance(item, str) for item in objects.flat) else objects


def _score(score: Callable[[slice], Any], start: int, stop: int) -> _Columns:
    """After an exception it tries each half, so that only the genomes at fault fail."""
    try:
        result = score(slice(start, stop))
    except Exception as error:  # noqa: BLE001 - the worker counts it, and shows the reason
        if stop - start == 1:
            traceback.print_exc()
            place = traceback.extract_tb(error.__traceback__)[-1]
            where = f"{os.path.basename(place.filename)}, line {place.lineno}, in {place.name}"
            return {"error": [f"{reason(error):.200} ({where})"]}
    else:
        try:
            return _columns(result, stop - start)
        except (TypeError, ValueError) as error:
            return {"error": [reason(error)] * (stop - start)}

    middle = (start + stop) // 2
    return _join([(middle - start, _score(score, start, middle)), (stop - middle, _score(score, middle, stop))])


def _join(parts: Sequence[tuple[int, _Columns]]) -> _Columns:
    """Each part comes with its number of genomes."""
    if len(parts) == 1:
        return parts[0][1]
    names = dict.fromkeys(name for _, columns in parts for name in columns)
    return {name: [item for count, part in parts for item in part.get(name, [None] * count)] for name in names}


def _columns(result: Any, count: int) -> _Columns:
    if isinstance(result, tuple) and hasattr(result, "_asdict"):
        result = result._asdict()
    if isinstance(result, Mapping):
        return {name: _column(name, column, count) for name, column in result.items() if column is not None}

    if isinstance(result, tuple) and result and all(map(is_sequence, result)):
        arrays = [_column("answer", column, count) for column in result]
        if len(arrays) == 2 and is_sequence(arrays[1][0]):
            return {"fitness": arrays[0], "descriptors": arrays[1]}
        result = np.column_stack(arrays)

    rows = _column("answer", result, count)
    if getattr(result, "ndim", 0) == 1 and result.dtype != object:
        return {"fitness": rows}
    return _join([(1, {name: [value] for name, value in fields_of(row).items()}) for row in rows])


def _column(name: str, values: Any, count: int) -> Any:
    if name == "notes" and isinstance(values, Mapping):
        notes = {key: _column(f"notes.{key}", column, count) for key, column in values.items()}
        return [{key: column[row] for key, column in notes.items()} for row in range(count)]

    if not is_sequence(values) or len(values) != count:
        found = f"has {len(values)} rows" if is_sequence(values) else f"is a lone {type(values).__name__}"
        raise ValueError(f"its `{name}` {found}, for a batch of {count}; return a row for each genome")

    if type(values) is np.ndarray and values.dtype.kind == "f" and name != "picture":
        # A copy, since the function may fill the same array again.
        return np.array(values, np.float64, order="C")
    rows = values.tolist() if hasattr(values, "tolist") else list(values)
    return [picture(row) for row in rows] if name == "picture" else rows
