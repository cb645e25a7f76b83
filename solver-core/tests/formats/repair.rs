//! Repairing a plan with few changes, and keeping its numbers.

use formats::Format;
use model::Plan;
use model::editing::{Change, Handwork};
use serde_json::json;
use solver_core::{Layout, generate_customers, generate_trips};

use crate::{assert_has, lists, read, solve};

const CROSS: &str = "VEHICLE\n2 10\nCUSTOMER\n0 0 0 0 0 500 0\n1 10 0 5 0 400 9\n2 20 0 5 0 400 9\n3 0 10 5 0 400 9\n4 0 20 5 0 400 9\n";

fn plan(text: &str) -> Plan {
    Plan::new(&lists(text), &[])
}

fn home(plan: &Plan, id: &String) -> Option<usize> {
    plan.lists.iter().position(|ids| ids.contains(id))
}

#[test]
fn a_held_stop_stays_and_another_makes_room_unless_a_lock_forbids_it() {
    let (instance, held) = (read(CROSS, json!({})), ["3".to_owned()]);
    let repaired = instance.repaired(&plan("3 1 2|4"), &held, &[]).unwrap();
    assert_eq!((home(&repaired, &held[0]), repaired.lists[0].len(), repaired.lists[1].len()), (Some(0), 2, 2));
    assert_eq!(instance.repaired(&plan("3 1 2|4"), &held, &["4".to_owned()]), None);
}

#[test]
fn a_late_order_moves_nothing_else_and_a_repaired_move_is_valid_and_kept() {
    let mut random = fastrand::Rng::with_seed(1);
    let routes = read(generate_customers(20, Layout::Random, false, 1), json!({}));
    let duties = read(generate_trips(30, 2), json!({ "rules": { "pays_minimum": true } }));
    let (town, garage) = (model::runs::generate_town(1, 1), model::runs::TOWN_GARAGE);
    for whole in [routes, duties, read(town, json!({ "garage": garage, "transfer": model::runs::TOWN_TRANSFER }))] {
        let (report, instance) = (solve(&whole), &whole);
        let (best, mut kept) = (Plan::new(&report.plan, &report.vehicles), 0);
        for _ in 0..40 {
            let id = random.choice(best.lists.concat()).unwrap();
            let without = instance.moved(&best, &id, None);
            if instance.review(&without).broken_rules().len() == 1 {
                let repaired = instance.repaired(&without, &[], &[]).unwrap();
                assert!(without.lists.concat().iter().all(|id| home(&repaired, id) == home(&without, id)));
            }
            let moved = instance.moved(&best, &id, Some(random.usize(..best.lists.len())));
            if instance.repaired(&moved, std::slice::from_ref(&id), &[]).is_none() {
                continue;
            }
            let work = Handwork { plan: Some(moved.clone()), ..Handwork::default() };
            let review = work.after(&Change::Repair { held: vec![id.clone()] }, instance).review.unwrap();
            assert!(review.is_legal() && instance.review(&review.plan) == review);
            kept += usize::from(review.plan.number_with(&id) == moved.number_with(&id));
        }
        assert!(kept >= 25, "{kept} of 40 in a plan for {} items", whole.size());
    }
}

#[test]
fn routes_keep_their_numbers_and_a_new_one_takes_the_least_that_is_free() {
    let instance = read(CROSS, json!({ "capacity": 20, "vehicles": 4 }));
    let mut before = plan("1 2|3 4");
    for (after, lists, numbers) in [
        ("4 3|2|1", "2|4 3|1", [1, 2, 3].as_slice()),
        ("1|2 4 3", "2 4 3|1", &[2, 3]),
        ("1|4 3|2", "2|4 3|1", &[1, 2, 3]),
    ] {
        let mut review = instance.review(&plan(after));
        review.number_like(&before);
        assert_eq!(review.plan.lists, plan(lists).lists);
        assert!((0..numbers.len()).map(|at| review.plan.number(at)).eq(numbers.iter().copied()));
        assert_eq!(review, instance.review(&review.plan));
        before = review.plan;
    }
}

#[test]
fn numbers_with_a_gap_are_in_faults_and_files_and_unusable_ones_are_passed_over() {
    let instance = read(CROSS, json!({}));
    let numbered = |numbers: &[usize]| Plan { numbers: numbers.to_vec(), ..plan("1|2 3 4") };
    let faults = |numbers: &[usize]| instance.review(&numbered(numbers)).broken_rules().concat();
    assert!(faults(&[2, 7]).starts_with("route 7: "));
    assert!([&[7, 2][..], &[0, 7], &[7], &[7, 7]].iter().all(|numbers| faults(numbers).starts_with("route 2: ")));
    for (format, mark) in [(Format::Csv, "\n7,1,2,"), (Format::Sheets, "Route 7"), (Format::Map, "Route 7")] {
        let file = formats::export(&instance, &numbered(&[2, 7]), format).unwrap();
        assert_has(&String::from_utf8(file.bytes).unwrap(), mark);
    }
}

#[test]
fn a_route_gets_its_van_back_only_if_the_two_are_alike() {
    for (capacity, names) in [(10, ["Red", "Blue"]), (11, ["Blue", "Red"])] {
        let fleet = format!("name,capacity\nRed,10\nBlue,{capacity}\n");
        let instance = read("name,x,y,demand\nDepot,0,0,0\nA,1,0,9\nB,0,1,9\n", json!({ "fleet": fleet.as_bytes() }));
        let by = |names: [&str; 2]| Plan::new(&lists("A|B"), &names.map(str::to_owned));
        let mut review = instance.review(&by(["Blue", "Red"]));
        review.name_like(&by(["Red", "Blue"]), &instance.outline());
        assert_eq!(review, instance.review(&by(names)));
    }
}
