"""DataFrames as the tables that the engine reads, and its tables as DataFrames."""

import csv
import io
import json
from collections.abc import Hashable
from typing import Any

import pandas as pd


def _clock(time: Any) -> str:
    if pd.isna(time):
        return ""
    minutes, seconds = divmod(round(time.total_seconds()), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"


def _as_typed(column: "pd.Series[Any]") -> "pd.Series[Any]":
    """A column as a spreadsheet would show it. pandas turns whole numbers into decimals where some are missing."""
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
    columns = [_as_typed(table.iloc[:, place]) for place in range(table.shape[1])]
    text = (
        pd.concat(columns, axis=1).to_csv(index=False, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
        if columns
        else ""
    )
    # A cell may take several lines.
    rows = csv.reader(io.StringIO(text))
    first_lines = [rows.line_num + 1 for _ in rows]
    return text.encode("utf-8-sig"), dict(zip(first_lines, frame.index, strict=False))


def matrix_as_csv(matrix: Any) -> bytes:
    """A DataFrame names its places. An array has them in the order of the table's rows."""
    is_labelled = isinstance(matrix, pd.DataFrame) and not isinstance(matrix.index, pd.RangeIndex)
    frame = pd.DataFrame(matrix).replace(float("inf"), float("nan"))
    return frame.to_csv(index=is_labelled, header=is_labelled).encode("utf-8-sig")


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
