//! How one plan, or one day's list, differs from another.

use solver_core::editing::Differences;

use solver_core::figures::counted;
use solver_core::{Outline, Plan};

const MOST_NAMED: usize = 8;

/// A line for each way in which a newer list differs, such as "Added: Mill, Farm."
pub fn differences_in_words(differences: &Differences) -> Vec<String> {
    let Differences { added, changed, removed, disputed, .. } = differences;
    let kinds = [
        ("Added", added),
        ("Changed", changed),
        ("Removed", removed),
        ("Your own change stays, though the list has changed too", disputed),
    ];
    let line = |(title, names): (&str, &Vec<String>)| {
        let more = (names.len() > MOST_NAMED).then(|| format!(", and {} more", names.len() - MOST_NAMED));
        format!("{title}: {}{}.", names[..names.len().min(MOST_NAMED)].join(", "), more.unwrap_or_default())
    };
    kinds.into_iter().filter(|(_, names)| !names.is_empty()).map(line).collect()
}

/// Such as "Mill goes to route 2, and Farm is left out".
pub fn in_words(outline: &Outline, before: &Plan, after: &Plan) -> String {
    let [noun, nouns] = if outline.is_timetable() { ["duty", "duties"] } else { ["route", "routes"] };
    let change = |(id, name): (&String, &String)| {
        let new = Some(after.number_with(id)).filter(|&new| new != before.number_with(id))?;
        Some(new.map_or_else(|| format!("{name} is left out"), |number| format!("{name} goes to {noun} {number}")))
    };
    let labels = outline.labels();
    let mut all: Vec<String> = outline
        .items()
        .map(|(id, _)| id)
        .zip(labels.iter().skip(usize::from(!outline.is_timetable())))
        .filter_map(change)
        .collect();
    if all.len() > MOST_NAMED {
        let more = counted(all.len() - MOST_NAMED + 1, "more", "more");
        all.splice(MOST_NAMED - 1.., [format!("{more} change their {noun}")]);
    }
    let is_reordered = |&at: &usize| {
        let (old, new) = (before.numbered(after.number(at)).map_or(&[][..], |it| &before.lists[it]), &after.lists[at]);
        old.iter().filter(|id| new.contains(id)).ne(new.iter().filter(|id| old.contains(id)))
    };
    let reordered: Vec<String> =
        (0..after.lists.len()).filter(is_reordered).map(|at| after.number(at).to_string()).collect();
    all.extend(match &reordered[..] {
        [] => None,
        [only] => Some(format!("{noun} {only} has a new order")),
        [others @ .., last] => Some(format!("{nouns} {} and {last} have a new order", others.join(", "))),
    });
    match all.split_last() {
        None => format!("nothing changes its {noun}"),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{}, and {last}", others.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use solver_core::StopOutline;

    use super::*;

    fn town(names: &str, x: f64) -> Outline {
        let mut outline = Outline::default();
        outline.stops = names.split(' ').map(|name| StopOutline::new(name, x, 0.0)).collect();
        outline
    }

    fn plan(text: &str) -> Plan {
        Plan::new(&text.split('|').map(|list| list.split(' ').map(str::to_owned).collect()).collect::<Vec<_>>(), &[])
    }

    #[test]
    fn each_change_is_named_and_many_are_counted() {
        let told = |before, after| in_words(&town("depot a b c d e f g h i", 0.0), &plan(before), &plan(after));
        assert_eq!(told("a b|c d", "a|c b e"), "b goes to route 2, d is left out, and e goes to route 2");
        assert_eq!(told("a b|c d", "a b|d c"), "route 2 has a new order");
        assert_eq!(told("a b|c d e", "b a e|d c"), "e goes to route 1, and routes 1 and 2 have a new order");
        let many = told("a b|c d e f g h i", "c d e f g h i|a b");
        assert!(many.ends_with("g goes to route 1, and 2 more change their route"), "{many}");
    }

    #[test]
    fn a_newer_list_is_told_by_what_differs() {
        let added = (1..=10).map(|number| number.to_string()).collect();
        let differences = Differences { added, removed: vec!["Mill".to_owned()], ..Differences::default() };
        assert_eq!(
            differences_in_words(&differences),
            ["Added: 1, 2, 3, 4, 5, 6, 7, 8, and 2 more.", "Removed: Mill."]
        );
    }
}
