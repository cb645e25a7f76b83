//! Plans, locks and edits, from one instance to the next.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use model::runs::{TOWN_GARAGE, TOWN_TRANSFER, generate_town};
use serde_json::json;
use solver_core::editing::{Change, Edits, Handwork, Succession};
use solver_core::{Instance, InstanceData, Plan, StopOutline};

use crate::{lists, read, solve};

fn after(work: &Handwork, change: Change, imported: &Instance) -> Handwork {
    work.after(&change, &work.edits.apply(imported.clone()).unwrap()).work
}

fn changed(stop: &StopOutline, change: impl FnOnce(&mut StopOutline)) -> StopOutline {
    let mut stop = stop.clone();
    change(&mut stop);
    stop
}

fn planned(instance: &Instance) -> Handwork {
    after(&Handwork::default(), Change::Replace(solve(instance).whole_plan()), instance)
}

#[test]
fn one_of_four_orders_of_a_customer_goes_and_the_locked_route_keeps_its_own() {
    let list = |loads: &[u32]| {
        let rows: String = loads.iter().map(|load| format!("Mill,5,0,{load}\n")).collect();
        read(format!("name,x,y,demand\nDepot,0,0,0\n{rows}Farm,0,5,1\n"), json!({ "capacity": 20 }))
    };
    let (monday, tuesday) = (list(&[2, 3, 4, 5]), list(&[3, 4, 5]));
    let ids = |ids: &[&str]| ids.iter().map(|&id| id.to_owned()).collect::<Vec<_>>();
    let plan = Plan::new(&[ids(&["Mill (2)", "Farm"]), ids(&["Mill", "Mill (3)", "Mill (4)"])], &[]);
    let work = Handwork { locks: plan.filtered(|at| at == 0).into(), plan: Some(plan), ..Handwork::default() };
    let (merged, differences) = work.carried_over(&monday, &tuesday, Succession::NewerList);
    let locked = after(&merged, Change::Repair { held: Vec::new() }, &tuesday).locks;
    let load = |id: &String| tuesday.outline().stops.into_iter().find(|stop| stop.id == *id).unwrap().demand;
    assert_eq!(locked.whole.lists[0].iter().map(load).collect::<Vec<_>>(), [3.0, 1.0]);
    assert_eq!((differences.added.len(), differences.changed.len(), differences.removed.len()), (0, 0, 1));
}

#[test]
fn an_order_number_is_the_id_and_its_changes_are_told() {
    let list =
        |rows: &str| read(format!("Order no,Customer,x,y,demand\n0,Depot,0,0,0\n{rows}"), json!({ "capacity": 20 }));
    let monday = list("A17,Mill,5,0,2\nA18,Mill,5,0,3\nA19,Farm,0,5,1\n");
    let tuesday = list("A20,Inn,1,1,1\nA19,Farm,0,5,1\nA18,Mill,5,0,9\n");
    assert_eq!(monday.id(2), "A18");
    let mut work = planned(&monday);
    work.edits.set_stop(changed(&monday.outline().stops[2], |it| (it.demand, it.service) = (4.0, 7.0)));
    let (merged, differences) = work.carried_over(&monday, &tuesday, Succession::NewerList);
    assert_eq!((merged.edits.stops[0].demand, merged.edits.stops[0].service), (4.0, 7.0));
    let named = [differences.added, differences.changed, differences.removed, differences.disputed];
    assert_eq!(named.map(|names| names.join(" ")), ["Inn", "Mill", "Mill (A17)", "Mill"]);
}

