//! What the readers share of real streets.

use std::sync::Arc;

use model::error::{Fault, InputError, listed};
use model::roads::{CREDIT, Roads, Spot, Streets};
use model::routing::Rounding;
use streets::{Size, StreetMap};

use crate::{Notes, ReadOptions};

pub fn open(options: &ReadOptions) -> Result<Option<Arc<StreetMap>>, InputError> {
    let Some(bytes) = &options.streets else { return Ok(None) };
    let rivals = [
        ("distances", "a matrix", options.distances.is_some()),
        ("times", "a matrix", options.times.is_some()),
        ("speed", "a speed", options.speed.is_some()),
        ("detour", "a detour factor", options.detour.is_some()),
        ("transfer", "a time between places", options.transfer.is_some()),
    ];
    let fault = |(option, name, _)| {
        Fault::asking(option, format!("{name} does not go with real streets; remove one of the two"))
    };
    InputError::unless_empty(rivals.into_iter().filter(|it| it.2).map(fault).collect())?;
    Ok(Some(Arc::new(StreetMap::from_bytes(bytes).map_err(|cause| Fault::asking("streets", cause))?)))
}

pub fn streets(map: &Arc<StreetMap>, options: &ReadOptions) -> Streets {
    Streets { roads: Arc::clone(map) as _, rounding: options.rounding.unwrap_or(Rounding::Exact) }
}

/// Refuses streets that were taken from their extract for a smaller vehicle than the largest that there is now.
pub fn check_size(map: &StreetMap, largest: Size, notes: &mut Notes) -> Result<(), Fault> {
    let Some(size) = map.size() else { return Ok(()) };
    if size.max(largest) != size {
        return Err(Fault::asking(
            "streets",
            format!("the streets are for vehicles of up to {size}; add the extract again"),
        ));
    }
    notes.push(format!("All vehicles keep to the roads that are open to one of {size}."));
    Ok(())
}

/// Refuses the places that are off the map, and warns of those that are far from a road. `option` is what can mend the first.
pub fn check_places(
    (map, options): (&Arc<StreetMap>, &ReadOptions),
    places: &[(&str, Spot)],
    option: &str,
    notes: &mut Notes,
) -> Result<(), InputError> {
    let beyond: Vec<&str> = places.iter().filter(|place| !map.covers(place.1)).map(|place| place.0).collect();
    if !beyond.is_empty() {
        let cause = format!("the streets around {} were not kept; add the extract again", listed(&beyond));
        return Err(Fault::asking("streets", cause).into());
    }
    let faults = places.iter().filter_map(|&(name, spot)| streets(map, options).missing_road(name, spot));
    InputError::unless_empty(
        faults
            .map(|cause| {
                Fault::asking(
                    option,
                    format!("{cause}; correct its position, take a larger extract, or plan without it"),
                )
            })
            .collect(),
    )?;
    streets(map, options).far_from_roads(places).iter().for_each(|warning| notes.warn(warning));
    notes.push(format!("Distances and times are those of the fastest roads, without traffic. Map data {CREDIT}."));
    Ok(())
}
