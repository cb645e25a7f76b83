//! The student picks the prunings, beside the Q-network's picks on the same instance.

use solver_core::Pruning;
use solver_core::teaching::{Ending, Picker};

use super::marks;
use super::prunings::meaning;
use crate::learn::figures::number;
use crate::learn::lesson_state::LessonState;
use crate::learn::setup::pruning_name;

fn history(name: &str, picks: &[(Pruning, f32)]) -> String {
    let cell = |&(pruning, reward): &(Pruning, f32)| {
        let (class, sign) = if reward > 0.0 { ("won", "+") } else { (if reward < 0.0 { "lost" } else { "" }, "") };
        format!(
            r#"<span class="summand {class}"><b>{sign}{}</b><small>{}</small></span>"#,
            number(reward.into()),
            pruning_name(pruning)
        )
    };
    let score: f32 = picks.iter().map(|pick| pick.1).sum();
    format!(
        r#"<div class="line"><span>{name}</span><div>{}<i>=</i><b>{}</b></div></div>"#,
        picks.iter().map(cell).collect::<String>(),
        number(score.into())
    )
}

fn opinion(shown: &LessonState) -> String {
    let values = &shown.frame().q_values;
    let highest = values.iter().copied().fold(f32::MIN, f32::max);
    let cell = |(pruning, &value): (Pruning, &f32)| {
        let class = if value == highest { "won" } else { "" };
        format!(r#"<span class="summand {class}"><b>{value:.1}</b><small>{}</small></span>"#, pruning_name(pruning))
    };
    let cells: String = Pruning::ALL.into_iter().zip(values).map(cell).collect();
    format!(
        r#"<p>The Q-values in iteration {}:</p><div class="line"><div>{cells}</div></div>"#,
        shown.selection.step.iteration + 1
    )
}

pub fn draw(shown: &LessonState) -> String {
    let study = &shown.study;
    let pricings = study.frames.iter().filter_map(|frame| frame.pricing.as_ref());
    let picks: Vec<(Pruning, f32)> = pricings.filter_map(|pricing| Some((pricing.pruning?, pricing.reward))).collect();
    if shown.recipe.picker != Picker::Student {
        let before = &picks[..shown.selection.step.iteration.min(picks.len())];
        return format!(r#"<div class="sheet sum" tabindex="0">{}{}</div>"#, history("So far", before), opinion(shown));
    }
    let state = if study.ending == Ending::Waiting { "" } else { "disabled" };
    let button = |pruning: Pruning| {
        marks::button(
            &format!("pick {}", pruning as usize),
            None,
            &format!(r#"{state} title="{}""#, meaning(pruning)),
            &pruning_name(pruning),
        )
    };
    let rounds = match picks.len() {
        0 => marks::empty("Pick a pruning for the first iteration."),
        count => {
            history("You", &picks) + &history("Agent", &study.rival[..count.min(study.rival.len())]) + &opinion(shown)
        }
    };
    format!(
        r#"<div class="tabs" role="group" aria-label="Your pick"><span>Pick</span>{}{}</div><div class="sheet sum" tabindex="0">{rounds}</div>"#,
        Pruning::ALL.map(button).concat(),
        marks::button("clear", None, "", "Start again"),
    )
}
