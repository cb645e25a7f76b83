"""The instances whose speeds change with the time of day, beside their published plans."""

import json
import subprocess
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from statistics import mean

import plans
from runs import BENCHMARKS, COLGEN, Result, Stored

FOLDER = BENCHMARKS / "time-dependent"
SECONDS = 30
SIZES = (25, 50, 100)
# The published costs round no leg, and we round each up to a millionth.
PRECISION = 0.01


@dataclass(frozen=True)
class TrafficJob(Stored):
    name: str
    published: float

    def key(self) -> tuple[object, ...]:
        return "traffic", self.name, SECONDS

    def run(self) -> Result:
        command = [COLGEN, "solve", FOLDER / f"{self.name}.json", "--json", f"--time-limit={SECONDS}"]
        result = json.loads(subprocess.check_output(command))
        plans.require((result["lower_bound"] or 0) <= self.published + PRECISION, f"{self}: the bound is too high")
        return result


def time_dependent(run: Callable[[Iterable[Stored]], list[Result]]) -> None:
    solutions = json.loads((FOLDER / "solutions.json").read_text())
    print("| customers | above the published plan | proven gap | proven |\n|---|---|---|---|")
    for size in SIZES:
        jobs = [TrafficJob(it["instance_name"], it["value"]) for it in solutions]
        jobs = [job for job in jobs if job.name.endswith(f"_{size}")]
        results = run(jobs)
        above = mean(result["cost"] / job.published - 1 for job, result in zip(jobs, results))
        gap = mean(1 - result["lower_bound"] / result["cost"] for result in results)
        proven = sum(result["status"] == "optimal" for result in results)
        print(f"| {size} | {above:.2%} | {gap:.1%} | {proven} of {len(jobs)} |")