#[test]
fn one_more_relief_point_changes_no_duty_and_no_lock() {
    let town = |reliefs: &[String]| {
        read(generate_town(2, 1), json!({ "garage": TOWN_GARAGE, "transfer": TOWN_TRANSFER, "reliefs": reliefs }))
    };
    let places = read(generate_town(2, 1), json!({ "garage": TOWN_GARAGE, "transfer": TOWN_TRANSFER })).outline();
    let all: BTreeSet<String> =
        places.trips.iter().map(|task| task.from.clone()).filter(|it| it != TOWN_GARAGE).collect();
    let all: Vec<String> = all.into_iter().collect();
    let (before, more) = (town(&all[..1]), town(&all));
    assert!(more.size() > before.size());
    let mut work = planned(&before);
    work.locks = work.plan.as_ref().unwrap().filtered(|at| at < 2).into();
    let cost = before.check(work.plan.as_ref().unwrap()).unwrap().cost;
    for (old, new) in [(&before, &more), (&more, &before)] {
        work = after(&work.carried_over(old, new, Succession::SameFile).0, Change::Check, new);
        assert_eq!((new.check(work.plan.as_ref().unwrap()).unwrap().cost, work.locks.count()), (cost, 2));
    }
}

#[test]
fn a_piece_that_is_moved_onto_an_overlapping_duty_can_be_moved_back() {
    let trips = "trip,block,start,end,from,to\na,1,6:00,7:00,Mill,Farm\nb,1,7:10,8:10,Farm,Mill\n\
        c,2,6:30,7:30,Mill,Farm\nd,2,7:40,8:40,Farm,Mill\n";
    let instance = read(trips, json!({ "garage": "Mill", "transfer": 10, "reliefs": ["Farm"] }));
    let start = planned(&instance);
    let plan = start.plan.clone().unwrap();
    let id = plan.lists[0][0].clone();
    let moved = after(&start, Change::Move { id: id.clone(), target: Some(1) }, &instance);
    assert_eq!(moved.plan.as_ref().unwrap().lists.len(), 1);
    let back = after(&moved, Change::Move { id, target: Some(1) }, &instance).plan.unwrap();
    assert_eq!(BTreeSet::from_iter(back.lists), BTreeSet::from_iter(plan.lists));
}

#[test]
fn a_later_answer_on_the_file_replaces_a_position_that_was_typed() {
    let list = |depot: &str| read("name,x,y\nMill,5,0\nFarm,0,5\n", json!({ "depot": depot }));
    let (old, new) = (list("0,0"), list("9,9"));
    let mut work = Handwork { plan: Some((&lists("Mill Farm")).into()), ..Handwork::default() };
    work.edits.set_stop(changed(&old.outline().stops[0], |it| (it.x, it.opens) = (1.0, 60.0)));
    let edits = work.carried_over(&old, &new, Succession::SameFile).0.edits;
    let depot = edits.apply(new).unwrap().outline().stops.remove(0);
    assert_eq!((depot.x, depot.y, depot.opens), (9.0, 9.0, 60.0));
}

#[test]
fn rows_without_ids_are_known_by_their_content_whichever_are_skipped() {
    let list = |rows: &str| {
        read(format!("x,y,demand\n0,0,0\n9,9,9\n1,0,1\n{rows}"), json!({ "capacity": 20, "skip_rows": [3] }))
    };
    let (old, new) = (list("2,0,2\n3,0,3\n"), list("7,0,7\n2,0,2\n3,0,3\n"));
    let mut work = Handwork::default();
    work.edits.remove(old.id(3));
    let merged = work.carried_over(&old, &new, Succession::NewerList).0.edits.apply(new).unwrap().outline();
    assert_eq!(merged.stops.iter().map(|stop| stop.demand).collect::<Vec<_>>(), [0.0, 1.0, 7.0, 2.0]);
}

#[test]
fn a_typed_window_stays_whole_under_a_newer_window_and_another_service_time() {
    let list = |window: &str, service: u32| {
        let table = format!("name,x,y,window\nDepot,0,0,6:00-20:00\nMill,1,0,{window}\nMill,1,0,9:00-10:00\n");
        read(table, json!({ "service": service, "latest_finish": true }))
    };
    let (old, mut work) = (list("8:00-17:00", 10), Handwork::default());
    work.edits.set_stop(changed(&old.outline().stops[1], |it| it.opens = 840.0));
    for (new, succession) in
        [(list("8:00-12:00", 10), Succession::NewerList), (list("8:00-17:00", 20), Succession::SameFile)]
    {
        let mill = work.carried_over(&old, &new, succession).0.edits.apply(new).unwrap().outline().stops.remove(1);
        assert_eq!((mill.opens, mill.closes + mill.service), (840.0, 1020.0));
    }
}

