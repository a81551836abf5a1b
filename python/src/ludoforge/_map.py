"""The requests and the answers of `Client.map`."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import orjson

from ._answers import plain

# A call holds 4 MiB, and this leaves room for its other fields.
_FULL_CALL_BYTES = 3 << 20
_MAX_CALL_REQUESTS = 50_000
_NUMBER_FIELDS = ("fitness", "violation", "objectives", "descriptors")


def requests_of(
    genomes: Sequence[Any], seeds: int | Iterable[int], params: Mapping[str, Any] | None, show: bool
) -> list[str]:
    seeds = list(seeds) if isinstance(seeds, Iterable) else [seeds] * len(genomes)
    if len(seeds) != len(genomes):
        raise ValueError(
            f"there are {len(genomes)} genomes and {len(seeds)} seeds; give a seed for each, or one for all"
        )

    shared = {"params": params or {}} | ({"show": True} if show else {})
    requests = []
    for at, (genome, seed) in enumerate(zip(genomes, seeds, strict=True)):
        if seed != int(seed):
            raise ValueError(f"seeds[{at}] is {seed}; give whole numbers")
        try:
            request = orjson.dumps({"seed": int(seed), "genome": genome, **shared}, plain)
        except orjson.JSONEncodeError as error:
            raise TypeError(f"genomes[{at}], its seed or `params`: {error.__cause__ or error}") from None

        # orjson would send these as null.
        if b"null" in request and not _is_finite([genome, params]):
            raise ValueError(f"genomes[{at}] or `params` has an infinity or NaN, which JSON lacks; use finite numbers")
        requests.append(request.decode())
    return requests


def _is_finite(value: Any) -> bool:
    if value is None or isinstance(value, str | int):
        return True
    if isinstance(value, float):
        return math.isfinite(value)
    if isinstance(value, list | dict):
        return all(map(_is_finite, value.values() if isinstance(value, dict) else value))
    return _is_finite(plain(value))


def calls_of(requests: Sequence[str]) -> Iterator[list[str]]:
    """Shares the requests out among as few calls as will hold them."""
    call: list[str] = []
    size = 0
    for request in requests:
        length = len(request.encode())
        if call and (size + length > _FULL_CALL_BYTES or len(call) == _MAX_CALL_REQUESTS):
            yield call
            call, size = [], 0
        call.append(request)
        size += length
    if call:
        yield call


def read_answer(text: str) -> dict[str, Any]:
    """An infinity or NaN travels as text, and becomes a number again here."""
    answer: dict[str, Any] = orjson.loads(text)
    for name in answer.keys() & _NUMBER_FIELDS:
        answer[name] = _number(answer[name])
    return answer


def _number(value: Any) -> Any:
    if isinstance(value, list):
        return [_number(item) for item in value]
    is_special = isinstance(value, str) and value.lower().lstrip("+-") in ("inf", "infinity", "nan")
    return float(value) if is_special else value
