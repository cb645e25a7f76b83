//! A small map of a table's stops, on which the depot can be placed.

use leptos::prelude::*;
use solver_core::figures::number;
use solver_core::pictures::projection::{Point, Projection};
use solver_core::pictures::round_step;
use solver_core::{Positions, TablePreview};
use web_sys::MouseEvent;

use super::controls::is_asked;
use crate::import::Import;
use crate::widgets::events::place_of;
use crate::widgets::layers::measured;
use solver_core::is_position;

/// Wide, since a depot often lies beyond its customers.
const MARGIN: f64 = 36.0;
/// The least pixels of the scale's bar.
const BAR: f64 = 30.0;

pub fn map(import: Import, table: Memo<Option<TablePreview>>) -> AnyView {
    let (frame, size) = measured();
    let content = Memo::new(move |_| {
        let table = table.read();
        let understood = &table.as_ref()?.understood;
        let stops: Vec<Point> = understood.rows.iter().filter(|row| !row.is_depot).filter_map(|row| row.spot).collect();
        (!stops.is_empty()).then_some((stops, understood.depot, understood.positions == Positions::Globe))
    });
    let projection = move || {
        let (stops, depot, is_globe) = content.get()?;
        Some(Projection::around(&depot.into_iter().chain(stops).collect::<Vec<_>>(), is_globe, size.get(), MARGIN))
    };
    let dots = move |of_depot: bool| {
        let ((stops, depot, _), projection) = (content.get()?, projection()?);
        let spots = if of_depot { Vec::from_iter(depot) } else { stops };
        Some(
            spots
                .into_iter()
                .map(|spot| projection.place(spot))
                .map(|(x, y)| format!("M{x:.1} {y:.1}h0"))
                .collect::<String>(),
        )
    };
    let takes_click = Memo::new(move |_| {
        is_asked(import, "depot") || import.draft.read().reading.depot.as_deref().is_some_and(is_position)
    });
    let click = move |event: MouseEvent| {
        let (Some(frame), Some(projection), true) = (frame.get(), projection(), takes_click.get()) else { return };
        let (corner, (left, top)) = (frame.get_bounding_client_rect(), place_of(&event));
        let (x, y) = projection.locate((left - corner.x(), top - corner.y()), 0.5);
        let is_globe = content.read().as_ref().is_some_and(|content| content.2);
        import.choose(|options| options.depot = Some(if is_globe { format!("{y}, {x}") } else { format!("{x}, {y}") }));
    };
    let scale = move || {
        let pixels = projection().map(|it| it.scale).filter(|pixels| (1e-9..1e9).contains(pixels))?;
        let (length, unit) = (round_step(BAR / pixels), if content.read().as_ref()?.2 { " km" } else { "" });
        (length >= 0.01).then(|| {
            view! {
                <g class="scale">
                    <path d=format!("M10 12v4h{:.1}v-4", length * pixels)></path>
                    <text class="tick" x=16.0 + length * pixels y="14">{format!("{}{unit}", number(length))}</text>
                </g>
            }
        })
    };
    view! {
        <figure class="sketch" class:asked=move || is_asked(import, "depot") hidden=move || content.read().is_none()>
            <div class="frame" node_ref=frame>
                <svg class="map" class:placing=takes_click role="img" aria-label="Where the stops lie" on:click=click>
                    <path class="stop" d=move || dots(false)></path>
                    <path class="depot" d=move || dots(true)></path>
                    {scale}
                </svg>
            </div>
            <figcaption class="hint">
                {move || match (takes_click.get(), is_asked(import, "depot")) {
                    (_, true) => "Click where the depot is.",
                    (true, _) => "The square is the depot. Click to move it.",
                    _ => "The square is the depot.",
                }}
            </figcaption>
        </figure>
    }
    .into_any()
}
