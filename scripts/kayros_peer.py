#!/usr/bin/env python3
"""Run kayros on one of Dabia and others' instances, and print its cost as JSON. Reading the file is not timed.

usage: kayros_peer.py INSTANCE SECONDS
needs: pip install kayros==1.6.1
"""

import json
import sys
from pathlib import Path

import kayros
from mamut_routing_lib.td import LoadedTDInstance
from mamut_routing_lib.td.artifacts import InstanceATFs
from mamut_routing_lib.td.igp import build_arc_atf
from mamut_routing_lib.td.models import BenchmarkInstanceTDVRPTW


def load(path: Path) -> LoadedTDInstance:
    """The file's last node is the depot again, and kayros has one node for both."""
    file = json.loads(path.read_text())
    last, horizon = len(file["demands"]) - 1, tuple(file["time_windows"][0])
    arcs = {}
    for tail in range(last):
        for head in set(range(last)) - {tail}:
            column = head or last
            speeds = file["cluster_speeds"][file["clusters"][tail][column]]
            arcs[tail, head] = build_arc_atf(file["speed_zones"], speeds, file["distances"][tail][column], horizon)
    instance = BenchmarkInstanceTDVRPTW.model_construct(
        instance_name=path.stem,
        num_customers=last - 1,
        num_vehicles=file.get("vehicle_count"),
        vehicle_capacity=int(file["capacity"]),
        demands=[int(demand) for demand in file["demands"][:last]],
        service_times=file["service_times"][:last],
        time_windows=[tuple(window) for window in file["time_windows"][:last]],
        horizon=horizon,
    )
    return LoadedTDInstance(instance, InstanceATFs(path.stem, "Dabia2013", horizon, last - 1, arcs), path, None)


if __name__ == "__main__":
    print(json.dumps({"cost": kayros.solve(load(Path(sys.argv[1])), time_limit=float(sys.argv[2]), seed=1).duration}))
