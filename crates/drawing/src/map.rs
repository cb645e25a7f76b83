//! The map of stops and routes.

use model::routing::Route;
use model::{Outline, Positions};

use crate::axis::round_step;
pub use crate::camera::Camera;
use crate::projection::{Point, Projection};
use crate::svg::Svg;
use crate::{Focus, Scene, Size};
use model::figures::number;

pub const MARGIN: f64 = 28.0;
/// With more stops than this, their names would hide the routes.
const MOST_NAMED: usize = 40;
/// The same for the numbers of their order.
const MOST_NUMBERED: usize = 70;
/// An exported file multiplies both limits by this, and draws each label that finds room.
const EXPORTED_LABELS: usize = 4;
const DENSE: usize = 300;
/// Pixels: the least leg with an arrow, the arrow's arms, and the way from a stop to its route's number.
const SHORTEST_ARROWED: f64 = 28.0;
const ARROW: f64 = 3.5;
const SHIELD_OFFSET: f64 = 19.0;
/// The least pixels between the middles of two numbers.
const NUMBER_ROOM: f64 = 13.0;

/// Each name, with the class that puts it on a free side of its dot; `None` where neither is free.
pub(super) fn place_names<'a>(
    names: impl Iterator<Item = &'a String>,
    points: &[(f64, f64)],
    width: f64,
) -> Vec<Option<(String, &'static str)>> {
    let (letter, line) = (6.2, 12.0);
    let mut taken: Vec<_> = points.iter().map(|&(x, y)| (x - 7.0, x + 7.0, y)).collect();
    let place = |(name, &(x, y)): (&String, &(f64, f64))| {
        let name: String = name.chars().take(24).collect();
        let length = 11.0 + letter * name.chars().count() as f64;
        let sides = [("place", x + 8.0, x + length), ("place end", x - length, x - 8.0)];
        let (class, left, right) = sides.into_iter().find(|&(_, left, right)| {
            let overlaps = |&(from, to, at): &(f64, f64, f64)| from < right && left < to && (at - y).abs() < line;
            left > 0.0 && right < width && !taken.iter().any(overlaps)
        })?;
        taken.push((left, right, y));
        Some((name, class))
    };
    names.zip(points).map(place).collect()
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

/// The streets of an extract.
pub fn backdrop(outline: &Outline, size: Size) -> String {
    let (mut svg, projection) = (Svg::default(), Projection::fit(outline, size, MARGIN));
    for (class, streets) in outline.backdrop.iter().flat_map(|it| [("minor", &it.minor), ("major", &it.major)]) {
        svg.lines(class, streets.iter().map(|street| street.iter().map(|&spot| projection.place(spot))));
    }
    svg.0
}

/// A chevron at the middle of a leg, unless that is too short for one.
fn arrow(leg: &[Point], zoom: f64) -> Option<[Point; 3]> {
    let length = |pair: &[Point]| (pair[1].0 - pair[0].0).hypot(pair[1].1 - pair[0].1);
    let mut left =
        Some(leg.windows(2).map(length).sum::<f64>()).filter(|whole| whole * zoom >= SHORTEST_ARROWED)? / 2.0;
    let pair = leg.windows(2).find(|pair| {
        left -= length(pair);
        left < 0.0
    })?;
    let (east, south) = ((pair[1].0 - pair[0].0) / length(pair), (pair[1].1 - pair[0].1) / length(pair));
    let (tip, arm) = ((pair[1].0 + left * east, pair[1].1 + left * south), ARROW / zoom);
    let end = |side: f64| (tip.0 - arm * (1.3 * east + side * south), tip.1 - arm * (1.3 * south - side * east));
    Some([end(1.0), tip, end(-1.0)])
}

struct Map<'a> {
    scene: &'a Scene,
    focus: Option<Focus>,
    projection: Projection,
    points: Vec<Point>,
    zoom: f64,
    /// By place; empty if there is no room for any.
    names: Vec<Option<(String, &'static str)>>,
    /// By place, its order on its route, where there is room for that.
    orders: Vec<Option<usize>>,
    svg: Svg,
}

pub fn draw(scene: &Scene, size: Size, focus: Option<Focus>) -> String {
    let (projection, zoom) = (Projection::fit(&scene.outline, size, MARGIN), 2_f64.powi(scene.doublings));
    let (points, routes) = (projection.places(&scene.outline), &scene.plan().routes);
    let shown: Vec<usize> = (0..routes.len()).filter(scene.shown(focus)).collect();
    let fits = |count: usize, most: usize| count as f64 <= most as f64 * zoom * zoom;
    let more = if scene.is_exported { EXPORTED_LABELS } else { 1 };
    let zoomed: Vec<Point> = points.iter().map(|point| (zoom * point.0, zoom * point.1)).collect();
    let names = (scene.outline.notation.minutes && fits(points.len(), more * MOST_NAMED))
        .then(|| place_names(scene.outline.places().map(|stop| &stop.name), &zoomed, zoom * size.0));
    let visits = shown.iter().map(|&route| routes[route].visits.len()).sum();
    let is_numbered = fits(visits, more * MOST_NUMBERED) && fits(points.len(), 4 * MOST_NUMBERED);
    let (mut orders, mut taken) = (vec![None; points.len()], Vec::new());
    for (order, visit) in shown.iter().filter(|_| is_numbered).flat_map(|&route| (1..).zip(&routes[route].visits)) {
        if is_clear(zoomed[visit.stop], &taken, NUMBER_ROOM) {
            orders[visit.stop] = Some(order);
            taken.push(zoomed[visit.stop]);
        }
    }
    let mut map =
        Map { scene, focus, projection, points, zoom, names: names.unwrap_or_default(), orders, svg: Svg::default() };

    map.svg.add(format_args!(r#"<g class="{}">"#, if fits(map.points.len(), DENSE) { "sparse" } else { "dense" }));
    shown.iter().for_each(|&route| map.roads(route));
    shown.iter().for_each(|&route| map.stops(route, false));
    shown.iter().filter(|_| is_numbered).for_each(|&route| map.stops(route, true));
    let is_loose =
        |&stop: &usize| scene.review.as_ref().is_none_or(|review| review.unserved.binary_search(&stop).is_ok());
    let loose = (1..scene.outline.stops.len())
        .filter(is_loose)
        .filter(|&stop| focus.is_none_or(|focus| focus.item == Some(stop)));
    let depots = (0..map.points.len()).filter(|&place| !is_stop(scene, place));
    loose.chain(depots).for_each(|place| map.dot(place));
    let mut taken = zoomed;
    for (at, route) in routes
        .iter()
        .enumerate()
        .take(shown.last().map_or(0, |last| last + 1))
        .filter(|_| routes.len() > 1 && !scene.is_fleeting)
    {
        let Some(point) = shield_point(route, &taken) else { continue };
        taken.push(point);
        if shown.contains(&at) {
            map.shield(at, (point.0 / zoom, point.1 / zoom));
        }
    }
    map.svg.close();
    map.svg.0
}

fn is_clear(point: Point, taken: &[Point], room: f64) -> bool {
    taken.iter().all(|other| (other.0 - point.0).abs().max((other.1 - point.1).abs()) >= room)
}

/// Beside the route's farthest stop, as nearly outward as there is room. `taken` begins with the places.
fn shield_point(route: &Route, taken: &[Point]) -> Option<Point> {
    let (home, stops) = (taken[route.start], route.visits.iter().map(|visit| taken[visit.stop]));
    let reach = |point: Point| (point.0 - home.0).hypot(point.1 - home.1);
    let far = stops.max_by(|&a, &b| reach(a).total_cmp(&reach(b)))?;
    let outward = ((far.0 - home.0) / reach(far).max(1e-9), (far.1 - home.1) / reach(far).max(1e-9));
    let turns = [(1.0, 0.0), (0.7, 0.7), (0.7, -0.7), (0.0, 1.0), (0.0, -1.0), (-0.7, 0.7), (-0.7, -0.7)];
    let points = turns.map(|(cos, sin)| {
        (
            far.0 + SHIELD_OFFSET * (cos * outward.0 - sin * outward.1),
            far.1 + SHIELD_OFFSET * (sin * outward.0 + cos * outward.1),
        )
    });
    points.into_iter().find(|&point| is_clear(point, taken, NUMBER_ROOM)).or(Some(points[0]))
}

fn is_stop(scene: &Scene, place: usize) -> bool {
    (1..scene.outline.stops.len()).contains(&place)
}

impl Map<'_> {
    fn roads(&mut self, route: usize) {
        let Self { scene, projection, zoom, svg, .. } = self;
        let places: Vec<usize> = scene.plan().routes[route].places().collect();
        let legs = scene.review.iter().flat_map(|review| review.legs(&scene.outline, route));
        let legs: Vec<Vec<Point>> =
            legs.map(|leg| leg.into_iter().map(|spot| projection.place(spot)).collect()).collect();
        let between = |are_stops: bool| {
            let is_inner = |ends: &[usize]| ends.iter().all(|&place| is_stop(scene, place));
            legs.iter()
                .zip(places.windows(2))
                .filter(|(_, ends)| is_inner(ends) == are_stops)
                .map(|it| it.0.clone())
                .collect::<Vec<_>>()
        };
        svg.open_path(scene, route);
        svg.lines("stem", between(false));
        svg.lines("road", between(true));
        if scene.is_fleeting {
            return svg.close();
        }
        let arrowed = if scene.outline.stops.len() > DENSE { between(true) } else { legs.clone() };
        svg.lines("arrow", arrowed.iter().filter_map(|leg| arrow(leg, *zoom)));
        svg.lines("verge", legs);
        svg.close();
    }

    /// Those with a number, or those without.
    fn stops(&mut self, route: usize, are_numbered: bool) {
        let visits = self.scene.plan().routes[route].visits.iter().map(|visit| visit.stop);
        let stops: Vec<usize> = visits.filter(|&stop| self.orders[stop].is_some() == are_numbered).collect();
        self.svg.open_path(self.scene, route);
        if self.scene.is_fleeting && self.focus.is_none() {
            self.svg.lines("stop", stops.into_iter().map(|stop| [self.points[stop]]));
        } else {
            stops.into_iter().for_each(|stop| self.dot(stop));
        }
        self.svg.close();
    }

    fn dot(&mut self, place: usize) {
        let Self { scene, svg, .. } = self;
        let (own, point, order) = (scene.outline.place(place), self.points[place], self.orders[place]);
        let class = match scene.review.as_ref().is_some_and(|review| review.unserved.binary_search(&place).is_ok()) {
            true if own.prize.is_some() => "skipped",
            is_unserved if is_unserved || (is_stop(scene, place) && scene.faulty.contains(&own.id)) => "faulty",
            _ if order.is_some() => "numbered",
            _ => "",
        };
        svg.open_item(place, class);
        if self.focus.is_some_and(|focus| focus.item == Some(place)) {
            svg.lines("halo", [[point]]);
        }
        svg.lines(if is_stop(scene, place) { "stop" } else { "depot" }, [[point]]);
        order.into_iter().for_each(|order| svg.text("order", point, &order.to_string()));
        if let Some(Some((name, class))) = self.names.get(place) {
            svg.text(class, point, name);
        }
        if self.points.len() <= DENSE {
            svg.lines("reach", [[point]]);
        }
        svg.close();
    }

    /// The route's number.
    fn shield(&mut self, route: usize, point: Point) {
        self.svg.open_path(self.scene, route);
        ["shield", "shield inner"].into_iter().for_each(|class| self.svg.lines(class, [[point]]));
        self.svg.text("tag", point, &self.scene.number(route).to_string());
        self.svg.close();
    }
}
