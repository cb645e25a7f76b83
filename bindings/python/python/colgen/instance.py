"""A whole problem."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, cast

from . import _native
from ._crossing import File, content_of, square, to_json

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from .result import Result
    from .schema import InstanceData

Plan: TypeAlias = "Result | Sequence[Sequence[str | int]] | File"
"""A result, the ids on each route or duty, or a file that `colgen check` reads."""


def plan_file(plan: Plan) -> bytes:
    if hasattr(plan, "to_csv"):
        raise TypeError("a plan is a result, lists of ids or a file, and not a DataFrame")
    if hasattr(plan, "to_json"):
        return plan.to_json().encode()
    if isinstance(plan, str | bytes | bytearray | memoryview) or hasattr(plan, "__fspath__"):
        return content_of(cast(File, plan))
    return to_json({"format_version": 1, "plan": plan}).encode()


@dataclass(frozen=True)
class Verdict:
    """What the checker says of a plan."""

    valid: bool
    cost: float | None
    """None unless the plan is valid."""
    broken_rules: list[str]

    def __bool__(self) -> bool:
        return self.valid


class Instance:
    """A problem whose values have all been checked. It comes from `colgen.read` or a `colgen.Model`, and never changes."""

    def __init__(self, native: _native.Instance) -> None:
        self._native = native

    @staticmethod
    def from_data(data: "InstanceData") -> "Instance":
        """The inverse of `data`."""
        return Instance(_native.Instance.build(to_json(data), {}))

    def data(self) -> "InstanceData":
        """All of it as dictionaries and lists, as `colgen convert` writes it."""
        return cast("InstanceData", json.loads(self.to_json()))

    def to_json(self) -> str:
        return self._native.to_json()

    @property
    def problem(self) -> Literal["routing", "duties"]:
        return cast(Literal["routing", "duties"], self._native.kind())

    @property
    def ids(self) -> list[str]:
        """Those of the stops without the depots, or those of the trips or tasks."""
        return self._native.ids()

    @property
    def notes(self) -> list[str]:
        """What the reader assumed, estimated or did not read."""
        return self._native.notes()

    def distances(self) -> "NDArray[np.float64]":
        """From each place to each, over the depots and then the stops. Where there is no road it is infinity."""
        return self._travel(wants_times=False)

    def times(self) -> "NDArray[np.float64]":
        """The same for travel times."""
        return self._travel(wants_times=True)

    def _travel(self, wants_times: bool) -> "NDArray[np.float64]":
        buffer = self._native.travel(wants_times)
        if buffer is None:
            raise TypeError("only an instance of routes has these matrices")
        return square(buffer)

    def check(self, plan: Plan) -> Verdict:
        """Walks a plan with the checker, which shares no logic with the solver."""
        return Verdict(**json.loads(self._native.check(plan_file(plan))))

    def from_moment(
        self,
        plan: Plan,
        now: str | float | timedelta,
        *,
        broken_down: Sequence[int] = (),
        change_cost: float | None = None,
    ) -> "Instance":
        """The instance for the rest of the day on which `plan` is being driven. Solve it with `start=plan`.

        `now` is a time such as "10:00", or a figure in the instance's unit. What is done by then stays as it was. Orders
        that this instance lacks count as cancelled, and those that the plan lacks as new. `broken_down` counts the
        plan's routes from 1.
        """
        options = {"now": now, "broken_down": broken_down, "change_cost": change_cost}
        return Instance(self._native.rest_of_the_day(plan_file(plan), to_json(options)))

    def __repr__(self) -> str:
        return f"<colgen.Instance of {len(self.ids)} {'stops' if self.problem == 'routing' else 'trips'}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, self._native.parts()


def _unpickled(data: str, matrices: Mapping[str, bytearray]) -> Instance:
    return Instance(_native.Instance.build(data, {name: list(square(cells)) for name, cells in matrices.items()}))
