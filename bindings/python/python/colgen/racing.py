"""Policies side by side."""

from collections.abc import Iterable, Mapping
from itertools import product
from typing import TYPE_CHECKING, Any, TypeAlias, Unpack

from .instance import Instance
from .model import Model
from .pricing import Pruning
from .schema import Policy, SolveOptions
from .solving import as_instance, solve

if TYPE_CHECKING:
    import pandas as pd

Entrant: TypeAlias = "Policy | Pruning | Mapping[str, Any]"
"""The name of a policy, a pruning of one's own, or keywords of `colgen.solve`."""

COLUMNS = ["status", "cost", "lower_bound", "root_bound", "root_seconds", "iterations", "nodes", "seconds", "method"]


def race(
    instances: Instance | Model | Iterable[Instance | Model] | Mapping[str, Instance | Model],
    entrants: "Mapping[str, Entrant] | Iterable[Policy]",
    seeds: Iterable[int] = (1,),
    **options: Unpack[SolveOptions],
) -> "pd.DataFrame":
    """Solves each instance with each entrant and seed, one run after the other, and gives a row for each run.

    Ctrl-C ends the race, with the rows of the runs that were finished.
    """
    import pandas as pd

    listed = [instances] if isinstance(instances, Instance | Model) else instances
    named: Iterable[tuple[Any, Instance | Model]] = listed.items() if isinstance(listed, Mapping) else enumerate(listed)
    built = [(name, as_instance(problem)) for name, problem in named]
    entrants = entrants if isinstance(entrants, Mapping) else {policy: policy for policy in entrants}
    rows = []
    for (name, instance), (policy, entrant), seed in product(built, entrants.items(), seeds):
        own = (
            entrant if isinstance(entrant, Mapping) else {"policy" if isinstance(entrant, str) else "pruning": entrant}
        )
        keywords: dict[str, Any] = {**options, **own, "seed": seed}
        result = solve(instance, **keywords)
        if result.interrupted:
            break
        report: Mapping[str, Any] = result.report
        rows.append([name, policy, seed, *(report[column] for column in COLUMNS)])
    return pd.DataFrame(rows, columns=["instance", "policy", "seed", *COLUMNS])
