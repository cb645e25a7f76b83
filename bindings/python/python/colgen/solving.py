"""Running the solver."""

import json
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Unpack

from . import _native
from ._crossing import File, content_of, to_json
from .instance import Instance, Plan, plan_file
from .model import Model
from .pricing import Pricer, Pruning, native_pricer, native_pruning
from .result import Result
from .schema import SolveOptions, Status

# Seconds that stand for no time limit, since JSON has no infinity.
_ENDLESS = 1e9


@dataclass(frozen=True)
class Progress:
    """The figures of a run so far. Each of `cost`, `lower_bound` and `gap` is None until there is one."""

    seconds: float
    status: Status
    cost: float | None
    lower_bound: float | None
    gap: float | None
    iterations: int
    nodes: int


def as_instance(problem: Instance | Model) -> Instance:
    if not isinstance(problem, Instance | Model):
        raise TypeError(f"expected an Instance from colgen.read, or a Model, and not {type(problem).__name__}")
    return problem.build() if isinstance(problem, Model) else problem


def solve(
    instance: Instance | Model,
    *,
    on_progress: Callable[[Progress], object] | None = None,
    progress_bar: bool = True,
    start: "Plan | None" = None,
    weights: "File | None" = None,
    pruning: "Pruning | None" = None,
    pricer: "Pricer | None" = None,
    **options: Unpack[SolveOptions],
) -> Result:
    """Finds the best plan that it can within `time_limit` seconds, with a proven bound. Other threads go on meanwhile.

    `on_progress` is called about every 50 ms and at the end, and stops the run by returning True. Ctrl-C stops it too.
    Either way the best plan so far is returned. The bar is shown only on a terminal.

    `start` is a plan to improve, and `weights` a file from `colgen train`. A `pruning` or a `pricer` is the first stage
    of each iteration's pricing; exact pricing has the last word.
    """
    if pruning is not None and pricer is not None:
        raise ValueError("give a pruning or a pricer, and not both")
    if options.get("time_limit") == math.inf:
        options["time_limit"] = _ENDLESS
    instance = as_instance(instance)
    files = {} if start is None else {"start": plan_file(start)}
    files |= {} if weights is None else {"weights": content_of(weights)}
    functions = {
        "on_progress": None if on_progress is None else _native_callback(on_progress),
        "pruning": None if pruning is None else native_pruning(pruning),
        "pricer": None if pricer is None else native_pricer(pricer),
    }
    report, interrupted = _native.solve(instance._native, (to_json(options), files), functions, progress_bar)
    return Result(instance, json.loads(report), interrupted)


def _native_callback(on_progress: Callable[[Progress], object]) -> Callable[[str], bool]:
    def goes_on(progress: str) -> bool:
        answer = on_progress(Progress(**json.loads(progress)))
        # Only a boolean stops it, NumPy's too, and not the count that a call such as `file.write` returns.
        return not (type(answer).__name__ in ("bool", "bool_") and answer)

    return goes_on
