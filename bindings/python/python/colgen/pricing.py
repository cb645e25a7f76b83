"""Prunings and pricers of one's own."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray


@dataclass(frozen=True)
class Network:
    """One pricing problem, at the duals of one iteration. Costs are in the instance's units.

    Every path starts and ends at node 0. Node `k` is `instance.ids[k - 1]`; further nodes are the same stops after a
    reload. The arcs are in order of tail, and then of head.
    """

    subproblem: int
    """Counts the kinds of vehicle, or the types of duty, from 0."""
    duals: "NDArray[np.float64]"
    """By node, what a visit earns. Node 0 is visited once by each path."""
    tails: "NDArray[np.intp]"
    heads: "NDArray[np.intp]"
    costs: "NDArray[np.float64]"
    reduced_costs: "NDArray[np.float64]"
    """The cost less the dual of the head, and less those of any branching decisions and capacity cuts."""
    resources: "NDArray[np.float64]"
    """Three columns, which are 0 on the arcs of node 0. For routes: the time, the load and the least waiting. For
    duties: the working time, the driving, and the driving without a break before it, or in a run cut the wait."""


Pruning: TypeAlias = "Callable[[Network], ArrayLike]"
"""Gives a boolean for each arc: whether labeling may use it. The arcs of node 0 are always kept."""
Pricer: TypeAlias = "Callable[[Network], Iterable[Iterable[int]] | None]"
"""Gives paths, without node 0. Those that are feasible and have a negative reduced cost enter the master."""


def _network(subproblem: int, duals: bytearray, arcs: bytearray) -> Network:
    import numpy as np

    rows = np.frombuffer(arcs).reshape(7, len(arcs) // 56)
    tails, heads = rows[:2].astype(np.intp)
    return Network(subproblem, np.frombuffer(duals), tails, heads, rows[2], rows[3], rows[4:].T)


def native_pruning(pruning: Pruning) -> Callable[[int, bytearray, bytearray], bytes]:
    import numpy as np

    def keep(subproblem: int, duals: bytearray, arcs: bytearray) -> bytes:
        network = _network(subproblem, duals, arcs)
        mask = np.asarray(pruning(network))
        if mask.shape != network.tails.shape or (mask.size and mask.dtype != bool):
            raise ValueError(
                f"a pruning must give {len(network.tails)} booleans, and gave {mask.dtype} of shape {mask.shape}"
            )
        return mask.tobytes()

    return keep


def native_pricer(pricer: Pricer) -> Callable[[int, bytearray, bytearray], list[list[int]]]:
    def paths(subproblem: int, duals: bytearray, arcs: bytearray) -> list[list[int]]:
        network = _network(subproblem, duals, arcs)
        proposed = pricer(network)
        found = [list(path) for path in (() if proposed is None else proposed)]
        if any(not 0 < node < len(network.duals) for path in found for node in path):
            raise ValueError(f"a pricer must give paths of nodes from 1 to {len(network.duals) - 1}, without node 0")
        return found

    return paths
