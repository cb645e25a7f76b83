//! Taking the plan away.

use leptos::prelude::*;
use solver_core::Format;

use crate::plan::lab::Lab;
use crate::widgets::fields::action;
use crate::widgets::files::download;

/// A button's label, what follows the instance's name in the file's, and what it is for.
fn describe(format: Format) -> [&'static str; 3] {
    match format {
        Format::Csv => ["Schedule (CSV)", "schedule", "A row for each stop or trip"],
        Format::Xlsx => ["Schedule (XLSX)", "schedule", "The same, with a summary"],
        Format::Sheets => ["Drivers’ sheets", "sheets", "Open it, and print: a page each"],
        Format::Map => ["Map (SVG)", "map", "For a report or a slide"],
        Format::Timeline => ["Timeline (SVG)", "timeline", "Everyone’s day"],
        Format::GeoJson => ["GeoJSON", "routes", "For a mapping program"],
        Format::Gpx => ["GPX", "routes", "For a satnav or a phone"],
        Format::Tods => ["TODS", "", "run_events.txt, for the feed"],
        Format::TodsZip => ["TODS", "tods", "Runs, blocks and empty running, for the feed"],
        Format::Sol => ["VRPLIB (.sol)", "plan", "For other solvers"],
        Format::Vroom => ["VROOM (JSON)", "vroom", "For what reads VROOM’s output"],
    }
}

fn file_name(lab: Lab, what: &str, is_legal: bool, extension: &str) -> String {
    let stem = lab.document.source.read().as_ref().map(|source| source.stem().to_owned()).unwrap_or_default();
    format!("{stem}-{what}{}.{extension}", if is_legal { "" } else { "-not-legal" })
}

fn save(lab: Lab, format: Format) {
    lab.export(format, move |file, is_legal| {
        let name = match format {
            Format::Tods => "run_events.txt".to_owned(),
            _ => file_name(lab, describe(format)[1], is_legal, format.extension()),
        };
        download(&name, "application/octet-stream", &file.bytes);
        if let Some((name, text)) = file.companion {
            download(&name, "text/plain", &text);
            lab.feedback.said.set(format!("The runs have a service of their own, whose dates are in {name}."));
        }
    });
}

fn save_result(lab: Lab) {
    if !lab.has_sound_fields() {
        return;
    }
    let Some(mut report) = lab.document.report.get() else { return };
    if let Some(review) = lab.document.review.get() {
        report = report.with_typed_plan(&review, &lab.document.outline.read());
    }
    let json = serde_json::to_string_pretty(&report).unwrap_or_default();
    download(&file_name(lab, "result", report.broken_rules.is_empty(), "json"), "application/json", &json);
}

fn save_instance(lab: Lab) {
    lab.export_instance(move |file| {
        download(&file_name(lab, "instance", true, "json"), "application/json", &file.bytes)
    });
}

pub fn downloads(lab: Lab) -> AnyView {
    let entry = |button: AnyView, purpose: &'static str| view! { <li>{button}<span class="hint">{purpose}</span></li> };
    let formats = Memo::new(move |_| {
        Format::ALL.into_iter().filter(|it| it.objection(&lab.document.outline.read()).is_none()).collect::<Vec<_>>()
    });
    let has_plan = Signal::derive(move || lab.document.review.read().is_some());
    let offer = move |format: Format| {
        let [label, _, purpose] = describe(format);
        entry(action(label, has_plan, Callback::new(move |()| save(lab, format))), purpose)
    };
    let result = action(
        "Result (JSON)",
        Signal::derive(move || lab.document.report.read().is_some()),
        Callback::new(move |()| save_result(lab)),
    );
    let instance = action("Instance (JSON)", Signal::stored(true), Callback::new(move |()| save_instance(lab)));
    // There is always one line, so that no button moves under the pointer when the first plan comes.
    let is_legal = move || lab.document.review.read().as_ref().map(|review| review.is_legal());
    let remark = move || match is_legal() {
        None => "There is no plan yet.",
        Some(true) => "Each file has the plan on show.",
        Some(false) => "This plan is not legal, and each file will say so.",
    };
    view! {
        <div class="sheet">
            <p class:fault=move || is_legal() == Some(false)>{remark}</p>
            <ul class="offers">{move || formats.get().into_iter().map(offer).collect_view()}{entry(result, "With the bound, for programs")}{entry(instance, "The problem with your changes, and no plan")}</ul>
        </div>
    }
    .into_any()
}
