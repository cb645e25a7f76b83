//! Axes for the course's charts. Unlike those of plotters, their marks can be pointed at.

use solver_core::pictures::projection::Point;
use solver_core::pictures::svg::Svg;
use solver_core::pictures::{Size, round_step};

use crate::learn::figures::number;

const TOP: f64 = 12.0;
const RIGHT: f64 = 26.0;
const FOOT: f64 = 36.0;

type Range = (f64, f64);

pub struct Plane {
    pub across: Range,
    pub up: Range,
    /// The room for the upright axis.
    pub left: f64,
    pub size: Size,
}

impl Plane {
    pub fn place(&self, (x, y): Point) -> Point {
        let share = |value: f64, (low, high): Range| ((value - low) / (high - low)).clamp(0.0, 1.0);
        let (width, height) = (self.size.0 - self.left - RIGHT, self.size.1 - TOP - FOOT);
        (self.left + width * share(x, self.across), TOP + height * (1.0 - share(y, self.up)))
    }

    pub fn path(&self, points: impl IntoIterator<Item = Point>) -> String {
        let corners = points.into_iter().map(|point| self.place(point)).map(|(x, y)| format!("{x:.1} {y:.1}"));
        let corners = corners.collect::<Vec<_>>().join(" ");
        if corners.is_empty() { corners } else { format!("M{corners}") }
    }

    pub fn dot(&self, svg: &mut Svg, attributes: &str, point: Point, (radius, title): (f64, &str)) {
        let (x, y) = self.place(point);
        svg.add(format_args!(
            r#"<circle {attributes} cx="{x:.1}" cy="{y:.1}" r="{radius}"><title>{title}</title></circle>"#
        ));
    }

    /// `finest` is the least step between ticks, across and up.
    pub fn axes(&self, title: &str, finest: Point, upright: fn(f64) -> String) -> Svg {
        let ticks = |(low, high): Range, count: f64, finest: f64| {
            let step = round_step(((high - low) / count.max(1.0)).max(finest));
            ((low / step).ceil() as i64..=(high / step).floor() as i64).map(move |count| count as f64 * step)
        };
        let mut svg = Svg::default();
        for y in ticks(self.up, self.size.1 / 44.0, finest.1) {
            svg.add(format_args!(
                r#"<path class="grid" d="{}"/>"#,
                self.path([(self.across.0, y), (self.across.1, y)])
            ));
            svg.text("tick end", (self.left - 8.0, self.place((0.0, y)).1), &upright(y));
        }
        for x in ticks(self.across, self.size.0 / 56.0, finest.0) {
            svg.text("tick middle", (self.place((x, 0.0)).0, self.size.1 - FOOT + 12.0), &number(x));
        }
        svg.text("tick middle", ((self.left + self.size.0 - RIGHT) / 2.0, self.size.1 - 9.0), title);
        svg
    }
}
