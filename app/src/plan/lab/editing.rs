//! What the user does to a plan or an instance by hand.

use leptos::prelude::*;
use messages::{Reply, Task};
use solver_core::editing::{Change, Edits};
use solver_core::figures::{counted, number};
use solver_core::{Exported, Format, Locks, Outline, Plan};

use super::edit_queue::Checked;
use super::{Lab, Phase};
use crate::browser::worker_client::CRASHED;

impl Lab {
    /// Shows a change, and says what it did to the cost. A changed instance has no bound until it is solved.
    pub(super) fn adopt(self, checked: Checked, is_same_instance: bool, deed: &str) {
        let before = self.document.review.read().as_ref().map(|review| review.walked.cost);
        let change = checked.review.as_ref().zip(before).map(|(review, before)| match review.walked.cost - before {
            change if change.abs() < 0.005 => " The cost is the same.".to_owned(),
            change => {
                format!(" The cost is {} {}.", number(change.abs()), if change > 0.0 { "higher" } else { "lower" })
            }
        });
        let phase = match self.document.phase.get() {
            _ if checked.review.is_none() => Phase::Idle,
            before if is_same_instance || before == Phase::Handmade => Phase::Handmade,
            _ => Phase::Rechecked,
        };
        self.checkpoint();
        let locks = move || self.document.locked.read().count();
        let locks_before = locks();
        let is_leaving_out = checked.outline.left_out.len() > self.document.outline.read().left_out.len();
        let left_out = if is_leaving_out { " More is left out now; Undo takes the change back." } else { "" };
        self.present(checked, self.document.proof.get_value().filter(|_| is_same_instance), phase);
        let unlocked = match locks_before.saturating_sub(locks()) {
            0 => String::new(),
            ended => format!(" That has ended {}.", counted(ended, "lock", "locks")),
        };
        self.feedback.said.set(format!("{deed}.{}{unlocked}{left_out}", change.unwrap_or_default()));
    }

    /// The plan, unless the item is on a locked list.
    pub(super) fn plan_to_change(self, (id, name): &(String, String)) -> Result<Plan, String> {
        if self.document.locked.read().holds(id) {
            let list = if self.document.locked.read().pieces.concat().contains(id) { "piece" } else { self.nouns()[1] };
            return Err(format!("{name} is on a locked {}.", list.to_lowercase()));
        }
        self.document.plan().ok_or_else(|| "There is no plan to change.".to_owned())
    }

    /// Moves a stop or trip to the route or duty at `target`, or past the last to a new one.
    pub fn move_item(self, item: usize, target: usize) {
        // Places may have shifted by the time that this has its turn; ids have not.
        let Some(item) = self.item(item) else { return };
        let mut companions = self.document.plan().and_then(|plan| plan.lists.get(target).cloned()).unwrap_or_default();
        // A depot may be on several routes.
        companions.retain(|id| {
            self.document
                .outline
                .with_untracked(|it| it.further_depots.iter().chain(it.stops.first()).all(|depot| depot.id != *id))
        });
        self.enqueue("That cannot be moved", async move {
            let (plan, noun) = (self.plan_to_change(&item)?, self.nouns()[1]);
            let target = companions.iter().find_map(|id| plan.home(id)).unwrap_or(plan.lists.len());
            if plan.lists.get(target).is_some_and(|ids| self.document.is_locked(ids)) {
                return Err(format!("{noun} {} is locked.", plan.number(target)));
            }
            let checked = self.check(Change::Move { id: item.0.clone(), target: Some(target) }).await?;
            let number =
                checked.review.as_ref().and_then(|review| review.plan.number_with(&item.0)).unwrap_or(target + 1);
            let what = if checked.outline.blocks.is_some() { "the piece with " } else { "" };
            self.edits.last_moved.set_value(Some(item.0));
            self.adopt(checked, true, &format!("Moved {what}{} to {} {number}", item.1, noun.to_lowercase()));
            Ok(())
        });
    }

    /// Takes an optional stop off its route.
    pub fn leave_out(self, item: usize) {
        let Some(item) = self.item(item) else { return };
        self.enqueue("That cannot be left out", async move {
            self.plan_to_change(&item)?;
            let checked = self.check(Change::Move { id: item.0.clone(), target: None }).await?;
            self.edits.last_moved.set_value(None);
            self.adopt(checked, true, &format!("Left out {}", item.1));
            Ok(())
        });
    }

    /// Gives a route another vehicle. Where none of that kind is free, a route that has one gets the old one.
    pub fn change_vehicle(self, route: usize, vehicle: String) {
        let first = self.document.plan().and_then(|plan| plan.lists.get(route)?.first().cloned());
        self.enqueue("That vehicle cannot be changed", async move {
            let first = first.ok_or("There is no such route.")?;
            let mut plan = self.plan_to_change(&(first.clone(), first.clone()))?;
            let route =
                plan.home(&first).filter(|&route| route < plan.vehicles.len()).ok_or("There is no such route.")?;
            let holders: Vec<usize> = (0..plan.vehicles.len()).filter(|&at| plan.vehicles[at] == vehicle).collect();
            let count = self.document.outline.read().fleet.iter().find(|it| it.name == vehicle).and_then(|it| it.count);
            let other = holders
                .iter()
                .copied()
                .find(|&at| count == Some(holders.len()) && !self.document.is_locked(&plan.lists[at]));
            let old = std::mem::replace(&mut plan.vehicles[route], vehicle.clone());
            let swap = other.map(|other| format!(", and {old} to route {}", plan.number(other))).unwrap_or_default();
            other.into_iter().for_each(|other| plan.vehicles[other] = old.clone());
            let deed = format!("Gave {vehicle} to route {}{swap}", plan.number(route));
            let checked = self.check_plan(plan).await?;
            self.adopt(checked, true, &deed);
            Ok(())
        });
    }

