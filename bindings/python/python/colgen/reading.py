"""From a file or a DataFrame to an instance."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from os import PathLike
from typing import TYPE_CHECKING, Any, Unpack

from . import _native
from ._crossing import File, content_of, to_json
from .errors import Fault, InputError
from .instance import Instance
from .schema import ReadOptions

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike

# By a fault's `part`, the label of the row on each line.
Labels = dict[str | None, dict[int, Hashable]]


def read(
    source: "File | pd.DataFrame",
    *,
    fleet: "File | pd.DataFrame | None" = None,
    distances: "File | pd.DataFrame | ArrayLike | None" = None,
    times: "File | pd.DataFrame | ArrayLike | None" = None,
    streets: "File | None" = None,
    mapping: "File | None" = None,
    rules: "File | Mapping[str, Any] | None" = None,
    **options: Unpack[ReadOptions],
) -> Instance:
    """Reads a table of stops or trips, or any other file that `colgen solve` reads.

    A text is a path, and bytes are a file's content. `fleet` is a table of vehicles, `streets` an OpenStreetMap
    extract, and `mapping` a file of saved answers. `rules` may be the name of a set, such as "eu".

    Raises `Question` where the input leaves something open that an option settles, and otherwise `InputError`.
    """
    given: dict[str, Any] = dict(options)
    for name, between in {"depot": ",", "garage": ",", "depot_hours": "-"}.items():
        if given.get(name) is not None:
            given[name] = _as_text(given[name], between)
    labels: Labels = {}
    content = _table(source, labels, None)
    if labels:
        given = {"decimal_mark": "point"} | given
    files = {
        name: content_of(file) for name, file in {"streets": streets, "mapping": mapping}.items() if file is not None
    }
    files |= {
        name: _matrix(matrix) for name, matrix in {"distances": distances, "times": times}.items() if matrix is not None
    }
    if fleet is not None:
        files["fleet"] = _table(fleet, labels, "the fleet")
    if isinstance(rules, Mapping) or rules in _native.RULE_SETS:
        given["rules"] = rules
    elif rules is not None:
        files["rules"] = content_of(rules)
    try:
        return Instance(_native.Instance.read(content, to_json(given), files))
    except InputError as error:
        raise type(error)([_labelled(fault, labels) for fault in error.faults]) from None


def _as_text(value: object, between: str) -> str:
    """An id may be a number, and a position or a span of time a pair."""
    return between.join(map(str, value)) if isinstance(value, tuple | list) else str(value)


def _is_file(source: object) -> bool:
    return isinstance(source, str | PathLike | bytes | bytearray | memoryview)


def _table(source: Any, labels: Labels, part: str | None) -> bytes:
    if _is_file(source):
        return content_of(source)
    from . import frames

    content, labels[part] = frames.as_csv(source)
    return content


def _matrix(source: Any) -> bytes:
    if _is_file(source):
        return content_of(source)
    from . import frames

    return frames.matrix_as_csv(source)


def _labelled(fault: Fault, labels: Labels) -> Fault:
    """A fault in a DataFrame has the label of its row, and one in its header has none."""
    if fault.part in labels and isinstance(fault.row, int):
        return replace(fault, row=labels[fault.part].get(fault.row))
    return fault
