//! Checking and exporting what the user makes by hand.

use std::cell::RefCell;

use solver_core::{Instance, PlanFile};

use super::read;
use crate::messages::{Chore, File, Reply};

thread_local! {
    static HELD: RefCell<Option<Instance>> = RefCell::default();
}

pub fn work(file: Option<File>, chore: Chore) -> Result<Reply, Reply> {
    if let Some(file) = file {
        HELD.set(Some(read(&file)?));
    }
    let instance = HELD.with_borrow(Clone::clone).ok_or(Reply::Crashed)?;
    let plan = match chore {
        Chore::Review(plan) => plan,
        Chore::Move(plan, id, target) => Some(instance.moved(&plan, &id, target)),
        Chore::Load(bytes) => Some(PlanFile::read(&bytes)?.ids_for(&instance)),
        Chore::Export(plan, format) => return Ok(Reply::Exported(instance.export(&plan, format)?)),
    };
    Ok(Reply::Reviewed(Box::new((instance.outline(), plan.map(|plan| instance.review(&plan))))))
}
