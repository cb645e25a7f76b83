"""What a run has found."""

import base64
import json
from os import PathLike
from typing import TYPE_CHECKING, Any

from .instance import Instance
from .schema import Format, Report

if TYPE_CHECKING:
    import pandas as pd

    from .schema import PlannedDuty, PlannedRoute, Status


class Result:
    """A plan with its proven bound. In a notebook it draws its map and its timeline."""

    def __init__(self, instance: Instance, report: Report, interrupted: bool = False) -> None:
        self.instance = instance
        self.report = report
        """Every field of `colgen solve --json`, such as the root's bound and duals."""
        self.interrupted = interrupted
        """Whether Ctrl-C has ended the run."""

    @property
    def status(self) -> "Status":
        """Only `optimal` and `infeasible` are proven. With `feasible` there is a plan, and with `unknown` none yet."""
        return self.report["status"]

    @property
    def cost(self) -> float | None:
        return self.report["cost"]

    @property
    def lower_bound(self) -> float | None:
        """No plan costs less."""
        return self.report["lower_bound"]

    @property
    def gap(self) -> float | None:
        """The share of the cost that a better plan could save at most."""
        if self.cost is None or self.lower_bound is None:
            return None
        return (self.cost - self.lower_bound) / self.cost if self.cost else 0.0

    @property
    def seconds(self) -> float:
        return self.report["seconds"]

    @property
    def plan(self) -> list[list[str]]:
        """The ids on each route or duty, in order."""
        return self.report["plan"]

    @property
    def routes(self) -> "list[PlannedRoute]":
        return self.report["routes"]

    @property
    def duties(self) -> "list[PlannedDuty]":
        return self.report["duties"]

    @property
    def unserved(self) -> list[str]:
        """The ids of the optional stops that the plan leaves out."""
        return self.report["unserved"]

    def schedule(self) -> "pd.DataFrame":
        """A row for each stop, trip, break and end, with the columns of the CSV export.

        Ids are text. Times of day are Timedeltas, and the times of an instance without a clock are numbers.
        """
        from .frames import from_schedule

        return from_schedule(self.instance._native.schedule(self._plan_file()))

    def export(self, format: Format) -> bytes:
        return self.instance._native.export(self._plan_file(), format)

    def write(self, file: str | PathLike[str], format: Format | None = None) -> None:
        """Writes an export, by default in the format of the file's ending, as `colgen solve --export` does.

        The ending `.json` is VROOM's output. For the result itself, see `to_json`.
        """
        self.instance._native.write(self._plan_file(), format, file)

    def to_json(self) -> str:
        return json.dumps(self.report)

    def _plan_file(self) -> bytes:
        if self.cost is None:
            raise ValueError(f"there is no plan: {self._verdict()}")
        return self.to_json().encode()

    def _verdict(self) -> str:
        if self.cost is None:
            return " ".join(it["message"] for it in self.report["obstacles"]) or "None was found in time."
        noun = "route" if self.report["problem"] == "routing" else "duty"
        lists = f"1 {noun}" if len(self.plan) == 1 else f"{len(self.plan)} {noun.replace('y', 'ie')}s"
        bound = "no bound yet" if self.gap is None else f"lower bound {self.lower_bound:,.2f}, gap {self.gap:.2%}"
        return f"{lists}, cost {self.cost:,.2f}, {bound}"

    def __repr__(self) -> str:
        return f"<colgen.Result {self.status}: {self._verdict()}>"

    def _repr_html_(self) -> str:
        import html

        lines = [f"<b>{self.status.capitalize()}</b>: {html.escape(self._verdict())}"]
        lines += [html.escape(note) for note in self.report["notes"] if note.startswith("Warning")]
        formats: list[Format] = [] if self.cost is None else ["map", "timeline"]
        # As images, their styles stay out of the notebook's page.
        pictures = {
            it: base64.b64encode(self.export(it)).decode() for it in formats if self.instance._native.can_export(it)
        }
        images = [f'<img alt="The {name}" src="data:image/svg+xml;base64,{data}">' for name, data in pictures.items()]
        return "".join(f"<p>{part}</p>" for part in lines + images)

    def __reduce__(self) -> tuple[Any, ...]:
        return Result, (self.instance, self.report, self.interrupted)
