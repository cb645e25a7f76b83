//! The day and the lines of a GTFS feed.

use leptos::prelude::*;
use solver_core::figures::counted;
use solver_core::{FeedPreview, Line};

use super::controls::{DETOUR, SPEED, TRANSFER, amount, choice, is_asked};
use crate::import::Import;

/// In the order of two bits: agencies, and then modes.
const CHANGES: [&str; 4] = ["Agency and mode", "The mode", "The agency", "Nothing"];

pub fn choices(import: Import) -> impl IntoView {
    let day =
        move |of: fn(&FeedPreview) -> &String| move || import.preview.read().feed.as_ref().map(|feed| of(feed).clone());
    let lines =
        Memo::new(move |_| import.preview.read().feed.as_ref().map(|feed| feed.lines.clone()).unwrap_or_default());
    let pick_day = move |event| {
        if let Some(day) = Some(event_target_value(&event)).filter(|day| !day.is_empty()) {
            import.choose(|options| options.date = Some(day));
        }
    };
    let line = move |Line { id, name, description, trips, .. }: Line| {
        let toggle = {
            let id = id.clone();
            move |event| {
                import.choose(|options| {
                    options.lines.retain(|line| *line != id);
                    options.lines.extend(event_target_checked(&event).then(|| id.clone()));
                });
            }
        };
        view! {
            <label title=description>
                <input type="checkbox" prop:checked=move || import.draft.read().reading.lines.contains(&id) on:change=toggle />
                {name}" "<small>"("{counted(trips, "trip", "trips")}")"</small>
            </label>
        }
    };
    let is_all = move || import.draft.read().reading.lines.is_empty();
    let date = Memo::new(move |_| import.draft.read().reading.date.clone().unwrap_or_default());
    let changes = move || {
        let reading = &import.draft.read().reading;
        let picked = usize::from(reading.mix_agencies) + 2 * usize::from(reading.mix_modes);
        (CHANGES.map(str::to_owned).into(), picked)
    };
    let pick_changes = move |at: usize| {
        import.choose(|options| (options.mix_agencies, options.mix_modes) = (at & 1 > 0, at & 2 > 0));
    };
    view! {
        <div class="fields">
            <label class:asked=move || is_asked(import, "date")>
                <span>"Day"</span>
                <input type="date" min=day(|feed| &feed.first_day) max=day(|feed| &feed.last_day) prop:value=date on:change=pick_day />
            </label>
            {super::blocks::fields(import)}
            {super::streets::field(import)}
            {amount(import, "Speed between places (km/h)", "30", SPEED)}
            {amount(import, "Detour factor", "1.3", DETOUR)}
            {amount(import, "Or a fixed time (min)", "none", TRANSFER)}
            {choice(import, ("A driver keeps to", "mix_modes"), changes, pick_changes)}
        </div>
        <fieldset class="lines">
            <legend>"Lines"</legend>
            <label>
                <input type="checkbox" prop:checked=is_all on:change=move |_| import.choose(|options| options.lines.clear()) />
                "All lines "<small>"("{move || counted(lines.read().iter().fold(0, |sum: usize, line| sum.saturating_add(line.trips)), "trip", "trips")}")"</small>
            </label>
            {move || lines.get().into_iter().take(2_000).map(line).collect_view()}
        </fieldset>
    }
}
