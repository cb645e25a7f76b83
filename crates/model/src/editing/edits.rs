//! The user's changes to an instance, by the ids of its rows. Projects store them, so their JSON is a stored format.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::duties::Duties;
use crate::error::{Fault, quoted};
use crate::instance::{Instance, Model};
use crate::limits::{MOST_CUSTOMERS, MOST_TRIPS};
use crate::outline::{StopOutline, TripOutline};
use crate::roads::Streets;
use crate::routing::{DayUnderWay, Routing, Stage, Stop};
use crate::rows;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Edits {
    /// Rows that take the place of those with the same id.
    pub stops: Vec<StopOutline>,
    pub trips: Vec<TripOutline>,
    /// The ids among those rows that the file does not have.
    pub added: Vec<String>,
    pub removed: Vec<String>,
    /// Where the fleet cannot serve every stop, whether to plan as many as it can.
    pub serves_most: bool,
    /// Whether to leave out the customers or trips that no plan can hold.
    pub skips_impossible: bool,
    /// Set where only the rest of the day is planned.
    pub under_way: Option<DayUnderWay>,
}

impl Edits {
    pub fn set_stop(&mut self, row: StopOutline) {
        // What a day under way has settled about a stop is no edit of it.
        let is_under_way = row.progress.is_some();
        match self.stops.iter_mut().find(|stop| stop.id == row.id) {
            Some(stop) if is_under_way => {
                let (vehicles, preference) = (stop.vehicles.take(), stop.preference.take());
                let prize = if is_done(&row) { stop.prize } else { row.prize };
                let progress = stop.progress.take().filter(|_| is_done(&row));
                *stop = StopOutline { vehicles, preference, prize, progress, ..row };
            }
            Some(stop) => *stop = row,
            None => self.stops.push(row),
        }
    }

    pub fn set_trip(&mut self, row: TripOutline) {
        match self.trips.iter_mut().find(|trip| trip.id == row.id) {
            Some(trip) => *trip = row,
            None => self.trips.push(row),
        }
    }

    pub fn remove(&mut self, id: &str) {
        self.stops.retain(|stop| stop.id != id);
        self.trips.retain(|trip| trip.id != id);
        match self.added.iter().position(|added| added == id) {
            Some(at) => drop(self.added.remove(at)),
            None => self.removed.push(id.to_owned()),
        }
    }

    /// Makes `later` edits of the same instance on top of these.
    pub fn overlay(&mut self, later: &Self) {
        // Both may have given the next free number to an order of their own.
        let (mut later, mut taken) = (later.clone(), self.added.iter().chain(&later.added).cloned().collect());
        for id in later.added.iter_mut().filter(|id| self.added.contains(id)) {
            let free = crate::input::free_name(id, &mut taken);
            let ids =
                later.stops.iter_mut().map(|row| &mut row.id).chain(later.trips.iter_mut().map(|row| &mut row.id));
            ids.filter(|own| *own == id).for_each(|own| own.clone_from(&free));
            *id = free;
        }
        later.stops.iter().for_each(|row| self.set_stop(row.clone()));
        later.trips.iter().for_each(|row| self.set_trip(row.clone()));
        self.removed.retain(|id| later.stops.iter().all(|row| row.id != *id) && !later.removed.contains(id));

        self.added.extend_from_slice(&later.added);
        later.removed.iter().for_each(|id| self.remove(id));
    }

    /// How many stops or trips differ from the file.
    pub fn count(&self) -> usize {
        self.stops.len() + self.trips.len() + self.removed.len()
    }

    /// Whether they leave an instance as it is.
    pub fn is_empty(&self) -> bool {
        self.count() == 0 && !self.serves_most && !self.skips_impossible && self.under_way.is_none()
    }

    pub fn apply(&self, instance: Instance) -> Result<Instance, Fault> {
        let serves_more = self.serves_most && instance.routing().is_some();
        let edited = if self.count() > 0 || serves_more { self.with_rows(instance)? } else { instance };
        let edited = match &self.under_way {
            Some(day) => edited.under_way(&day.routes, &day.situation)?,
            None => edited,
        };
        Ok(if self.skips_impossible { edited.without_the_impossible() } else { edited })
    }

    fn with_rows(&self, instance: Instance) -> Result<Instance, Fault> {
        let (model, most) = match &instance.model {
            Model::Routing(routing) => (Model::Routing(Arc::new(self.routing(routing)?)), MOST_CUSTOMERS),
            Model::Duties(duties) => (Model::Duties(Arc::new(self.duties(duties)?)), MOST_TRIPS),
            Model::Runs(_) => {
                return Err(Fault::general(
                    "trips that were changed by hand cannot be cut from blocks; go back to the file's first",
                ));
            }
        };
        let mut edited = Instance { model, ..instance };
        if edited.size() > most || edited.nodes().len() < edited.size() {
            return Err(Fault::general(format!(
                "there can be at most {most} stops or trips, each with an id of its own"
            )));
        }

        let places: Vec<_> = self.stops.iter().map(|row| (&row.name[..], (row.x, row.y))).collect();
        let warning = edited.routing().and_then(|it| Streets::far_from_roads(&it.streets_in_use(), &places));
        let notes = &mut Arc::make_mut(&mut edited.remarks).notes;
        warning.into_iter().for_each(|warning| notes.warn(warning));
        notes.extend((self.count() > 0).then(|| format!("Rows changed, added or removed by hand: {}.", self.count())));
        Ok(edited)
    }

