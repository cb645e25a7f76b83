//! Projects, which save themselves in the browser.

pub mod format;
mod store;
mod tabs;
mod upgrade;

use std::collections::BTreeMap;

use format::{Files, Project, Unpacked};
use leptos::ev;
use leptos::prelude::*;
use leptos::task::spawn_local;
pub use store::Heading;
use store::Saving;

use crate::plan::lab::{Lab, SAMPLE_PROJECT, Work, new_project};
use crate::plan::source::Source;
use crate::widgets::files::text_of;

const NO_STORE: &str = "Its store is full or forbidden, or belongs to a newer Colgen Lab. Your work is kept until you \
    close this tab: download the project, under Projects, to keep it for longer.";

/// One state of a project.
#[derive(Clone, PartialEq)]
struct Version {
    heading: Heading,
    project: Project,
    files: Files,
}

#[derive(Clone, Copy)]
pub struct Projects {
    lab: Lab,
    stored: RwSignal<Vec<Heading>>,
    /// What waits to be saved. It stays here if the store refuses it.
    unsaved: RwSignal<BTreeMap<String, Version>>,
    /// Each project as this tab last read or wrote it.
    known: StoredValue<BTreeMap<String, Version>>,
    pub is_saving: RwSignal<bool>,
    pub is_shared: Signal<bool>,
    /// Whether the browser has promised not to clear its store by itself.
    pub is_persistent: RwSignal<bool>,
    has_asked_to_persist: StoredValue<bool>,
    has_warned: StoredValue<bool>,
}

impl Projects {
    pub fn new(lab: Lab) -> Self {
        let (stored, unsaved, known, is_saving, has_asked_to_persist, has_warned) = Default::default();
        let is_persistent = RwSignal::new(false);
        let is_shared = tabs::watch(lab);
        let projects =
            Self { lab, stored, unsaved, known, is_saving, is_shared, is_persistent, has_asked_to_persist, has_warned };
        spawn_local(async move { is_persistent.set(store::is_persistent(false).await) });
        Effect::new(move || projects.current().into_iter().for_each(|version| untrack(|| projects.save(version))));
        window_event_listener(ev::beforeunload, move |event| {
            if projects.has_warned.get_value() && projects.holds_unsaved_work() {
                event.prevent_default();
            }
        });
        projects
    }

    fn current(self) -> Option<Version> {
        let (key, (project, files)) = (self.lab.document.project.get()?, self.packed()?);
        Some(Version {
            heading: Heading { key, name: project.name.clone(), saved: js_sys::Date::now() },
            project,
            files,
        })
    }

    fn packed(self) -> Option<(Project, Files)> {
        Some(Project::pack(&self.lab.document.source.get()?, self.lab.work_to_save()?, self.lab.document.runs.get()))
    }

    fn holds_unsaved_work(self) -> bool {
        self.unsaved.read_untracked().keys().any(|key| key != SAMPLE_PROJECT)
    }

    pub fn is_saved(self, key: &str) -> bool {
        !self.unsaved.read().contains_key(key)
    }

    /// Every project, saved or not, the latest first.
    pub fn headings(self) -> Vec<Heading> {
        let mut all: Vec<Heading> = self.unsaved.read().values().map(|version| version.heading.clone()).collect();
        all.extend(self.stored.get().into_iter().filter(|heading| self.is_saved(&heading.key)));
        all.sort_by(|a, b| b.saved.total_cmp(&a.saved));
        all
    }

    pub async fn refresh(self) {
        self.stored.set(store::list().await.unwrap_or_default());
    }

    fn known(self, key: &str) -> Option<Version> {
        self.known.read_value().get(key).cloned()
    }

    /// Files are large, so only what may still be written is remembered.
    fn know(self, version: Version) {
        let (mut known, open) = (self.known.write_value(), self.lab.document.project.get_untracked());
        known.retain(|key, _| open.as_ref() == Some(key) || self.unsaved.read_untracked().contains_key(key));
        known.insert(version.heading.key.clone(), version);
    }

    fn save(self, version: Version) {
        let key = version.heading.key.clone();
        if self.is_saved(&key)
            && self.known(&key).is_some_and(|known| known.project == version.project && known.files == version.files)
        {
            return;
        }
        self.unsaved.write().insert(key, version);
        if !self.is_saving.get() {
            self.is_saving.set(true);
            spawn_local(async move {
                let mut failed = Vec::new();
                let next = |failed: &[Heading]| {
                    self.unsaved.read_untracked().values().find(|it| !failed.contains(&it.heading)).cloned()
                };
                while let Some(version) = next(&failed) {
                    failed.extend(self.write(version).await.err());
                }
                self.is_saving.set(false);
            });
        }
    }

