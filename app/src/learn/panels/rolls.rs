//! Rolls and patterns, drawn to scale.

use solver_core::cutting::Stock;
use solver_core::pictures::Size;
use solver_core::pictures::svg::{COLOURS, Svg};
use solver_core::teaching::Case;

use super::marks;
use super::town::{candidate, shows_prizes};
use crate::learn::figures::number;
use crate::learn::lesson_state::LessonState;

const LEFT: f64 = 12.0;
const RIGHT: f64 = 82.0;
const LOWEST_ROW: f64 = 16.0;

/// A roll for each path, with a remark beside it. The picture grows downward where they need it to.
fn draw(state: &LessonState, stock: &Stock, rolls: &[(&[usize], &str, String)], (width, height): Size) -> String {
    let (mut svg, scale) = (Svg::default(), (width - LEFT - RIGHT).max(1.0) / f64::from(stock.roll));
    let row = ((height - 12.0) / rolls.len().max(1) as f64).clamp(LOWEST_ROW, 64.0);
    for (at, (path, class, remark)) in rolls.iter().enumerate() {
        let (middle, end, mut left) = (6.0 + row * (at as f64 + 0.5), width - RIGHT, LEFT);
        svg.add(format_args!(r#"<g class="roll {class}" {}>"#, marks::column(state, path)));
        svg.bar("waste", (LEFT, end), middle, 0.8 * row);
        for &node in *path {
            let right = (left + scale * f64::from(stock.orders[node - 1].width)).min(end + 8.0);
            svg.add(format_args!(r#"<g class="cut c{}" {}>"#, (node - 1) % COLOURS, marks::item(node)));
            svg.bar("", (left, right), middle, 0.8 * row);
            let (centre, is_priced) = ((left + right) / 2.0, shows_prizes(state) && right - left > 58.0 && row > 34.0);
            if is_priced {
                svg.text("middle", (centre, middle + 7.0), &format!("dual {}", number(state.frame().duals[node])));
            }
            if right - left > 17.0 {
                svg.text("remark middle", (centre, middle - if is_priced { 7.0 } else { 0.0 }), &state.name(node));
            }
            svg.close();
            left = right;
        }
        svg.text("remark", (end + 12.0, middle), remark);
        svg.close();
    }
    marks::picture(svg, (width, height.max(12.0 + row * rolls.len() as f64)), "Rolls, cut into pieces")
}

pub fn solution(state: &LessonState, stock: &Stock, size: Size) -> String {
    let used =
        state.solution().into_iter().map(|(column, value)| (&column.path[..], "", format!("× {}", number(value))));
    let remark = if state.recipe.path.is_empty() { "new" } else { "yours" };
    let rolls: Vec<_> = used.chain(candidate(state).map(|path| (path, "candidate", remark.to_owned()))).collect();
    draw(state, stock, &rolls, size)
}

pub fn patterns(state: &LessonState, size: Size) -> String {
    let Case::Rolls(stock) = &state.study.case else { return marks::empty("Only rolls have patterns.") };
    let waste = |path: &[usize]| stock.roll - path.iter().map(|&node| stock.orders[node - 1].width).sum::<u32>();
    let rolls: Vec<_> =
        state.study.patterns.iter().map(|path| (&path[..], "", format!("waste {}", waste(path)))).collect();
    let more = state.study.pattern_counts.last().map_or(0.0, |all| all - rolls.len() as f64);
    let rest = if more > 0.0 { marks::empty(&format!("and {} more", number(more))) } else { String::new() };
    draw(state, stock, &rolls, size) + &rest
}
