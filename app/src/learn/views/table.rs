//! The panel in which the student changes the instance.

use leptos::prelude::*;
use solver_core::teaching::Case;

use crate::learn::course::Course;
use crate::learn::edits::{add_order, cells_of, limit_of, set_cell, set_limit};
use crate::widgets::cell_table::{cell_table, commit};

pub fn table(course: Course) -> AnyView {
    let case = move || course.wanted.get().map(|wanted| wanted.0);
    let cells = Memo::new(move |_| case().as_ref().map(cells_of).unwrap_or_default());
    let limit = Memo::new(move |_| case().as_ref().map(limit_of).unwrap_or_default());
    let edit = move |change: &dyn Fn(&mut Case) -> Result<(), String>| {
        let Some(mut edited) = untrack(case) else { return Ok(()) };
        change(&mut edited)?;
        course.revise(|case, _| *case = edited);
        Ok(())
    };
    let change =
        Callback::new(move |(row, column, text): (_, _, String)| edit(&|case| set_cell(case, row, (column, &text))));
    let has_orders = matches!(untrack(case), Some(Case::Rolls(_)));
    let with_orders = move |change: &dyn Fn(&mut Case)| {
        course.revise(|case, recipe| {
            change(case);
            recipe.path.clear();
        });
    };
    let remove = Callback::new(move |row: usize| {
        with_orders(&|case| {
            if let Case::Rolls(stock) = case {
                stock.orders.remove(row);
            }
        });
    });
    view! {
        <div class="tabs">
            <label>{move || limit.get().0}<input prop:value=move || limit.get().1 on:change=move |event| commit(&event, |text| edit(&|case| set_limit(case, text))) /></label>
            {has_orders.then(|| view! { <button on:click=move |_| with_orders(&add_order)>"Add an order"</button> })}
        </div>
        <div class="frame drawing">{cell_table((cells, Signal::stored(0)), change, has_orders.then_some(remove))}</div>
    }
    .into_any()
}
