//! Shipments as benchmark files list them: each end names the other by its number.

use base::Load;
use model::routing::{Loads, Shipment, Stop, ticks};

/// A stop's row. Zero stands for no stop.
#[derive(Clone, Copy, Debug, Default)]
pub struct Link {
    /// What it adds to the load.
    pub change: f64,
    pub pickup: f64,
    pub delivery: f64,
}

/// The ids of `stops` are their numbers. A fault comes with the place of its stop.
pub fn join(stops: &mut [Stop], links: &[Link]) -> Result<(), (usize, String)> {
    let places: rustc_hash::FxHashMap<String, usize> = stops.iter().map(|stop| stop.id.clone()).zip(0..).collect();
    for (at, link) in links.iter().enumerate().filter(|(_, it)| [it.change, it.pickup, it.delivery] != [0.0; 3]) {
        let (id, is_pickup) = (stops[at].id.clone(), link.pickup == 0.0);
        let named = link.pickup.max(link.delivery).to_string();
        let answers = |other: &Link| {
            let back = if is_pickup { [other.pickup, other.delivery] } else { [other.delivery, other.pickup] };
            back[0].to_string() == id && back[1] == 0.0 && other.change == -link.change
        };
        let other = places.get(&named).copied().filter(|&other| answers(&links[other]));
        if other.is_none()
            || link.pickup.min(link.delivery) != 0.0
            || (if is_pickup { link.change } else { -link.change }) < 0.0
        {
            let cause = "must name one pickup or one delivery, which names it back and has the opposite load";
            return Err((at, format!("node {id} {cause}")));
        }
        let loads = Loads::only(Load(ticks(link.change.abs())));
        stops[at].shipment =
            Some(Shipment { name: if is_pickup { id } else { named }, loads, is_pickup, longest_ride: None });
    }
    Ok(())
}
