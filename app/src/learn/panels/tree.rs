//! A branch-and-price tree. The left child says no to its parent's question, and the right one yes.

use solver_core::pictures::Size;
use solver_core::pictures::projection::Point;
use solver_core::pictures::svg::Svg;
use solver_core::teaching::{Branch, NodeOutcome, Split};

use super::marks;
use crate::learn::figures::number;
use crate::learn::lesson_state::{LessonState, Solution};

/// Gives each leaf a place of its own across, and each parent the middle of its children.
fn arrange(tree: &[Branch], at: usize, depth: f64, (places, leaves): (&mut [Point], &mut f64)) {
    let children: Vec<usize> =
        (0..tree.len()).filter(|&child| tree[child].parent.is_some_and(|it| it.0 == at)).collect();
    children.iter().for_each(|&child| arrange(tree, child, depth + 1.0, (places, leaves)));
    *leaves += f64::from(children.is_empty());
    let middle = children.iter().map(|&child| places[child].0).sum::<f64>() / children.len() as f64;
    places[at] = (if children.is_empty() { *leaves - 0.5 } else { middle }, depth);
}

/// `node` says which tree.
pub fn draw(state: &LessonState, node: fn(usize) -> Solution, size: Size) -> String {
    let trees = state.study.trees.as_ref().map(|trees| match node(0) {
        Solution::ColumnBranch(_) => (&trees.on_columns, "column-branch"),
        Solution::PairBranch(_) => (&trees.on_pairs, "pair-branch"),
        _ => (&trees.on_arcs, "arc-branch"),
    });
    let Some((tree, verb)) = trees.filter(|it| !it.0.is_empty()) else {
        return marks::empty("The LP must be solved before there is a tree.");
    };
    let (mut svg, mut places, mut leaves) = (Svg::default(), vec![(0.0, 0.0); tree.len()], 0.0);
    arrange(tree, 0, 0.0, (&mut places, &mut leaves));
    let depth = places.iter().map(|place| place.1).fold(1.0, f64::max);
    let (wide, tall) = ((size.0 - 16.0) / leaves, ((size.1 - 56.0) / depth).clamp(52.0, 96.0));
    let place = |at: usize| (8.0 + wide * places[at].0, 20.0 + tall * places[at].1);
    for (at, (parent, answer)) in tree.iter().enumerate().filter_map(|(at, branch)| Some((at, branch.parent?))) {
        // From beneath the parent's question.
        let (from, to) = ((place(parent).0, place(parent).1 + 28.0), (place(at).0, place(at).1 - 10.0));
        svg.add(format_args!(r#"<path class="bough" d="M{:.1} {:.1} {:.1} {:.1}"/>"#, from.0, from.1, to.0, to.1));
        if tall > 64.0 {
            svg.text(
                "note middle",
                (0.4 * from.0 + 0.6 * to.0, 0.4 * from.1 + 0.6 * to.1),
                if answer { "yes" } else { "no" },
            );
        }
    }
    for (at, branch) in tree.iter().enumerate() {
        let (class, words, lights) = match &branch.outcome {
            NodeOutcome::Split(split) => {
                let lights = match *split {
                    Split::Arc(tail, head) | Split::Pair(tail, head) => marks::arc((tail, head)),
                    Split::Column(ref path) => marks::column(state, path),
                };
                ("", state.split_name(split) + "?", lights)
            }
            NodeOutcome::Whole => ("whole", "plan".to_owned(), String::new()),
            NodeOutcome::PrunedByBound => ("closed", "pruned".to_owned(), String::new()),
            NodeOutcome::Infeasible => ("closed", "infeasible".to_owned(), String::new()),
            NodeOutcome::Open => ("", "open".to_owned(), String::new()),
        };
        let (bound, (x, y)) =
            (branch.bound.map_or("–".to_owned(), |bound| number((bound * 10.0).round() / 10.0)), place(at));
        let button = marks::shape_button(&format!("{verb} {at}"), &format!("Node of value {bound}: {words}"));
        let (chosen, half) =
            (if state.selection.solution == node(at) { "chosen" } else { "" }, (0.46 * wide).min(24.0));
        svg.add(format_args!(r#"<g class="branch {class} {chosen}" {button} {lights}>"#));
        svg.bar("", (x - half, x + half), y, 21.0);
        svg.text("middle", (x, y), &bound);
        svg.close();
        svg.text("note middle", (x, y + 20.0), &words);
    }
    marks::picture(svg, (size.0, size.1.max(56.0 + tall * depth)), "The tree, with each node’s LP value")
}
