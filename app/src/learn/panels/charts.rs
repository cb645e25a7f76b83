//! The run by iteration, and the number of patterns by widths.

use solver_core::pictures::Size;
use solver_core::pictures::svg::COLOURS;

use super::marks;
use super::plane::Plane;
use crate::learn::figures::number;
use crate::learn::lesson_state::{Feature, LessonState, VERDICT};

fn by_iteration(state: &LessonState, (low, high): (f64, f64), size: Size) -> Plane {
    let (margin, last) = ((0.05 * (high - low)).max(0.01), state.study.frames.len().max(2) as f64);
    Plane {
        across: (1.0, last),
        up: (low - margin, high + margin),
        left: 24.0 + 7.0 * number(high.round()).len() as f64,
        size,
    }
}

pub fn keys(state: &LessonState) -> Vec<(&'static str, &'static str)> {
    let keys = [("master", "Restricted master"), ("bound", "Best bound")];
    keys[..if state.has(Feature::HiddenBound) { 1 } else { 2 }].into()
}

pub fn bounds(state: &LessonState, size: Size) -> String {
    let (frames, now) = (&state.study.frames, state.selection.step.iteration);
    let is_real = |&at: &usize| !frames[at].in_phase_one;
    let values = || (0..frames.len()).filter(is_real).map(|at| frames[at].value);
    // Artificial columns make the first values far higher than the rest.
    let plane =
        by_iteration(state, (0.0, values().fold(0.0, f64::max).min(4.0 * values().fold(f64::MAX, f64::min))), size);
    let mut svg = plane.axes("iteration", (1.0, 0.0), number);
    let proven = 0..if state.has(Feature::HiddenBound) { 0 } else { now + usize::from(state.has_reached(VERDICT)) };
    let best = proven.clone().filter_map(|at| Some((at as f64 + 1.0, state.best_bound(at)?.max(0.0))));
    let master = (0..=now).filter(is_real).map(|at| (at as f64 + 1.0, frames[at].value));
    svg.add(format_args!(r#"<path class="curve bound" d="{}"/>"#, plane.path(best)));
    svg.add(format_args!(r#"<path class="curve master" d="{}"/>"#, plane.path(master)));
    for at in (0..=now).filter(is_real) {
        let (pricing, x) = (frames[at].pricing.as_ref().filter(|_| proven.contains(&at)), at as f64 + 1.0);
        let entered = pricing.filter(|pricing| pricing.enters).and_then(|pricing| pricing.best.as_ref());
        let mark = entered.map(|column| marks::column(state, &column.path)).unwrap_or_default();
        let radius = if at == now { 5.0 } else { (size.0 / frames.len() as f64 / 3.0).clamp(1.0, 3.5) };
        let title = format!("Iteration {x}: value {}", number(frames[at].value));
        plane.dot(&mut svg, &format!(r#"class="point master" {mark}"#), (x, frames[at].value), (radius, &title));
        if let Some(bound) = pricing.and_then(|pricing| pricing.bound).filter(|&bound| bound >= 0.0) {
            let title = format!("Iteration {x}: bound {}", number(bound));
            plane.dot(&mut svg, &format!(r#"class="point bound" {mark}"#), (x, bound), (radius, &title));
        }
    }
    marks::picture(svg, size, "The restricted master’s value and the bound, by iteration")
}

pub fn prices(state: &LessonState, size: Size) -> String {
    let prices: Vec<&Vec<f64>> =
        state.study.frames.iter().filter_map(|frame| Some(&frame.pricing.as_ref()?.duals)).collect();
    let duals = state.study.frames.iter().flat_map(|frame| &frame.duals);
    let plane = by_iteration(state, duals.fold((0.0, 0.0), |(low, high), &dual| (dual.min(low), dual.max(high))), size);
    let mut svg = plane.axes("iteration", (1.0, 0.0), number);
    for (at, _) in
        state.study.frames.iter().enumerate().filter(|it| it.1.pricing.as_ref().is_some_and(|it| it.mispriced))
    {
        let (x, (low, high)) = (at as f64 + 1.0, plane.up);
        svg.add(format_args!(
            r#"<path class="fallback" d="{}"><title>Iteration {x}: mispricing</title></path>"#,
            plane.path([(x, low), (x, high)])
        ));
    }
    for item in 1..=state.items() {
        let line = plane.path(prices.iter().enumerate().map(|(at, prices)| (at as f64 + 1.0, prices[item])));
        svg.add(format_args!(
            r#"<g class="c{}" {}><path class="curve" d="{line}"/>"#,
            (item - 1) % COLOURS,
            marks::item(item)
        ));
        svg.add(format_args!("<title>{}</title></g>", solver_core::pictures::svg::escaped(&state.full_name(item))));
    }
    marks::picture(svg, size, "Each price, by iteration")
}

/// The upright axis counts powers of ten.
pub fn count(state: &LessonState, size: Size) -> String {
    let counts = &state.study.pattern_counts;
    let Some(most) = counts.iter().copied().reduce(f64::max) else { return marks::empty("Only rolls have patterns.") };
    // The axis must not give a hidden count away.
    let headroom = if state.has(Feature::HiddenTotal) { 3.0 } else { 0.0 };
    let (top, last) = (most.log10().ceil().max(1.0) + headroom, counts.len().max(2) as f64);
    let plane = Plane { across: (1.0, last), up: (0.0, top), left: 30.0 + 8.5 * top, size };
    let mut svg = plane.axes("number of different widths", (1.0, 1.0), |power| number(10_f64.powf(power)));
    let shown = if state.has(Feature::HiddenTotal) { counts.len() / 4 } else { counts.len() };
    let points = || counts[..shown].iter().enumerate().map(|(at, count)| (at as f64 + 1.0, count.log10()));
    svg.add(format_args!(r#"<path class="curve bound" d="{}"/>"#, plane.path(points())));
    for (point, &count) in points().zip(counts) {
        plane.dot(&mut svg, r#"class="point bound""#, point, (3.5, &format!("{} widths: {}", point.0, number(count))));
    }
    marks::picture(svg, size, "The number of full patterns, by number of widths")
}
