//! The JSON of Dabia and others' instances, whose speeds change with the time of day. A plan costs the sum of its routes' durations.

use model::error::{Fault, InputError};
use model::routing::RoutingParts;
use model::{PeriodInput, RoutingInput, StopOutline, TrafficInput, VehicleOutline};
use serde::Deserialize;

use crate::ReadOptions;
use crate::assembly::ROUTING_OPTIONS;

/// The key that tells such a file from other JSON.
pub const KEY: &str = "speed_zones";

/// The first node is the depot, and the last is the depot again.
#[derive(Deserialize)]
struct File {
    digraph: Digraph,
    distances: Vec<Vec<f64>>,
    /// Each arc's class of road.
    clusters: Vec<Vec<u8>>,
    /// By class of road, its speed in each zone.
    cluster_speeds: Vec<Vec<f64>>,
    speed_zones: Vec<(f64, f64)>,
    time_windows: Vec<(f64, f64)>,
    service_times: Vec<f64>,
    demands: Vec<f64>,
    capacity: f64,
    vehicle_count: Option<usize>,
}

#[derive(Deserialize)]
struct Digraph {
    /// 1 where there is an arc.
    arcs: Vec<Vec<u8>>,
    coordinates: Vec<(f64, f64)>,
}

impl File {
    fn is_consistent(&self) -> bool {
        let (nodes, Digraph { arcs, coordinates }) = (self.demands.len(), &self.digraph);
        let rows = arcs.iter().chain(&self.clusters).map(Vec::len).chain(self.distances.iter().map(Vec::len));
        let lists = [
            arcs.len(),
            coordinates.len(),
            self.clusters.len(),
            self.distances.len(),
            self.time_windows.len(),
            self.service_times.len(),
        ];
        nodes >= 2
            && rows.chain(lists).all(|length| length == nodes)
            && self.cluster_speeds.iter().all(|speeds| speeds.len() == self.speed_zones.len())
            && self.clusters.iter().flatten().all(|&class| usize::from(class) < self.cluster_speeds.len())
    }

    /// Between the depot and the first customers, which are `size` places in all. The ways home are the arcs to the last node.
    fn table<T>(&self, size: usize, cell: impl Fn(usize, usize) -> T) -> Vec<Vec<T>> {
        let last = self.demands.len() - 1;
        (0..size).map(|from| (0..size).map(|to| cell(from, if to == 0 { last } else { to })).collect()).collect()
    }

    fn stop(&self, node: usize) -> StopOutline {
        let (x, y) = self.digraph.coordinates[node];
        let mut stop = StopOutline::new(&node.to_string(), x, y);
        (stop.demand, stop.service, (stop.opens, stop.closes)) =
            (self.demands[node], self.service_times[node], self.time_windows[node]);
        stop
    }
}

pub fn read(text: &str, options: &ReadOptions) -> Result<RoutingParts, InputError> {
    options.expect_only(&[ROUTING_OPTIONS], "an instance with speed zones")?;
    let file: File = serde_json::from_str(text)?;
    if !file.is_consistent() {
        return Err(
            Fault::general("each list needs an entry for each node, and each cluster a speed for each zone").into()
        );
    }
    let size = 1 + (file.demands.len() - 2).min(options.customers.unwrap_or(usize::MAX));
    let period = |(zone, &(starts, _)): (usize, &(f64, f64))| PeriodInput {
        starts,
        speeds: file.cluster_speeds.iter().map(|speeds| speeds[zone]).collect(),
        times: None,
    };
    let (mut input, mut vehicle) = (RoutingInput::default(), VehicleOutline::new(""));
    (vehicle.count, vehicle.capacity, vehicle.distance_cost, vehicle.time_cost) =
        (file.vehicle_count, Some(file.capacity), 0.0, 1.0);
    (input.depots, input.stops, input.fleet) =
        (vec![file.stop(0)], (1..size).map(|node| file.stop(node)).collect(), vec![vehicle]);
    input.distances =
        Some(file.table(
            size,
            |from, to| if file.digraph.arcs[from][to] == 0 { f64::INFINITY } else { file.distances[from][to] },
        ));
    input.traffic = Some(TrafficInput {
        periods: file.speed_zones.iter().enumerate().map(period).collect(),
        road_classes: Some(file.table(size, |from, to| file.clusters[from][to])),
        ..TrafficInput::default()
    });
    Ok(input.parts(None)?)
}
