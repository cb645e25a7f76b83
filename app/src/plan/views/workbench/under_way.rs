//! Saying what time it is on a day that has begun, and which vehicles have broken down.

use std::collections::BTreeSet;

use leptos::prelude::*;
use solver_core::notation::DAY;
use solver_core::pictures::svg::style_of;

use crate::plan::lab::Lab;

/// A route as the dispatcher sees it at some time.
#[derive(Clone, PartialEq)]
struct Row {
    number: usize,
    vehicle: String,
    state: String,
    has_broken_down: bool,
}

fn rows(lab: Lab, now: Option<f64>) -> Vec<Row> {
    let (Some(review), outline) = (lab.document.review.get(), lab.document.outline.get()) else { return Vec::new() };
    let row = |(at, route): (usize, &solver_core::Route)| {
        let stops = || route.calls().filter(|call| (1..outline.stops.len()).contains(&call.stop));
        let served = stops().filter(|call| Some(call.starts) <= now).count();
        Row {
            number: review.plan.number(at),
            vehicle: route.vehicle.map(|vehicle| outline.vehicle_label(vehicle)).unwrap_or_default(),
            state: now.map(|_| format!("{served} of {}", stops().count())).unwrap_or_default(),
            has_broken_down: route.has_broken_down,
        }
    };
    review.walked.routes.iter().enumerate().map(row).collect()
}

/// The minutes in a time field's `HH:MM`.
fn minutes(text: &str) -> Option<f64> {
    let (hours, minutes) = text.split_once(':')?;
    Some(60.0 * hours.parse::<f64>().ok()? + minutes.parse::<f64>().ok()?)
}

/// Where the plan runs past midnight, a choice among its days.
fn day_picker(lab: Lab, day: RwSignal<usize>) -> Option<AnyView> {
    let last_return =
        lab.document.review.read().iter().flat_map(|it| &it.walked.routes).map(|it| it.returns).fold(0.0, f64::max);
    let (days, outline) =
        (Some(1 + (last_return / DAY) as usize).filter(|&days| days > 1)?, lab.document.outline.get());
    let option = |at: usize| {
        let name = outline.notation.dates.get(at).cloned().unwrap_or_else(|| format!("Day {}", at + 1));
        view! { <option value=at selected=at == day.get_untracked()>{name}</option> }
    };
    let pick = move |event| day.set(event_target_value(&event).parse().unwrap_or_default());
    Some(view! { <label><span>"Day"</span><select on:change=pick>{(0..days).map(option).collect_view()}</select></label> }.into_any())
}

pub fn under_way(lab: Lab) -> AnyView {
    let (time, day) = (RwSignal::new(None::<f64>), RwSignal::new(0));
    let now = move || time.get().map(|minutes| minutes + DAY * day.get() as f64);
    // By their numbers, which routes keep while the solver changes their order.
    let broken = RwSignal::new(BTreeSet::<usize>::new());
    let rows = Memo::new(move |_| rows(lab, now()));
    // An earlier time would undo the stops that have been served since.
    let too_early = Memo::new(move |_| {
        let last = lab.document.source.read().as_ref()?.edits.under_way.as_ref()?.situation.now;
        let last = (now()? < last).then(|| lab.document.outline.read().notation.moment(last))?;
        Some(format!(
            "This day is already planned from {last}. To go back before that, use Undo or Free the whole day."
        ))
    });
    let submit = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        let ticked = broken.write().split_off(&0);
        let places =
            rows.read().iter().enumerate().filter(|(_, row)| ticked.contains(&row.number)).map(|it| it.0).collect();
        now().into_iter().zip([places]).for_each(|(now, places)| lab.plan_from(now, places));
    };
    let line = move |Row { number, vehicle, state, has_broken_down }: Row| {
        let toggle = move |event| {
            broken.update(|all| _ = if event_target_checked(&event) { all.insert(number) } else { all.remove(&number) })
        };
        view! {
            <tr>
                <th scope="row"><i class=format!("swatch {}", style_of(number))></i>{number}</th>
                <td class="first">{vehicle}</td>
                <td>{state}</td>
                <td><input type="checkbox" aria-label=format!("The vehicle of route {number} has broken down") disabled=has_broken_down
                    prop:checked=move || has_broken_down || broken.read().contains(&number) on:change=toggle /></td>
            </tr>
        }
    };
    view! {
        <form class="sheet" on:submit=submit>
            <p class="hint">"Stops that are served by this time stay as they are, and each vehicle goes on from where it is. Then add or remove orders under Edit the instance."</p>
            <div class="mover moment">
                {move || day_picker(lab, day)}
                <label><span>"The time now"</span><input type="time" required on:input=move |event| time.set(minutes(&event_target_value(&event))) /></label>
            </div>
            <table class="figures" hidden=move || rows.read().is_empty()>
                <thead><tr><th class="first">"Route"</th><th class="first">"Vehicle"</th><th>"Served"</th><th>"Broken down"</th></tr></thead>
                <tbody>{move || rows.get().into_iter().map(line).collect_view()}</tbody>
            </table>
            <p class="hint" role="status">{too_early}</p>
            <button disabled=move || rows.read().is_empty() || too_early.read().is_some()>"Plan the rest of the day"</button>
        </form>
    }
    .into_any()
}
