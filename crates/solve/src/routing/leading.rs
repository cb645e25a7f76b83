//! Whether time or load is the main resource of a class of vehicles, by which its labels are ordered.

use base::{Load, Node, TERMINAL, Time};
use model::routing::{Routing, VehicleType, Window};

/// Time is the main resource once more than one customer in this many has a window below half the day.
const NARROW_WINDOWS: usize = 10;

/// When a vehicle is full so early that load is the main resource all the same. Both lengths are multiples of the time
/// that it takes to fill a vehicle.
struct FullEarly {
    /// A vehicle takes fewer stops than this. On longer routes, the windows order more of them.
    most_stops: f64,
    /// The day is longer than this, so that its end cuts few routes short.
    least_day: f64,
    /// The mean window is longer than this, so that it leaves the order of neighbours open.
    least_window: f64,
}

const FULL_EARLY: FullEarly = FullEarly { most_stops: 30.0, least_day: 2.0, least_window: 0.15 };
/// The number of stops that the means for that are taken over.
const SAMPLE: usize = 100;
/// On so few stops labeling is quick either way, and the lessons show it in the order of time.
const FEW_STOPS: usize = 25;

/// For the day of a class of vehicles.
pub fn has_narrow_windows(routing: &Routing, class: usize) -> bool {
    let day = routing.windows()[class].nodes[TERMINAL];
    let customers = &routing.stops[1..=routing.customers];
    let narrow =
        customers.iter().filter(|stop| (stop.closes - stop.opens) * 2 < (day.latest - day.earliest).max(Time::ZERO));
    NARROW_WINDOWS * narrow.count() > customers.len()
}

/// Whether time limits a class's routes more than load does.
pub fn is_led_by_time(routing: &Routing, class: usize) -> bool {
    let (own, day) = (&routing.fleet.types[routing.classes()[class][0]], routing.windows()[class].nodes[TERMINAL]);
    let load: Load = routing.stops[1..=routing.customers].iter().map(|stop| stop.demand()).sum();
    load <= own.capacity() || (has_narrow_windows(routing, class) && !is_full_early(routing, own, day))
}

/// Whether a vehicle is full long before its day is over, if it always drives to the nearest stop.
fn is_full_early(routing: &Routing, vehicle: &VehicleType, day: Window) -> bool {
    let customers = 1..routing.customers + 1;
    let sample = customers.clone().step_by(routing.customers.div_ceil(SAMPLE).max(1));
    let busy = |node: Node| {
        let nearest =
            customers.clone().filter(|&other| other != node).map(|other| routing.times().get(node, other)).min();
        (routing.stops[node].service.0 + nearest.unwrap_or_default()) as f64
    };
    let width = |node: Node| {
        (routing.stops[node].closes.min(day.latest) - routing.stops[node].opens.max(day.earliest)).0 as f64
    };
    let mean = |of: &dyn Fn(Node) -> f64| sample.clone().map(of).sum::<f64>() / sample.len() as f64;
    let stops = vehicle.capacity().0 as f64 / mean(&|node| routing.stops[node].demand().0 as f64);
    let (until_full, day) = (stops * mean(&busy), (day.latest - day.earliest).0 as f64);
    routing.customers > FEW_STOPS
        && stops < FULL_EARLY.most_stops
        && FULL_EARLY.least_day * until_full < day
        && FULL_EARLY.least_window * until_full < mean(&width)
}
