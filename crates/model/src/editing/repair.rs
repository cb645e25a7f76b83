//! Making a plan valid with few changes, by the checker alone.
//!
//! What moves together is a *unit*: a stop, both ends of a shipment, a trip, or a piece of a duty.

use std::cell::Cell;

use base::{Cost, Node, Path};

use super::moves::in_order;
use crate::instance::Instance;
use crate::plan::{Assigned, Plan};

/// A unit that fits nowhere may push another out of one of this many lists.
const MOST_EJECTIONS: usize = 12;
/// It gives up once the checker has walked about this many stops, which takes a second or two.
const MOST_WORK: usize = 20_000_000;

#[derive(Clone)]
struct Solution<'a> {
    instance: &'a Instance,
    lists: Vec<Assigned>,
    /// These stay on their lists, or are served if there is room.
    held: &'a [Node],
    /// The lists with one of these stay as they are, if they are valid.
    locked: &'a [Node],
    work: &'a Cell<usize>,
}

impl Instance {
    /// A valid plan that leaves as much of `plan` as it can, with the ids `held` on their lists and the lists of the
    /// ids `locked` unchanged. `None` if these few steps find none, though there may be one.
    pub fn repaired(&self, plan: &Plan, held: &[String], locked: &[String]) -> Option<Plan> {
        let (nodes, mut is_taken) = (self.nodes(), vec![false; self.size() + 1]);
        let [held, locked] =
            [held, locked].map(|ids| ids.iter().filter_map(|id| nodes.get(&id[..]).copied()).collect::<Path>());
        let mut lists = self.resolve(plan).0;
        lists.iter_mut().for_each(|list| list.path = self.untaken(std::mem::take(&mut list.path), &mut is_taken));
        let missing: Path =
            self.unserved(&lists).into_iter().filter(|node| !self.is_optional(*node) || held.contains(node)).collect();
        let mut solution = Solution { instance: self, lists, held: &held, locked: &locked, work: &Cell::new(0) };
        let mut waiting = solution.units(&missing);
        waiting.extend(solution.shed_lists()?);
        for at in 0..solution.lists.len() {
            waiting.extend(solution.make_valid(at)?);
        }
        for unit in waiting {
            solution.go_on()?;
            if solution.place(&unit).is_none() && !self.is_optional(unit[0]) {
                solution = solution.with_ejection(&unit)?;
            }
        }
        Some(self.plan_of(&solution.lists)).filter(|plan| self.check(plan).is_ok())
    }
}

