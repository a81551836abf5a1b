"""What an evaluator's function returns, as the fields and the JSON of an answer."""

import base64
import contextlib
import io
import math
from collections.abc import Mapping
from typing import Any, SupportsFloat

import orjson


def is_sequence(value: Any) -> bool:
    """Whether it is a list, a tuple, or an array that is not a lone number."""
    return isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0


def fields_of(result: Any) -> Mapping[str, Any]:
    """The fields of one genome's answer."""
    if isinstance(result, float):
        return {"fitness": result}
    if isinstance(result, tuple) and hasattr(result, "_asdict"):
        result = result._asdict()
    if isinstance(result, Mapping):
        return {**result, "picture": picture(result["picture"])} if "picture" in result else result

    if not is_sequence(result):
        return {"fitness": result}
    if len(result) == 1:
        return {"fitness": result[0]}
    if len(result) == 2 and is_sequence(result[1]):
        return {"fitness": result[0], "descriptors": result[1]}
    return {"objectives": result}


def picture(value: Any) -> str | None:
    """SVG text, or a PNG in base64. What is neither becomes text, so that it is dropped and the score is kept."""
    if value is None or isinstance(value, str):
        return value

    data = io.BytesIO()
    try:
        if hasattr(value, "savefig"):
            # Without matplotlib's version in it, equal figures give equal bytes.
            value.savefig(data, format="png", metadata={"Software": None})
        elif hasattr(value, "save"):
            value.save(data, format="PNG")
        else:
            data.write(value)
    except Exception as error:  # noqa: BLE001 - whatever a drawing library raises
        return f"a {type(value).__name__} that is no picture: {error}"

    if data.getvalue().lstrip().startswith(b"<"):
        return data.getvalue().decode(errors="replace")
    return base64.b64encode(data.getvalue()).decode()


def plain(value: Any) -> Any:
    """Other libraries' numbers, arrays and containers, as Python's."""
    # NumPy's widest floats come back from `tolist` as they were.
    if hasattr(value, "tolist") and type(listed := value.tolist()) is not type(value):
        return listed
    if isinstance(value, SupportsFloat):
        return float(value)
    if isinstance(value, tuple):
        return list(value)
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"a {type(value).__name__} cannot be sent as JSON; use numbers, text, lists, arrays and dicts")


def _spelt_out(value: Any) -> Any:
    """A value with no number that orjson would turn into null or refuse. Infinities and NaN become text."""
    if isinstance(value, Mapping):
        return {str(key): _spelt_out(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_spelt_out(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    if isinstance(value, int):
        return value if value.bit_length() < 64 else float(value)
    return _spelt_out(plain(value)) if isinstance(value, SupportsFloat) or hasattr(value, "tolist") else value


def encode(answer: Mapping[str, Any]) -> bytes:
    """A line of JSON. It walks through the answer only if the quick way may have lost something."""
    with contextlib.suppress(orjson.JSONEncodeError):
        if b"null" not in (line := orjson.dumps(answer, plain, orjson.OPT_APPEND_NEWLINE)):
            return line
    return orjson.dumps(_spelt_out(answer), plain, orjson.OPT_APPEND_NEWLINE)


def reason(error: Exception) -> str:
    """An exception as an answer's `error`."""
    return f"{type(error).__name__}: {error}".encode(errors="replace").decode()
