"""Figures 2 to 4 of the paper, from our runs."""

import csv
from pathlib import Path
from statistics import fmean, stdev

import matplotlib.pyplot as plt

from paper_study import BASELINES, FIXED, Case, Study

COLOURS = dict(zip(BASELINES, ["#d55e00", "#008a64", "#aa4499", "#b58100", "#56b4e9", "#999999", "#882255"]))
AGENT = "#1b2230"
WINDOW = 25


def column(file: Path, *names: str) -> list[list[float]]:
    with open(file) as lines:
        return [[float(row[name]) for name in names] for row in csv.DictReader(lines) if row[names[-1]]]


def panels(count: int) -> tuple[plt.Figure, list[plt.Axes]]:
    figure, axes = plt.subplots(1, count, figsize=(11, 3), layout="constrained")
    for panel in axes:
        panel.spines[["top", "right"]].set_visible(False)
    return figure, axes


def save(figure: plt.Figure, study: Study, name: str) -> None:
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=8, frameon=False)
    figure.savefig(study.folder / f"{name}.png", dpi=100)


def training_curves(study: Study, cases: list[Case]) -> None:
    """The integer cost while an agent trains on one instance: the mean over seeds, and one deviation."""
    names = [f"fixed-{Path(case.file).stem}" for case in cases]
    study.train((name, "routing", [study.first_customers(case.file, case.size)]) for name, case in zip(names, cases))
    figure, axes = panels(len(cases))
    for panel, name, case, baselines in zip(axes, names, cases, study.solve(cases, FIXED)):
        logs = [[cost for (cost,) in column(study.path("weights", f"{name}-{a}.csv"), "cost")] for a in study.agents]
        ends = range(WINDOW, min(map(len, logs)) + 1)
        recent = [[fmean(log[end - WINDOW : end]) for log in logs] for end in ends]
        panel.plot(ends, [fmean(seeds) for seeds in recent], color=AGENT, label="agent")
        low, high = ([fmean(seeds) + sign * stdev(seeds) for seeds in recent] for sign in (-1, 1))
        panel.fill_between(ends, low, high, color=AGENT, alpha=0.15, linewidth=0)
        for policy, result in baselines.items():
            panel.axhline(result["cost"], color=COLOURS[policy], linestyle="--", linewidth=1, label=policy.upper())
        panel.set(title=f"{Path(case.file).stem}, {case.size} customers", xlabel="episode", ylabel="integer cost")
    save(figure, study, "figure-2")


def convergence(study: Study, cases: list[Case], name: str) -> None:
    entrants = [*BASELINES, study.agents[0]]
    study.solve(cases, entrants, traced=True)
    figure, axes = panels(len(cases))
    for panel, case in zip(axes, cases):
        curves = {entrant: column(study.trace(case, entrant), "seconds", "master") for entrant in entrants}
        for entrant, curve in curves.items():
            label = entrant.upper() if entrant in FIXED else entrant.split("-")[0]
            panel.plot(*zip(*curve), color=COLOURS.get(entrant, AGENT), linewidth=1.2, label=label)
        ends = [curve[-1][1] for curve in curves.values() if curve]
        title = f"{case.size} trips" if case.problem == "duties" else f"{Path(case.file).stem}, {case.size} customers"
        panel.set(title=title, xlabel="seconds", ylim=(0.95 * min(ends), max(2.5 * min(ends), 1.1 * max(ends))))
    axes[0].set(ylabel="master's value")
    save(figure, study, name)
