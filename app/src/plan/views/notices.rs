//! The reasons why there is no plan, and what was left out for the sake of one.

use leptos::prelude::*;
use solver_core::figures::counted;
use solver_core::{DayUnderWay, Kind, NoteKind, Obstacle, Outline};

use crate::plan::changes::differences_in_words;
use crate::plan::lab::{Lab, Phase};
use crate::widgets::feedback::{notice, offer};

/// The hours that are offered where a file gives none. Settings take any other.
const WORKING_DAYS: [u32; 3] = [8, 10, 12];
const REFIT: &str = "Keep the last plan";

pub fn notes_of(outline: &Outline, kind: NoteKind) -> Vec<String> {
    outline.notes.of_kind(kind).map(str::to_owned).collect()
}

pub fn warnings(lab: Lab) -> Option<AnyView> {
    let lines = Some(notes_of(&lab.document.outline.read(), NoteKind::Warning)).filter(|lines| !lines.is_empty())?;
    Some(notice("notice question", "Is this as you meant it?".to_owned(), None, lines))
}

/// The file whose plan can be taken over until this one has its own, and how this one differs.
fn earlier_file(lab: Lab) -> Option<(String, Vec<String>)> {
    let (inherited, is_idle) = (lab.document.inherited.read(), lab.document.phase.get() == Phase::Idle);
    let inherited = inherited.as_ref().filter(|it| it.differences.is_much_alike && is_idle)?;
    Some((inherited.source.name.clone(), differences_in_words(&inherited.differences)))
}

pub fn differences(lab: Lab) -> Option<AnyView> {
    let (name, lines) = earlier_file(lab).filter(|(_, lines)| !lines.is_empty())?;
    Some(notice("notice question", format!("Compared with {name}"), None, lines))
}

pub fn refit_button(lab: Lab, pressed: impl Fn() + Send + 'static) -> Option<AnyView> {
    let title = format!("Changes the plan of {} as little as the new rows allow", earlier_file(lab)?.0);
    let press = move |_| {
        lab.refit();
        pressed();
    };
    Some(view! { <button title=title on:click=press>{REFIT}</button> }.into_any())
}

fn messages(obstacles: &[Obstacle]) -> Vec<String> {
    obstacles.iter().map(|obstacle| obstacle.message.clone()).collect()
}

/// What is settled, and which vehicles are lost.
fn state_of_the_day(DayUnderWay { routes, situation }: &DayUnderWay) -> Vec<String> {
    let broken =
        routes.iter().enumerate().filter(|(at, route)| route.has_broken_down || situation.broken_down.contains(at));
    let names =
        broken.map(|(_, route)| route.vehicle.clone().unwrap_or_default()).chain(situation.out_of_service.clone());
    let breakdowns = names.map(|name| {
        let name = if name.is_empty() { "A vehicle" } else { &name };
        format!("{name} has broken down. Its open orders are loaded anew at a depot, and its way home is only counted.")
    });
    let settled =
        "What was done by then stays as it was, and loaded goods stay on a vehicle that can go on.".to_owned();
    [settled].into_iter().chain(breakdowns).collect()
}