#[test]
fn two_orders_that_were_given_one_number_both_stay() {
    let added = |x: f64| Edits {
        stops: vec![StopOutline::new("11", x, 0.0)],
        added: vec!["11".to_owned()],
        ..Edits::default()
    };
    let mut edits = added(1.0);
    edits.overlay(&added(2.0));
    let stops = edits.apply(read("name,x,y\nDepot,0,0\nMill,5,0\n", json!({}))).unwrap().outline().stops;
    assert_eq!(stops.iter().map(|stop| stop.x).collect::<Vec<_>>(), [0.0, 5.0, 1.0, 2.0]);
}

#[test]
fn what_was_changed_in_the_preview_goes_on_to_the_next_list() {
    let list = |farm: u32| format!("name,x,y,demand\nDepot,0,0,0\nMill,1,0,1\nQuay,2,0,2\nFarm,3,0,{farm}\n");
    let corrected = read(list(3), json!({ "capacity": 20, "skip_rows": [4], "mended_cells": [[3, 3, "7"]] }));
    let [bare, newer] = [3, 4].map(|farm| read(list(farm), json!({ "capacity": 20 })));
    let work = Handwork::default().carried_over(&corrected, &bare, Succession::Uncorrected).0;
    let (merged, differences) = work.carried_over(&bare, &newer, Succession::NewerList);
    let stops = merged.edits.apply(newer).unwrap().outline().stops;
    assert_eq!(stops.iter().map(|stop| stop.demand).collect::<Vec<_>>(), [0.0, 7.0, 4.0]);
    assert_eq!((differences.added.len(), differences.changed), (0, vec!["Farm".to_owned()]));
}

#[test]
fn an_order_by_hand_gives_way_only_to_one_with_its_load() {
    let list = |row: &str| {
        read(format!("id,name,x,y,demand\nA1,Depot,0,0,0\nA2,Inn,1,0,1\n{row}"), json!({ "capacity": 900 }))
    };
    let stop = changed(&StopOutline::new("Mill", 5.0, 0.0), |it| it.demand = 30.0);
    let work = Handwork {
        edits: Edits { stops: vec![stop], added: vec!["Mill".to_owned()], ..Edits::default() },
        ..Handwork::default()
    };
    let added = |row: &str| work.carried_over(&list(""), &list(row), Succession::NewerList).0.edits.added.len();
    assert_eq!([added("A3,Mill,5,0,30\n"), added("A3,Mill,5,0,400\n")], [0, 1]);
}

/// An order is known by its load, which no other has. Its id is its customer's name, with a number that moves.
type Order = u32;

/// A project, beside what its user has asked for.
#[derive(Clone)]
struct Project {
    listed: Vec<Order>,
    imported: Instance,
    work: Handwork,
    added: BTreeSet<Order>,
    removed: BTreeSet<Order>,
    services: BTreeMap<Order, f64>,
    locked: BTreeSet<Vec<Order>>,
}

fn import(orders: &[Order]) -> Instance {
    let row = |order: &Order| format!("Shop {},{},{},{order}\n", order % 4, 1 + order % 4, order % 2);
    read(
        format!("name,x,y,demand\nDepot,0,0,0\n{}", orders.iter().map(row).collect::<String>()),
        json!({ "capacity": 1e4 }),
    )
}

impl Project {
    fn stops(&self) -> BTreeMap<Order, StopOutline> {
        let stops = self.work.edits.apply(self.imported.clone()).unwrap().outline().stops;
        stops.into_iter().skip(1).map(|stop| (stop.demand as Order, stop)).collect()
    }

    fn orders(&self, ids: &[String]) -> Vec<Order> {
        let stops = self.stops();
        ids.iter().map(|id| *stops.iter().find(|(_, stop)| stop.id == *id).unwrap().0).collect()
    }

    fn change(&mut self, change: Change) {
        self.work = after(&self.work, change, &self.imported);
    }

    fn forget(&mut self, order: Order) {
        self.services.remove(&order);
        let without = |route: &Vec<Order>| route.iter().copied().filter(|&it| it != order).collect::<Vec<_>>();
        self.locked = self.locked.iter().map(without).filter(|route| !route.is_empty()).collect();
    }