    fn routing(&self, routing: &Routing) -> Result<Routing, Fault> {
        let is_removed = |node: usize| self.removed.contains(&routing.stops[node].id);
        let is_kept = |&node: &usize| !is_removed(node) && !routing.partner(node).is_some_and(is_removed);
        let kept: Vec<usize> = (1..=routing.customers).filter(is_kept).collect();
        let mut parts = routing.parts(&kept);
        parts.fleet.serves_most |= self.serves_most;
        for row in &self.stops {
            let (stops, is_added) = (&mut parts.stops, self.added.contains(&row.id));
            let past_customers = stops.len() - parts.further_depots;
            let place = stops.iter().position(|stop| stop.id == row.id).filter(|_| !is_added);
            if !is_added && place.is_none() {
                continue;
            }
            let stop =
                rows::stop(row, place.is_some_and(|place| place == 0 || place >= past_customers), &parts.notation)?;
            expect_usable(&stop, place.map(|place| &stops[place]), routing).map_err(Fault::general)?;
            match place {
                // Who may serve a stop follows from the fleet, which may have changed since the row was made.
                Some(place) => {
                    let Stop { vehicles, preference, own_times, progress, prize, .. } =
                        std::mem::take(&mut stops[place]);
                    let prize = if is_done(row) { prize } else { stop.prize };
                    stops[place] = Stop { vehicles, preference, own_times, progress, prize, ..stop };
                }
                None => {
                    // Where a listed fleet has none of its vehicles any more, none may serve it.
                    let named = |name: &str| Ok(routing.fleet.types.iter().position(|it| it.name == name));
                    let stop = rows::with_vehicles(stop, row, &parts.notation, &named)?;
                    stops.insert(
                        past_customers,
                        Stop { vehicles: stop.vehicles.filter(|_| routing.fleet.is_listed()), ..stop },
                    );
                }
            }
        }
        parts.build()
    }

    fn duties(&self, duties: &Duties) -> Result<Duties, Fault> {
        let mut trips: Vec<_> = duties.trips.iter().filter(|trip| !self.removed.contains(&trip.id)).cloned().collect();
        for row in &self.trips {
            let place = |name: &String| {
                let known = duties.places.names.iter().position(|known| known == name).or(name.is_empty().then_some(0));
                known.ok_or_else(|| {
                    Fault::general(format!("trip {}: there is no place {}", quoted(&row.id), quoted(name)))
                })
            };
            if self.added.contains(&row.id) {
                let (from, to) = (place(&row.from)?, place(&row.to)?);
                let likest = duties.trips.iter().max_by_key(|trip| (trip.line == row.line, trip.from == from));
                trips.push(rows::trip(row, [from, to, likest.map_or(0, |trip| trip.operator)])?);
            } else if let Some(trip) = trips.iter_mut().find(|trip| trip.id == row.id) {
                *trip = rows::trip(row, [trip.from, trip.to, trip.operator])?;
            }
        }
        Ok(Duties::new(trips, duties.places.clone(), duties.rules, duties.drivers))
    }
}

/// Whether the row was made of a stop that is done, which shows no prize even if it has one.
fn is_done(row: &StopOutline) -> bool {
    row.progress.as_ref().is_some_and(|progress| matches!(progress.stage, Stage::Done { .. }))
}

/// Refuses a change to a stop, which was `old` if it is not new, that no route could follow.
fn expect_usable(stop: &Stop, old: Option<&Stop>, routing: &Routing) -> Result<(), String> {
    let (name, notation) = (quoted(stop.label()), &routing.notation);
    if stop.closes < stop.opens && old.is_none_or(|old| old.opens <= old.closes) {
        let [closes, opens] =
            [stop.closes + stop.usual_call(), stop.opens].map(|time| notation.moment(notation.time(time)));
        return Err(format!(
            "stop {name}: the window closes at {closes}, which leaves no time after it opens at {opens}"
        ));
    }
    let (spot, all) = ((stop.x, stop.y), routing.streets_in_use());
    match all.first() {
        _ if old.is_some_and(|old| (old.x, old.y) == spot) => Ok(()),
        _ if !routing.follows_positions() => {
            Err(format!("stop {name} cannot be moved or added: distances or times do not follow from positions"))
        }
        Some(_) if let Some(cause) = Streets::missing_road(&all, stop.label(), spot) => Err(cause),
        Some(streets) if !streets.roads.covers(spot) => Err(format!(
            "the streets around {name} were not kept; put it into the file, and open that with the extract"
        )),
        _ => Ok(()),
    }
}