impl Solution<'_> {
    fn units(&self, path: &[Node]) -> Vec<Path> {
        let items = path.iter().copied().filter(|&node| self.instance.is_item(node));
        match (self.instance.run_cut(), self.instance.routing()) {
            (Some(cut), _) => cut.pieces(path).map(<[Node]>::to_vec).collect(),
            (_, Some(routing)) => {
                let is_first =
                    |&node: &Node| routing.partner(node).is_none_or(|other| node < other || !path.contains(&other));
                items.filter(is_first).map(|node| in_order(routing, node)).collect()
            }
            _ => items.map(|node| vec![node]).collect(),
        }
    }

    fn free_units(&self, list: &Assigned) -> Vec<Path> {
        self.units(&list.path).into_iter().filter(|unit| !unit.iter().any(|node| self.held.contains(node))).collect()
    }

    fn go_on(&self) -> Option<()> {
        (self.work.get() < MOST_WORK).then_some(())
    }

    fn is_open(&self, list: &Assigned) -> bool {
        !list.path.iter().any(|node| self.locked.contains(node))
    }

    /// Its broken rules and its cost. A duty takes the type that suits it best.
    fn judge(&self, list: &mut Assigned) -> (usize, Cost) {
        if list.path.is_empty() {
            return (0, Cost::ZERO);
        }
        self.work.update(|work| work.saturating_add(list.path.len()));
        let types = 0..self.instance.run_cut().map_or(0, |cut| cut.duty_types().len());
        let merits =
            [list.vehicle].into_iter().chain(types).map(|vehicle| (self.instance.merit(vehicle, &list.path), vehicle));
        let (merit, vehicle) = merits.min_by_key(|it| it.0.0).unwrap_or_default();
        list.vehicle = vehicle;
        merit
    }

    fn without(&self, list: &Assigned, unit: &[Node]) -> Assigned {
        let mut rest = Assigned {
            vehicle: list.vehicle,
            path: list.path.iter().copied().filter(|it| !unit.contains(it)).collect(),
        };
        if !rest.path.is_empty() {
            self.instance.drop_needless_reloads(&mut rest);
        }
        rest
    }

    /// Empties the shortest lists that there is no vehicle or driver for, and returns their units.
    fn shed_lists(&mut self) -> Option<Vec<Path>> {
        let (mut order, mut units): (Vec<usize>, _) = ((0..self.lists.len()).collect(), Vec::new());
        order.retain(|&at| {
            self.is_open(&self.lists[at]) && !self.lists[at].path.iter().any(|node| self.held.contains(node))
        });
        order.sort_by_cached_key(|&at| self.lists[at].path.len() as i64);
        for at in order {
            let (before, path) = (self.instance.excess(&self.lists), std::mem::take(&mut self.lists[at].path));
            if self.instance.excess(&self.lists) == before {
                self.lists[at].path = path;
            } else {
                units.extend(self.units(&path));
            }
        }
        self.instance.excess(&self.lists).is_empty().then_some(units)
    }

    /// Moves one unit if that is enough. Otherwise it takes several out, and returns them.
    fn make_valid(&mut self, at: usize) -> Option<Vec<Path>> {
        let (mut list, mut taken) = (self.lists[at].clone(), Vec::new());
        if self.judge(&mut list).0 == 0 {
            self.lists[at] = list;
            return Some(taken);
        }
        if let Some((_, solution)) = self.single_moves(at, &list).into_iter().min_by_key(|it| it.0) {
            *self = solution;
            return Some(taken);
        }
        let whole = list.clone();
        while self.judge(&mut list).0 > 0 {
            self.go_on()?;
            let unit =
                self.free_units(&list).into_iter().min_by_key(|unit| self.judge(&mut self.without(&list, unit)))?;
            list = self.without(&list, &unit);
            taken.push(unit);
        }
        // Those that were taken first may not have been needed.
        for unit in std::mem::take(&mut taken) {
            let is_back = |node: &Node| list.path.contains(node) || unit.contains(node);
            let path = self.instance.without_idle_reloads(whole.path.iter().copied().filter(is_back).collect());
            let mut longer = Assigned { vehicle: list.vehicle, path };
            if self.judge(&mut longer).0 == 0 { list = longer } else { taken.push(unit) }
        }
        self.lists[at] = list;
        Some(taken)
    }

    /// Each way to make `list` valid at `at` by moving one of its units, with what that list and the move then cost.
    fn single_moves(&self, at: usize, list: &Assigned) -> Vec<(Cost, Self)> {
        let moved = |unit: Path| {
            self.go_on()?;
            let mut rest = self.without(list, &unit);
            let (0, cost) = self.judge(&mut rest) else { return None };
            let mut solution = self.clone();
            solution.lists[at] = rest;
            Some((cost + solution.place(&unit)?, solution))
        };
        self.free_units(list).into_iter().filter_map(moved).collect()
    }

    /// For each list that may change, its place, the list with the unit, and the broken rules and added cost of that.
    fn insertions(&self, unit: &[Node]) -> Vec<(usize, Assigned, (usize, Cost))> {
        let open = self.lists.iter().enumerate().filter(|(_, list)| self.is_open(list) && !list.path.is_empty());
        let inserted = open.map(|(at, list)| {
            let mut list = list.clone();
            let before = self.judge(&mut list).1;
            self.work.update(|work| work.saturating_add(list.path.len().pow(2)));
            self.instance.insert(&mut list, unit);
            let (faults, cost) = self.judge(&mut list);
            (at, list, (faults, cost - before))
        });
        inserted.collect()
    }

    /// Puts a unit where it is valid and costs least, which may be a list of its own. Returns that cost.
    fn place(&mut self, unit: &[Node]) -> Option<Cost> {
        self.go_on()?;
        let mut choices = self.insertions(unit);
        for vehicle in 0..self.instance.routing().map_or(1, |routing| routing.fleet.types.len()) {
            let mut alone = Assigned { vehicle, path: unit.to_vec() };
            let merit = self.judge(&mut alone);
            self.lists.push(alone);
            let is_free = self.instance.excess(&self.lists).is_empty();
            let alone = self.lists.pop().filter(|_| is_free);
            choices.extend(alone.map(|alone| (self.lists.len(), alone, merit)));
        }
        let (at, list, (_, cost)) = choices.into_iter().filter(|it| it.2.0 == 0).min_by_key(|it| it.2)?;
        self.lists.splice(at..self.lists.len().min(at + 1), [list]);
        Some(cost)
    }

    fn with_ejection(&self, unit: &[Node]) -> Option<Self> {
        let mut choices = self.insertions(unit);
        choices.sort_by_cached_key(|it| it.2.1.0);
        let tried = choices.iter().take(MOST_EJECTIONS);
        tried
            .filter_map(|(at, list, _)| self.single_moves(*at, list).into_iter().min_by_key(|it| it.0))
            .map(|it| it.1)
            .next()
    }
}
