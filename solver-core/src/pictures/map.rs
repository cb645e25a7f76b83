//! The map of stops and routes.

use crate::{Outline, Positions, StopOutline};

use super::axis::round_step;
use super::projection::Projection;
use super::svg::Svg;
use super::{Focus, Scene, Size};
use crate::figures::number;

pub const MARGIN: f64 = 22.0;
/// With more stops than this, their names would hide the routes.
const MOST_NAMED: usize = 40;
const MOST_ZOOM: f64 = 200.0;

/// Zoom and pan, as a transform of the fitted picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub zoom: f64,
    shift: (f64, f64),
}

impl Camera {
    pub const FITTED: Self = Self { zoom: 1.0, shift: (0.0, 0.0) };

    /// Zooms so that the point `around` stays where it is.
    pub fn zoomed(self, factor: f64, around: (f64, f64)) -> Self {
        let zoom = (self.zoom * factor).clamp(0.5, MOST_ZOOM);
        let follow = |shift: f64, around: f64| around - (around - shift) * zoom / self.zoom;
        Self { zoom, shift: (follow(self.shift.0, around.0), follow(self.shift.1, around.1)) }
    }

    pub fn panned(self, by: (f64, f64)) -> Self {
        Self { shift: (self.shift.0 + by.0, self.shift.1 + by.1), ..self }
    }

    /// The point of the fitted picture that is shown at `point`.
    pub fn fitted(self, point: (f64, f64)) -> (f64, f64) {
        ((point.0 - self.shift.0) / self.zoom, (point.1 - self.shift.1) / self.zoom)
    }

    pub fn transform(self) -> String {
        format!("translate({:.2} {:.2}) scale({:.4})", self.shift.0, self.shift.1, self.zoom)
    }
}

/// Each stop's name, with the class that puts it on a free side of its dot; `None` where neither is free.
fn place_names(outline: &Outline, points: &[(f64, f64)], width: f64) -> Vec<Option<(String, &'static str)>> {
    let (letter, line) = (6.5, 10.0);
    let mut taken: Vec<_> = points.iter().map(|&(x, y)| (x - 3.0, x + 3.0, y)).collect();
    let place = |(stop, &(x, y)): (&StopOutline, &(f64, f64))| {
        let name: String = stop.name.chars().take(24).collect();
        let length = 8.0 + letter * name.chars().count() as f64;
        let sides = [("place", x + 4.0, x + length), ("place end", x - length, x - 4.0)];
        let (class, left, right) = sides.into_iter().find(|&(_, left, right)| {
            let overlaps = |&(from, to, at): &(f64, f64, f64)| from < right && left < to && (at - y).abs() < line;
            left > 0.0 && right < width && !taken.iter().any(overlaps)
        })?;
        taken.push((left, right, y));
        Some((name, class))
    };
    outline.stops.iter().zip(points).map(place).collect()
}

/// What stays in the corner: a scale bar for the globe, and a warning for made-up positions.
pub fn legend(outline: &Outline, size: Size, camera: Camera) -> String {
    let (mut svg, foot) = (Svg::default(), size.1 - 12.0);
    let pixels = Projection::fit(outline, size, MARGIN).scale * camera.zoom;
    match outline.notation.positions {
        Positions::Globe if (1e-3..1e5).contains(&pixels) => {
            let length = round_step(48.0 / pixels);
            svg.add(format_args!(r#"<path d="M12 {:.0}v4h{:.1}v-4"/>"#, foot - 2.0, length * pixels));
            let label =
                if length < 1.0 { format!("{} m", number(1000.0 * length)) } else { format!("{} km", number(length)) };
            svg.text("tick", (18.0, foot - 7.0), &label);
        }
        Positions::Sketch => svg.text("tick", (12.0, foot), "A sketch from the distances: the file has no positions."),
        _ => {}
    }
    svg.0
}

pub fn draw(scene: &Scene, size: Size, focus: Option<Focus>) -> String {
    let (mut svg, points) =
        (Svg::default(), Projection::fit(&scene.outline, size, MARGIN).places(&scene.outline.stops));
    let Some(&depot) = points.first() else { return String::new() };
    let is_dense = points.len() > 300;
    let trace = |svg: &mut Svg, class: &str, points: &[(f64, f64)]| {
        let corners: Vec<String> = points.iter().map(|(x, y)| format!("{x:.2} {y:.2}")).collect();
        svg.add(format_args!(r#"<path class="{class}" d="M{}h0"/>"#, corners.join(" ")));
    };
    let is_named = scene.outline.notation.minutes && points.len() <= MOST_NAMED;
    let names = if is_named { place_names(&scene.outline, &points, size.0) } else { Vec::new() };
    let unserved = scene.review.as_ref().map_or(&[][..], |review| &review.unserved);
    let dot = |svg: &mut Svg, stop: usize| {
        let is_faulty = unserved.contains(&stop) || (stop > 0 && scene.faulty.contains(&scene.outline.stops[stop].id));
        svg.open_item(stop, if is_faulty { "faulty" } else { "" });
        if focus.is_some_and(|focus| focus.item == Some(stop)) {
            trace(svg, "halo", &[points[stop]]);
        }
        trace(svg, if stop == 0 { "depot" } else { "stop" }, &[points[stop]]);
        if let Some(Some((name, class))) = names.get(stop) {
            svg.text(class, points[stop], name);
        }
        if !is_dense {
            trace(svg, "reach", &[points[stop]]);
        }
        svg.close();
    };

    svg.add(format_args!(r#"<g class="{}">"#, if is_dense { "dense" } else { "sparse" }));
    let shown: Vec<usize> = (0..scene.plan().routes.len()).filter(scene.shown(focus)).collect();
    for &route in &shown {
        let stops: Vec<_> = scene.plan().routes[route].visits.iter().map(|visit| points[visit.stop]).collect();
        svg.open_path(scene, route);
        for end in stops.first().into_iter().chain(stops.last()) {
            trace(&mut svg, "stem", &[depot, *end]);
        }
        trace(&mut svg, "road", &stops);
        trace(&mut svg, "verge", &[&[depot], &stops[..], &[depot]].concat());
        svg.close();
    }
    for &route in &shown {
        svg.open_path(scene, route);
        scene.plan().routes[route].visits.iter().for_each(|visit| dot(&mut svg, visit.stop));
        svg.close();
    }
    (1..points.len())
        .filter(|stop| scene.review.is_none() || unserved.contains(stop))
        .filter(|&stop| focus.is_none_or(|focus| focus.item == Some(stop)))
        .for_each(|stop| dot(&mut svg, stop));
    dot(&mut svg, 0);
    svg.close();
    svg.0
}
