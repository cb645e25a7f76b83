//! What the readers share of real streets.

use std::sync::Arc;

use model::error::{Fault, InputError, listed};
use model::roads::{CREDIT, Roads, Spot, Streets};
use model::routing::{Profile, Rounding, Travel, VehicleType};
use streets::{Mode, Size, StreetMap};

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

/// The roads that vehicles of these sizes take. Refuses streets that were taken from their extract for other vehicles.
pub fn for_sizes(map: &Arc<StreetMap>, sizes: &[Size], notes: &mut Notes) -> Result<Vec<Arc<StreetMap>>, Fault> {
    let mut used: Vec<Arc<StreetMap>> = Vec::new();
    for wanted in Size::largest_of_each_kind(sizes.iter().copied()) {
        let own = map.for_user(wanted.user());
        let lack = match own.size() {
            Some(size) if size.mode != Mode::Bicycle && wanted.mode == Mode::Bicycle => {
                "have no ways for bicycles".to_owned()
            }
            Some(size) if size.max(wanted) != size => format!("are for vehicles of up to {size}"),
            _ => {
                used.extend(used.iter().all(|it| !Arc::ptr_eq(it, own)).then(|| Arc::clone(own)));
                continue;
            }
        };
        return Err(Fault::asking("streets", format!("the streets {lack}; add the extract again")));
    }
    used.extend(used.is_empty().then(|| Arc::clone(map)));
    for size in used.iter().filter_map(|map| map.size()) {
        notes.push(match used.len() {
            1 => format!("All vehicles keep to the roads that are open to one of {size}."),
            _ => format!("A {} keeps to the roads that are open to one of {size}.", size.user().name()),
        });
    }
    Ok(used)
}

/// Gives a profile to each type of vehicle that has other roads than the largest, and returns those profiles.
pub fn set_profiles(types: &mut [VehicleType], sizes: &[Size], streets: &Streets) -> Vec<Profile> {
    let mut profiles: Vec<Profile> = Vec::new();
    for (vehicle, size) in types.iter_mut().zip(sizes).filter(|(vehicle, _)| vehicle.count != Some(0)) {
        let Some(roads) = streets.roads.of_smaller(size.user()) else { continue };
        let name = size.user().name();
        vehicle.pace.profile = 1 + profiles.iter().position(|it| it.name == name).unwrap_or_else(|| {
            profiles.push(Profile {
                name: name.to_owned(),
                travel: Travel::Streets(Streets { roads, ..*streets }),
                tolls: None,
            });
            profiles.len() - 1
        });
    }
    profiles
}

/// Refuses the places that are off all of these maps, and warns of those that are far from a road. `option` is what can repair the first.
pub fn check_places(
    (maps, options): (&[Arc<StreetMap>], &ReadOptions),
    places: &[(&str, Spot)],
    option: &str,
    notes: &mut Notes,
) -> Result<(), InputError> {
    let all: Vec<Streets> = maps.iter().map(|map| streets(map, options)).collect();
    let is_beyond = |place: &&(&str, Spot)| maps.iter().any(|map| !map.covers(place.1));
    let beyond: Vec<&str> = places.iter().filter(is_beyond).map(|place| place.0).collect();
    if !beyond.is_empty() {
        let cause = format!("the streets around {} were not kept; add the extract again", listed(&beyond));
        return Err(Fault::asking("streets", cause).into());
    }
    let faults = places.iter().filter_map(|&(name, spot)| Streets::missing_road(&all, name, spot));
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
    Streets::far_from_roads(&all, places).iter().for_each(|warning| notes.warn(warning));
    for own in &all {
        let barred: Vec<&str> = places.iter().filter(|place| !own.reaches(place.1)).map(|place| place.0).collect();
        let user = own.roads.user().name();
        notes.extend((!barred.is_empty()).then(|| format!("No road for a {user} leads to {}.", listed(&barred))));
    }
    let traffic = if options.traffic.is_some() { "" } else { ", without traffic" };
    notes.push(format!("Distances and times are those of the fastest roads{traffic}. Map data {CREDIT}."));
    Ok(())
}
