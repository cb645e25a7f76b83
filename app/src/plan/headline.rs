//! A plan in the planner's terms.

use solver_core::figures::{amount, counted, number};
use solver_core::runs::{Activity, Blocks, Figures};
use solver_core::{Outline, Report, Review};

/// The id of its element, its title and its value.
pub type Figure = (&'static str, String, String);

fn is_cost_a_distance(outline: &Outline) -> bool {
    outline.vehicle_cost == 0.0
        && !outline.has_wages
        && outline.fleet.iter().all(|vehicle| vehicle.fixed_cost == 0.0 && vehicle.distance_cost == 1.0)
        && outline.stops.iter().all(|stop| stop.prize.is_none())
}

fn distance_title(outline: &Outline) -> String {
    match &outline.notation.distance_unit[..] {
        "" => "Distance".to_owned(),
        unit => format!("Distance ({unit})"),
    }
}

pub fn cost_title(outline: &Outline) -> String {
    match outline.is_timetable() {
        true => "Cost (min)".to_owned(),
        false if is_cost_a_distance(outline) => distance_title(outline),
        false => "Total cost".to_owned(),
    }
}

pub fn paths_title(outline: &Outline) -> &'static str {
    match outline.is_timetable() {
        true => "Duties",
        false if outline.notation.dates.is_empty() => "Vehicles",
        false => "Routes",
    }
}

/// What stands between the number of vehicles or duties and the cost.
pub fn figures(outline: &Outline, review: &Review) -> Vec<Figure> {
    let (routes, tenths) = (&review.walked.routes, |value: f64| number((10.0 * value).round() / 10.0));
    let mut all: Vec<Figure> = Vec::new();
    let mut add = |id: &'static str, title: &str, value: String| all.push((id, title.to_owned(), value));
    if let Some(cut) = Figures::of(outline, &review.walked) {
        add("buses", "Buses", number(cut.buses as f64));
        add("platform", "Platform (h)", tenths(cut.platform_hours));
        add("paid", "Paid (h)", tenths(cut.paid_hours));
        add("ratio", "Paid to platform", format!("{:.3}", cut.pay_to_platform()));
    } else if outline.is_timetable() {
        add("driving", "Driving (h)", tenths(review.walked.duties.iter().map(|duty| duty.driving).sum::<f64>() / 60.0));
        add("paid", "Paid (h)", tenths(review.walked.duties.iter().map(|duty| duty.paid).sum::<f64>() / 60.0));
    } else {
        if !is_cost_a_distance(outline) {
            add("distance", &distance_title(outline), tenths(routes.iter().map(|route| route.distance).sum()));
        }
        if outline.notation.minutes {
            add("hours", "Hours", tenths(routes.iter().map(|route| route.duration).sum::<f64>() / 60.0));
        }
        review.parts.iter().filter(|part| part.0 == "Hours").for_each(|part| add("pay", "Pay", number(part.1)));
    }
    if !review.skipped.is_empty() {
        add("unserved", "Left out", number(review.skipped.len() as f64));
    }
    all
}

/// What the bound proves. It is rounded up, and a share of the bound, since that stands for the best plan.
pub fn guarantee(report: &Report) -> Option<String> {
    let (cost, bound) = report.cost.zip(report.lower_bound)?;
    let scope = if report.locked.is_empty() { "" } else { " with these locks" };
    if cost <= bound {
        return Some(format!("No plan costs less{scope}"));
    }
    let percent = Some(100.0 * (cost - bound) / bound).filter(|percent| (0.0..1000.0).contains(percent))?;
    let steps = if percent < 0.1 { 100.0 } else { 10.0 };
    Some(format!("At most {}% above the best possible{scope}", number((steps * percent).ceil() / steps)))
}

fn blocks_in_brief(buses: &Blocks) -> String {
    let movements = buses.tasks.iter().flat_map(|task| &task.movements);
    let trips = movements.filter(|it| it.activity == Activity::Trip && !it.is_mid_trip[0]);
    let (trips, blocks) = (counted(trips.count(), "trip", "trips"), counted(buses.blocks.len(), "block", "blocks"));
    format!("{trips} in {blocks}, cut into {}", counted(buses.tasks.len(), "task", "tasks"))
}

/// What there is to plan, and with what.
pub fn contents(outline: &Outline) -> Vec<String> {
    let items = match &outline.blocks {
        Some(buses) => blocks_in_brief(buses),
        None if outline.is_timetable() => counted(outline.trips.len(), "trip", "trips"),
        None => counted(outline.stops.len().saturating_sub(1), "stop", "stops"),
    };
    let depots =
        (!outline.further_depots.is_empty()).then(|| counted(1 + outline.further_depots.len(), "depot", "depots"));
    let vehicles =
        outline.vehicles.filter(|_| !outline.fleet.is_empty()).map(|count| counted(count, "vehicle", "vehicles"));
    let up_to = if outline.fleet.iter().all(|vehicle| vehicle.capacity == outline.capacity) { "" } else { "up to " };
    let capacity =
        outline.capacity.map(|capacity| format!("capacity {up_to}{}", amount(capacity, &outline.notation.load_unit)));
    [Some(items), depots, vehicles, capacity].into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use solver_core::Plan;

    use super::*;

    #[test]
    fn the_guarantee_is_never_better_than_the_proof() {
        let instance =
            solver_core::Instance::read(b"name,x,y\nDepot,0,0\nA,0,55\n", &solver_core::ReadOptions::default())
                .unwrap();
        let mut report = Report::of_review(&instance.review(&Plan::new(&[vec!["A".to_owned()]], &[])), None);
        let mut said = |bound: Option<f64>| {
            report.lower_bound = bound;
            guarantee(&report).unwrap_or_default()
        };
        assert_eq!(said(Some(88.0)), "At most 25% above the best possible");
        assert_eq!(said(Some(109.999)), "At most 0.01% above the best possible");
        assert_eq!([said(Some(110.0)), said(Some(0.0)), said(None)], ["No plan costs less", "", ""]);
    }
}
