//! Real streets for the file in the panel, from an OpenStreetMap extract that stays on the disk.

use leptos::prelude::*;
use solver_core::streets::Wanted;
use solver_core::{InputError, Outline, Preview};
use web_sys::File;

use super::{Import, Panel, Step};
use crate::browser::extraction::{Extraction, News};
use crate::plan::source::Source;

#[derive(Clone, Copy)]
pub struct Extracts {
    /// The latest extract, for as long as the page is open, or until it is removed.
    file: StoredValue<Option<File>, LocalStorage>,
    /// Whether it waits for a file with places.
    is_new: StoredValue<bool>,
    /// What it was last searched for, which need not be tried again.
    wanted: StoredValue<Wanted>,
    worker: StoredValue<Option<Extraction>, LocalStorage>,
    /// While it is read: its name, and the share that is done.
    pub progress: RwSignal<Option<(String, f64)>>,
    pub(super) solves_next: StoredValue<bool>,
}

pub fn is_extract(name: &str) -> bool {
    let name = name.to_lowercase();
    [".pbf", ".osm", ".osm.bz2", ".osm.gz"].iter().any(|ending| name.ends_with(ending))
}

impl Extracts {
    pub(super) fn new() -> Self {
        let (is_new, wanted, progress, solves_next) = Default::default();
        Self {
            file: StoredValue::new_local(None),
            is_new,
            wanted,
            worker: StoredValue::new_local(None),
            progress,
            solves_next,
        }
    }

    pub fn forget(self) {
        self.file.set_value(None);
    }

    pub fn stop(self) {
        self.worker.set_value(None);
        self.progress.set(None);
        self.solves_next.set_value(false);
    }
}

impl Import {
    pub fn add_extract(self, file: File) {
        if let Some(cause) = solver_core::streets::too_large(file.size() as u64) {
            return self.refuse_extract(&file.name(), cause);
        }
        let (name, open) = (file.name(), self.lab.document.source.get_untracked());
        self.lab.feedback.notice.set(None);
        self.extracts.file.set_value(Some(file));
        self.extracts.is_new.set_value(true);
        if self.busy.read_untracked().is_some() {
            // The file that is being read takes it up.
        } else if self.panel.get_untracked() == Panel::Preview {
            self.edit(|_| ());
        } else if open.is_some_and(|open| open.has_choices && !self.lab.document.is_sample()) {
            self.review();
        } else {
            self.lab
                .feedback
                .said
                .set(format!("{name} is at hand. Now open the order list or the feed that it is for."));
        }
    }

    /// Reads the extract if it is new, if the next day's list has come, or if the streets that were kept no longer do.
    pub(super) fn extract_if_due(
        self,
        source: &Source,
        (preview, outcome): (&Preview, &Result<Outline, InputError>),
        step: Step,
    ) {
        let Some(file) = self.extracts.file.get_value().filter(|_| step != Step::Sample) else { return };
        let (wanted, is_new) = (preview.wanted(outcome.as_ref().ok()), self.extracts.is_new.get_value());
        if wanted.is_empty() {
            if is_new && outcome.is_ok() {
                self.extracts.is_new.set_value(false);
                let cause = format!(
                    "{} has no latitudes and longitudes and no addresses, nor is it a feed with a garage",
                    source.name
                );
                self.refuse_extract(&file.name(), cause);
            }
            return;
        }
        let follows = matches!(step, Step::NewFile | Step::Recall);
        let is_asked_for_again =
            outcome.as_ref().is_err_and(|error| error.faults.iter().any(|it| it.option.as_deref() == Some("streets")));
        // A van that joins a fleet of lorries could do with their roads, but has better ones.
        let has_new_kind = self.extracts.wanted.with_value(|last| (1..wanted.sizes.len()).contains(&last.sizes.len()));
        let falls_short = source.streets.is_some()
            && (is_asked_for_again || has_new_kind)
            && *self.extracts.wanted.read_value() != wanted;
        if is_new || follows || falls_short {
            self.extract(&file, wanted, is_new || falls_short);
        }
        if step == Step::Solve && self.extracts.progress.read_untracked().is_some() {
            self.extracts.solves_next.set_value(true);
        }
    }

    /// An extract that the user did not ask for may be of another area, which is no fault.
    fn extract(self, file: &File, wanted: Wanted, is_asked_for: bool) {
        let (extracts, name) = (self.extracts, file.name());
        extracts.is_new.set_value(false);
        let worker = Extraction::start(file, &wanted, move |news| match news {
            News::Progress(done) => extracts.progress.set(Some((name.clone(), done))),
            News::Streets(bytes) => {
                let step = if extracts.solves_next.get_value() { Step::Solve } else { Step::Edit };
                self.draft.update(|draft| {
                    (draft.streets, draft.matrices) = (Some((name.clone(), bytes.into())), Default::default());
                    let reading = draft.reading_mut();
                    (reading.speed, reading.detour, reading.transfer) = (None, None, None);
                });
                extracts.stop();
                self.read(self.draft.get_untracked(), step);
            }
            News::Failure(cause) if is_asked_for => {
                self.refuse_extract(&name, cause);
                extracts.stop();
            }
            News::Failure(_) => {
                let solves = extracts.solves_next.get_value();
                extracts.stop();
                if solves {
                    self.solve();
                }
            }
        });
        extracts.progress.set(worker.as_ref().map(|_| (file.name(), 0.0)));
        extracts.worker.set_value(worker);
        extracts.wanted.set_value(wanted);
    }

    fn refuse_extract(self, name: &str, cause: String) {
        let feedback = self.lab.feedback;
        let title = format!("{name} could not be used");
        // After the reading that is under way has been shown, which clears any notice.
        self.lab.after_changes(move || feedback.complain(title, vec![cause]));
    }
}
