"""Bounds and plans at real sizes: feeds, large routing instances, and a town's day."""

import csv
import json
import math
import random
import subprocess
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

import fleets
from runs import BENCHMARKS, COLGEN, Job, Result, Stored, best_known, files

Run = Callable[[Iterable[Stored]], list[Result]]

# Each with its day and its time limit.
FEEDS = [
    ("feeds/lynchburg.zip", "2025-04-16", 30),
    ("gtfs/cairns.zip", "2014-06-03", 30),
    ("feeds/marin-2019.zip", "2019-10-16", 30),
    ("feeds/kuopio.zip", "2016-12-02", 60),
    ("feeds/seattle.zip", "2017-12-01", 60),
]
TOWN = BENCHMARKS.parent / "cases/page/monday.xlsx"
TOWN_CAPACITIES = (600, 800, 1000, 1500)
VAN_STOPS = 100
VAN_SEEDS = range(10)
# Files of the benchmarks, and the flags with which colgen generates the largest that it takes.
EARLY_BOUNDS = [
    ("homberger/RC2_10_1.txt",),
    ("rich/CVRP/X-n1001-k43.vrp",),
    ("rich/HFVRP/X303-FSMFD.vrp",),
    ("rich/MDVRPTW/PR21B.vrp",),
    ("rich/PCVRPTW/R2_10_1.vrp",),
    ("feeds/seattle.zip", "--date=2017-12-01"),
    ("routing", "--customers=2000", "--long-routes"),
    ("duties", "--trips=5000"),
]


def solve(file: Path, seconds: float, *flags: str) -> Result:
    return json.loads(subprocess.check_output([COLGEN, "solve", file, "--json", f"--time-limit={seconds}", *flags]))


@dataclass(frozen=True)
class FileJob(Stored):
    """A file with no published value. Its plan passes our own checker alone."""

    file: Path
    seconds: float
    flag: str

    def key(self) -> tuple[object, ...]:
        return self.file.stem, self.seconds, self.flag.strip("-")

    def run(self) -> Result:
        return solve(self.file, self.seconds, self.flag)


@dataclass(frozen=True)
class VanJob(Stored):
    """One van among generated stops, which odd seeds cluster. On streets each leg is longer by its own factor."""

    seed: int
    on_streets: bool

    def key(self) -> tuple[object, ...]:
        return "van", self.seed, self.on_streets

    def run(self) -> Result:
        chance, size = random.Random(self.seed), VAN_STOPS + 1
        places = [(chance.uniform(0, 100), chance.uniform(0, 100)) for _ in range(size)]
        if self.seed % 2:
            places = [tuple(chance.gauss(x, 6) for x in chance.choice(places[:6])) for _ in places]
        most_detour = 1.4 if self.on_streets else 1.1
        rows = [[round(100 * math.dist(a, b) * chance.uniform(1.1, most_detour)) for b in places] for a in places]
        lines = ["TYPE: CVRP", f"DIMENSION: {size}", "VEHICLES: 1", f"CAPACITY: {size}", "EDGE_WEIGHT_TYPE: EXPLICIT"]
        lines += ["EDGE_WEIGHT_FORMAT: FULL_MATRIX", "EDGE_WEIGHT_SECTION", *(" ".join(map(str, r)) for r in rows)]
        lines += ["DEMAND_SECTION", *(f"{k + 1} {min(k, 1)}" for k in range(size)), "DEPOT_SECTION", "1", "-1", "EOF"]
        with TemporaryDirectory() as folder:
            file = Path(folder) / "van.vrp"
            file.write_text("\n".join(lines))
            return solve(file, 20)


@dataclass(frozen=True)
class TraceJob(Stored):
    """The seconds until the first plan and the first bound, reading included."""

    source: tuple[str, ...]

    def key(self) -> tuple[object, ...]:
        return "trace", Path(self.source[0]).stem

    def run(self) -> Result:
        with TemporaryDirectory() as folder:
            file, flags, trace = BENCHMARKS / self.source[0], self.source[1:], Path(folder) / "trace.csv"
            if not file.suffix:
                file, flags = Path(folder) / "generated.txt", ()
                subprocess.check_call([COLGEN, "generate", *self.source, f"--output={file}"])
            solve(file, 8, f"--trace={trace}", *flags)
            rows = list(csv.DictReader(trace.read_text(encoding="utf-8-sig").splitlines()))
        return {
            field: next((float(row["seconds"]) for row in rows if row[field]), math.inf)
            for field in ("cost", "lower_bound")
        }