    async fn write(self, version: Version) -> Result<(), Heading> {
        let key = &version.heading.key;
        let known = self.known(key).filter(|_| key != SAMPLE_PROJECT);
        let files = (&version.files, known.as_ref().is_none_or(|known| known.files != version.files));
        match store::save(&version.heading, &version.project.to_json(), files, known.map(|known| known.heading.saved))
            .await
        {
            Ok(Saving::Done) => {
                self.unsaved.write().retain(|_, waiting| *waiting != version);
                self.stored.update(|stored| {
                    stored.retain(|heading| heading.key != *key);
                    stored.push(version.heading.clone());
                });
                self.has_warned.update_value(|has_warned| *has_warned &= self.holds_unsaved_work());
                // Some browsers put the question to the user, so it waits until there is work of theirs.
                if key != SAMPLE_PROJECT && !std::mem::replace(&mut *self.has_asked_to_persist.write_value(), true) {
                    spawn_local(async move { self.is_persistent.set(store::is_persistent(true).await) });
                }
                self.know(version);
            }
            Ok(Saving::Overtaken) => self.fork(key),
            Err(_) => {
                if key != SAMPLE_PROJECT && !std::mem::replace(&mut *self.has_warned.write_value(), true) {
                    self.lab
                        .feedback
                        .complain("The browser did not save this project".to_owned(), vec![NO_STORE.to_owned()]);
                }
                return Err(version.heading);
            }
        }
        Ok(())
    }

    /// Another tab has written the project, so this tab's work goes on as a copy.
    fn fork(self, key: &str) {
        let Some(mut copy) = self.unsaved.write().remove(key) else { return };
        copy.heading.key = new_project();
        if self.lab.document.project.read_untracked().as_deref() == Some(key) {
            self.lab.document.project.set(Some(copy.heading.key.clone()));
        }
        self.unsaved.write().insert(copy.heading.key.clone(), copy);
        let advice = "Your work in this tab goes on as a copy. Both are listed under Projects.";
        self.lab.feedback.complain("This project was changed in another tab".to_owned(), vec![advice.to_owned()]);
    }

    /// Opens what this tab had open, or else the latest project. False if there is none to open.
    pub async fn resume(self) -> bool {
        self.refresh().await;
        let (headings, own) = (untrack(|| self.headings()), tabs::own());
        let heading = headings.iter().find(|heading| Some(&heading.key) == own.as_ref()).or(headings.first());
        match heading {
            Some(heading) => self.open(heading.key.clone()).await,
            None => false,
        }
    }

    pub async fn open(self, key: String) -> bool {
        let waiting = self.unsaved.read_untracked().get(&key).cloned();
        let is_stored = waiting.is_none();
        let load = async {
            let stored = store::load(&key).await.ok().flatten();
            let (heading, json, files) = stored.ok_or("It is no longer in the browser’s store.")?;
            Ok(Version { project: upgrade::read(&json, &files).await?, heading, files })
        };
        let Version { heading, project, files } =
            match if let Some(waiting) = waiting { Ok(waiting) } else { load.await } {
                Ok(version) => version,
                Err(cause) => {
                    self.lab.feedback.complain("A saved project could not be opened".to_owned(), vec![cause]);
                    return false;
                }
            };
        self.lab.restore((key.clone(), project.name.clone()), async move { Ok(project.unpack(files)) }, move || {
            // Opening is no change, and must not look like one to another tab.
            self.current()
                .filter(|_| is_stored)
                .into_iter()
                .for_each(|version| self.know(Version { heading: heading.clone(), ..version }));
            spawn_local(async move { _ = self.offer_earlier_plan(heading).await });
        });
        true
    }

    /// A list that is not yet planned may keep the plan of the last project before it that has one.
    async fn offer_earlier_plan(self, own: Heading) -> Option<()> {
        let document = self.lab.document;
        let is_waiting =
            || untrack(|| document.review.read().is_none() && document.project.get().as_ref() == Some(&own.key));
        let is_earlier = |other: &Heading| {
            other.saved < own.saved && ![&other.key, &own.key].iter().any(|key| *key == SAMPLE_PROJECT)
        };
        for earlier in untrack(|| self.headings()).into_iter().filter(is_earlier).filter(|_| is_waiting()) {
            if let Some((source, work)) = self.load(&earlier.key).await.filter(|(_, work)| work.by_hand.plan.is_some())
            {
                let source = work.source(source).ok().filter(|_| is_waiting())?;
                self.lab.inherit(source, work);
                break;
            }
        }
        Some(())
    }

    async fn load(self, key: &str) -> Option<(Source, Work)> {
        let (_, json, files) = store::load(key).await.ok()??;
        let (source, work, _) = upgrade::read(&json, &files).await.ok()?.unpack(files);
        Some((source, work))
    }

    /// The user's own that can be opened, the latest first.
    pub async fn all(self) -> Vec<(Source, Work)> {
        self.refresh().await;
        let mut all = Vec::new();
        for heading in untrack(|| self.headings()).into_iter().filter(|heading| heading.key != SAMPLE_PROJECT) {
            all.extend(self.load(&heading.key).await);
        }
        all
    }

    pub async fn delete(self, key: String) {
        self.unsaved.write().remove(&key);
        drop(store::delete(&key).await);
        self.refresh().await;
    }

    /// The project in a file.
    pub async fn read(self, bytes: &[u8]) -> Result<Unpacked, String> {
        let text = text_of(bytes).await;
        let files = format::files_in(&text)?;
        Ok(upgrade::read(&text, &files).await?.unpack(files))
    }

    pub fn import(self, name: String, bytes: Vec<u8>) {
        self.lab.restore((new_project(), name), async move { self.read(&bytes).await }, || ());
    }

    /// The open project as one file.
    pub fn export(self) -> Option<String> {
        self.packed().map(|(project, files)| project.to_file(&files))
    }
}
