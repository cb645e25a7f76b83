#!/usr/bin/env python3
"""Run colgen beside its peers on the public benchmarks, and print the tables of docs/performance.md.

Every job has one thread. Results are kept in a folder, so a run that was interrupted goes on.
It stops at a plan that the outside checker refuses, and at a bound above a known plan.
"""

import argparse
import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from statistics import geometric_mean, mean

from bounds import feeds, first_bounds, large_gaps, large_plans, small_fleets, very_large
from fleets import days, fleet_proofs, fleets, generated_days
from intervals import ratio_interval
from learning import agent_gaps, fine_tuning, paper_converged, paper_work, policies
from run_cuts import bdsp, depots, feed_runs
from runs import Job, Result, best_known, files, table
from traffic import time_dependent

Run = Callable[[Iterable[Job]], list[Result]]

POLICIES = ["agent", "be1", "be2", "be3", "bn", "bp", "random", "exact"]
# An unfinished root counts as this many seconds. A lower limit flatters the slower solver.
ROOT_LIMIT = 30


def names(chosen: Iterable[str]) -> str:
    return ", ".join(Path(file).stem for file in chosen) or "none"


def side_by_side(run: Run, solvers: list[str], instances: list[str], seconds: float) -> list[list[Result]]:
    results = run(Job(solver, file, seconds) for file in instances for solver in solvers)
    return [results[k :: len(solvers)] for k in range(len(solvers))]


def root(run: Run) -> None:
    instances = files("solomon/*.txt")
    ours, theirs = side_by_side(run, ["root", "vrpsolver-root"], instances, ROOT_LIMIT)
    print("| series | colgen | VRPSolver | ratio | least ratio |\n|---|---|---|---|---|")
    for series in ["C1", "C2", "R1", "R2", "RC1", "RC2", ""]:
        chosen = [k for k, file in enumerate(instances) if Path(file).stem.startswith(series)]
        times = [[results[k]["root_seconds"] or ROOT_LIMIT for k in chosen] for results in (ours, theirs)]
        own, peer = map(geometric_mean, times)
        least = min(b / a for a, b in zip(*times))
        print(f"| {series or 'all'} | {own:.3f} s | {peer:.2f} s | {peer / own:.0f} | {least:.1f} |")
    both = [(a["root_bound"], b["root_bound"]) for a, b in zip(ours, theirs) if a["root_bound"] and b["root_bound"]]
    print(f"\nBounds against VRPSolver's, on {len(both)}: least {min(a / b - 1 for a, b in both):+.3%}")
    for solver, results in [("colgen", ours), ("VRPSolver", theirs)]:
        print(f"Unfinished, {solver}:", names(f for f, r in zip(instances, results) if not r["root_seconds"]))


def proofs(run: Run) -> None:
    instances = files("solomon/*.txt")
    results = run(Job("full", file, 60) for file in instances)
    for limit in (1, 10, 61):
        print(f"Proven within {limit} s:", sum(r["status"] == "optimal" and r["seconds"] < limit for r in results))
    for file, result in zip(instances, results):
        if result["status"] != "optimal":
            print(f"Open: {Path(file).stem}, cost {result['cost']}, bound {result['lower_bound']}")


def peer_proofs(run: Run) -> None:
    results = run(Job("vrpsolver", file, 60) for file in files("solomon/*.txt"))
    print("Proven by VRPSolver within 60 s:", sum(result["optimal"] for result in results))


def quality(run: Run) -> None:
    print("| instances | limit | colgen | PyVRP | colgen is worse on |\n|---|---|---|---|---|")
    for pattern, seconds in [("solomon/*.txt", 1), ("homberger/*_1.txt", 30)]:
        instances = files(pattern)
        known = [float(best_known(Path(file).stem)["cost"]) for file in instances]
        ours, theirs = (
            [(result["cost"] or float("inf")) / best - 1 for result, best in zip(results, known)]
            for results in side_by_side(run, ["full", "pyvrp"], instances, seconds)
        )
        losses = names(file for file, own, peer in zip(instances, ours, theirs) if own > peer + 1e-9)
        print(f"| {pattern} | {seconds} s | {mean(ours):.2%} | {mean(theirs):.2%} | {losses} |")


def paper_rows(run: Run) -> None:
    """Each row gets one second, which is the least that any is allowed."""
    rows, jobs = table("paper-results.csv"), []
    for row in rows:
        name, customers = row["instance_or_class"], int(row["customers"])
        pattern = f"homberger/{name}_{customers // 100}_?.txt" if row["table"] == "7" else f"solomon/{name}*.txt"
        jobs.append([Job("full", file, 1, customers, rounding="exact") for file in files(pattern)])
    run(job for group in jobs for job in group)
    costs = [round(mean(result["cost"] for result in run(group)), 2) for group in jobs]
    ratios = [cost / float(row["best_cost_of_six_methods"]) for cost, row in zip(costs, rows)]
    print(f"{sum(r < 1 for r in ratios)} rows below the paper's best, {ratios.count(1)} equal, of {len(rows)}")
    print(f"Cost over the paper's best: mean {mean(ratios):.2f}, from {min(ratios):.2f} to {max(ratios):.2f}")
    for row, cost, ratio in zip(rows, costs, ratios):
        if ratio > 1:
            print("Above:", row, cost)


