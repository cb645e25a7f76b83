//! Plans to be checked: our JSON result, or a CVRPLIB `.sol` file.

use serde::Deserialize;
use serde_json::Value;

use super::error::{Fault, InputError, quoted};
use super::number::non_negative;
use super::text::decode;
use crate::instance::Instance;
use crate::report::FORMAT_VERSION;

/// A plan as a file states it, not yet checked.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PlanFile {
    /// The ids on each route or duty.
    pub plan: Vec<Vec<String>>,
    /// The cost that the file claims.
    pub cost: Option<f64>,
    is_sol: bool,
}

#[derive(Deserialize)]
struct Stored {
    format_version: Option<u32>,
    plan: Option<Vec<Vec<Value>>>,
    cost: Option<f64>,
}

impl PlanFile {
    /// Reads either format.
    pub fn read(bytes: &[u8]) -> Result<Self, InputError> {
        let text = decode(bytes)?;
        if text.trim_start().starts_with('{') { from_json(&text) } else { from_sol(&text) }
    }

    /// The plan in the ids of `instance`. A VRPLIB file numbers its nodes from 1, but CVRPLIB's
    /// solutions number them from 0; a `.sol` file is taken in whichever way fits.
    pub fn ids_for(&self, instance: &Instance) -> Vec<Vec<String>> {
        if !(self.is_sol && instance.1.solutions_count_from_zero) {
            return self.plan.clone();
        }
        let next =
            |id: &String| id.parse::<u32>().map_or_else(|_| id.clone(), |node| (u64::from(node) + 1).to_string());
        let shifted: Vec<Vec<String>> = self.plan.iter().map(|ids| ids.iter().map(next).collect()).collect();
        if instance.paths(&shifted).is_err() && instance.paths(&self.plan).is_ok() {
            self.plan.clone()
        } else {
            shifted
        }
    }
}

fn from_json(text: &str) -> Result<PlanFile, InputError> {
    let stored: Stored = serde_json::from_str(text)?;
    if let Some(version) = stored.format_version.filter(|&version| version > FORMAT_VERSION) {
        return Err(
            Fault::general(format!("the file has format version {version}, and needs a newer Colgen Lab")).into()
        );
    }
    let id = |value: Value| match value {
        Value::String(id) => Ok(id),
        Value::Number(id) => Ok(id.to_string()),
        other => Err(Fault::general(format!("{} in \"plan\" is not an id", quoted(&other.to_string())))),
    };
    let lists = stored.plan.ok_or_else(|| Fault::general("the file has no \"plan\""))?;
    let plan = lists.into_iter().map(|list| list.into_iter().map(id).collect()).collect::<Result<_, _>>()?;
    Ok(PlanFile { plan, cost: stored.cost, is_sol: false })
}

fn from_sol(text: &str) -> Result<PlanFile, InputError> {
    let mut file = PlanFile { is_sol: true, ..PlanFile::default() };
    for (number, line) in (1..).zip(text.lines().map(str::trim)) {
        let lower = line.to_lowercase();
        if lower.starts_with("route") {
            let (_, ids) =
                line.split_once(':').ok_or_else(|| Fault::on_line(number, "expected \"Route #1: 5 3 7\""))?;
            file.plan.push(ids.split_whitespace().map(str::to_owned).collect());
        } else if let Some(cost) = lower.strip_prefix("cost") {
            let cost = non_negative(cost.trim_start_matches(':').trim());
            file.cost = Some(cost.map_err(|cause| Fault::on_line(number, cause))?);
        }
    }
    if file.plan.is_empty() {
        return Err(Fault::on_line(
            1,
            "this is neither a JSON result nor a solution with lines such as \"Route #1: 5 3 7\"",
        )
        .into());
    }
    Ok(file)
}
