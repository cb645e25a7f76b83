//! Changing a plan without a pointer, and locking what is settled.

use leptos::prelude::*;
use solver_core::Kind;
use solver_core::figures::number;
use solver_core::pictures::Focus;
use solver_core::pictures::svg::style_of;

use crate::plan::lab::Lab;
use crate::widgets::fields::action;
use crate::widgets::files::file_button;

const MOST_LISTED: usize = 30;

#[derive(Clone, PartialEq)]
struct Row {
    number: usize,
    vehicle: Option<usize>,
    duty_type: Option<String>,
    items: usize,
    cost: f64,
    faults: String,
    is_locked: bool,
}

fn rows(lab: Lab) -> Vec<Row> {
    let Some(review) = lab.document.review.get() else { return Vec::new() };
    let row = |(at, ids): (usize, &Vec<String>)| Row {
        number: review.plan.number(at),
        vehicle: review.walked.routes.get(at).and_then(|route| route.vehicle),
        duty_type: review
            .walked
            .duties
            .get(at)
            .and_then(|duty| duty.duty_type)
            .map(|_| review.plan.vehicle(at).to_owned()),
        items: match review.walked.duties.get(at).filter(|duty| !duty.pieces.is_empty()) {
            Some(duty) => duty.pieces.len(),
            None => review.walked.routes.get(at).map_or(ids.len(), |route| ids.len() - route.reloads.len()),
        },
        cost: review.costs[at],
        faults: review.faults[at].join("; "),
        is_locked: lab.document.is_locked(ids),
    };
    review.plan.lists.iter().enumerate().map(row).collect()
}

fn mover(lab: Lab, count: Memo<usize>) -> AnyView {
    let [item, noun] = lab.nouns();
    let items = move || {
        let places = 0..lab.document.outline.read().stops.len() + lab.document.outline.read().trips.len();
        let (labels, first) = lab.document.outline.with(|it| (it.labels(), usize::from(!it.is_timetable())));
        let option = |place: usize| {
            let label = labels.get(place).filter(|_| place >= first)?.clone();
            Some(view! { <option value=place>{label}</option> })
        };
        places.filter_map(option).collect_view()
    };
    let (picked, target) = (lab.selection.picked, RwSignal::new(0));
    let home = move || {
        let home = lab.document.scene().path_of(Focus { item: Some(picked.get()?), path: None });
        Some(home.map_or(format!("It is on no {}.", noun.to_lowercase()), |home| {
            format!("It is on {} {}.", noun.to_lowercase(), lab.document.number(home))
        }))
    };
    let numbers = Memo::new(move |_| (0..count.get()).map(|at| lab.document.number(at)).collect::<Vec<_>>());
    let targets = move || {
        let name = |at: usize| {
            numbers.read().get(at).map_or_else(|| format!("A new {}", noun.to_lowercase()), |it| format!("{noun} {it}"))
        };
        (0..=count.get()).map(|at| view! { <option value=at prop:selected=move || target.get().min(count.get()) == at>{name(at)}</option> }).collect_view()
    };
    let is_picked = Signal::derive(move || picked.read().is_some() && lab.document.review.read().is_some());
    let with_picked = move |label, act: Callback<usize>| {
        action(label, is_picked, Callback::new(move |()| picked.get().into_iter().for_each(|item| act.run(item))))
    };
    let shifts = [("Earlier", false), ("Later", true)]
        .map(|(label, later)| with_picked(label, Callback::new(move |item| lab.shift_item(item, later))));
    let has_optional_stops =
        move || lab.document.outline.with(|it| it.serves_most || it.stops.iter().any(|stop| stop.prize.is_some()));
    let leave_out =
        move || has_optional_stops().then(|| with_picked("Leave out", Callback::new(move |item| lab.leave_out(item))));
    let reload = move || {
        let toggle = Callback::new(move |item| lab.toggle_reload(item));
        lab.document.outline.read().has_reloads.then(|| with_picked("Reload before it, or not", toggle))
    };
    let (has_blocks, has_rules) =
        lab.document.outline.with_untracked(|it| (it.blocks.is_some(), it.work_rules.is_some()));
    let cut =
        has_blocks.then(|| with_picked("Cut its piece before it", Callback::new(move |task| lab.relieve_before(task))));
    let lock = has_rules
        .then(|| with_picked("Lock its piece, or not", Callback::new(move |task| lab.toggle_piece_lock(task))));
    let dragged = if has_blocks { "piece".to_owned() } else { item.to_lowercase() };
    view! {
        <p class="hint">{format!("Drag a {dragged} onto another {}, or pick it here. ", noun.to_lowercase())}{home}</p>
        <div class="mover">
            <label><span>{item}</span>
                <select prop:value=move || picked.get().map(|item| item.to_string()).unwrap_or_default() on:change=move |event| picked.set(event_target_value(&event).parse().ok())>
                    <option value="">"Pick one…"</option>{items}
                </select>
            </label>
            <label><span>"Move to"</span><select on:change=move |event| target.set(event_target_value(&event).parse().unwrap_or(0))>{targets}</select></label>
            {with_picked("Move", Callback::new(move |item| lab.move_item(item, target.get().min(count.get()))))}
        </div>
        <div class="group">
            {(lab.kind() == Kind::Routing).then_some(shifts)}
            {reload}
            {cut}
            {lock}
            {leave_out}
            {action("Unlock all", Signal::derive(move || lab.document.locked.read().count() > 0), Callback::new(move |()| lab.lock(None, false)))}
        </div>
    }
    .into_any()
}