def timetables(run: Run) -> None:
    large = "trips/ortools-large.csv"
    jobs = [Job("full", large, 60), *(Job("full", file, 10) for file in files("trips/*.csv"))]
    print("| timetable | limit | status | drivers | cost | bound | gap | time |\n|---|---|---|---|---|---|---|---|")
    for job, r in zip(jobs, run(jobs)):
        figures = (
            f"{len(r['plan'])} | {r['cost']:.0f} | {r['lower_bound']:.0f} | {1 - r['lower_bound'] / r['cost']:.3%}"
        )
        print(f"| {job.name} | {job.seconds} s | {r['status']} | {figures} | {r['seconds']:.1f} s |")


def lp_values(run: Run) -> None:
    """The paper's method under every policy, on 25 customers and on up to 100 trips."""
    small = ("peak-50", "peak-75", "peak-100", "ortools-small")
    rows = [
        r
        for r in table("lp-bounds.csv")
        if r["customers_or_rules"] == "25" or Path(r["instance"]).stem.startswith(small)
    ]
    print("| policy | LP value met | iterations | integer cost over the LP | repaired |\n|---|---|---|---|---|")
    for kind, customers in [("solomon", 25), ("trips", None)]:
        chosen = [row for row in rows if row["instance"].startswith(kind)]
        for policy in POLICIES:
            results = run(Job("paper", row["instance"], 8, customers, policy) for row in chosen)
            pairs = [(r, float(row["lp_value"])) for r, row in zip(results, chosen)]
            missed = [row["instance"] for row, (r, lp) in zip(chosen, pairs) if abs((r["root_bound"] or 0) - lp) > 0.01]
            iterations = mean(r["iterations"] for r in results)
            excess, repaired = mean(r["cost"] / lp - 1 for r, lp in pairs), sum(r["repaired"] for r in results)
            met = f"{len(chosen) - len(missed)} of {len(chosen)}" + (f" (not {names(missed)})" if missed else "")
            print(f"| {kind}, {policy} | {met} | {iterations:.0f} | {excess:.2%} | {repaired} |")


def release(run: Run) -> None:
    """This build beside the colgen in $COLGEN_RELEASE. Above 1, this build is slower, or its plans cost more."""
    other, solomon = os.environ.get("COLGEN_RELEASE"), files("solomon/*.txt")
    if not other:
        print("Skipped, since COLGEN_RELEASE is not set.")
        return
    roots = [Job("root", file, ROOT_LIMIT, flags=("--stop-at-root",)) for file in solomon]
    print("| what | ratio | proven, now | proven, in the release |\n|---|---|---|---|")
    for title, jobs, fields in [
        ("Solomon, root", roots, ["root_seconds"]),
        ("Solomon, 1 s", [Job("full", file, 1) for file in solomon], ["cost"]),
        ("Solomon, 10 s", [Job("full", file, 10) for file in solomon], ["seconds", "cost"]),
        ("Timetables, 10 s", [Job("full", file, 10) for file in files("trips/*.csv")], ["seconds", "cost"]),
    ]:
        results = run(version for job in jobs for version in (job, replace(job, binary=other)))
        pair = results[::2], results[1::2]
        proven = " | ".join(str(sum(r["status"] == "optimal" for r in side)) for side in pair)
        for field in fields:
            ratio = ratio_interval(*([r[field] or ROOT_LIMIT for r in side] for side in pair))
            print("| {}: {} | {:.4f} ({:.4f} to {:.4f}) | {} |".format(title, field, *ratio, proven))


PARTS = {
    part.__name__.replace("_", "-"): part
    for part in (
        root,
        proofs,
        peer_proofs,
        quality,
        paper_rows,
        timetables,
        fleets,
        fleet_proofs,
        days,
        generated_days,
        time_dependent,
        feeds,
        bdsp,
        feed_runs,
        depots,
        small_fleets,
        first_bounds,
        large_gaps,
        large_plans,
        very_large,
        release,
        lp_values,
        policies,
        fine_tuning,
        agent_gaps,
        paper_work,
        paper_converged,
    )
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the results are kept")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--jobs", type=int, default=1, help="jobs at once; at most one for each core")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        for part in arguments.parts:
            print(f"\n## {part}\n", flush=True)
            PARTS[part](lambda jobs: list(pool.map(lambda job: job.stored(arguments.folder), jobs)))


if __name__ == "__main__":
    main()
