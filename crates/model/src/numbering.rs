//! Keeping the numbers and vehicles of routes and duties from one plan to the next.

use std::collections::BTreeMap;

use crate::outline::{Outline, VehicleOutline};
use crate::plan::Plan;
use crate::review::Review;
use crate::routing::Route;

impl Review {
    /// Gives each list the number of the earlier one that it shares most with, and the others the least that are free.
    /// The lists then stand in the order of their numbers.
    pub fn number_like(&mut self, earlier: &Plan) {
        let count = self.plan.lists.len();
        let homes: BTreeMap<&String, usize> =
            earlier.lists.iter().zip(0..).flat_map(|(ids, at)| ids.iter().map(move |id| (id, at))).collect();
        let mut shared: Vec<(usize, usize, usize)> = Vec::new();
        for (at, ids) in self.plan.lists.iter().enumerate() {
            let mut overlaps = vec![0; earlier.lists.len()];
            ids.iter().filter_map(|id| homes.get(id)).for_each(|&home| overlaps[home] += 1);
            shared
                .extend(overlaps.into_iter().zip(0..).filter(|it| it.0 > 0).map(|(overlap, home)| (overlap, home, at)));
            // Lists that come back from a depot share its id, so one that is unchanged goes first.
            shared.extend(earlier.lists.iter().position(|old| old == ids).map(|home| (usize::MAX / 2, home, at)));
        }
        shared.sort_by_cached_key(|&(overlap, ..)| -(overlap as i64));
        let (mut by_number, mut is_placed) = (BTreeMap::new(), vec![false; count]);
        for (_, home, at) in shared {
            if !by_number.contains_key(&earlier.number(home)) && !std::mem::replace(&mut is_placed[at], true) {
                by_number.insert(earlier.number(home), at);
            }
        }
        let free: Vec<usize> = (1..=count).filter(|number| !by_number.contains_key(number)).collect();
        by_number.extend(free.into_iter().zip((0..count).filter(|&at| !is_placed[at])));
        let (numbers, order): (Vec<usize>, Vec<usize>) = by_number.into_iter().unzip();
        self.plan.set_numbers(numbers);
        arrange(&mut self.plan.lists, &order);
        arrange(&mut self.plan.vehicles, &order);
        arrange(&mut self.walked.routes, &order);
        arrange(&mut self.walked.duties, &order);
        arrange(&mut self.costs, &order);
        arrange(&mut self.faults, &order);
        arrange(&mut self.tracks, &order);
    }

    /// Gives each route the vehicle that its number had, where that differs from its own in nothing but the name.
    pub fn name_like(&mut self, earlier: &Plan, outline: &Outline) {
        let are_alike = |one: &VehicleOutline, other: &VehicleOutline| {
            let is_for_both = |names: &Vec<String>| names.contains(&one.name) == names.contains(&other.name);
            *one == VehicleOutline { name: one.name.clone(), ..other.clone() }
                && outline.stops.iter().all(|stop| {
                    let own_times = |name: &String| {
                        stop.own_times.iter().find(|it| it.vehicle == *name).map(|it| (it.setup, it.service))
                    };
                    stop.vehicles.iter().chain(stop.preference.iter().map(|it| &it.vehicles)).all(is_for_both)
                        && own_times(&one.name) == own_times(&other.name)
                })
        };
        let numbers = (0..self.plan.lists.len()).map(|at| self.plan.number(at));
        let names: Vec<&str> = numbers.map(|it| earlier.numbered(it).map_or("", |at| earlier.vehicle(at))).collect();
        // VROOM's output names each vehicle's own breaks.
        for at in (0..self.walked.routes.len()).filter(|_| !outline.is_from_vroom) {
            let wanted = outline.fleet.iter().position(|it| it.name == names[at]);
            let Some((own, wanted)) = self.walked.routes[at].vehicle.zip(wanted) else { continue };
            let is_settled = |(at, route): (usize, &Route)| {
                [Some(own), Some(wanted)].contains(&route.vehicle) && self.plan.vehicle(at) == names[at]
            };
            if self.walked.routes.iter().enumerate().any(is_settled)
                || !are_alike(&outline.fleet[own], &outline.fleet[wanted])
            {
                continue;
            }
            for (route, name) in self.walked.routes.iter_mut().zip(&mut self.plan.vehicles) {
                if let Some((_, new)) =
                    [(own, wanted), (wanted, own)].into_iter().find(|swap| Some(swap.0) == route.vehicle)
                {
                    (route.vehicle, *name) = (Some(new), outline.fleet[new].name.clone());
                }
            }
        }
    }
}

/// What the plan's problem does not have stays empty.
fn arrange<T: Clone>(values: &mut Vec<T>, order: &[usize]) {
    *values = order.iter().filter_map(|&at| values.get(at).cloned()).collect();
}
