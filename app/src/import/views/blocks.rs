//! The garage, the buses and the relief points.

use leptos::prelude::*;
use solver_core::figures::counted;
use solver_core::runs::{Place, WorkRules};
use solver_core::{ANY_GARAGE, ReadOptions};

use super::controls::{Amount, amount, choice, is_asked, text};
use crate::import::Import;
use crate::plan::lab::Lab;
use crate::plan::rule_fields::WORK_RULE_SETS;

const AIMS: [&str; 3] = ["Duties, from the file’s blocks", "Duties, from new blocks", "An estimate of the drivers"];
const LAYOVER: Amount =
    Amount { option: "layover", get: |options| options.layover, set: |options, value| options.layover = value };
const LONGEST_STAND: Amount = Amount {
    option: "longest_stand",
    get: |options| options.longest_stand,
    set: |options, value| options.longest_stand = value,
};

fn aim_at(options: &mut ReadOptions, aim: usize) {
    options.use_garage(aim < 2);
    options.reblock = aim == 1;
}

/// It is on show for a feed from a country that has no rules of its own here.
fn work_rules(import: Import) -> AnyView {
    let picked = Memo::new(move |_| {
        let draft = import.draft.read();
        let rules = draft.reading.work_rules.as_ref()?;
        WORK_RULE_SETS.iter().position(|set| set.0.and_then(WorkRules::named).as_ref() == Some(rules))
    });
    let sets = move || {
        let names = WORK_RULE_SETS.iter().filter(|set| set.0.is_some()).map(|set| set.1);
        (["Choose…"].into_iter().chain(names).map(str::to_owned).collect(), picked.get().map_or(0, |at| at + 1))
    };
    let pick = move |at: usize| {
        import.choose(|options| {
            options.work_rules = at.checked_sub(1).and_then(|at| WorkRules::named(WORK_RULE_SETS[at].0?))
        });
    };
    let is_wanted = Memo::new(move |_| picked.get().is_some() || is_asked(import, "rules"));
    (move || is_wanted.get().then(|| choice(import, ("Work rules start from", "rules"), sets, pick))).into_any()
}

pub fn fields(import: Import) -> AnyView {
    let has_garage = Memo::new(move |_| import.draft.read().reading.garage.is_some());
    let aims = move || {
        (
            AIMS.map(str::to_owned).into(),
            if has_garage.get() { usize::from(import.draft.read().reading.reblock) } else { 2 },
        )
    };
    let details = move || {
        let garage = move || import.draft.read().reading.garage.clone().filter(|garage| garage != ANY_GARAGE);
        has_garage.get().then(|| {
            [
                text(
                    import,
                    ("Garage (a stop, or lat, lon)", "garage"),
                    "the busiest terminus",
                    garage,
                    |options, garage| {
                        options.garage = garage.or(Some(ANY_GARAGE.to_owned()));
                    },
                ),
                amount(import, "Least layover in new blocks (min)", "3", LAYOVER),
                amount(import, "Back to the garage after (min)", "60", LONGEST_STAND),
                work_rules(import),
            ]
        })
    };
    (choice(import, ("Plan", "reblock"), aims, move |aim| import.choose(|options| aim_at(options, aim))), details)
        .into_any()
}

/// The places are those of the open instance, which is the draft once that has no fault.
pub fn reliefs(lab: Lab, import: Import) -> AnyView {
    let places = Memo::new(move |_| {
        let is_open = lab.document.source.read().as_ref().is_some_and(|open| open.is_same_work(&import.draft.read()));
        let outline = lab.document.outline.read();
        let buses = outline.blocks.as_ref().filter(|_| is_open && import.draft.read().reading.garage.is_some())?;
        let mut places: Vec<Place> =
            buses.places.iter().enumerate().filter(|it| Some(it.0) != buses.garage).map(|it| it.1.clone()).collect();
        // In an order that a tick does not change.
        places.sort_by(|a, b| (b.calls, &a.id).cmp(&(a.calls, &b.id)));
        Some(places)
    });
    let place = move |Place { id, name, calls, is_relief_point, .. }: Place| {
        let is_ticked = {
            let id = id.clone();
            move || import.draft.read().reading.reliefs.as_ref().map_or(is_relief_point, |own| own.contains(&id))
        };
        let toggle = move |event| {
            let suggested = places.get().into_iter().flatten().filter(|it| it.is_relief_point).map(|it| it.id);
            import.choose(|options| {
                let chosen = options.reliefs.get_or_insert_with(|| suggested.collect());
                chosen.retain(|other| *other != id);
                chosen.extend(event_target_checked(&event).then(|| id.clone()));
                options.reliefs_may_be_idle = true;
            });
        };
        view! { <label><input type="checkbox" prop:checked=is_ticked on:change=toggle />{name}" "<small>"("{counted(calls, "call", "calls")}")"</small></label> }
    };
    let suggest = move || {
        let is_own = import.draft.read().reading.reliefs.is_some();
        is_own.then(|| view! { " "<button class="link" on:click=move |_| import.choose(|options| options.reliefs = None)>"Back to the suggestion"</button> })
    };
    view! {
        <fieldset class="lines places" hidden=move || places.read().is_none() && !is_asked(import, "reliefs")>
            <legend>"Relief points, beside the garage"{suggest}</legend>
            {move || places.get().into_iter().flatten().map(place).collect_view()}
        </fieldset>
    }
    .into_any()
}