#[component]
pub fn Notices(lab: Lab, offers_last_plan: Signal<bool>) -> impl IntoView {
    let obstacles = Memo::new(move |_| {
        lab.document.report.read().as_ref().map(|report| report.obstacles.clone()).unwrap_or_default()
    });
    let items = move |count: usize| {
        let item = lab.nouns()[0].to_lowercase();
        counted(count, &item, &format!("{item}s"))
    };
    let has_given_up = Memo::new(move |_| {
        lab.document.phase.get() == Phase::Ended
            && lab.document.report.read().as_ref().is_some_and(|it| it.cost.is_none())
    });
    let no_plan = move || {
        let (obstacles, outline) = (obstacles.get(), lab.document.outline.get());
        let is_limited = outline.vehicles.is_some() || outline.fleet.iter().any(|vehicle| vehicle.count.is_some());
        let serve_most = offer("Serve as many stops as this fleet can", move || lab.serve_most(true));
        let serve_most = serve_most.filter(|_| is_limited && lab.kind() == Kind::Routing);
        let Some(first) = obstacles.first() else {
            let (title, why) = ("No plan was found in time", "The fleet may be too small for every stop.");
            return serve_most
                .filter(|_| has_given_up.get())
                .map(|it| notice("notice question", title.to_owned(), [it], vec![why.to_owned()]));
        };
        let others = (outline.stops.len().saturating_sub(1) + outline.trips.len()).saturating_sub(obstacles.len());
        let workers = if lab.kind() == Kind::Duties { "drivers" } else { "vehicles" };
        let can_grow =
            outline.vehicles.is_some_and(|limit| limit <= others) && outline.fleet.iter().all(|it| it.count.is_none());
        let offers = match first.id {
            Some(_) => [
                offer(format!("Plan the rest ({})", items(others)), move || lab.skip_impossible(true))
                    .filter(|_| others > 0),
                offer("Split large orders into several loads", move || lab.split_orders())
                    .filter(|_| outline.can_split_orders),
            ],
            None => [
                serve_most,
                offer(format!("Plan with enough {workers}"), move || lab.lift_fleet_limit()).filter(|_| can_grow),
            ],
        };
        Some(notice("notice", "There is no legal plan".to_owned(), offers.into_iter().flatten(), messages(&obstacles)))
    };
    let unserved = Memo::new(move |_| {
        let (review, outline) = (
            lab.document.review.get().filter(|_| lab.document.phase.get() != Phase::Solving)?,
            lab.document.outline.get(),
        );
        let stops = review.unserved.iter().filter_map(|&place| outline.stops.get(place));
        let names = stops.filter(|stop| outline.serves_most || stop.prize.is_some()).map(|stop| &stop.name[..]);
        Some((review.skipped.len(), names.collect::<Vec<_>>().join(", "), outline.serves_most)).filter(|it| it.0 > 0)
    });
    let not_served = move || {
        let (count, names, serves_most) = unserved.get()?;
        let title = format!(
            "This plan leaves out {}{}",
            items(count),
            if serves_most { "" } else { ", whose prizes are in its cost" }
        );
        let undo = offer("Require every stop", move || lab.serve_most(false)).filter(|_| serves_most);
        Some(notice("notice question", title, undo, vec![names]))
    };
    let left_out = move || {
        let lines = Some(messages(&lab.document.outline.read().left_out)).filter(|lines| !lines.is_empty())?;
        let title = format!("This plan leaves out {}; its cost and bound are for the rest", items(lines.len()));
        Some(notice("notice question", title, offer("Put back", move || lab.skip_impossible(false)), lines))
    };
    let broken_rules = Memo::new(move |_| {
        lab.document.report.read().as_ref().map(|report| report.broken_rules.clone()).unwrap_or_default()
    });
    let broken = move || {
        let lines = Some(broken_rules.get()).filter(|lines| !lines.is_empty())?;
        let title = format!("This plan breaks {}", counted(lines.len(), "rule", "rules"));
        let offers = [offer("Mend it", move || lab.repair()), offer("Plan anew", move || lab.improve())];
        Some(notice("notice", title, offers.into_iter().flatten(), lines))
    };
    let inherited = move || {
        let (name, mut lines) = earlier_file(lab).filter(|_| offers_last_plan.get())?;
        lines.push("Its plan, locks and edits can stay, with as few changes as the new rows need.".to_owned());
        Some(notice("notice question", format!("This is much like {name}"), offer(REFIT, move || lab.refit()), lines))
    };
    let question = Memo::new(move |_| {
        lab.document.review.read().as_ref().filter(|_| lab.document.phase.get() != Phase::Solving)?.question.clone()
    });
    let open_question = move || {
        let question = question.get()?;
        let hours = WORKING_DAYS.into_iter().filter(|_| question.option.is_some());
        let offers = hours.filter_map(|hours| offer(format!("At most {hours} h"), move || lab.limit_the_day(hours)));
        let line = format!("It cannot be used yet: {question}.");
        Some(notice("notice question", "This plan needs an answer".to_owned(), offers, vec![line]))
    };
    let day = Memo::new(move |_| {
        let source = lab.document.source.read();
        source.as_ref()?.edits.under_way.as_ref().map(|day| (day.situation.now, state_of_the_day(day)))
    });
    let under_way = move || {
        let (now, lines) = day.get()?;
        let title =
            format!("This day is under way, and is planned from {}", lab.document.outline.read().notation.moment(now));
        Some(notice("notice question", title, offer("Free the whole day", move || lab.free_whole_day()), lines))
    };
    (no_plan, under_way, open_question, broken, left_out, not_served, inherited)
}