fn vehicle_picker(lab: Lab, (route, vehicle): (usize, usize), row: &Row) -> AnyView {
    // A fleet of hundreds in every row would make each redraw slow, so the list is made when it is wanted.
    let (outline, is_wanted) = (lab.document.outline.get_untracked(), RwSignal::new(false));
    let options = move || {
        let shown = (0..outline.fleet.len())
            .filter(|&at| at == vehicle || outline.fleet.len() <= MOST_LISTED || is_wanted.get());
        shown.map(|at| view! { <option value=outline.fleet[at].name.clone() selected=at == vehicle>{outline.vehicle_label(at)}</option> }).collect_view()
    };
    view! {
        <td class="first">
            <select aria-label=format!("Vehicle of route {}", row.number) disabled=row.is_locked on:focus=move |_| is_wanted.set(true)
                on:change=move |event| lab.change_vehicle(route, event_target_value(&event))>{options}</select>
        </td>
    }
    .into_any()
}

pub fn plan(lab: Lab) -> AnyView {
    let (rows, [item, noun]) = (Memo::new(move |_| rows(lab)), lab.nouns());
    let count = Memo::new(move |_| rows.read().len());
    let kind_title = move || {
        lab.document
            .outline
            .with(|it| it.work_rules.as_ref().map(|_| "Type").or((!it.fleet.is_empty()).then_some("Vehicle")))
    };
    let line = move |(at, row): (usize, Row)| {
        let is_broken = !row.faults.is_empty();
        view! {
            <tbody data-path=at class:fault=is_broken>
                <tr>
                    <th scope="row"><i class=format!("swatch {}", style_of(row.number))></i>{row.number}</th>
                    {row.vehicle.map(|vehicle| vehicle_picker(lab, (at, vehicle), &row))}
                    {row.duty_type.map(|name| view! { <td class="first">{name}</td> })}
                    <td>{row.items}</td>
                    <td>{number(row.cost)}</td>
                    <td><input type="checkbox" aria-label=format!("Lock {} {}", noun.to_lowercase(), row.number) prop:checked=row.is_locked
                        disabled=is_broken && !row.is_locked on:change=move |event| lab.lock(Some(at), event_target_checked(&event)) /></td>
                </tr>
                <tr hidden=!is_broken><td colspan="5" class="why">"Not legal: "{row.faults}</td></tr>
            </tbody>
        }
    };
    view! {
        <div class="sheet">
            {mover(lab, count)}
            <table class="figures" id="paths-table" hidden=move || count.get() == 0>
                <thead><tr><th class="first">{noun}</th>{move || kind_title().map(|title| view! { <th class="first">{title}</th> })}<th>{if item == "Task" { "Piece" } else { item }}"s"</th><th>"Cost"</th><th>"Locked"</th></tr></thead>
                {move || lab.document.outline.with(|_| rows.get()).into_iter().enumerate().map(line).collect_view()}
            </table>
        </div>
        <div class="foot">
            {file_button(lab.feedback, "Load a plan…", move |name, bytes| lab.load_plan(name, bytes))}
            <span class="hint">"A table, .sol or JSON file"</span>
        </div>
    }
    .into_any()
}