def gap(result: Result) -> float:
    return 1 - (result["lower_bound"] or 0) / result["cost"]


def proof(result: Result) -> str:
    return f"proven in {result['seconds']:.1f} s" if result["status"] == "optimal" else f"{gap(result):.2%}"


def feeds(run: Run) -> None:
    jobs = [FileJob(BENCHMARKS / file, seconds, f"--date={day}") for file, day, seconds in FEEDS]
    print("| feed | trips | limit | drivers | cost | bound | gap |\n|---|---|---|---|---|---|---|")
    for job, r in zip(jobs, run(jobs)):
        figures = f"{len(r['plan'])} | {r['cost']:.0f} | {r['lower_bound']:.0f} | {gap(r):.2%}"
        print(f"| {job.file.stem} | {sum(map(len, r['plan']))} | {job.seconds} s | {figures} |")


def small_fleets(run: Run) -> None:
    for on_streets in (False, True):
        results = run(VanJob(seed, on_streets) for seed in VAN_SEEDS)
        print("One van,", "asymmetric:" if on_streets else "symmetric:", ", ".join(map(proof, results)))
    for seconds in (3, 30):
        results = run(FileJob(TOWN, seconds, f"--capacity={capacity}") for capacity in TOWN_CAPACITIES)
        print(f"A town's day at {TOWN_CAPACITIES}, {seconds} s:", ", ".join(map(proof, results)))
    jobs = fleets.jobs("CVRP-classic", ["full"], 60)
    print("CVRP-classic:", ", ".join(f"{job.name} {proof(result)}" for job, result in zip(jobs, run(jobs))))


def first_bounds(run: Run) -> None:
    print("| instance | first plan | first bound |\n|---|---|---|")
    for source, r in zip(EARLY_BOUNDS, run(map(TraceJob, EARLY_BOUNDS))):
        print(f"| {' '.join(source)} | {r['cost']:.2f} s | {r['lower_bound']:.2f} s |")


def large_gaps(run: Run) -> None:
    print("| instances | limit | mean gap | largest gap |\n|---|---|---|---|")
    for title, jobs in [
        ("Homberger, 200", [Job("full", file, 15) for file in files("homberger/*_2_?.txt")]),
        ("Homberger *_1", [Job("full", file, 60) for file in files("homberger/*_1.txt")]),
        ("CVRP", fleets.jobs("CVRP", ["full"], 60)),
    ]:
        gaps = [(gap(result), job.name) for job, result in zip(jobs, run(jobs))]
        figures = "{:.2%} | {:.2%}, {}".format(mean(value for value, _ in gaps), *max(gaps))
        print(f"| {len(jobs)} {title} | {jobs[0].seconds} s | {figures} |")


def very_large(run: Run) -> None:
    jobs = fleets.jobs("Belgium", ["full"], 120)
    print("| instance | stops | above the record | proven gap |\n|---|---|---|---|")
    for job, r in zip(jobs, run(jobs)):
        print(f"| {job.name} | {sum(map(len, r['plan'])):,} | {r['cost'] / job.best_known - 1:.2%} | {gap(r):.1%} |")


def large_plans(run: Run) -> None:
    print("| instances | limit | colgen | PyVRP |\n|---|---|---|---|")
    solvers = ["full", "pyvrp"]
    homberger = [Job(solver, file, 5) for file in files("homberger/*_1.txt") for solver in solvers]
    capacitated = fleets.jobs("CVRP", solvers, 10)
    for title, jobs, known in [
        ("Homberger *_1", homberger, [float(best_known(job.name)["cost"]) for job in homberger]),
        ("CVRP", capacitated, [job.best_known for job in capacitated]),
    ]:
        excess = [result["cost"] / best - 1 for result, best in zip(run(jobs), known)]
        print(
            f"| {len(jobs) // 2} {title} | {jobs[0].seconds} s | {mean(excess[::2]):.2%} | {mean(excess[1::2]):.2%} |"
        )
