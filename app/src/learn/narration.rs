//! The lines of the algorithm, and what the current one has just done.

use solver_core::figures::counted;
use solver_core::teaching::{Ending, cost_of};

use super::figures::number;
use super::lesson_state::{DUALS, LABELS, LINES, LessonState, MASTER, NETWORK, VERDICT};
use super::setup::pruning_name;

pub const ALGORITHM: [&str; LINES] =
    ["Solve the restricted master", "Read the duals", "Price the network", "Find the best column", "Add it, or stop"];

pub fn narrate(state: &LessonState) -> String {
    let (frame, [item, column, _]) = (state.frame(), state.nouns());
    let (value, columns) = (number(frame.value), counted(frame.values.len(), "column", "columns"));
    match state.selection.step.line {
        MASTER if frame.in_phase_one => {
            format!("Phase one: only artificial columns cost anything now. They come to {value}.")
        }
        MASTER if !frame.artificials.is_empty() => {
            format!("With {columns} its value is {value}. Dear artificial columns serve what no {column} can yet.")
        }
        MASTER => format!("With {columns} the restricted master’s value is {value}."),
        DUALS => format!("Each {item}’s dual says what serving it is worth to the restricted master."),
        NETWORK => network(state),
        LABELS => labels(state),
        _ => verdict(state),
    }
}

fn network(state: &LessonState) -> String {
    let Some(pricing) = state.pricing(NETWORK) else {
        let waits = state.study.ending == Ending::Waiting;
        return if waits { "Pick a pruning." } else { "The run is cut short here: it is too long to record." }
            .to_owned();
    };
    let price = match (pricing.mispriced, pricing.duals == state.frame().duals) {
        (true, _) => "dual, since smoothed prices gave no column",
        (false, true) => "dual",
        (false, false) => "smoothed price",
    };
    let pruned = pricing.pruning.zip(pricing.kept.as_ref()).map(|(pruning, (_, kept))| {
        format!(
            " {} keeps {} of {} arcs.",
            pruning_name(pruning),
            kept.iter().filter(|&&kept| kept).count(),
            kept.len()
        )
    });
    format!("Each arc now costs its own cost minus its head’s {price}.{}", pruned.unwrap_or_default())
}

fn labels(state: &LessonState) -> String {
    let Some(pricing) = state.pricing(LABELS) else { return String::new() };
    let fell_back = pricing.pruning.is_some() && !pricing.pruning_succeeded && !state.recipe.trusts_pruning;
    let search = if fell_back { "The pruned network gave nothing. On the complete one, labeling" } else { "Labeling" };
    match &pricing.best {
        Some(best) => {
            let reduced_cost = number(state.reduced_cost(best));
            format!("{search} finds {}, of reduced cost {reduced_cost}.", state.column_name(best))
        }
        None => format!("{search} finds no column."),
    }
}

fn verdict(state: &LessonState) -> String {
    let (study, value) = (&state.study, number(state.frame().value));
    if let Some(best) =
        state.pricing(VERDICT).filter(|pricing| pricing.enters).and_then(|pricing| pricing.best.as_ref())
    {
        let (name, reduced_cost) = (state.column_name(best), number(state.reduced_cost(best)));
        return format!(
            "{name} has reduced cost {reduced_cost}, so it enters as column {}.",
            state.columns().len() + 1
        );
    }
    let plan =
        study.plan.as_deref().map(|plan| format!(" The best plan from these columns costs {}.", number(cost_of(plan))));
    match study.ending {
        _ if state.selection.step < state.last_step() => {
            "No column enters, but artificial columns are still in use.".to_owned()
        }
        Ending::Converged => {
            format!("No reduced cost is negative: the LP is solved, at {value}.{}", plan.unwrap_or_default())
        }
        Ending::Infeasible => "No column can replace the artificial ones: there is no plan.".to_owned(),
        Ending::GaveUp => format!("The pruned network has no column left, so the run stops at {value}."),
        Ending::Waiting | Ending::CutShort => "The run is cut short here: pricing needs too much memory.".to_owned(),
    }
}
