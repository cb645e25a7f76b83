//! Vehicles that work on some days of the week only.

use model::error::{Fault, listed, quoted};
use model::routing::Fleet;

use super::super::findings::Findings;
use super::super::weekdays::Weekdays;
use super::Vehicle;
use crate::ReadOptions;

/// `fleet` has a type for each of the `vehicles` on each of the `dates`, of which there are none if they are not known.
pub fn give_days_off(
    fleet: &mut Fleet,
    (vehicles, dates): (&[Vehicle], &[String]),
    options: &ReadOptions,
    findings: &mut Findings,
) {
    let is_part_time = |it: &&Vehicle| it.count != Some(0) && it.weekdays() != Weekdays::ALL;
    let Some(first) = vehicles.iter().find(is_part_time) else { return };
    if dates.is_empty() {
        let rule = format!("{} works only on {}", quoted(&first.name), first.weekdays());
        return match options.ignore_rest {
            true => findings.warn(format!("{rule}. The plan has no date, so every vehicle is used.")),
            false => {
                findings.ask(Fault::asking("date", format!("{rule}; say which date the plan is for, as 2031-03-23")))
            }
        };
    }
    let days = vehicles.iter().flat_map(|vehicle| dates.iter().map(move |date| (vehicle, date)));
    let mut off = Vec::new();
    for (own, _) in
        fleet.types.iter_mut().zip(days).filter(|(_, (it, date))| is_part_time(it) && !it.weekdays().has(date))
    {
        own.count = Some(0);
        off.push(own.name.clone());
    }
    if !off.is_empty() {
        findings.note(format!("Not working on that day of the week: {}.", listed(&off)));
    }
}
