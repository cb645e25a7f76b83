"""DataFrames as the tables that the engine reads, and its tables as DataFrames."""

import csv
import datetime
import json
from collections.abc import Hashable
from itertools import accumulate
from typing import Any

import pandas as pd

from .errors import Fault, InputError


def _clock(time: Any) -> str:
    if pd.isna(time):
        return ""
    minutes, seconds = divmod(round(time.total_seconds()), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"


def _has_times_of_day(column: "pd.Series[Any]") -> bool:
    return pd.api.types.is_datetime64_any_dtype(column) and bool((column.dropna().dt.time != datetime.time()).any())


def _as_typed(column: "pd.Series[Any]", has_times_of_day: bool = False) -> "pd.Series[Any]":
    """A column as a spreadsheet would show it.

    pandas turns whole numbers into decimals where some are missing, and writes a column of midnights as dates alone.
    """
    if isinstance(column.dtype, pd.CategoricalDtype):
        column = column.astype(object).infer_objects()
    if has_times_of_day and pd.api.types.is_datetime64_any_dtype(column):
        return column.map(str, na_action="ignore")
    if pd.api.types.infer_dtype(column) in ("timedelta64", "timedelta"):
        return column.map(_clock)
    if pd.api.types.is_float_dtype(column) and all(it % 1 == 0 and abs(it) < 2**53 for it in column.dropna()):
        return column.astype("Int64")
    return column


def as_csv(frame: pd.DataFrame) -> tuple[bytes, dict[int, Hashable]]:
    """The file, and the label of the row that begins on each of its lines. An index with a name of its own is a column."""
    if not isinstance(frame, pd.DataFrame):
        raise TypeError(f"expected a path, bytes or a pandas DataFrame, and not {type(frame).__name__}")
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    table = (frame.reset_index(levels) if levels else frame).reset_index(drop=True)
    columns = [table.iloc[:, place] for place in range(table.shape[1])]
    has_times_of_day = any(map(_has_times_of_day, columns))
    columns = [_as_typed(column, has_times_of_day) for column in columns]
    text = (
        pd.concat(columns, axis=1).to_csv(index=False, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
        if columns
        else ""
    )
    # A cell may take several lines. A row ends only where the quotes so far are even in number.
    quotes = accumulate(line.count('"') for line in text.split("\n"))
    first_lines = [line + 1 for line, count in enumerate(quotes, 1) if count % 2 == 0]
    return text.encode("utf-8-sig"), dict(zip(first_lines, frame.index, strict=False))


def _names_places(axis: "pd.Index[Any]") -> bool:
    """Whether it is more than the numbers that pandas gives by itself."""
    return not (isinstance(axis, pd.RangeIndex) and axis.name is None and (axis.start, axis.step) == (0, 1))


def matrix_as_csv(matrix: Any) -> bytes:
    """A DataFrame names its places on either axis. An array has them in the order of the table's rows."""
    frame = pd.DataFrame(matrix)
    if any(map(pd.api.types.is_timedelta64_dtype, frame.dtypes)):
        frame = frame.map(_clock)
    frame = frame.replace(float("inf"), float("nan"))
    has_index, has_header = _names_places(frame.index), _names_places(frame.columns)
    if has_index and not has_header and len(frame.index) == len(frame.columns):
        frame = frame.set_axis(frame.index, axis="columns")
    return frame.to_csv(index=has_index, header=has_index or has_header).encode("utf-8-sig")


def in_order_of(ids: list[str], matrix: pd.DataFrame, name: str) -> pd.DataFrame:
    """A matrix whose axes name places, with those of `ids` in that order."""
    named = [matrix.index, matrix.columns]
    rows, columns = (axis if _names_places(axis) else other for axis, other in zip(named, named[::-1], strict=True))
    if not _names_places(rows):
        return matrix
    labelled = matrix.set_axis(rows.map(str), axis="index").set_axis(columns.map(str), axis="columns")
    if missing := [it for it in ids if it not in labelled.index or it not in labelled.columns]:
        raise InputError([Fault(f'the {name} have labels, and none for "{missing[0]}"')])
    return labelled.loc[ids, ids]


def from_schedule(text: str) -> pd.DataFrame:
    schedule = json.loads(text)
    frame = pd.DataFrame(schedule["rows"], columns=range(len(schedule["titles"])))
    for place in range(frame.shape[1]):
        if place in schedule["clock_columns"]:
            frame[place] = pd.to_timedelta(pd.to_numeric(frame[place], errors="coerce"), unit="min").dt.round("s")
        elif place < 2:
            # The route or duty, and the order within it.
            frame[place] = frame[place].map(lambda it: int(it) if isinstance(it, float) and it == it else it)
            frame[place] = frame[place].convert_dtypes()
    return frame.set_axis(schedule["titles"], axis="columns")
