//! How a training goes, episode by episode.

use solver_core::Episode;
use solver_core::figures::number;
use solver_core::pictures::Size;
use solver_core::pictures::svg::Svg;

use super::plot::{BOUND, FAINT, Points, plot};

const MOST_COLUMNS: usize = 40;

/// One figure of each episode, and over it the mean of the latest tenth if `smooths`.
pub fn curve(episodes: &[Episode], figure: fn(&Episode) -> f64, smooths: bool, size: Size) -> Option<String> {
    let values: Vec<f64> = episodes.iter().map(figure).collect();
    let (low, high) = (values.iter().copied().reduce(f64::min)?, values.iter().copied().reduce(f64::max)?);
    let means = |window: usize| -> Points {
        let recent = (1..=values.len()).map(|end| (end, &values[end.saturating_sub(window)..end]));
        recent.map(|(end, recent)| (end as f64, recent.iter().sum::<f64>() / recent.len() as f64)).collect()
    };
    let lines = [(means(1), FAINT), (means(if smooths { values.len().div_ceil(10).min(100) } else { 1 }), BOUND)];
    let (across, margin) = (0.0..values.len().max(10) as f64, (0.06 * (high - low)).max(1e-3));
    let range = if (low - margin).is_finite() { (low - margin, high + margin) } else { return None };
    plot(size, (across, |&episode| number(episode)), range, lines)
}

/// Columns of episodes, each split by how often the actions were picked.
pub fn mix(episodes: &[Episode], (width, height): Size) -> String {
    let (mut svg, together) = (Svg::default(), episodes.len().div_ceil(MOST_COLUMNS).max(1));
    let (wide, tall) = ((width - 24.0) / episodes.len().div_ceil(together).max(10) as f64, (height - 30.0).max(0.0));
    for (column, group) in episodes.chunks(together).enumerate() {
        let picks = |action: usize| group.iter().map(|episode| episode.actions[action]).sum::<usize>() as f64;
        let (actions, left, mut top) = (0..group[0].actions.len(), 12.0 + column as f64 * wide, 8.0);
        let all: f64 = actions.clone().map(picks).sum();
        for action in actions.filter(|&action| picks(action) > 0.0) {
            let share = tall * picks(action) / all;
            svg.bar(&format!("share c{action}"), (left, left + wide - 1.0), top + share / 2.0, share);
            top += share;
        }
    }
    if !episodes.is_empty() {
        svg.text("tick", (12.0, height - 11.0), &format!("episodes 1 to {}", number(episodes.len() as f64)));
    }
    svg.0
}
