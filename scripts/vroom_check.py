#!/usr/bin/env python3
"""Give the same generated inputs to VROOM and to colgen, and hold each against the other.

usage: COLGEN=BINARY vroom_check.py [INPUTS [--race]]
needs: pip install pyvroom==1.15.2

Each plan of VROOM must pass our checker at VROOM's cost. Ours must be proven, and be no worse. VROOM must also
take our routes as its start, which it does only if they keep its rules. That is asked only where there are no
breaks, since it places those by a rule of thumb and refuses some legal routes.
"""

import json
import math
import os
import random
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import vroom

Json = dict[str, Any]

COLGEN = os.environ.get("COLGEN", "colgen")
HOUR = 3600
TASKS = ("job", "pickup", "delivery")


def generate(seed: int, tasks: int = 5) -> Json:
    """Each rule is in about half of the inputs. All have a matrix, so that VROOM asks no routing server."""
    rng = random.Random(seed)
    spots = [(rng.uniform(0, 20_000), rng.uniform(0, 20_000)) for _ in range(7 + tasks)]
    metres = [[round(math.dist(a, b)) for b in spots] for a in spots]
    midnight = rng.choice([0, 1_799_971_200])
    kinds = rng.randint(1, 3)

    def some(**keys: object) -> Json:
        return {key: value for key, value in keys.items() if rng.random() < 0.5}

    def amount(least: int, most: int) -> list[int]:
        return [rng.randint(least, most) for _ in range(kinds)]

    def windows(first: float, width: float) -> list[list[int]]:
        starts = [midnight + round(HOUR * (first + rng.random() * 2 + 4 * later)) for later in range(rng.randint(1, 2))]
        return [[start, start + round(HOUR * width)] for start in starts]

    def step(number: int, first: float) -> Json:
        rules = some(service=rng.randrange(900), time_windows=windows(first, rng.uniform(0.3, 1.9)))
        return {"id": number, "location_index": rng.randrange(2, len(spots))} | rules

    def vehicle(number: int) -> Json:
        ends = some(start_index=rng.randrange(2), end_index=rng.randrange(2)) or {"start_index": 0}
        costs = some(fixed=rng.randrange(2000), per_hour=rng.choice([1800, 7200]), per_km=rng.randrange(100))
        breaks = [{"id": 1, "service": 1800, "time_windows": windows(10, 0.5)}]
        hours = {"time_window": [midnight + 7 * HOUR, midnight + rng.randint(17, 19) * HOUR]}
        rules = some(costs=costs, skills=[1], max_tasks=rng.randint(3, 6)) | ({"breaks": breaks} if seed % 2 else {})
        return {"id": number, "capacity": amount(8, 14)} | ends | hours | rules

    jobs = [step(k, 8) | some(delivery=amount(0, 6), pickup=amount(0, 5)) for k in range(1, tasks + 1)]
    jobs[0] |= some(skills=[1])
    shipments = [
        {"pickup": step(k, 8), "delivery": step(k, 10), "amount": amount(1, 6)}
        for k in range(1, seed % 3 * (1 + tasks // 30) + 1)
    ]
    matrices = {"durations": [[math.ceil(length / 8) for length in row] for row in metres], "distances": metres}
    vehicles = [vehicle(k) for k in range(1, rng.randint(2, 3) + (tasks - 5) // 5 + 1)]
    return {"vehicles": vehicles, "jobs": jobs, "shipments": shipments, "matrices": {"car": matrices}}


def with_every_key(problem: Json, seed: int) -> Json:
    """Adds profiles, speeds, setups, priorities and further limits, each to about a third of what can have it."""
    rng, car = random.Random(-seed), problem["matrices"]["car"]

    def some(**keys: object) -> Json:
        return {key: value for key, value in keys.items() if rng.random() < 0.35}

    def scaled(matrix: list[list[int]], least: float, most: float) -> list[list[int]]:
        return [[round(value * rng.uniform(least, most)) for value in row] for row in matrix]

    lorry = {"durations": scaled(car["durations"], 1.1, 1.4), "distances": scaled(car["distances"], 1, 1.2)}
    problem["matrices"]["lorry"] = lorry | some(costs=scaled(car["durations"], 1, 2))
    for vehicle in problem["vehicles"]:
        vehicle |= some(profile="lorry", speed_factor=rng.choice([0.8, 1.25]), type="heavy")
        vehicle |= some(max_distance=rng.randint(40_000, 90_000), max_travel_time=rng.randint(2 * HOUR, 4 * HOUR))
        vehicle["costs"] = vehicle.get("costs", {}) | some(per_task_hour=900)
        if vehicle.get("profile") == "lorry" and "costs" in problem["matrices"]["lorry"]:
            vehicle["costs"] = some(fixed=500)
        for pause in vehicle.get("breaks", []):
            pause |= some(max_load=[rng.randint(2, 8) for _ in vehicle["capacity"]])
    for owner in problem["jobs"] + problem["shipments"]:
        owner |= some(priority=rng.randint(1, 100))
    for task in problem["jobs"] + [it[end] for it in problem["shipments"] for end in TASKS[1:]]:
        task |= some(setup=rng.randrange(600), setup_per_type={"heavy": 400}, service_per_type={"heavy": 700})
    return problem


def standing_of(summary: Json) -> tuple[int, int, int]:
    """VROOM's objective, of which less is better."""
    return -summary["priority"], summary["unassigned"], summary["cost"]


def by_vroom(file: Path) -> Json:
    return vroom.Input.from_json(file).solve(exploration_level=5, nb_threads=1).to_dict()


def colgen(*arguments: object) -> Json:
    return json.loads(subprocess.check_output([COLGEN, *map(str, arguments), "--json"]))


def check(seed: int, folder: Path) -> bool:
    """Returns whether our plan is the better one."""
    problem = with_every_key(generate(seed), seed) if seed % 4 >= 2 else generate(seed)
    given, theirs, ours = (folder / f"{name}.json" for name in ("input", "theirs", "ours"))
    given.write_text(json.dumps(problem))
    peer = by_vroom(given)
    theirs.write_text(json.dumps(peer))
    # VROOM rounds each route's cost.
    slack, summary = len(problem["vehicles"]), peer["summary"]
    checked = colgen("check", given, theirs)
    assert abs(checked["cost"] - summary["cost"]) <= slack, f"seed {seed}: {checked['cost']} for {summary['cost']}"

    result = colgen("solve", given, "--time-limit=600", f"--export={ours}")
    output = json.loads(ours.read_text())
    assert result["status"] == "optimal", f"seed {seed}: {result['status']}"
    standing, (*served, cost) = standing_of(output["summary"]), standing_of(summary)
    assert standing <= (*served, cost + slack), f"seed {seed}: {standing} against {summary}"
    assert set(output["summary"]) >= set(summary) - {"computing_times", "amount"}, f"seed {seed}: {summary}"

    if not any("breaks" in vehicle for vehicle in problem["vehicles"]):
        for route in output["routes"]:
            steps = [{"type": step["type"], "id": step["id"]} for step in route["steps"] if step["type"] in TASKS]
            problem["vehicles"][route["vehicle"] - 1]["steps"] = steps
        given.write_text(json.dumps(problem))
        again = by_vroom(given)["summary"]
        assert standing_of(again)[:2] == standing[:2] and abs(again["cost"] - standing[2]) <= slack, f"seed {seed}"
    return standing < (*served, cost - slack)


def race(inputs: int, folder: Path) -> None:
    """On inputs of 20 to 300 tasks with every key, colgen gets the seconds that VROOM has taken."""
    print("| tasks | seconds | VROOM | colgen | behind |\n|---|---|---|---|---|")
    given, theirs, ours = (folder / f"{name}.json" for name in ("input", "theirs", "ours"))
    for seed in range(1000, 1000 + inputs):
        tasks = round(20 * 15 ** ((seed - 1000) / max(1, inputs - 1)))
        problem = with_every_key(generate(seed, tasks), seed)
        given.write_text(json.dumps(problem))
        began = time.perf_counter()
        peer = by_vroom(given)
        seconds = time.perf_counter() - began
        theirs.write_text(json.dumps(peer))
        checked = colgen("check", given, theirs)
        assert abs(checked["cost"] - peer["summary"]["cost"]) <= len(problem["vehicles"]), f"seed {seed}"
        colgen("solve", given, f"--time-limit={seconds}", f"--export={ours}")
        own, other = (standing_of(it["summary"]) for it in (json.loads(ours.read_text()), peer))
        # Both round each route's cost.
        is_behind = (*other[:2], other[2] + len(problem["vehicles"])) < own
        print(f"| {tasks} | {seconds:.2f} | {other} | {own} | {'yes' if is_behind else 'no'} |", flush=True)


if __name__ == "__main__":
    inputs = int(sys.argv[1]) if len(sys.argv) > 1 else 40
    with TemporaryDirectory() as scratch:
        if "--race" in sys.argv:
            sys.exit(race(inputs, Path(scratch)))
        better = sum(check(seed, Path(scratch)) for seed in range(inputs))
    print(f"VROOM and colgen agree on {inputs} inputs. On {better} of them colgen's plan is the better.")
