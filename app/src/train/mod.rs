//! A training as the page runs it: the episodes, and then a race of before against after.

mod undecided;
pub mod views;

use leptos::ev;
use leptos::prelude::*;
use messages::{RaceResult, Reply, Request, Start, TrainingJob};
use solver_core::{ActionSet, Episode, Method, Options, Policy, Weights};

use crate::agent::devices::Processor;
use crate::agent::library::slot_of;
use crate::browser::job::Job;
use crate::compare::batch::{Batch, generate};
use crate::compare::{Race, gain};
use crate::plan::lab::Lab;
use crate::plan::source::Source;
use crate::projects::Projects;

/// One instance in this many is held out, up to the most.
const HELD_OUT: (usize, usize) = (4, 12);
/// Seconds for each run on a held-out instance.
const TEST_LIMIT: f64 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Idle,
    Running,
    Paused,
    /// There is a result to keep or drop.
    Trained,
    Kept,
    Dropped,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Beginning {
    Shipped,
    Own,
    Nothing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    FastRoot,
    PapersReward,
    LessWork,
}

#[derive(Clone, Copy)]
pub struct Training {
    lab: Lab,
    pub batch: Batch,
    pub aim: RwSignal<Aim>,
    pub beginning: RwSignal<Beginning>,
    pub length: RwSignal<usize>,
    pub seed: RwSignal<usize>,
    pub stage: RwSignal<Stage>,
    pub processor: RwSignal<Processor>,
    pub episodes: RwSignal<Vec<Episode>>,
    pub latest: RwSignal<Option<Weights>>,
    pub race: Race,
    first: StoredValue<Option<Weights>>,
    held_out: StoredValue<Vec<Source>>,
    job: StoredValue<Option<Job>, LocalStorage>,
}

/// The instances to learn from, and those to test on. A single one is not split.
fn split<T>(mut all: Vec<T>) -> (Vec<T>, Vec<T>) {
    let (count, mut place) = (all.len(), 0);
    let period = HELD_OUT.0.min(count).max(count.div_ceil(HELD_OUT.1)).max(2);
    let is_held_out = |_: &mut T| {
        place += 1;
        place % period == 0
    };
    let held_out = all.extract_if(.., is_held_out).collect();
    (all, held_out)
}

impl Training {
    pub fn new(lab: Lab, projects: Projects) -> Self {
        let waiting = undecided::latest();
        let training = Self {
            lab,
            batch: Batch::new(lab, projects, 30, 40),
            aim: RwSignal::new(Aim::FastRoot),
            beginning: RwSignal::new(Beginning::Shipped),
            length: RwSignal::new(200),
            seed: RwSignal::new(1),
            stage: RwSignal::new(if waiting.is_some() { Stage::Trained } else { Stage::Idle }),
            processor: RwSignal::new(Processor::Cpu),
            episodes: RwSignal::default(),
            latest: RwSignal::new(waiting),
            race: Race::new(lab),
            first: StoredValue::default(),
            held_out: StoredValue::default(),
            job: StoredValue::new_local(None),
        };
        window_event_listener(ev::pagehide, move |_| {
            if matches!(training.stage.get_untracked(), Stage::Running | Stage::Paused) && training.played() > 0 {
                _ = training.latest.read_untracked().as_ref().map(undecided::add);
            }
        });
        training
    }

    pub fn start(self) {
        self.lab.feedback.notice.set(None);
        match untrack(|| self.training()) {
            Ok(training) => {
                self.race.stop();
                self.lab.solver.devices.stop_timing();
                self.race.standings.set(Default::default());
                self.episodes.set(Vec::new());
                self.latest.set(None);
                self.first.set_value(None);
                self.run(training);
            }
            Err(cause) => self.lab.feedback.complain("The training cannot start".to_owned(), vec![cause]),
        }
    }

    fn training(self) -> Result<TrainingJob, String> {
        let method = if self.aim.get() == Aim::FastRoot { Method::Root } else { Method::Paper };
        let (rewards_work, seed) = (self.aim.get() == Aim::LessWork, self.seed.get() as u64);
        let (kind, sources) = self.batch.gather(seed)?;
        let start = match self.beginning.get() {
            Beginning::Shipped => Start::Shipped,
            Beginning::Nothing => Start::Nothing,
            Beginning::Own => Start::Given(
                self.lab
                    .solver
                    .library
                    .get(kind, method)
                    .ok_or("You have no weights of your own for this problem and engine.")?,
            ),
        };
        let (taught, held_out) = split(sources);
        let artificials = || generate(kind, self.batch.size.get(), HELD_OUT.0, seed.wrapping_add(1));
        self.held_out.set_value(if held_out.is_empty() { artificials() } else { held_out });
        Ok(TrainingJob {
            kind,
            method,
            rewards_work,
            start,
            episodes: self.length.get(),
            seed,
            files: taught.iter().map(Source::own_problem).collect(),
        })
    }