    fn step(&mut self, fresh: Order, random: &mut Rng) {
        let (stops, plan) = (self.stops(), self.work.plan.clone().unwrap());
        let (&order, stop) = random.choice(&stops).unwrap();
        let list = random.usize(..plan.lists.len());
        match random.u8(..7) {
            0 => {
                self.work.edits.set_stop(changed(stop, |it| it.service = fresh.into()));
                self.services.insert(order, fresh.into());
            }
            1 => {
                let id = format!("Late {fresh}");
                self.work.edits.added.push(id.clone());
                self.work.edits.set_stop(changed(&StopOutline::new(&id, 7.0, 7.0), |it| it.demand = fresh.into()));
                self.added.insert(fresh);
            }
            2 if stops.len() > 4 => {
                self.work.edits.remove(&stop.id);
                self.removed.extend((!self.added.remove(&order)).then_some(order));
                self.forget(order);
            }
            3 => {
                let route = self.orders(&plan.lists[list]);
                let locks = !self.locked.remove(&route);
                self.locked.extend(locks.then_some(route));
                self.work.locks.set_whole(&plan, &plan.lists[list], locks);
            }
            4 if !self.work.locks.holds(&stop.id) => {
                let target = if self.work.locks.holds(&plan.lists[list][0]) { plan.lists.len() } else { list };
                self.change(Change::Move { id: stop.id.clone(), target: Some(target) });
            }
            5 if stops.len() > 4 => {
                let gone = self.listed.remove(random.usize(..self.listed.len()));
                // In the same place, an order of the same customer would be that one with another load.
                if gone % 4 != fresh % 4 {
                    self.listed.insert(random.usize(..=self.listed.len()), fresh);
                }
                self.forget(gone);
                let newer = import(&self.listed);
                self.work = self.work.carried_over(&self.imported, &newer, Succession::NewerList).0;
                self.imported = newer;
            }
            _ => {
                self.imported =
                    InstanceData::from_json(&InstanceData::of(&self.imported).to_json()).unwrap().build().unwrap();
                self.work = serde_json::from_str(&serde_json::to_string(&self.work).unwrap()).unwrap();
            }
        }
        self.change(Change::Repair { held: Vec::new() });
    }

    #[track_caller]
    fn assert_nothing_is_lost(&self, case: (u64, Order)) {
        let stops = self.stops();
        let wanted: BTreeSet<Order> =
            self.listed.iter().filter(|it| !self.removed.contains(it)).chain(&self.added).copied().collect();
        assert_eq!(BTreeSet::from_iter(stops.keys().copied()), wanted, "{case:?}");
        assert_eq!(
            BTreeSet::from_iter(self.orders(&self.work.plan.as_ref().unwrap().lists.concat())),
            wanted,
            "{case:?}"
        );
        let services = stops.iter().filter(|(_, stop)| stop.service > 0.0).map(|(&order, stop)| (order, stop.service));
        assert_eq!(BTreeMap::from_iter(services), self.services, "{case:?}");
        assert_eq!(BTreeSet::from_iter(self.work.locks.lists().map(|ids| self.orders(ids))), self.locked, "{case:?}");
    }
}

#[test]
fn no_order_lock_or_edit_is_lost_unasked() {
    for seed in 0..30 {
        let (random, listed) = (&mut Rng::with_seed(seed), Vec::from_iter(1..=10));
        let (imported, (added, removed, services, locked)) = (import(&listed), Default::default());
        let alone: Vec<Vec<String>> = imported.outline().items().map(|(id, _)| vec![id.clone()]).collect();
        let work = Handwork { plan: Some((&alone).into()), ..Handwork::default() };
        let mut history = vec![Project { listed, imported, work, added, removed, services, locked }];
        for fresh in 11..50 {
            let mut project = history.last().unwrap().clone();
            if history.len() > 1 && random.u8(..8) == 0 {
                history.pop();
                continue;
            }
            project.step(fresh, random);
            project.assert_nothing_is_lost((seed, fresh));
            history.push(project);
        }
    }
}
