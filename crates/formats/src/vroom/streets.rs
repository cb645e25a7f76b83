//! VROOM's input on real streets.

use std::sync::Arc;

use model::Remarks;
use model::error::InputError;
use model::routing::{Leg, Matrix, Profile, RoutingParts, Travel};
use streets::{Size, StreetMap};

use super::roads::Location;
use crate::{ReadOptions, street_maps};

/// Replaces the estimated travel of each profile that has a size. The first profile is the instance's own travel so far.
pub fn put_on(
    parts: &mut RoutingParts,
    (sizes, locations): (&[Option<Size>], &[Location]),
    (map, options): (&Arc<StreetMap>, &ReadOptions),
    remarks: &mut Remarks,
) -> Result<(), InputError> {
    let placed = parts.stops.iter().zip(locations).filter_map(|(stop, it)| Some((stop.label(), it.position?)));
    let used = street_maps::for_sizes(map, &Vec::from_iter(sizes.iter().copied().flatten()), &mut remarks.notes)?;
    street_maps::check_places((&used, options), &Vec::from_iter(placed), "streets", &mut remarks.notes)?;
    remarks.notes.extend(sizes.contains(&None).then(|| "Ways on foot are estimates.".to_owned()));

    // A vehicle without a start is at its first task at once, which only a matrix can say.
    let needs_matrices = locations.iter().any(|it| it.position.is_none());
    remarks.streets.take_if(|_| needs_matrices);
    let travel_on = |map: &Arc<StreetMap>| {
        let travel = Travel::Streets(street_maps::streets(map, options));
        if needs_matrices { as_matrices(&travel, parts, locations) } else { travel }
    };
    let own = travel_on(map);
    let first = Profile { name: String::new(), travel: parts.travel.clone(), tolls: None };
    let mut profiles: Vec<Profile> = Vec::new();
    // By the number of a profile so far, its number from now on.
    let mut numbers = Vec::new();
    for (earlier, size) in [&first].into_iter().chain(&parts.conditions.profiles).zip(sizes) {
        let roads = size.map(|size| map.for_user(size.user()));
        if roads.is_some_and(|roads| Arc::ptr_eq(roads, map)) {
            numbers.push(0);
            continue;
        }
        let name = format!("{} {}", size.map_or("foot", |size| size.user().name()), numbers.len() + 1);
        profiles.push(Profile { name, travel: roads.map_or_else(|| earlier.travel.clone(), travel_on), tolls: None });
        numbers.push(profiles.len());
    }
    (parts.travel, parts.conditions.profiles) = (own, profiles);
    parts.fleet.types.iter_mut().for_each(|vehicle| vehicle.pace.profile = numbers[vehicle.pace.profile]);
    Ok(())
}

/// With no way at all to or from a location that has no position.
fn as_matrices(travel: &Travel, parts: &RoutingParts, locations: &[Location]) -> Travel {
    let legs = travel.between(&parts.stops, &parts.notation);
    let leg = |from: usize, to: usize| match locations[from].position.and(locations[to].position) {
        Some(_) => legs.leg(from, to),
        None => Leg::default(),
    };
    let distances = Matrix::from_fn(locations.len(), |from, to| leg(from, to).distance);
    Travel::given(distances, Some(Matrix::from_fn(locations.len(), |from, to| leg(from, to).time)))
}
