//! From an OpenStreetMap extract to the streets and addresses that an instance needs.
//!
//! For each kind of vehicle the file is read twice, as a stream: for its ways and relations, and then for the nodes that those use.
//! Where a relation gives a wanted house its address, the ways are read once more in between.

mod access;
mod addresses;
mod graph;
mod reading;
mod restrictions;
mod roads;
mod tags;

use std::io::Read;
use std::sync::Arc;

use addresses::Gazetteer;
use model::limits::{MOST_DEPOTS, MOST_IN_ONE_PIECE};
use model::roads::Spot;
use streets::{Lookup, Size, StreetMap, Wanted};

/// The shares of the work that are done once the ways are read, and once the nodes are.
const STAGES: [f64; 2] = [0.35, 0.65];

/// `open` gives the file of `size` bytes from its start. `progress` is told the share that is done.
pub fn extract<R: Read + Send>(
    (open, size): (impl Fn() -> Result<R, String>, u64),
    wanted: &Wanted,
    progress: &mut dyn FnMut(f64),
) -> Result<StreetMap, String> {
    if let Some(cause) = streets::too_large(size) {
        return Err(cause);
    }
    let mut points: Vec<_> = wanted.spots.iter().copied().map(streets::point_at).collect();
    points.sort_unstable();
    points.dedup();
    if points.len().max(wanted.addresses.len()) > MOST_IN_ONE_PIECE + MOST_DEPOTS {
        return Err(format!(
            "real streets can have up to {MOST_IN_ONE_PIECE} stops; plan on estimates, or in several parts"
        ));
    }
    let (largest, kinds) = (wanted.sizes.first().copied().unwrap_or_default(), wanted.sizes.len().max(1) as f64);
    let sought = Sought { vehicle: largest, spots: &wanted.spots, addresses: &wanted.addresses, other_spots: &[] };
    let mut map = roads_for((&open, size), &sought, &mut |done| progress(done / kinds))?;
    let [spots, other_spots] = [1, usize::MAX].map(|most| spots_with(&wanted.spots, map.addresses.values(), most));
    for (at, &vehicle) in wanted.sizes.iter().enumerate().skip(1) {
        let sought = Sought { vehicle, spots: &spots, addresses: &[], other_spots: &other_spots };
        let own = roads_for((&open, size), &sought, &mut |done| progress((at as f64 + done) / kinds))?;
        map.smaller.push(Arc::new(own));
    }
    Ok(map)
}

/// What one reading of an extract looks for.
struct Sought<'a> {
    vehicle: Size,
    spots: &'a [Spot],
    addresses: &'a [String],
    /// Where a stop may turn out to be.
    other_spots: &'a [Spot],
}

/// `spots`, and the `most` best matches of each address.
fn spots_with<'a>(spots: &[Spot], lookups: impl Iterator<Item = &'a Lookup>, most: usize) -> Vec<Spot> {
    let candidates = lookups.flat_map(|lookup| lookup.candidates.iter().take(most));
    spots.iter().copied().chain(candidates.map(|it| it.spot)).collect()
}

fn roads_for<R: Read + Send>(
    (open, size): (&impl Fn() -> Result<R, String>, u64),
    sought: &Sought,
    progress: &mut dyn FnMut(f64),
) -> Result<StreetMap, String> {
    let (mut gazetteer, share) = (Gazetteer::new(sought.addresses), |bytes: u64| bytes as f64 / size.max(1) as f64);
    let ways = reading::ways(open()?, sought.vehicle, &mut gazetteer, &mut |bytes| progress(STAGES[0] * share(bytes)))?;
    if gazetteer.awaits_members() {
        reading::members(open()?, &mut gazetteer)?;
    }
    let during_nodes = &mut |bytes| progress(STAGES[0] + (STAGES[1] - STAGES[0]) * share(bytes));
    let nodes = reading::nodes(open()?, &ways, &mut gazetteer, during_nodes)?;

    let lookups = gazetteer.lookups(&nodes);
    let [spots, mut others] = [1, usize::MAX].map(|most| spots_with(sought.spots, lookups.values(), most));
    others.extend(sought.other_spots);
    if spots.is_empty() {
        return Err("it has none of the addresses; is it of another area?".to_owned());
    }
    let (network, reach) = graph::around(&ways, &nodes, (&spots, &others));
    drop((ways, nodes));
    let map = StreetMap::new(network, &spots, reach, &mut |done| progress(STAGES[1] + (1.0 - STAGES[1]) * done));
    let mut map = map.ok_or("it has no road near the stops; is it of another area?")?;
    map.addresses = lookups;
    Ok(map)
}
