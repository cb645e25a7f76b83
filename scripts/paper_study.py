"""What the reproduction of the paper is made of: its instances, its trained agents and its runs."""

import subprocess
from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass
from pathlib import Path

from paper_instances import Instances, of_class
from runs import COLGEN, Job, Result

FIXED = ["be1", "be2", "be3", "bn", "bp"]
BASELINES = [*FIXED, "random", "bandit"]
# More vehicles than any instance has customers: the paper has no fleet limit.
LIFTED = "--vehicles=1000"


@dataclass(frozen=True)
class Case:
    file: str
    size: int
    seconds: float

    @property
    def problem(self) -> str:
        return "duties" if self.file.endswith(".csv") else "routing"


@dataclass(frozen=True)
class Study:
    folder: Path
    pool: Executor
    seeds: int
    episodes: int
    instances: Instances
    is_generated: bool

    @property
    def agents(self) -> list[str]:
        return [f"agent-{seed}" for seed in range(1, self.seeds + 1)]

    def path(self, part: str, name: str) -> Path:
        (self.folder / part).mkdir(parents=True, exist_ok=True)
        return self.folder / part / name

    def first_customers(self, file: str, count: int) -> str:
        lines = Path(file).read_text(encoding="latin-1").splitlines()
        depot = next(at for at, line in enumerate(lines) if len(line.split()) == 7 and line.split()[0] == "0")
        path = self.path("instances", f"{Path(file).stem}-{count}.txt")
        path.write_text("\n".join(lines[: depot + count + 1]) + "\n")
        return str(path)

    def timetable(self, trips: int, number: int) -> str:
        path = self.path("instances", f"trips-{trips}-{number}.csv")
        seed = 1000 * trips + number
        subprocess.run([COLGEN, "generate", "duties", f"--trips={trips}", f"--seed={seed}", "-o", path], check=True)
        return str(path)

    def train(self, trainings: Iterable[tuple[str, str, list[str]]]) -> None:
        """Trains each named problem on its instances, once for each seed. Finished ones are kept."""

        def run(name: str, problem: str, instances: list[str], seed: int) -> None:
            weights, log = (self.path("weights", f"{name}-agent-{seed}.{ending}") for ending in ("json", "csv"))
            if not log.exists() or not log.stat().st_size:
                flags = [f"--episodes={self.episodes}", f"--seed={seed}", "--rounding=exact", "--log", log]
                subprocess.run([COLGEN, "train", problem, *instances, *flags, "-o", weights], check=True)

        seeds = range(1, self.seeds + 1)
        for future in [self.pool.submit(run, *training, seed) for training in trainings for seed in seeds]:
            future.result()

    def train_on_the_papers_sets(self) -> None:
        """For duties, the paper's set is what `colgen train` generates by itself."""
        series = [str(file) for name in ("C1", "R1", "RC1") for file in of_class(self.instances, name)]
        instances = [self.first_customers(file, count) for file in series for count in range(25, 36)]
        self.train([("routing", "routing", instances), ("duties", "duties", [])])

    def trace(self, case: Case, entrant: str) -> Path:
        return self.path("traces", f"{Path(case.file).stem}-{case.size}-{entrant}.csv")

    def solve(self, cases: list[Case], entrants: list[str], traced: bool = False) -> list[dict[str, Result]]:
        def run(case: Case, entrant: str) -> Result:
            weights = self.path("weights", f"{case.problem}-{entrant}.json") if entrant in self.agents else None
            flags = (LIFTED, f"--trace={self.trace(case, entrant)}") if traced else (LIFTED,)
            job = Job("paper", case.file, case.seconds, case.size, entrant.split("-")[0], "exact", weights, flags)
            return job.stored(self.path("runs", ""))

        futures = [{entrant: self.pool.submit(run, case, entrant) for entrant in entrants} for case in cases]
        return [{entrant: future.result() for entrant, future in row.items()} for row in futures]
