"""Python's values as the native part takes them, and back."""

import json
import math
from collections.abc import Mapping
from datetime import timedelta
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _native

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

File: TypeAlias = "str | PathLike[str] | bytes"


def content_of(file: File) -> bytes:
    if isinstance(file, bytes | bytearray | memoryview):
        return bytes(file)
    try:
        return _native.content_of(file)
    except OSError as error:
        raise type(error)(f"cannot read {file}: {error}") from None


def as_list(value: Any) -> Any:
    """An array as a list, and a NumPy scalar as Python's. Timedeltas become minutes, since some would lose their unit."""
    if getattr(getattr(value, "dtype", None), "kind", None) == "m":
        import numpy as np

        value = value / np.timedelta64(1, "m")
    return value.tolist() if hasattr(value, "tolist") else value


def _plain(value: Any) -> Any:
    """NumPy's and pandas' values as those of JSON."""
    if type(value) in (int, str, bool):
        return value
    value = value.total_seconds() / 60 if isinstance(value, timedelta) else as_list(value)
    if isinstance(value, float):
        return _number(value)
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | set | range):
        return [_plain(item) for item in value]
    return value.isoformat() if hasattr(value, "isoformat") else value


def _number(value: float) -> float | str | None:
    if math.isfinite(value):
        # The engine takes a whole number wherever it takes a decimal, but not the other way round.
        return int(value) if value.is_integer() and abs(value) < 2**53 else value
    # Null says that there is no limit. A text makes the engine name the place of what is no number.
    return None if value == math.inf else str(value)


def to_json(value: Any) -> str:
    return json.dumps(_plain(value))


def square(buffer: bytearray) -> "NDArray[np.float64]":
    import numpy as np

    cells = np.frombuffer(buffer)
    return cells.reshape(math.isqrt(cells.size), -1)
