"""What is wrong with an input, or is left open by it."""

import json
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong, and where."""

    cause: str
    row: Hashable | None = None
    """The line of a file, counted from 1, or the label of a DataFrame's row."""
    column: str | None = None
    options: tuple[str, ...] = ()
    """The keywords of `colgen.read` that can settle it."""
    part: str | None = None
    """The fleet, matrix or file of a feed that it is in."""
    sheet: str | None = None

    def __str__(self) -> str:
        place = [
            self.part,
            self.sheet and f"sheet {self.sheet!r}",
            self.row is not None and f"row {self.row}",
            self.column,
        ]
        where, answer = ", ".join(part for part in place if part), " or ".join(f"{name}=" for name in self.options)
        return (f"{where}: " if where else "") + self.cause + (f" ({answer})" if answer else "")


class InputError(ValueError):
    """Everything that is wrong with an input. `row`, `column` and `cause` are those of the first fault."""

    def __init__(self, faults: Sequence[Fault]) -> None:
        super().__init__("\n".join(map(str, faults)))
        self.faults = tuple(faults)
        self.row, self.column, self.cause, self.options = (
            faults[0].row,
            faults[0].column,
            faults[0].cause,
            faults[0].options,
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.faults,), self.__dict__


class Question(InputError):
    """The input leaves something open that an option settles."""


def from_json(text: str) -> InputError:
    """The exception for the engine's faults."""
    faults = [
        Fault(
            cause=fault["cause"],
            row=fault["line"],
            column=fault["column"],
            options=tuple(name for name in (fault["option"], fault["alternative"]) if name),
            part=fault["part"],
            sheet=fault["sheet"],
        )
        for fault in json.loads(text)
    ]
    return (Question if any(fault.options for fault in faults) else InputError)(faults)
