//! Checking and exporting what the user makes by hand.

use std::cell::RefCell;
use std::collections::BTreeSet;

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
    let known = plan.as_ref().map(|plan| instance.review(plan).plan);
    let kept: BTreeSet<&String> = known.iter().flatten().flatten().collect();
    let unknown = plan.into_iter().flatten().flatten().filter(|id| !kept.contains(id)).collect();
    Ok(Reply::Reviewed(Box::new((instance.outline(), known.map(|plan| instance.review(&plan)), unknown))))
}