    /// Swaps a stop with the next on its route, or with the one before.
    pub fn shift_item(self, item: usize, later: bool) {
        let Some(item) = self.item(item) else { return };
        self.enqueue("That cannot be moved", async move {
            let (mut plan, (id, name)) = (self.plan_to_change(&item)?, item);
            let found = plan.lists.iter_mut().find_map(|ids| Some((ids.iter().position(|other| *other == id)?, ids)));
            let (at, ids) = found.ok_or(format!("{name} is on no route."))?;
            let other = at.checked_add_signed(if later { 1 } else { -1 }).filter(|&other| other < ids.len());
            let Some(other) = other else {
                self.feedback.said.set(format!("{name} is already the {}.", if later { "last" } else { "first" }));
                return Ok(());
            };
            ids.swap(at, other);
            let checked = self.check_plan(plan).await?;
            self.edits.last_moved.set_value(Some(id));
            self.adopt(checked, true, &format!("Moved {name} {}", if later { "later" } else { "earlier" }));
            Ok(())
        });
    }

    /// Puts a reload before a stop, at the depot where its vehicle starts, or takes away the one that is there.
    pub fn toggle_reload(self, item: usize) {
        let Some(item) = self.item(item) else { return };
        self.enqueue("That cannot be changed", async move {
            let (mut plan, (id, name)) = (self.plan_to_change(&item)?, item);
            let (route, outline) =
                (plan.home(&id).ok_or(format!("{name} is on no route."))?, self.document.outline.get());
            let start = self.document.review.read().as_ref().and_then(|it| Some(it.walked.routes.get(route)?.start));
            let ids = &mut plan.lists[route];
            let at = ids
                .iter()
                .position(|other| *other == id)
                .filter(|&at| at > 0)
                .ok_or(format!("{name} is the first stop."))?;
            let has_reload = outline.stops[1..].iter().all(|stop| stop.id != ids[at - 1]);
            let depot = outline.place(start.unwrap_or_default()).id.clone();
            ids.splice(at - usize::from(has_reload)..at, (!has_reload).then_some(depot));
            let checked = self.check_plan(plan).await?;
            self.adopt(
                checked,
                true,
                &format!("{} reload before {name}", if has_reload { "Removed the" } else { "Added a" }),
            );
            Ok(())
        });
    }

    /// Locks or unlocks the route or duty at a place. `None` unlocks all.
    pub fn lock(self, place: Option<usize>, locks: bool) {
        let ids = self.document.plan().zip(place).and_then(|(plan, place)| plan.lists.get(place).cloned());
        self.in_turn(move || {
            self.checkpoint();
            // A run that went on would replace the plan that the lock is for.
            self.end(self.resting_phase());
            let plan = self.document.plan().unwrap_or_default();
            self.document.locked.update(|locked| match &ids {
                Some(ids) => locked.set_whole(&plan, ids, locks),
                None => *locked = Locks::default(),
            });
            self.judge(self.document.proof.get_value());
        });
    }

    /// `change` is given the outline as it is when its turn comes.
    pub fn edit(self, deed: String, change: impl FnOnce(&mut Edits, &Outline) -> Result<(), String> + 'static) {
        self.enqueue("That change cannot be made", async move {
            let mut work = self.document.handwork();
            change(&mut work.edits, &self.document.outline.get())?;
            let checked = self.check_work(self.in_force()?, work, Task::Change(Change::Check)).await?;
            self.adopt(checked, false, &deed);
            Ok(())
        });
    }

    pub fn load_plan(self, name: String, bytes: Vec<u8>) {
        self.enqueue(format!("{name} could not be loaded as a plan"), async move {
            let checked = self.check_work(self.in_force()?, self.document.handwork(), Task::Load(bytes)).await?;
            if checked.review.as_ref().is_none_or(|review| review.plan.lists.is_empty()) {
                return Err(format!("It has no {} of this instance.", self.nouns()[0].to_lowercase()));
            }
            let unknown = match &checked.unknown[..] {
                [] => String::new(),
                [only] => format!(", without {only}, which this instance does not have"),
                [first, more @ ..] => {
                    format!(", without {first} and {} more that this instance does not have", more.len())
                }
            };
            self.adopt(checked, true, &format!("Loaded {name}{unknown}"));
            Ok(())
        });
    }

    /// Hands `take` the file, and whether its plan is valid.
    pub fn export(self, format: Format, take: impl FnOnce(Exported, bool) + 'static) {
        if !self.has_sound_fields() {
            return;
        }
        self.enqueue("The file cannot be made", async move {
            let review = self.document.review.get().ok_or("There is no plan.")?;
            if let Some(question) = &review.question {
                return Err(format!("The plan needs an answer first: {question}."));
            }
            take(self.written(Task::Export(format)).await?, review.is_legal());
            Ok(())
        });
    }

    /// Hands `take` the instance as JSON, with the settings and the edits in it.
    pub fn export_instance(self, take: impl FnOnce(Exported) + 'static) {
        if self.has_sound_fields() {
            self.enqueue("The file cannot be made", async move { self.written(Task::WriteInstance).await.map(take) });
        }
    }

    async fn written(self, task: Task) -> Result<Exported, String> {
        let (source, settings) = self.in_force()?;
        match self.ask_about(&self.imported(source, &settings).await?, self.document.handwork(), task).await? {
            Reply::Exported(file) => Ok(file),
            _ => Err(CRASHED.to_owned()),
        }
    }
}
