//! A sheet for each driver, as a web page that prints one a page.

use super::NOT_LEGAL;
use super::schedule::{Cell, Schedule};
use drawing::svg::escaped;
use jiff::civil::Date;
use model::NoteKind;
use model::Outline;
use model::figures::{amount, clock, counted, duration};
use model::notation::DAY;
use model::{Positions, Review};

const STYLE: &str = "body{max-width:56em;margin:2em auto;padding:0 1em;font:10.5pt/1.35 system-ui,sans-serif;font-variant-numeric:tabular-nums}\
h1{margin:0;font-size:18pt}p{margin:.2em 0 .6em}section{margin-bottom:3em;overflow-x:auto}table{width:100%;border-collapse:collapse}\
th,td{padding:.35em .8em .35em 0;border-bottom:1px solid #bbb;text-align:left;vertical-align:baseline}th::first-letter{text-transform:uppercase}\
thead td{padding:0;border:0}th{font-size:9pt;border-color:#000}.figure{white-space:nowrap}.stop{width:45%;overflow-wrap:anywhere}small{display:block;font-size:9pt}\
a{color:#1f5fbf}.whose{float:right;margin-top:.5em}tr{break-inside:avoid}.aside{color:#555}.broken{padding:.5em .8em;border:2px solid #b3261e;color:#b3261e}\
@page{margin:14mm}@media print{body{max-width:none;margin:0;padding:0}section{margin:0;overflow:visible}section+section{break-before:page}a{color:#555;text-decoration:none}}";
const BLANK: &str = "______________";

