//! Runs side by side, as the rows of a table.

use solver_core::figures::{counted, number, percentage};
use solver_core::{Kind, Status};

use super::lab::runs::Kept;

pub type Rows = Vec<(String, Vec<String>)>;

fn verdict(run: &Kept) -> String {
    match (run.cost, run.broken_rules) {
        (None, _) if run.work.proof.as_ref().is_some_and(|proof| proof.status == Status::Infeasible) => {
            "impossible".to_owned()
        }
        (None, _) => "no plan".to_owned(),
        (Some(_), 0) => "legal".to_owned(),
        (Some(_), broken) => format!("breaks {}", counted(broken, "rule", "rules")),
    }
}

/// The figures of each run, and then whatever was set differently. A row that says nothing is left out.
pub fn rows(runs: &[Kept], kind: Kind) -> Rows {
    let Some(first) = runs.first() else { return Vec::new() };
    let row = |name: &str, text: &dyn Fn(&Kept) -> Option<String>| -> (String, Vec<String>) {
        (
            name.to_owned(),
            runs.iter().map(|run| text(run).filter(|text| !text.is_empty()).unwrap_or("–".to_owned())).collect(),
        )
    };
    let signed = |change: f64| format!("{}{}", if change >= 0.005 { "+" } else { "" }, number(change));
    let part = |run: &Kept, name: &str| run.parts.iter().find(|part| part.0 == name).map(|part| part.1);
    let names =
        runs.iter().map(|run| &run.parts).max_by_key(|parts| parts.len()).into_iter().flatten().map(|part| &part.0);
    let names = names.filter(|name| runs.iter().any(|run| part(run, name).is_some_and(|value| value.abs() >= 0.005)));

    let mut rows = vec![row("Plan", &|run| Some(verdict(run))), row("Cost", &|run| run.cost.map(number))];
    rows.extend(
        names.map(|name| row(&format!("of which {}", name.to_lowercase()), &|run| part(run, name).map(number))),
    );
    rows.extend(
        (runs.len() > 1).then(|| row(&format!("Against {}", first.name), &|run| Some(signed(run.cost? - first.cost?)))),
    );
    let gap = |run: &Kept| {
        Some(percentage((run.cost? - run.bound?) / run.cost?.max(f64::MIN_POSITIVE))).filter(|_| run.broken_rules == 0)
    };
    let bound = |run: &Kept| {
        let has_locks = run.work.proof.as_ref().is_some_and(|proof| !proof.locked.is_empty());
        Some(number(run.bound?) + if has_locks { " with locks" } else { "" })
    };
    rows.extend([
        row(if kind == Kind::Duties { "Duties" } else { "Routes" }, &|run| {
            Some(run.work.by_hand.plan.as_ref()?.lists.len().to_string())
        }),
        row("Proven bound", &bound),
        row("Gap", &gap),
    ]);

    let has_days = runs.iter().any(|run| run.longest_day.is_some());
    rows.extend(has_days.then(|| row("Longest day", &|run| run.longest_day.clone())));

    let settings = first.work.settings.described(kind).into_iter().enumerate();
    let settings =
        settings.map(|(at, (label, _))| row(label, &|run| Some(run.work.settings.described(kind).swap_remove(at).1)));
    let others = [row("Rows changed by hand", &|run| Some(run.work.by_hand.edits.count().to_string()))];
    rows.extend(settings.chain(others).filter(|(_, texts)| texts.iter().any(|text| *text != texts[0])));
    rows
}
