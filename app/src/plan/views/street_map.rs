//! What lies beneath the stops: the streets of an extract, and OpenStreetMap's tiles for those who ask for them.

use std::time::Duration;

use leptos::prelude::*;
use solver_core::Positions;
use solver_core::pictures::Size;
use solver_core::pictures::map::{Camera, backdrop};
use solver_core::pictures::tiles::{Tile, in_view};
use solver_core::roads::CREDIT;

use crate::plan::lab::Lab;

const SERVER: &str = "https://tile.openstreetmap.org";
/// The server is not asked for what a zoom only passes through.
const SETTLING: Duration = Duration::from_millis(200);
/// A slight overlap hides the seams.
const OVERLAP: f64 = 1.002;

fn is_on_globe(lab: Lab) -> bool {
    lab.document.outline.read().notation.positions == Positions::Globe
}

pub fn beneath(lab: Lab, size: Signal<Size>, camera: RwSignal<Camera>) -> AnyView {
    let (tiles, shows_tiles) = (RwSignal::new(Vec::<Tile>::new()), lab.preferences.shows_street_map);
    Effect::new(move |timer: Option<Option<TimeoutHandle>>| {
        timer.flatten().iter().for_each(TimeoutHandle::clear);
        if !shows_tiles.get() {
            tiles.set(Vec::new());
            return None;
        }
        let wanted = in_view(&lab.document.outline.read(), size.get(), camera.get());
        set_timeout_with_handle(move || _ = tiles.try_set(wanted), SETTLING).ok()
    });
    let image = |Tile { name, square: [x, y, side] }: Tile| {
        view! { <image href=format!("{SERVER}/{name}.png") x=x y=y width=OVERLAP * side height=OVERLAP * side></image> }
    };
    view! {
        <g class="backdrop" inner_html=move || backdrop(&lab.document.outline.read(), size.get())></g>
        <g class="tiles"><For each=move || tiles.get() key=|tile| (tile.name.clone(), tile.square.map(f64::to_bits)) children=image /></g>
    }
    .into_any()
}

pub fn controls(lab: Lab) -> AnyView {
    let shows_tiles = lab.preferences.shows_street_map;
    let is_credited = move || shows_tiles.get() || lab.document.outline.read().backdrop.is_some();
    view! {
        <div class="street-map" hidden=move || !is_on_globe(lab)>
            <button aria-pressed=move || shows_tiles.get().to_string() aria-describedby="tiles-warning" on:click=move |_| lab.preferences.toggle_street_map()>"Street map"</button>
            <small id="tiles-warning" hidden=shows_tiles>"Tells openstreetmap.org which area you see"</small>
            <a hidden=move || !is_credited() href="https://www.openstreetmap.org/copyright" target="_blank" rel="noreferrer">{CREDIT}</a>
        </div>
    }
    .into_any()
}