/// What stands beneath a stop's name: the other columns of its row, and where it is.
fn particulars(outline: &Outline, id: &str) -> String {
    let details: Vec<String> = outline.details.for_driver(id).map(|(title, cell)| format!("{title}: {cell}")).collect();
    let stop = outline.places().find(|stop| stop.id == id && outline.notation.positions == Positions::Globe);
    // Android opens the first link in the user's own map, and other phones only the second.
    let links = stop.map(|stop| {
        let spot = format!("{:.6},{:.6}", stop.y, stop.x);
        format!(r#"<a href="geo:{spot}?q={spot}">{:.5}, {:.5}</a> · <a href="https://maps.apple.com/?daddr={spot}">Apple Maps</a>"#, stop.y, stop.x)
    });
    let lines = (!details.is_empty()).then(|| escaped(&details.join(" · ")).into_owned()).into_iter().chain(links);
    lines.map(|line| format!("<small>{line}</small>")).collect()
}

/// The title of a route or duty, and its figures.
fn heading(outline: &Outline, review: &Review, at: usize) -> (&'static str, Vec<String>) {
    let (notation, count) = (&outline.notation, review.plan.lists[at].len());
    if let Some(duty) = review.walked.duties.get(at) {
        let hours = format!(
            "{} to {}",
            clock(outline.details.local(duty.signs_on)),
            clock(outline.details.local(duty.signs_off))
        );
        let driving = format!("{} of driving", duration(duty.driving));
        if outline.blocks.is_none() {
            return ("Duty", vec![hours, counted(count, "trip", "trips"), driving]);
        }
        let pay = [format!("{} of work", duration(duty.work)), format!("{} paid", duration(duty.paid))];
        let figures = [hours, counted(duty.pieces.len(), "piece", "pieces"), driving].into_iter().chain(pay);
        return ("Duty", review.plan.vehicles.get(at).cloned().into_iter().chain(figures).collect());
    }
    let route = &review.walked.routes[at];
    let figures = vec![
        format!("{} to {}", notation.moment(route.leaves), notation.moment(route.returns)),
        counted(count - route.reloads.len(), "stop", "stops"),
        format!("distance {}", amount(route.distance, &notation.distance_unit)),
        route.load_in_words(notation),
    ];
    let vehicle = route.vehicle.map(|vehicle| outline.vehicle_label(vehicle));
    ("Route", vehicle.into_iter().chain(figures).chain(route.totals.iter().map(|it| it.in_words(notation))).collect())
}

pub fn write(schedule: &Schedule, outline: &Outline, review: &Review) -> String {
    let rows = || schedule.parts.iter().flatten();
    let repeats_ids = outline.stops.iter().all(|stop| stop.name == stop.id) && !outline.stops.is_empty();
    let is_useful = |&column: &usize| {
        let is_in_heading = ["distance", "vehicle"].iter().any(|start| schedule.titles[column].starts_with(start));
        let is_for_programs =
            outline.blocks.is_some() && ["order", "id", "trip", "type"].contains(&&schedule.titles[column][..]);
        !(is_in_heading || is_for_programs || (column == 2 && repeats_ids))
            && rows().any(|row| row[column] != Cell::Blank)
    };
    let columns: Vec<usize> = (1..schedule.own_columns).filter(is_useful).collect();
    let header: String =
        columns.iter().map(|&column| format!("<th>{}</th>", escaped(&schedule.titles[column]))).collect();
    // A row without this is no stop, no trip, and on no bus.
    let mark = schedule.titles.iter().position(|title| title == "block").unwrap_or(1);
    let trip = schedule.titles[..schedule.own_columns].iter().position(|title| title == "trip");
    let line = |row: &Vec<Cell>| {
        let cell = |&column: &usize| match &row[column] {
            Cell::Text(text) if column == 3 && outline.blocks.is_none() && row[2] != Cell::Blank => {
                format!(r#"<td class="stop"><b>{}</b>{}</td>"#, escaped(text), particulars(outline, &row[2].shown()))
            }
            Cell::Text(text) if column == 3 && trip.is_some_and(|trip| row[trip] != Cell::Blank) => {
                let id = trip.map(|trip| row[trip].shown()).unwrap_or_default();
                format!("<td>{}{}</td>", escaped(text), particulars(outline, &id))
            }
            Cell::Text(text) if text.contains(' ') => format!("<td>{}</td>", escaped(text)),
            cell => format!(r#"<td class="figure">{}</td>"#, escaped(&cell.shown())),
        };
        let cells: String = columns.iter().map(cell).collect();
        format!("<tr{}>{cells}</tr>\n", if row[mark] == Cell::Blank { r#" class="aside""# } else { "" })
    };
    let sections = schedule.parts.iter().enumerate().map(|(at, rows)| {
        let (noun, figures) = heading(outline, review, at);
        let warning = match &review.faults[at][..] {
            _ if review.is_legal() => String::new(),
            [] => format!(r#"<p class="broken">{NOT_LEGAL}, though this part of it keeps the rules.</p>"#),
            faults => format!(r#"<p class="broken">{NOT_LEGAL}. Here {}.</p>"#, escaped(&faults.join("; "))),
        };
        let (figures, lines) = (figures.join(" · "), rows.iter().map(line).collect::<String>());
        let date = outline.details.date.as_deref().or(review
            .walked
            .routes
            .get(at)
            .and_then(|it| outline.notation.dates.get((it.leaves / DAY) as usize))
            .map(String::as_str));
        let is_early = review.walked.duties.get(at).is_some_and(|duty| outline.details.local(duty.signs_on) < 0.0);
        let eve = date
            .filter(|_| is_early)
            .and_then(|day| Some(format!("{} to {day}", day.parse::<Date>().ok()?.yesterday().ok()?)));
        let date = eve.as_deref().or(date);
        // The head of a table is repeated on each of its pages.
        let whose = format!(r#"<span class="whose">Date {} &emsp; Driver {BLANK}</span>"#, date.unwrap_or(BLANK));
        let title = format!("{whose}<h1>{noun} {}</h1><p>{}</p>{warning}", review.plan.number(at), escaped(&figures));
        let head = format!(r#"<tr><td colspan="{}">{title}</td></tr><tr>{header}</tr>"#, columns.len());
        format!("<section><table><thead>{head}</thead><tbody>\n{lines}</tbody></table></section>\n")
    });
    let names: String = schedule
        .left_out
        .iter()
        .map(|row| format!("<li>{}{}</li>", escaped(&row[3].shown()), particulars(outline, &row[2].shown())))
        .collect();
    let sections =
        sections.chain((!names.is_empty()).then(|| format!("<section><h1>Left out</h1><ul>{names}</ul></section>\n")));
    let warnings = outline.notes.iter().filter(|note| note.kind == NoteKind::Warning);
    let warnings = warnings.map(|note| format!("<p class=\"broken\">{}</p>\n", escaped(&note.to_string())));
    let head =
        r#"<meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>Drivers’ sheets</title>"#;
    format!(
        "<!doctype html>\n<html lang=\"en\">{head}<style>{STYLE}</style>\n{}{}</html>\n",
        warnings.collect::<String>(),
        sections.collect::<String>()
    )
}
