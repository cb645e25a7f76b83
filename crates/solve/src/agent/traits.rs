//! What the learned models are told of a stop or a trip, beside its arcs.

use base::Time;
use branch_and_price::Traits;
use model::duties::Duties;
use model::routing::Routing;

/// By node: its shares of a vehicle's load and day, its window within that day, and where it lies from the depot.
pub fn of_stops(routing: &Routing) -> Vec<Traits> {
    let (stops, windows) = (&routing.stops[..=routing.customers], &routing.windows()[0].nodes);
    let capacity = routing.fleet.types.iter().map(|it| it.capacity().0).max().unwrap_or_default().max(1) as f64;
    let first = windows[0].earliest;
    // A day without an end lasts until every window has opened, and a round of all stops is driven.
    let round: i64 = (1..stops.len())
        .map(|node| routing.times().get(0, node).min(routing.times().get(node, 0)) / 2 + stops[node].service.0)
        .fold(0, i64::saturating_add);
    let latest_opening = stops.iter().map(|stop| stop.opens).max().unwrap_or(first);
    let day = (windows[0].latest - first).0.min((latest_opening - first).0.saturating_add(round)).max(1) as f64;
    let share = |time: Time| (time.0 as f64 / day).clamp(0.0, 1.0);
    let offsets: Vec<[f64; 2]> = stops.iter().map(|stop| [stop.x - stops[0].x, stop.y - stops[0].y]).collect();
    let extents = [0, 1].map(|axis| offsets.iter().map(|it| it[axis].abs()).fold(1e-9, f64::max));
    let traits = |node: usize| {
        let nearest =
            (0..stops.len()).filter(|&other| other != node).map(|other| routing.times().get(other, node)).min();
        let [opens, closes] = [windows[node].earliest, windows[node].latest].map(|time| share(time - first));
        let (load, busy) =
            (stops[node].demand().0 as f64 / capacity, share(stops[node].service + Time(nearest.unwrap_or_default())));
        let (east, north) = (offsets[node][0] / extents[0], offsets[node][1] / extents[1]);
        [load.min(1.0), busy, opens, closes, closes - opens, share(Time(routing.times().get(0, node))), east, north]
            .map(|it| it as f32)
    };
    (0..stops.len()).map(traits).collect()
}

/// By node: its shares of a duty's driving and span, its times within the day, and how busy that part of the day is.
pub fn of_trips(duties: &Duties) -> Vec<Traits> {
    let (trips, limits) = (&duties.trips, &duties.limits);
    let sorted = |mut times: Vec<i64>| {
        times.sort_unstable();
        times
    };
    let starts = sorted(trips.iter().map(|trip| trip.start.0).collect());
    let ends = sorted(trips.iter().map(|trip| (trip.end + limits.gap).0).collect());
    let busy =
        |at: i64| starts.partition_point(|&it| it <= at).saturating_sub(ends.partition_point(|&it| it <= at)) as f64;
    let loads: Vec<f64> = starts.iter().map(|&at| busy(at)).collect();
    let most = |from: i64, to: i64| {
        let within = starts.partition_point(|&it| it < from)..starts.partition_point(|&it| it < to);
        loads.get(within).into_iter().flatten().copied().fold(0.0, f64::max)
    };
    let (first, span) = (starts.first().copied().unwrap_or_default(), limits.most_span.0.max(1));
    let (day, conflict) =
        (ends.last().map_or(1, |last| last - first).max(1) as f64, duties.largest_conflict().max(1) as f64);
    let driving = model::duties::minutes(duties.rules.max_driving).0.max(1) as f64;
    let traits = trips.iter().map(|trip| {
        let (start, end) = (trip.start.0, (trip.end + limits.gap).0);
        let (own, length) = (most(start, end), trip.duration().0 as f64);
        // With the trips that are a whole duty away, the trips under way may be as many as the drivers.
        let apart = most(i64::MIN, end - span).max(most(start + span, i64::MAX));
        let local = own / most(start - span / 4, end + span / 4).max(1.0);
        let times = [start, end].map(|time| (time - first) as f64 / day);
        [
            length / driving,
            length / span as f64,
            times[0],
            times[1],
            own / conflict,
            (own + apart) / conflict,
            local,
            duties.least_drivers() as f64 / conflict - 1.0,
        ]
    });
    [Traits::default()].into_iter().chain(traits.map(|all| all.map(|it| it as f32))).collect()
}
