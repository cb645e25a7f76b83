//! A result in words.

use solver_core::runs::Figures;
use solver_core::{Instance, Kind, Note, NoteKind, Report, Status};

use crate::names::name_of;
use crate::schedule;

/// At most two decimals.
pub fn figure(value: f64) -> String {
    ((value * 100.0).round() / 100.0).to_string()
}

fn or_dash(value: Option<f64>) -> String {
    value.map_or_else(|| "-".to_owned(), figure)
}

fn gap(report: &Report) -> String {
    report.gap().map_or_else(|| "-".to_owned(), |gap| format!("{:.2}%", 100.0 * gap))
}

pub fn one_line(report: &Report) -> String {
    let (cost, bound) = (or_dash(report.cost), or_dash(report.lower_bound));
    format!("cost {cost}  bound {bound}  gap {}  iteration {}", gap(report), report.iterations)
}

pub fn full(instance: &Instance, report: &Report) -> String {
    let mut lines = vec![format!("Status       {}", name_of(report.status))];
    if report.status != Status::Infeasible {
        lines.extend([
            format!("Cost         {}", or_dash(report.cost)),
            format!("Lower bound  {}", or_dash(report.lower_bound)),
            format!("Gap          {}", gap(report)),
            format!("Root bound   {}", or_dash(report.root_bound)),
            format!("Time         {:.2} s, {} iterations, {} nodes", report.seconds, report.iterations, report.nodes),
        ]);
    }
    let checked = instance.check(report.whole_plan()).ok();
    if let Some(figures) = checked.as_ref().and_then(|plan| Figures::of(&instance.outline(), plan)) {
        let (types, [platform, paid]) =
            (figures.types_in_words(), [figures.platform_hours, figures.paid_hours].map(figure));
        lines.extend([
            format!("Buses        {}", figures.buses),
            format!(
                "Duties       {}{}{types}, in {} pieces",
                report.plan.len(),
                if types.is_empty() { "" } else { ": " },
                figures.pieces
            ),
            format!(
                "Hours        {platform} on the platform, {paid} paid: a ratio of {:.3}",
                figures.pay_to_platform()
            ),
        ]);
    }
    if checked.as_ref().is_some_and(|plan| plan.routes.iter().any(|route| !route.charges.is_empty())) {
        let parts = instance.review_without_tracks(&report.whole_plan()).parts;
        lines.extend(parts.iter().map(|(title, cost)| format!("Cost part    {title}: {}", figure(*cost))));
    }
    let longest_day = checked.and_then(|plan| plan.longest_day());
    lines.extend(
        longest_day.filter(|_| instance.outline().notation.minutes).map(|it| format!("Longest day  {} min", it.ceil())),
    );
    if let Some((before, cost)) = report.start_cost.zip(report.cost) {
        lines.push(format!("Saved        {} of the starting plan's {}", figure(before - cost), figure(before)));
    }
    let notes = [
        (
            !report.locked.is_empty(),
            "The status and the bounds hold only with the locked routes or duties, which come first.",
        ),
        (report.shortfall > 0 && report.status == Status::Optimal, "No plan of this fleet serves more stops."),
        (
            report.shortfall > 0 && report.status != Status::Optimal,
            "No plan was found that serves more stops. The bounds hold for plans that serve at least as many.",
        ),
        (report.repaired, "The generated columns gave no plan; this one comes from diving or repair."),
        (report.memory_limit_reached, "The proof was cut short by --memory-limit."),
        (report.numerical_trouble, "The proof was cut short by numerical trouble; the bound holds all the same."),
        (report.status == Status::Unknown, "No plan was found in time. Try a longer --time-limit."),
    ];
    lines.extend(notes.into_iter().filter(|&(holds, _)| holds).map(|(_, note)| note.to_owned()));
    lines.extend(report.obstacles.iter().map(|obstacle| obstacle.message.clone()));
    if report.obstacles.iter().any(|obstacle| obstacle.id.is_some()) {
        lines.push("To plan the rest, add --skip-impossible.".to_owned());
    }
    if report.cost.is_none() && instance.remarks.can_split_orders {
        lines.push("To serve an order that is too large in several loads, add --split-orders.".to_owned());
    }
    let is_fleet_limited =
        instance.outline().vehicles.is_some() || instance.outline().fleet.iter().any(|it| it.count.is_some());
    let may_lack_vehicles = report.cost.is_none() && report.obstacles.iter().all(|obstacle| obstacle.id.is_none());
    if report.problem == Kind::Routing && is_fleet_limited && may_lack_vehicles {
        lines.push("To plan as many stops as this fleet can serve, add --serve-most.".to_owned());
    }
    as_text(lines.into_iter().chain(remarks(instance)).chain(schedule::lines(instance, report)))
}

/// What was left out of an instance, and the notes on it.
pub fn remarks(instance: &Instance) -> impl Iterator<Item = String> {
    let left_out = instance.remarks.left_out.iter().map(|obstacle| format!("Left out     {}", obstacle.message));
    left_out.chain(instance.remarks.notes.iter().map(|Note { kind, text }| match kind {
        NoteKind::Warning => format!("Warning      {text}"),
        NoteKind::Remark => format!("Note         {text}"),
    }))
}

/// A name from a file must not steer the terminal.
pub fn as_text(lines: impl Iterator<Item = String>) -> String {
    lines.map(|line| line.replace(char::is_control, " ") + "\n").collect()
}
