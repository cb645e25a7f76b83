//! A project as it is stored, and as one file.

use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Serialize};

use crate::plan::lab::Work;
use crate::plan::lab::runs::Kept;
use crate::plan::source::Source;

pub const VERSION: u32 = 4;

/// The user's file, and those of the distances, the times and the streets, which are empty where there is none. Then the
/// instances that were imported from them, as JSON.
pub type Files = Vec<Arc<Vec<u8>>>;

pub type Unpacked = (Source, Work, Vec<Kept>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Project {
    project_version: u32,
    pub name: String,
    pub(super) is_timetable: bool,
    pub(super) has_choices: bool,
    #[serde(default)]
    headers: Vec<String>,
    matrices: [Option<String>; 2],
    #[serde(default)]
    streets: Option<String>,
    pub(super) work: Work,
    pub(super) runs: Vec<Kept>,
    /// For the work and then each run, the place of its instance among the files.
    #[serde(default)]
    instances: Vec<Option<usize>>,
}

/// A project with its files, in base 64. The browser's store keeps those apart, since they seldom change.
#[derive(Serialize)]
struct Whole<'a> {
    #[serde(flatten)]
    project: &'a Project,
    files: Vec<String>,
}

/// Whether a JSON file has `key` near its start, as ours have their versions.
pub fn is_json_with(bytes: &[u8], key: &str) -> bool {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    start.trim_start_matches('\u{feff}').trim_start().starts_with('{') && start.contains(&format!("\"{key}\""))
}

pub(super) fn damaged(error: serde_json::Error) -> String {
    format!("It is damaged: {error}.")
}

/// Those of a project's file, of any version.
pub fn files_in(text: &str) -> Result<Files, String> {
    #[derive(Deserialize)]
    struct Stored {
        #[serde(default)]
        files: serde_json::Value,
    }
    let stored: Stored = serde_json::from_str(text).map_err(damaged)?;
    let decoded = |file: &serde_json::Value| STANDARD.decode(file.as_str()?).ok().map(Arc::new);
    // Whether they are all there depends on the version, which the project's reader checks first.
    Ok(stored.files.as_array().into_iter().flatten().map(decoded).collect::<Option<_>>().unwrap_or_default())
}

impl Project {
    pub fn pack(source: &Source, work: Work, runs: Vec<Kept>) -> (Self, Files) {
        let attachments = source.attachments().map(|it| it.clone().map(|(_, bytes)| bytes).unwrap_or_default());
        let mut files: Files = [Arc::clone(&source.bytes)].into_iter().chain(attachments).collect();
        let mut place = |json: &Arc<Vec<u8>>| {
            files.iter().position(|file| file == json).unwrap_or_else(|| {
                files.push(Arc::clone(json));
                files.len() - 1
            })
        };
        let works = [&work].into_iter().chain(runs.iter().map(|run| &run.work));
        let project = Self {
            project_version: VERSION,
            name: source.name.clone(),
            is_timetable: source.is_timetable,
            has_choices: source.has_choices,
            headers: source.headers.clone(),
            matrices: source.matrices.clone().map(|matrix| matrix.map(|(name, _)| name)),
            streets: source.streets.clone().map(|(name, _)| name),
            instances: works.map(|work| work.instance.as_ref().map(&mut place)).collect(),
            work,
            runs,
        };
        (project, files)
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    pub fn to_file(&self, files: &Files) -> String {
        let whole = Whole { project: self, files: files.iter().map(|bytes| STANDARD.encode(&**bytes)).collect() };
        serde_json::to_string(&whole).unwrap_or_default() + "\n"
    }

    /// Whether `files` has every one that this project names.
    pub(super) fn has_all(&self, files: &Files) -> bool {
        let of_user = 3 + usize::from(self.streets.is_some());
        files.len() >= of_user && self.instances.iter().flatten().all(|&place| place < files.len())
    }

    pub(super) fn works_mut(&mut self) -> impl Iterator<Item = &mut Work> {
        [&mut self.work].into_iter().chain(self.runs.iter_mut().map(|run| &mut run.work))
    }

    pub(super) fn source(&self, files: &Files) -> Source {
        let file = |place: usize| files.get(place).cloned().unwrap_or_default();
        let [distances, times] = self.matrices.clone();
        Source {
            name: self.name.clone(),
            bytes: file(0),
            matrices: [distances.map(|name| (name, file(1))), times.map(|name| (name, file(2)))],
            streets: self.streets.clone().map(|name| (name, file(3))),
            is_timetable: self.is_timetable,
            has_choices: self.has_choices,
            headers: self.headers.clone(),
            ..Source::default()
        }
    }

    pub fn unpack(mut self, files: Files) -> Unpacked {
        let places = std::mem::take(&mut self.instances);
        for (work, place) in self.works_mut().zip(places) {
            work.instance = place.and_then(|place| files.get(place).cloned());
        }
        (self.source(&files), self.work, self.runs)
    }
}
