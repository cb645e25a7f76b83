//! With two widths the duals are a point of the plane, and each column bounds it by a line.

use solver_core::pictures::projection::Point;
use solver_core::teaching::Case;
use solver_core::teaching::Column;

use super::lesson_state::LessonState;

const ON_THE_LINE: f64 = 1e-9;

/// How many pieces of each width a pattern has.
pub fn pieces(column: &Column) -> Point {
    let count = |node: usize| column.path.iter().filter(|&&piece| piece == node).count() as f64;
    (count(1), count(2))
}

/// The corners of the prices at which no pattern is worth more than a roll.
pub fn region<'a>(columns: impl IntoIterator<Item = &'a Column>) -> Vec<Point> {
    columns.into_iter().map(pieces).fold(vec![(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)], |corners, (a, b)| {
        let excess = |(x, y): Point| a * x + b * y - 1.0;
        let mut kept = Vec::new();
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            kept.extend((excess(from) <= ON_THE_LINE).then_some(from));
            if excess(from).min(excess(to)) < -ON_THE_LINE && excess(from).max(excess(to)) > ON_THE_LINE {
                let share = excess(from) / (excess(from) - excess(to));
                kept.push((from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1)));
            }
        }
        kept
    })
}

/// The orders for the two widths; `None` for any other instance.
pub fn demands(state: &LessonState) -> Option<Point> {
    let Case::Rolls(stock) = &state.study.case else { return None };
    let [first, second] = stock.orders[..] else { return None };
    Some((first.pieces.into(), second.pieces.into()))
}

/// The corners at which the orders are worth as much as the master costs.
pub fn optimal_corners(state: &LessonState) -> Option<Vec<Point>> {
    let (a, b) = demands(state)?;
    Some(region(state.columns()).into_iter().filter(|(x, y)| a * x + b * y > state.frame().value - 1e-7).collect())
}
