//! What the page and a worker say to each other.

use js_sys::Uint8Array;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use solver_core::{CheckedPlan, Event, InputError, Options, Outline, Preview, ReadOptions, Report};
use web_sys::MessageEvent;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Role {
    Read,
    Solve(Box<Options>),
    /// Search for plans beside the worker that solves.
    Help(Box<Options>),
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Request {
    Start {
        bytes: Vec<u8>,
        reading: Box<ReadOptions>,
        role: Role,
    },
    /// A plan from another worker.
    Offer(Vec<Vec<String>>),
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Reply {
    /// The worker has loaded, and listens from now on.
    Ready,
    Refused(InputError),
    /// The answer to [`Role::Read`].
    Previewed(Box<Reading>),
    Read(Box<Outline>),
    Progress(Box<Progress>),
    /// The worker could not load, or has died.
    Crashed,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Reading {
    pub preview: Preview,
    pub outcome: Result<Outline, InputError>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Progress {
    pub report: Report,
    /// The report's plan, if it is new.
    pub plan: Option<CheckedPlan>,
    pub events: Vec<Event>,
    pub ended: bool,
}

pub fn encode(message: &impl Serialize) -> Uint8Array {
    Uint8Array::from(&postcard::to_allocvec(message).unwrap_or_default()[..])
}

pub fn decode<T: DeserializeOwned>(event: &MessageEvent) -> Option<T> {
    postcard::from_bytes(&Uint8Array::new(&event.data()).to_vec()).ok()
}
