//! What the networks predicted, beside what the root LP then gave.

use std::collections::BTreeMap;

use leptos::prelude::*;
use solver_core::figures::number;
use solver_core::pictures::prediction::draw;
use solver_core::{Outline, Prediction};

use crate::plan::lab::Lab;
use crate::widgets::layers::{Heading, measured};

#[derive(Clone, Debug, PartialEq)]
struct Comparison {
    /// Predicted and true, each dual with its place in the outline. The true ones are empty until the root LP is solved.
    duals: [Vec<(usize, f64)>; 2],
    prediction: Prediction,
    /// The arcs of the LP that were kept, and the others.
    used: [Vec<(usize, usize)>; 2],
}

impl Comparison {
    fn new(outline: &Outline, prediction: Prediction, true_duals: &BTreeMap<String, f64>) -> Option<Self> {
        let ids = outline.stops.iter().map(|stop| &stop.id).chain(outline.trips.iter().map(|trip| &trip.id));
        let places: BTreeMap<&String, usize> = ids.zip(0..).collect();
        let predicted: Vec<_> =
            prediction.duals.iter().map(|(id, [_, dual])| Some((*places.get(id)?, *dual))).collect::<Option<_>>()?;
        let actual = prediction.duals.iter().map(|(id, _)| Some((*places.get(id)?, *true_duals.get(id)?)));
        let duals = [predicted, actual.collect::<Option<_>>().unwrap_or_default()];
        let used = prediction.used.iter().filter(|_| !duals[1].is_empty());
        let (kept, missed) = used.partition(|arc| prediction.arcs.binary_search(arc).is_ok());
        Some(Self { duals, prediction, used: [kept, missed] })
    }

    fn in_words(&self) -> String {
        let (Self { duals: [_, actual], prediction, used: [kept, missed] }, count) = (self, self.duals[1].len() as f64);
        if actual.is_empty() {
            return "The true duals and arcs appear once the root LP is solved.".to_owned();
        }
        let error = |which: usize| {
            number(
                prediction.duals.iter().zip(actual).map(|(it, dual)| (it.1[which] - dual.1).abs()).sum::<f64>() / count,
            )
        };
        format!(
            "The predicted duals are {} off on average, and those that the first plan suggests {}. The LP uses {} arcs, of which {} are among the {} \
            that were kept. Other duals and arcs can be as right.",
            error(1),
            error(0),
            kept.len() + missed.len(),
            kept.len(),
            prediction.arcs.len()
        )
    }
}

pub fn prediction(lab: Lab) -> AnyView {
    let comparison = Memo::new(move |_| {
        let prediction = lab.solver.decision.read().as_ref()?.prediction.clone()?;
        Comparison::new(&lab.document.outline.read(), prediction, &lab.document.report.read().as_ref()?.duals)
    });
    let picture = move |side: usize, title: &'static str, keys: &'static [(&'static str, &'static str)]| {
        let (frame, size) = measured();
        let content = move || {
            let Some(Comparison { duals, prediction, used: [kept, missed] }) = comparison.get() else {
                return String::new();
            };
            let largest = duals.iter().flatten().map(|dual| dual.1.abs()).fold(0.0, f64::max);
            let arcs =
                if side == 0 { vec![("kept", prediction.arcs)] } else { vec![("kept", kept), ("missed", missed)] };
            draw(&lab.document.outline.read(), size.get(), (&duals[side], largest), &arcs)
        };
        view! { <section class="panel"><Heading title keys /><div class="frame" node_ref=frame><svg role="img" aria-label=title inner_html=content></svg></div></section> }.into_any()
    };
    view! {
        <div id="prediction" hidden=move || comparison.read().is_none()>
            {picture(0, "What the networks predicted", &[("dual", "Dual, by area"), ("kept", "Arc that is kept")])}
            {picture(1, "What the root LP has", &[("dual", "Dual"), ("kept", "Arc that was kept"), ("missed", "Arc that was not")])}
            <p class="hint">{move || comparison.read().as_ref().map(Comparison::in_words)}</p>
        </div>
    }
    .into_any()
}
