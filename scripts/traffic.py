"""The instances whose speeds change with the time of day, beside their published plans."""

import json
import subprocess
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from statistics import mean

import plans
from runs import BENCHMARKS, COLGEN, HERE, Result, Stored

FOLDER = BENCHMARKS / "time-dependent"
SECONDS = 30
SIZES = (25, 50, 100)
# The published costs round no leg, and we round each up to a millionth.
PRECISION = 0.01


@dataclass(frozen=True)
class TrafficJob(Stored):
    name: str
    published: float
    solver: str = "colgen"

    def key(self) -> tuple[object, ...]:
        return "traffic", self.solver, self.name, SECONDS

    def run(self) -> Result:
        if self.solver == "kayros":
            peer = [sys.executable, HERE / "kayros_peer.py", FOLDER / f"{self.name}.json", str(SECONDS)]
            return json.loads(subprocess.check_output(peer))
        command = [COLGEN, "solve", FOLDER / f"{self.name}.json", "--json", f"--time-limit={SECONDS}"]
        result = json.loads(subprocess.check_output(command))
        plans.require((result["lower_bound"] or 0) <= self.published + PRECISION, f"{self}: the bound is too high")
        return result


def time_dependent(run: Callable[[Iterable[Stored]], list[Result]]) -> None:
    solutions = json.loads((FOLDER / "solutions.json").read_text())
    print("| customers | above the published plan | kayros | proven gap | proven |\n|---|---|---|---|---|")
    for size in SIZES:
        jobs = [TrafficJob(it["instance_name"], it["value"]) for it in solutions]
        jobs = [job for job in jobs if job.name.endswith(f"_{size}")]
        both = run([replace(job, solver=solver) for job in jobs for solver in ("colgen", "kayros")])
        results = both[::2]
        above, peer = (mean(it["cost"] / job.published - 1 for job, it in zip(jobs, both[at::2])) for at in (0, 1))
        gap = mean(1 - result["lower_bound"] / result["cost"] for result in results)
        proven = sum(result["status"] == "optimal" for result in results)
        print(f"| {size} | {above:.3%} | {peer:.3%} | {gap:.2%} | {proven} of {len(jobs)} |")
