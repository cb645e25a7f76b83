"""The sets with mixed fleets, several depots, restricted stops, prizes, collections, reloads and shipments."""

import json
import subprocess
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

import plans
import rich_plans
from runs import BENCHMARKS, COLGEN, HERE, Result, Stored, table

SETS = ["MDVRP", "MDVRPTW", "MDVRPTW-small", "HFVRP", "HFVRP-classic", "SDVRPTW", "PCVRPTW"]
DAY_SETS = ["VRPB", "VRPSPD", "MTVRPTWR", "PDPTW"]
PROVEN_SHIPMENTS = ("lc109", "lr101", "lrc101")
# By the number of stops, how many days get 10 s, and how many of those also get 60 s.
DAY_COUNTS = {60: (10, 5), 100: (10, 5), 150: (10, 5), 500: (3, 3)}
FIRST_DAY_SEED = 101
# Published values have two or three decimals.
PRECISION = 0.0051
# PyVRP sometimes never returns. It is ended after so many times its limit, and tried again from these seeds.
PATIENCE = 2.5
SEEDS = (1, 2, 3)


@dataclass(frozen=True)
class FleetJob(Stored):
    """`solver` is `full`, `pyvrp` or `vroom`."""

    solver: str
    group: str
    name: str
    rounding: str
    best_known: float
    seconds: float

    @property
    def file(self) -> Path:
        return BENCHMARKS / "rich" / self.group / f"{self.name}.vrp"

    def key(self) -> tuple[object, ...]:
        return self.solver, self.group, self.name, self.seconds

    def run(self) -> Result:
        return self.run_colgen() if self.solver == "full" else self.run_peer()

    def run_peer(self) -> Result:
        for seed in SEEDS:
            command = [sys.executable, HERE / "rich_peers.py", self.solver, self.file, str(self.seconds)]
            try:
                output = subprocess.check_output([*command, f"--seed={seed}"], timeout=PATIENCE * self.seconds)
            except subprocess.TimeoutExpired:
                continue
            return json.loads(output) | {"seed": seed}
        return {"cost": None}

    def run_colgen(self) -> Result:
        with TemporaryDirectory() as folder:
            solution = Path(folder) / "plan.sol"
            flags = [f"--time-limit={self.seconds}", f"--rounding={self.rounding}", f"--export={solution}"]
            result = json.loads(subprocess.check_output([COLGEN, "solve", self.file, "--json", *flags]))
            cost = rich_plans.check(rich_plans.read_problem(self.file), rich_plans.read_plan(solution))
        plans.require(abs(cost - result["cost"]) < PRECISION, f"{self}: the outside checker finds {cost}")
        plans.require((result["lower_bound"] or 0) <= self.best_known + PRECISION, f"{self}: the bound is too high")
        return result


Run = Callable[[Iterable[FleetJob]], list[Result]]


def jobs(group: str, solvers: list[str], seconds: float) -> list[FleetJob]:
    rows = [row for row in table("rich/best-known.csv") if row["set"] == group]
    return [
        FleetJob(solver, group, row["instance"], row["rounding"], float(row["cost"]), seconds)
        for row in rows
        for solver in solvers
    ]


def beside_peers(run: Run, pairs: list[tuple[str, str]]) -> None:
    """Each pair is a set and a peer. An instance for which the peer has no legal plan is left out of both means."""
    print("| set | instances | colgen | peer | with a bound | proven | left out |\n|---|---|---|---|---|---|---|")
    for group, solver in pairs:
        chosen = jobs(group, ["full", solver], 10)
        results = run(chosen)
        rows = list(zip(chosen[::2], results[::2], results[1::2]))
        gaps = [[r["cost"] / job.best_known - 1 for r in pair] for job, *pair in rows if pair[1]["cost"]]
        means = " | ".join(f"{max(0, mean(column)):.2%}" for column in zip(*gaps))
        bounded = sum(bool(ours["lower_bound"]) for _, ours, _ in rows)
        proven = sum(ours["status"] == "optimal" for _, ours, _ in rows)
        left_out = ", ".join(job.name for job, _, peer in rows if not peer["cost"])
        print(f"| {group}, {solver} | {len(rows)} | {means} | {bounded} | {proven} | {left_out} |")


def fleets(run: Run) -> None:
    beside_peers(run, [(group, "pyvrp") for group in SETS])


def proofs_of(run: Run, chosen: list[FleetJob]) -> None:
    print("| instance | status | cost | bound | time |\n|---|---|---|---|---|")
    for job, r in zip(chosen, run(chosen)):
        print(f"| {job.name} | {r['status']} | {r['cost']:.2f} | {r['lower_bound'] or 0:.2f} | {r['seconds']:.1f} s |")


def fleet_proofs(run: Run) -> None:
    proofs_of(run, jobs("HFVRP-classic", ["full"], 60))


@dataclass(frozen=True)
class DayJob(Stored):
    stops: int
    seed: int
    seconds: float

    def key(self) -> tuple[object, ...]:
        return "day", self.stops, self.seed, self.seconds

    def run(self) -> Result:
        with TemporaryDirectory() as folder:
            stops, fleet = Path(folder) / "stops.csv", f"--fleet={folder}/fleet.csv"
            subprocess.check_call(
                [COLGEN, "generate", "day", f"--stops={self.stops}", f"--seed={self.seed}", fleet, "-o", stops]
            )
            command = [COLGEN, "solve", stops, fleet, "--json", f"--time-limit={self.seconds}"]
            return json.loads(subprocess.check_output(command))


def days(run: Callable[[Iterable[Stored]], list[Result]]) -> None:
    beside_peers(run, [(group, "pyvrp") for group in DAY_SETS] + [("PDPTW", "vroom")])
    print()
    proofs_of(run, [job for job in jobs("PDPTW", ["full"], 60) if job.name in PROVEN_SHIPMENTS])


def generated_days(run: Callable[[Iterable[Stored]], list[Result]]) -> None:
    print("| stops | plan at 10 s, above that at 60 s | gap at 10 s | gap at 60 s |\n|---|---|---|---|")
    for stops, counts in DAY_COUNTS.items():
        jobs = [
            DayJob(stops, FIRST_DAY_SEED + day, limit) for limit, count in zip((10, 60), counts) for day in range(count)
        ]
        results = run(jobs[::-1])[::-1]
        early, late = results[: counts[0]], results[counts[0] :]
        above = mean(max(0, first["cost"] / last["cost"] - 1) for first, last in zip(early, late))
        gaps = [mean(1 - r["lower_bound"] / r["cost"] for r in runs) for runs in (early, late)]
        print(f"| {stops} | {above:.1%} | {gaps[0]:.1%} | {gaps[1]:.1%} |")
