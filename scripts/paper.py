#!/usr/bin/env python3
"""Train on the RLHH paper's training sets, and repeat its tables and figures with --method paper.

It writes tables.md and figure-2.png to figure-4.png. All else in the folder is kept so that an
interrupted run goes on; use a new folder after a change to the solver or to --episodes.
"""

import argparse
import csv
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, geometric_mean

import paper_instances
from intervals import gain
from paper_figures import convergence, training_curves
from paper_study import BASELINES, FIXED, Case, Study
from runs import BENCHMARKS, Result

Results = list[dict[str, Result]]

SMALL_SECONDS, LARGE_SECONDS = 2.0, 1.5
BESIDE_PUBLIC = (
    "The paper's timetables are not public, so in Table 4 only the gains can be compared, and not the costs."
)
BESIDE_GENERATED = "These instances are generated. Only the gains can be compared with the paper's, and not the costs."
# The costs that Xu, Shen and Liu print (arXiv:2310.09686).
PAPERS_COSTS = Path(__file__).with_name("paper_costs.csv")


@dataclass(frozen=True)
class Row:
    """A row of a table, which is the mean over its cases, with the paper's costs for it."""

    name: str
    cases: list[Case]
    papers_agent: float
    papers_best_fixed: float


def rows_of_tables(study: Study, per_row: int, patience: float) -> dict[str, list[Row]]:
    tables: dict[str, list[Row]] = {number: [] for number in "26374"}
    for row in csv.DictReader(PAPERS_COSTS.read_text().splitlines()):
        number, name, size = row["table"], row["instances"], int(row["size"])
        if number == "4":
            files, title = [study.timetable(size, k) for k in range(3 * per_row)], f"{size} trips"
        else:
            chosen = paper_instances.of_class(study.instances, name, max(size, 100))
            files = sorted({str(chosen[k * len(chosen) // per_row]) for k in range(per_row)})
            title = f"{'like ' * study.is_generated}{name}, {size}"
        seconds = patience * (LARGE_SECONDS if number in "37" else SMALL_SECONDS)
        cases = [Case(file, size, seconds) for file in files]
        tables[number].append(Row(title, cases, float(row["agent"]), float(row["best_fixed_pruning"])))
    return tables


def figures(results: Results, entrant: str, field: str) -> list[float]:
    """One figure for each case. The agent's is the mean over its training seeds."""
    return [fmean(result[field] for name, result in row.items() if name.startswith(entrant)) for row in results]


def line(*cells: object) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"


def head(*titles: str) -> list[str]:
    return ["", line(*titles), "|---" * len(titles) + "|"]


def detail(number: str, rows: list[tuple[Row, Results]]) -> list[str]:
    lines = [f"\n## Table {number}\n\nMean cost (and seconds). Rank and gain are against the five fixed prunings."]
    lines += head("instances", *BASELINES, "agent", "rank", "gain", "paper's agent", "paper's gain")
    for row, results in rows:
        costs = {entrant: round(fmean(figures(results, entrant, "cost")), 2) for entrant in [*BASELINES, "agent"]}
        cells = [f"{cost:.2f} ({fmean(figures(results, entrant, 'seconds')):.2f})" for entrant, cost in costs.items()]
        rank = 1 + sum(costs[policy] < costs["agent"] for policy in FIXED)
        own, papers = costs["agent"] / min(costs[policy] for policy in FIXED), row.papers_agent / row.papers_best_fixed
        lines.append(line(row.name, *cells, rank, f"{1 - own:+.2%}", f"{row.papers_agent:.2f}", f"{1 - papers:+.2%}"))
    return lines


def summary(title: str, results: Results, agents: list[str]) -> list[str]:
    lines = [f"\n## {title}: {len(results)} instances"]
    lines += head("policy", "mean cost", "agent's gain (95% interval)", "seconds", "converged", "repaired")
    for entrant in [*BASELINES, "agent", *agents]:
        runs = [result for row in results for name, result in row.items() if name.startswith(entrant)]
        costs, seconds = figures(results, entrant, "cost"), geometric_mean(figures(results, entrant, "seconds"))
        lead = gain(figures(results, "agent", "cost"), costs) if entrant in BASELINES else ""
        shares = [f"{fmean(bool(run[field]) for run in runs):.0%}" for field in ("root_seconds", "repaired")]
        lines.append(line(entrant, f"{fmean(costs):.2f}", lead, f"{seconds:.3f}", *shares))
    best = [min(row[policy]["cost"] for policy in FIXED) + 0.005 for row in results]
    wins = [sum(row[agent]["cost"] < cost for row, cost in zip(results, best)) for agent in agents]
    return [*lines, f"\nBest of the six, ties included, for each training seed: {wins}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the results are kept")
    source = parser.add_mutually_exclusive_group()
    source.add_argument("--instances", type=Path, default=BENCHMARKS, help="a folder with the public instances")
    source.add_argument("--generated", action="store_true", help="use random instances of the same kinds and sizes")
    parser.add_argument("--rows", type=int, help="the most rows of each table, for a quick look")
    parser.add_argument("--jobs", type=int, default=1, help="jobs at once; at most one for each core")
    parser.add_argument("--seeds", type=int, default=3, choices=range(2, 10), help="agents trained for each problem")
    parser.add_argument("--episodes", type=int, default=400, help="of each training")
    parser.add_argument("--per-row", type=int, default=2, help="instances in a row of Tables 3 and 7; thrice that in 4")
    parser.add_argument("--patience", type=float, default=1, help="a factor on all time limits")
    arguments = parser.parse_args()
    folder, is_generated = arguments.folder.resolve(), arguments.generated
    instances = (
        paper_instances.generated(folder / "instances")
        if is_generated
        else paper_instances.supplied(arguments.instances)
    )
    with ThreadPoolExecutor(arguments.jobs) as pool:
        study = Study(folder, pool, arguments.seeds, arguments.episodes, instances, is_generated)
        study.train_on_the_papers_sets()
        tables = {
            number: [(row, study.solve(row.cases, BASELINES + study.agents)) for row in rows[: arguments.rows]]
            for number, rows in rows_of_tables(study, arguments.per_row, arguments.patience).items()
        }
        lines = ["# The paper's experiments, repeated", "", BESIDE_GENERATED if is_generated else BESIDE_PUBLIC]
        for title, numbers in [("Tables 2 and 6", "26"), ("Table 3", "3"), ("Table 7", "7"), ("Table 4", "4")]:
            results = [result for number in numbers for _, results in tables[number] for result in results]
            lines += summary(title, results, study.agents)
        lines += [text for number, rows in sorted(tables.items()) for text in detail(number, rows)]
        (study.folder / "tables.md").write_text("\n".join(lines) + "\n")

        seconds = 2 * arguments.patience * SMALL_SECONDS
        convergence(study, [Case(str(instances["R201"]), size, seconds) for size in (25, 50, 75, 100)], "figure-3")
        convergence(study, [Case(study.timetable(size, 0), size, seconds) for size in (50, 100, 150, 200)], "figure-4")
        training_curves(study, [Case(str(instances[name]), 30, seconds) for name in ("R105", "RC101")])
    print("\n".join(lines))
    print(f"\nSee tables.md and the figures in {study.folder}")


if __name__ == "__main__":
    main()
