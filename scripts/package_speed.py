#!/usr/bin/env python3
"""Time the packages beside `colgen` and PyVRP, one run after the other.

Run it with a Python that has the wheel, its extra `envs` and PyVRP, in a folder where the npm tarball is installed.
$COLGEN names a release build, beside whose folder `examples` has `own_pruning`.
"""

import json
import re
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean, median

import colgen
import numpy as np
import pyvrp
from colgen.envs import PaperEnv

from runs import COLGEN

# With so long a limit, one seed takes the same path everywhere, and a cost marks a point on that path.
TIME_LIMIT = 600
# Seconds of the command's run after which that point is taken, unless the run ends by a proof.
MARK = 4
IN_NODE = """
import { readFileSync } from "node:fs";
import { read, solve } from "colgen";
const [file, time_limit, cost] = [process.argv[1], ...process.argv.slice(2).map(Number)];
const began = performance.now();
await solve(await read(readFileSync(file)), { time_limit, onProgress: (it) => it.cost !== null && it.cost <= cost });
console.log((performance.now() - began) / 1000);
"""


def seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def generated(folder: Path, customers: int, seed: int) -> Path:
    file = folder / f"{customers}-{seed}.txt"
    subprocess.run(
        [COLGEN, "generate", "routing", f"--customers={customers}", f"--seed={seed}", "-o", file], check=True
    )
    return file


def by_command(file: Path, awaits_proof: bool) -> tuple[float, float]:
    """The seconds to the end, and the cost that marks it, which is 0 for a proof."""
    command, began, cost = (
        [COLGEN, "solve", file, f"--time-limit={TIME_LIMIT}", "--progress=json"],
        time.perf_counter(),
        None,
    )
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as child:
        for progress in map(json.loads, child.stderr or ()):
            if not awaits_proof and progress["seconds"] > MARK and cost and progress["cost"] < cost:
                child.terminate()
                child.wait()
                return time.perf_counter() - began, progress["cost"]
            cost = progress["cost"]
    return time.perf_counter() - began, 0


def ratios(file: Path, awaits_proof: bool) -> tuple[float, float, float]:
    """The command's seconds, and those of Python and Node over them. Each is the median of three rounds."""
    rounds = []
    for _ in range(3):
        own, cost = by_command(file, awaits_proof)

        def is_there(progress: colgen.Progress, cost: float = cost) -> bool:
            return progress.cost is not None and progress.cost <= cost

        python = seconds(lambda: colgen.solve(colgen.read(file), time_limit=TIME_LIMIT, on_progress=is_there))
        node = ["node", "--input-type=module", "--eval", IN_NODE, file, str(TIME_LIMIT), str(cost)]
        rounds.append((own, python / own, float(subprocess.run(node, stdout=subprocess.PIPE, check=True).stdout) / own))
    own, python, node_ratio = map(median, zip(*rounds))
    return own, python, node_ratio


def models(stops: int) -> None:
    """Builds a model with two matrices from NumPy, and reads both back as arrays of the caller's own."""
    random = np.random.default_rng(1)
    (x, y), demand = random.integers(0, 10_000, (2, stops + 1)), random.integers(1, 20, stops)
    distances = np.hypot(x[:, None] - x, y[:, None] - y).round().astype(np.int64)
    times = 2 * distances

    def ours() -> object:
        model = colgen.Model()
        model.add_depot(x=x[0], y=y[0])
        model.add_vehicle(capacity=200, count=stops)
        model.add_stops(x=x[1:], y=y[1:], demand=demand)
        model.set_matrices(distances=distances, times=times)
        instance = model.build()
        return instance.distances(), instance.times()

    def as_data() -> object:
        places = [pyvrp.Location(east, north) for east, north in zip(x, y)]
        clients = [pyvrp.Client(place, delivery=[load]) for place, load in enumerate(demand, 1)]
        fleet = [pyvrp.VehicleType(stops, capacity=[200])]
        data = pyvrp.ProblemData(places, clients, [pyvrp.Depot(0)], fleet, [distances], [times])
        return data.distance_matrix(0).copy(), data.duration_matrix(0).copy()

    def as_model() -> object:
        model = pyvrp.Model()
        places = [model.add_location(east, north) for east, north in zip(x, y)]
        model.add_depot(places[0])
        model.add_vehicle_type(stops, capacity=[200])
        for place, load in zip(places[1:], demand):
            model.add_client(place, delivery=[load])
        for tail, row, durations in zip(places, distances.tolist(), times.tolist()):
            for head, distance, duration in zip(places, row, durations):
                model.add_edge(tail, head, distance, duration)
        return model.data().distance_matrix(0).copy()

    rounds = [(seconds(ours), seconds(as_data)) for _ in range(9)]
    own, data = map(median, zip(*rounds))
    print(
        f"A model of {stops} stops: {own:.3f} s; PyVRP's ProblemData {data:.3f} s, its Model {seconds(as_model):.1f} s"
    )


def steps(file: Path) -> None:
    """The loop at the end of `own_pruning.rs`, on the same instance."""
    env, rounds = PaperEnv(colgen.read(file)), []
    for _ in range(3):
        count, began = 0, time.perf_counter()
        for seed in range(20):
            env.reset(seed=seed)
            while not any(env.step(count % 5)[2:4]):
                count += 1
            count += 1
        own = count / (time.perf_counter() - began)
        native = subprocess.run(
            [Path(COLGEN).parent / "examples/own_pruning"], stdout=subprocess.PIPE, check=True, text=True
        )
        rounds.append((own, float(re.findall(r"(\d+) a second", native.stdout)[0])))
    own, native_rate = map(median, zip(*rounds))
    print(f"Steps a second of the paper's environment: {own:.0f} in Python, {native_rate:.0f} natively")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        models(2000)
        steps(generated(Path(scratch), 50, 1))
        for size, seeds in [(100, (1, 2, 3, 4)), (2000, (1, 2))]:
            rows = [ratios(generated(Path(scratch), size, seed), size == 100) for seed in seeds]
            own, python, node = map(geometric_mean, zip(*rows))
            print(
                f"{size} stops: colgen {own:.2f} s; Python {python:.2f} and Node {node:.2f} times that",
                rows,
                flush=True,
            )


if __name__ == "__main__":
    main()
