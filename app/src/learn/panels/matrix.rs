//! The restricted master as a matrix.

use solver_core::pictures::svg::escaped;
use solver_core::teaching::Case;

use super::marks;
use crate::learn::figures::number;
use crate::learn::lesson_state::{DUALS, LessonState, NOISE};

/// Past this many, the older unused columns are left out: a larger table is slow, and cannot be read.
const MOST_UNUSED: usize = 16;
/// Past this many rows, zeros are left blank. Their cells would take most of a step's time.
const MOST_DENSE_ROWS: usize = 12;

/// One column of the table.
struct Stack {
    head: String,
    attributes: String,
    cost: f64,
    entries: Vec<usize>,
    foot: String,
}

fn stacks(state: &LessonState) -> Vec<Stack> {
    let (frame, rows) = (state.frame(), 0..state.frame().duals.len());
    let artificials = frame.artificials.iter().map(|artificial| Stack {
        head: r#"<abbr title="An artificial column">art.</abbr>"#.to_owned(),
        attributes: r#"class="artificial""#.to_owned(),
        cost: artificial.cost,
        entries: rows.clone().map(|row| usize::from(row == artificial.row)).collect(),
        foot: number(artificial.value),
    });
    let unused: Vec<usize> = (0..frame.values.len()).filter(|&place| frame.values[place] == 0.0).collect();
    let left_out = &unused[..unused.len().saturating_sub(MOST_UNUSED)];
    let columns = state.columns().iter().chain(state.entering()).enumerate();
    let columns = columns.filter(|(place, _)| !left_out.contains(place)).map(|(place, column)| {
        let (value, name) = (frame.values.get(place), escaped(&state.column_name(column)).into_owned());
        let class = value.map_or("entering", |&value| if value > 0.0 { "used" } else { "idle" });
        let (title, is_chosen) = (
            format!(r#"title="{name}" aria-label="Column {}: {name}""#, place + 1),
            state.selection.column == Some(place),
        );
        Stack {
            head: marks::button(&format!("column {place}"), Some(is_chosen), &title, &(place + 1).to_string()),
            attributes: format!(
                r#"class="{class} {}" {}"#,
                marks::colour(state, &column.path),
                marks::column(state, &column.path)
            ),
            cost: state.counted(column.cost),
            entries: rows
                .clone()
                .map(|row| match row.checked_sub(state.items() + 1) {
                    _ if row == 0 => 1,
                    None => column.path.iter().filter(|&&node| node == row).count(),
                    vehicle => usize::from(vehicle == column.vehicle),
                })
                .collect(),
            foot: value.map_or("new".to_owned(), |&value| number(value)),
        }
    });
    artificials.chain(columns).collect()
}

fn entries(stacks: &[Stack], row: usize, is_sparse: bool) -> String {
    let is_blank = |stack: &Stack| is_sparse && stack.entries[row] == 0;
    let cell = |run: &[Stack]| match (run[0].entries[row], &run[0].attributes) {
        _ if is_blank(&run[0]) => format!(r#"<td colspan="{}"></td>"#, run.len()),
        (0, attributes) => format!("<td {attributes}>·</td>"),
        (entry, attributes) => format!("<td {attributes}>{entry}</td>"),
    };
    stacks.chunk_by(|a, b| is_blank(a) && is_blank(b)).map(cell).collect()
}

pub fn draw(state: &LessonState) -> String {
    let (frame, stacks, case) = (state.frame(), stacks(state), &state.study.case);
    let cells = |tag: &str, text: &dyn Fn(&Stack) -> String| -> String {
        stacks.iter().map(|stack| format!("<{tag} {}>{}</{tag}>", stack.attributes, text(stack))).collect()
    };
    let dual = |text: String| {
        if state.has_reached(DUALS) { format!(r#"<td class="dual">{text}</td>"#) } else { String::new() }
    };
    let is_whole = frame.values.iter().filter(|&&value| value == 0.0).count() <= MOST_UNUSED;
    let note =
        if is_whole { "" } else { r#"<p class="hint tabs">Older columns that are not in use are left out.</p>"# };
    let counts_paths = frame.duals[0].abs() > NOISE || state.study.most_paths < state.items();
    let rows = (1..frame.duals.len()).chain(counts_paths.then_some(0)).map(|row| {
        let (name, need) = match case {
            _ if row == 0 => ("Fleet".to_owned(), format!("≤ {}", state.study.most_paths)),
            _ if row > state.items() => {
                let vehicle = row - state.items() - 1;
                (["Vans", "Trucks"][vehicle].to_owned(), format!("≤ {}", state.study.most_vehicles[vehicle]))
            }
            Case::Rolls(stock) => (format!("Width {}", state.name(row)), format!("≥ {}", stock.orders[row - 1].pieces)),
            _ if state.name(row) == state.full_name(row) => (state.name(row), "= 1".to_owned()),
            _ => (format!("{} {}", state.name(row), state.full_name(row)), "= 1".to_owned()),
        };
        let entries = entries(&stacks, row, state.items() > MOST_DENSE_ROWS);
        let (name, dual) = (escaped(&name), dual(number(frame.duals[row])));
        format!(
            r#"<tr {}><th scope="row">{name}</th>{entries}<td class="need">{need}</td>{dual}</tr>"#,
            marks::item(row)
        )
    });
    format!(
        r#"<div class="matrix" tabindex="0" role="group" aria-label="The restricted master’s matrix"><table>
<thead><tr><th scope="row">Column</th>{}<td class="need">Needed</td>{}</tr></thead>
<tbody><tr class="costs"><th scope="row">Cost</th>{}<td class="need"></td>{}</tr>{}</tbody>
<tfoot><tr><th scope="row">Value</th>{}<td class="need total" colspan="{}">Total {}</td></tr></tfoot></table></div>{note}"#,
        cells("th", &|stack| stack.head.clone()),
        dual("Dual".to_owned()),
        cells("td", &|stack| number(stack.cost)),
        dual(String::new()),
        rows.collect::<String>(),
        cells("td", &|stack| stack.foot.clone()),
        1 + usize::from(state.has_reached(DUALS)),
        number(frame.value),
    )
}