    fn run(self, training: TrainingJob) {
        let (processor, before) = (self.lab.solver.devices.choice.read_untracked().for_training(), self.played());
        let job = Job::start_on(processor, Request::Train(Box::new(training.clone())), move |reply| match reply {
            Reply::Trained(episodes, weights) => {
                self.first.update_value(|first| _ = first.get_or_insert_with(|| (*weights).clone()));
                self.latest.set(Some(*weights));
                self.episodes.write().extend(episodes);
            }
            Reply::Finished => self.stop(),
            Reply::Refused(error) => {
                self.stop();
                self.lab.feedback.refuse("The training cannot start".to_owned(), &error);
            }
            failure if processor == Processor::WebGpu => {
                self.lab.solver.devices.give_up(&failure);
                let (played, latest) = (self.played() - before, self.latest.get_untracked());
                let start = latest.filter(|_| played > 0).map_or_else(|| training.start.clone(), Start::Given);
                self.run(TrainingJob { start, episodes: training.episodes - played, ..training.clone() });
            }
            _ => {
                self.stop();
                self.lab.feedback.report_crash();
            }
        });
        self.processor.set(processor);
        self.stage.set(if job.is_some() { Stage::Running } else { Stage::Idle });
        self.job.set_value(job);
    }

    fn played(self) -> usize {
        self.episodes.read_untracked().len()
    }

    pub fn pause(self, paused: bool) {
        self.job.with_value(|job| job.iter().for_each(|job| job.pause(paused)));
        self.stage.set(if paused { Stage::Paused } else { Stage::Running });
    }

    /// Ends the episodes, and tests what they have made.
    pub fn stop(self) {
        self.job.set_value(None);
        let Some(after) = self.latest.get_untracked().filter(|_| self.played() > 0) else {
            return self.stage.set(Stage::Idle);
        };
        self.stage.set(Stage::Trained);
        if !undecided::add(&after) {
            let advice = "Its store is full or forbidden. Keep the result and download it before you leave.";
            self.lab.feedback.complain("The browser did not save the training".to_owned(), vec![advice.to_owned()]);
        }
        let (kind, method) = slot_of(&after);
        let entrant = |(name, weights): (&str, Option<Weights>)| {
            let mut options = Options::default();
            (options.method, options.policy, options.weights) = (method, Policy::Agent, weights);
            options.time_limit = TEST_LIMIT;
            (name.to_owned(), options)
        };
        let own = untrack(|| self.lab.solver.library.get(kind, method));
        let began_in_use =
            self.beginning.get_untracked() == if own.is_some() { Beginning::Own } else { Beginning::Shipped };
        let entrants = [("Before", self.first.get_value()), ("After", Some(after)), ("In use now", own)];
        let entrants = entrants.into_iter().take(if began_in_use { 2 } else { 3 }).map(entrant).collect();
        self.race.start(&self.held_out.get_value(), entrants);
    }

    /// What the race of before against after has shown, once it has ended.
    pub fn verdict(self) -> String {
        let is_for_cost =
            self.latest.read().as_ref().is_some_and(|weights| weights.action_set() == ActionSet::Prunings);
        let figure =
            |result: &RaceResult| if is_for_cost { result.cost } else { result.root_seconds.or(Some(TEST_LIMIT)) };
        let pairs: Vec<_> =
            self.race.standings.read().heats().filter_map(|heat| figure(&heat[0]).zip(figure(&heat[1]))).collect();
        let merit = if is_for_cost { "as cheap" } else { "as fast to the root LP" };
        if self.race.is_running.get() { String::new() } else { gain::in_words(&pairs, merit) }
    }

    pub fn decide(self, keeps: bool) {
        let Some(weights) = self.latest.get_untracked() else { return };
        // The store may have no room for two copies.
        undecided::remove(&weights);
        if keeps && !self.lab.solver.library.adopt(weights.clone()) {
            undecided::add(&weights);
            return;
        }
        self.race.stop();
        self.stage.set(if keeps { Stage::Kept } else { Stage::Dropped });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn some_instances_are_held_out_and_none_is_on_both_sides() {
        for (count, held) in [(1, 0), (2, 1), (3, 1), (8, 2), (40, 10), (120, 12)] {
            let (taught, held_out) = split((0..count).collect());
            assert_eq!((taught.len(), held_out.len()), (count - held, held));
            assert!(held_out.iter().all(|instance| !taught.contains(instance)));
        }
    }
}
