//! The five prunings, side by side on one network.

use solver_core::Pruning;
use solver_core::figures::counted;
use solver_core::pictures::Size;

use super::marks;
use super::network::sketch;
use crate::learn::facts::pruned;
use crate::learn::figures::number;
use crate::learn::lesson_state::{Feature, LessonState, NOISE};
use crate::learn::setup::pruning_name;

const ATTEMPTS: usize = 3;

/// What a pruning keeps.
pub fn meaning(pruning: Pruning) -> &'static str {
    match pruning {
        Pruning::Be1 => "Short arcs",
        Pruning::Be2 => "Lowest reduced costs",
        Pruning::Be3 => "Each node’s best arcs",
        Pruning::Bn => "Arcs drawn at random",
        Pruning::Bp => "A few shortest paths",
    }
}

pub fn draw(state: &LessonState, (width, height): Size) -> String {
    let (across, down) = if width > 560.0 { (3.0, 2.0) } else { (2.0, 3.0) };
    let size = ((width - 24.0) / across - 8.0, ((height - 40.0) / down - 64.0).max(100.0));
    let figure = |pruning: Pruning| {
        let pruned = pruned(state, pruning)?;
        let best = pruned.best.as_ref().filter(|best| best.0 < -NOISE && !state.has(Feature::HiddenFinds));
        let outcome = match best {
            _ if state.has(Feature::HiddenFinds) => String::new(),
            Some((cost, _)) => format!("{}; finds {}", counted(pruned.labels, "label", "labels"), number(*cost)),
            None => format!("{}; finds nothing", counted(pruned.labels, "label", "labels")),
        };
        let (name, kept) = (pruning_name(pruning), pruned.kept.iter().filter(|&&kept| kept).count());
        let picture = marks::picture(
            sketch(state, Some(&pruned.kept), best.map_or(&[], |best| &best.1), (size, 8.0)),
            size,
            &name,
        );
        Some(format!(
            "<figure><figcaption><b>{name}</b> {}<small>{kept} of {} arcs. {outcome}</small></figcaption>{picture}</figure>",
            meaning(pruning),
            pruned.kept.len(),
        ))
    };
    let tab = |rung: usize| {
        marks::button(&format!("rung {rung}"), Some(state.selection.rung == rung), "", &(rung + 1).to_string())
    };
    format!(
        r#"<div class="tabs" role="group" aria-label="Attempt"><span>Attempt</span>{}</div><div class="gallery by-{across}">{}
<ul class="legend"><li><i class="key-cheap"></i>Kept, negative</li><li><i class="key-dear"></i>Kept, positive</li><li><i class="key-dropped"></i>Dropped</li><li><i class="key-found"></i>Best path left</li></ul></div>"#,
        (0..ATTEMPTS).map(tab).collect::<String>(),
        Pruning::ALL.into_iter().filter_map(figure).collect::<String>(),
    )
}
