//! Which device does what, given the user's wish and what is known of the machine.

use serde::{Deserialize, Serialize};
use solver_core::Measurement;

use crate::browser::job::Processor;

const FORMAT_VERSION: u32 = 1;
/// The usual number of decisions for each scoring of the arcs.
const DECISIONS: f64 = 15.0;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Adapter {
    #[default]
    Unknown,
    Absent,
    Software,
    Hardware,
    /// It has let a job down, for this reason.
    Failed(String),
}

/// The same trial on both devices. Each pair is the CPU's seconds and then WebGPU's.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Timing {
    pub decision: [f64; 2],
    pub training: [f64; 2],
    /// Zero in a timing from before arcs were scored.
    #[serde(default)]
    pub scoring: [f64; 2],
    /// The largest difference in a Q-value or a trained weight, if that is rounding alone.
    pub agreement: Option<f32>,
}

impl Timing {
    pub fn of(cpu: &Measurement, gpu: &Measurement) -> Self {
        Self {
            decision: [cpu.decision_seconds, gpu.decision_seconds],
            training: [cpu.training_seconds, gpu.training_seconds],
            scoring: [cpu.scoring_seconds, gpu.scoring_seconds],
            agreement: cpu.agrees_with(gpu).then(|| cpu.difference(gpu)),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    devices_version: u32,
    /// `None` leaves it to the page.
    pub wish: Option<Processor>,
    pub timing: Option<Timing>,
    #[serde(skip)]
    pub adapter: Adapter,
}

impl Choice {
    pub fn read(stored: Option<&str>) -> Self {
        let fresh = Self { devices_version: FORMAT_VERSION, wish: None, timing: None, adapter: Adapter::Unknown };
        stored.and_then(|text| serde_json::from_str(text).ok()).unwrap_or(fresh)
    }

    /// Why WebGPU is not to be used, if it is not.
    pub fn hindrance(&self) -> Option<String> {
        match &self.adapter {
            Adapter::Absent => Some("This browser offers no WebGPU".to_owned()),
            Adapter::Failed(reason) => Some(format!("WebGPU failed ({reason})")),
            _ => {
                self.timing.filter(|timing| timing.agreement.is_none()).map(|_| "WebGPU gave wrong figures".to_owned())
            }
        }
    }

    pub fn for_training(&self) -> Processor {
        let is_slower = self.timing.is_some_and(|Timing { training: [cpu, gpu], .. }| cpu < gpu);
        self.pick(!is_slower && self.adapter == Adapter::Hardware)
    }

    pub fn for_solving(&self) -> Processor {
        let is_faster = self.timing.is_some_and(|Timing { decision, scoring, .. }| {
            DECISIONS * (decision[1] - decision[0]) < scoring[0] - scoring[1]
        });
        self.pick(is_faster && self.adapter == Adapter::Hardware)
    }

    fn pick(&self, suits_gpu: bool) -> Processor {
        let automatic = if suits_gpu { Processor::WebGpu } else { Processor::Cpu };
        if self.hindrance().is_some() { Processor::Cpu } else { self.wish.unwrap_or(automatic) }
    }
}

#[cfg(test)]
mod tests {
    use super::Processor::{Cpu, WebGpu};
    use super::*;

    #[test]
    fn webgpu_trains_unless_it_was_timed_as_slower_and_solves_only_where_it_was_timed_as_faster() {
        let timed = |gpu, agreement| {
            Some(Timing { decision: [1.0, gpu], training: [1.0, gpu], scoring: [9.0, 1.0], agreement })
        };
        for (adapter, wish, timing, training_and_solving) in [
            (Adapter::Hardware, None, None, (WebGpu, Cpu)),
            (Adapter::Hardware, None, timed(2.0, Some(0.0)), (Cpu, Cpu)),
            (Adapter::Hardware, None, timed(1.5, Some(0.0)), (Cpu, WebGpu)),
            (Adapter::Hardware, None, timed(0.5, Some(0.0)), (WebGpu, WebGpu)),
            (Adapter::Hardware, None, timed(0.5, None), (Cpu, Cpu)),
            (Adapter::Hardware, Some(Cpu), timed(0.5, Some(0.0)), (Cpu, Cpu)),
            (Adapter::Software, None, None, (Cpu, Cpu)),
            (Adapter::Software, Some(WebGpu), None, (WebGpu, WebGpu)),
            (Adapter::Absent, Some(WebGpu), None, (Cpu, Cpu)),
            (Adapter::Failed(String::new()), Some(WebGpu), None, (Cpu, Cpu)),
        ] {
            let choice = Choice { adapter, wish, timing, ..Choice::read(None) };
            assert_eq!((choice.for_training(), choice.for_solving()), training_and_solving, "{choice:?}");
        }
    }

    #[test]
    fn version_1_of_the_stored_choice_opens() {
        let stored =
            r#"{"devices_version":1,"wish":"webgpu","timing":{"decision":[1,2],"training":[3,4],"agreement":0}}"#;
        let Choice { wish, timing, .. } = Choice::read(Some(stored));
        assert_eq!(wish, Some(WebGpu));
        assert_eq!(
            timing,
            Some(Timing { decision: [1.0, 2.0], training: [3.0, 4.0], scoring: [0.0; 2], agreement: Some(0.0) })
        );
    }
}
