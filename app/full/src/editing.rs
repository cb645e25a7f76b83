//! Checking and exporting what the user makes by hand.

use std::cell::RefCell;

use messages::{Reply, Task};
use solver_core::editing::{Change, Edits, Handwork};
use solver_core::{Exported, InputError, Instance, InstanceData, PlanFile, ReadOptions, export};

/// The instance as it was imported, and as the latest edits have left it.
struct Held {
    imported: Instance,
    edits: Edits,
    edited: Instance,
}

thread_local! {
    static HELD: RefCell<Option<Held>> = RefCell::default();
}

impl Held {
    fn with(&mut self, edits: &Edits) -> Result<&Instance, InputError> {
        if *edits != self.edits {
            (self.edited, self.edits) = (edits.apply(self.imported.clone())?, edits.clone());
        }
        Ok(&self.edited)
    }

    fn answer(&mut self, work: &Handwork, task: Task) -> Result<Reply, InputError> {
        let reviewed = |change: &Change, instance: &Instance| {
            Reply::Reviewed(Box::new((instance.outline(), work.after(change, instance))))
        };
        Ok(match task {
            Task::Change(change) => reviewed(&change, self.with(&work.edits)?),
            Task::Load(bytes) => {
                let instance = self.with(&work.edits)?;
                reviewed(&Change::Replace(PlanFile::read(&bytes)?.plan_for(instance)), instance)
            }
            Task::Export(format) => {
                Reply::Exported(export(self.with(&work.edits)?, &work.plan.clone().unwrap_or_default(), format)?)
            }
            Task::WriteInstance => {
                let bytes = InstanceData::of(self.with(&work.edits)?).to_json().into_bytes();
                Reply::Exported(Exported { bytes, companion: None })
            }
            Task::CarryOver(old, succession) => {
                Reply::Carried(Box::new(work.carried_over(&read(&old)?, &self.imported, succession)))
            }
        })
    }
}

fn read(json: &[u8]) -> Result<Instance, InputError> {
    Instance::read(json, &ReadOptions::default())
}

pub fn work(instance: Option<Vec<u8>>, work: &Handwork, task: Task) -> Result<Reply, Reply> {
    if let Some(json) = instance {
        let imported = read(&json)?;
        HELD.set(Some(Held { edited: imported.clone(), imported, edits: Edits::default() }));
    }
    HELD.with_borrow_mut(|held| Ok(held.as_mut().ok_or(Reply::Crashed)?.answer(work, task)?))
}
