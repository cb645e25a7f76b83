//! A picture of the open plan, with what is in focus on top.

use std::time::Duration;

use leptos::prelude::*;
use solver_core::pictures::{Focus, Scene, Size};

use crate::plan::lab::Lab;

/// The pictures of a large plan that is being solved are drawn in turns this far apart, so that no frame is long.
const TURN: Duration = Duration::from_millis(90);

pub type Draw = fn(&Scene, Size, Option<Focus>) -> String;

/// A whole picture, faded while something is in focus or selected, and that thing on top.
#[component]
pub fn Layers(
    lab: Lab,
    size: Signal<Size>,
    draw: Draw,
    #[prop(optional, into)] doublings: Signal<i32>,
    #[prop(optional)] turn: u32,
) -> impl IntoView {
    let scene = move || Scene { doublings: doublings.get(), ..lab.document.scene() };
    let lit = Memo::new(move |_| {
        [lab.selection.focus.get(), lab.selection.selected()].into_iter().find(|it| *it != Focus::default())
    });
    let is_faded = Memo::new(move |_| lit.read().is_some() && lab.selection.dragged.read().is_none());
    let spotlight = move || lit.get().map(|focus| draw(&scene(), size.get(), Some(focus))).unwrap_or_default();
    let whole = RwSignal::new(String::new());
    Effect::new(move |timer: Option<Option<TimeoutHandle>>| {
        timer.flatten().iter().for_each(TimeoutHandle::clear);
        let (scene, size) = (scene(), size.get());
        let (is_fleeting, paint) = (scene.is_fleeting, move || _ = whole.try_set(draw(&scene, size, None)));
        if is_fleeting {
            return set_timeout_with_handle(paint, (turn + 1) * TURN).ok();
        }
        paint();
        None
    });
    view! {
        <g class="whole" class:faded=is_faded inner_html=whole></g>
        <g class="spotlight" inner_html=spotlight></g>
    }
}
