//! What the page and a worker say to each other.

use std::marker::PhantomData;

use js_sys::Uint8Array;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use solver_core::editing::{Change, Differences, Edits, Handwork, Reviewed, Succession};
use solver_core::teaching::{Study, StudyRequest};
use solver_core::{
    Decision, Episode, Event, Exported, Format, InputError, Kind, Measurement, Method, Options, Outline, Plan, Preview,
    ReadOptions, Report, Review, Weights,
};
use web_sys::MessageEvent;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Role {
    Solve(Box<Options>),
    /// Search for plans beside the worker that solves.
    Help(Box<Options>),
}

/// What gives an instance: a file with the answers on it, or the JSON of one that was imported; and the user's edits.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct File {
    pub bytes: Vec<u8>,
    pub reading: Box<ReadOptions>,
    pub edits: Box<Edits>,
}

/// What is asked about the instance that a worker holds.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Task {
    Change(Change),
    /// Replace the plan by the one in this file.
    Load(Vec<u8>),
    Export(Format),
    /// Write the instance with its edits.
    WriteInstance,
    /// The work was done on the instance with this JSON.
    CarryOver(Vec<u8>, Succession),
}

/// The weights that a training begins with.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Start {
    Nothing,
    Shipped,
    Given(Weights),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TrainingJob {
    pub kind: Kind,
    pub method: Method,
    pub rewards_work: bool,
    pub start: Start,
    pub episodes: usize,
    pub seed: u64,
    pub files: Vec<File>,
}

/// A worker is given one job, and then perhaps offers and pauses. One that stays is asked one
/// question after another, and gives one reply to each.
#[derive(Debug, Serialize, Deserialize)]
pub enum Request {
    /// Read a user's file, once.
    Import(File),
    /// Find the answers under which a file is read as an earlier release did. The ids are those of its plan.
    Upgrade {
        file: File,
        is_version_1: bool,
        ids: Vec<String>,
    },
    Open(File, Role),
    Train(Box<TrainingJob>),
    /// Solve each file with each of the options, in turn.
    Race(Vec<File>, Vec<Options>),
    Trial,
    Study(Packed<StudyRequest>),
    /// With the JSON of an instance, the worker holds that from then on.
    Do(Option<Vec<u8>>, Box<Handwork>, Task),
    /// A plan from another worker.
    Offer(Plan),
    Pause(bool),
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Reply {
    /// The worker has loaded, and listens from now on.
    Ready,
    /// The first worker has only the engine for basic routes, and this job needs more.
    NeedsFullWorker,
    Refused(InputError),
    Imported(Box<Reading>),
    Upgraded(Box<ReadOptions>),
    Read(Box<Outline>),
    Progress(Box<Progress>),
    /// The episodes since the last reply, and the weights after them. The first reply has none.
    Trained(Vec<Episode>, Box<Weights>),
    /// The run under way in a race, with the part of its curve that is new.
    Raced(Box<RaceResult>),
    Tried(Measurement),
    Studied(Packed<Study>),
    Reviewed(Box<(Outline, Reviewed)>),
    Carried(Box<(Handwork, Differences)>),
    Exported(Exported),
    /// A training or a race has come to its end.
    Finished,
    /// WebGPU could not be had, or has gone; with the reason.
    DeviceFailed(String),
    /// The worker could not load, or has died.
    Crashed,
}

impl From<InputError> for Reply {
    fn from(error: InputError) -> Self {
        Self::Refused(error)
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Reading {
    pub preview: Preview,
    /// With the instance as JSON.
    pub outcome: Result<(Outline, Vec<u8>), InputError>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Progress {
    pub report: Report,
    /// The report's plan, if it is new.
    pub review: Option<Review>,
    pub events: Vec<Event>,
    pub decision: Option<Decision>,
    pub ended: bool,
}

/// One entrant's run on one instance.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RaceResult {
    pub instance: usize,
    pub entrant: usize,
    pub cost: Option<f64>,
    pub seconds: f64,
    pub root_seconds: Option<f64>,
    pub root_bound: Option<f64>,
    pub iterations: u64,
    /// The master's value over time.
    pub curve: Vec<(f64, f64)>,
    pub ended: bool,
}

/// A value that stays bytes until it is opened, so that a bundle which never opens it is spared the code.
#[derive(Debug, Serialize, Deserialize)]
#[serde(bound = "")]
pub struct Packed<T>(Vec<u8>, PhantomData<T>);

impl<T: Serialize + DeserializeOwned> Packed<T> {
    pub fn new(value: &T) -> Self {
        Self(postcard::to_allocvec(value).unwrap_or_default(), PhantomData)
    }

    pub fn open(&self) -> Option<T> {
        postcard::from_bytes(&self.0).ok()
    }
}

// These are not generic, so that their code is compiled here, for size, and not in a worker, for speed.
impl Request {
    pub fn encode(&self) -> Uint8Array {
        encode(self)
    }

    pub fn decode(event: &MessageEvent) -> Option<Self> {
        decode(event)
    }
}

impl Reply {
    pub fn encode(&self) -> Uint8Array {
        encode(self)
    }

    pub fn decode(event: &MessageEvent) -> Option<Self> {
        decode(event)
    }
}

pub fn encode(message: &impl Serialize) -> Uint8Array {
    Uint8Array::from(&postcard::to_allocvec(message).unwrap_or_default()[..])
}

fn decode<T: DeserializeOwned>(event: &MessageEvent) -> Option<T> {
    postcard::from_bytes(&Uint8Array::new(&event.data()).to_vec()).ok()
}
