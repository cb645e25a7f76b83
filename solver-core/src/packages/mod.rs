//! What the packages for Python and JavaScript ask of the engine. Options and results are JSON, whose types they take
//! from [`schema`].

mod reading;
mod solving;
mod under_way;

use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

pub use reading::{Files, read};
pub use solving::{SolveOptions, conclude};
pub use under_way::{MomentOptions, from_moment};

use crate::{Fault, Format, InputError, Instance, InstanceData, Plan, PlanFile, Progress, ReadOptions, Report};

/// What the checker says of a plan.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Verdict {
    /// Whether it breaks no rule.
    pub valid: bool,
    /// Its cost, if it is valid.
    pub cost: Option<f64>,
    pub broken_rules: Vec<String>,
}

/// The plan in a file of any format that `colgen check` reads.
pub fn plan_in(instance: &Instance, file: &[u8]) -> Result<Plan, InputError> {
    Ok(PlanFile::read(file)?.plan_for(instance))
}

pub fn check(instance: &Instance, plan: &Plan) -> Verdict {
    match instance.check(plan) {
        Ok(checked) => Verdict { valid: true, cost: Some(checked.cost), broken_rules: Vec::new() },
        Err(broken) => Verdict { valid: false, cost: None, broken_rules: broken.messages },
    }
}

/// A JSON Schema whose definitions are every type that crosses into a package.
pub fn schema() -> Value {
    let mut given = SchemaSettings::draft2020_12().into_generator();
    given.subschema_for::<(InstanceData, ReadOptions, SolveOptions, MomentOptions, Format)>();
    // In what comes back, a field with a default is there all the same.
    let mut returned = SchemaSettings::draft2020_12().for_serialize().into_generator();
    returned.subschema_for::<(Report, Progress, Verdict, Fault)>();
    let definitions: Map<String, Value> =
        returned.take_definitions(true).into_iter().chain(given.take_definitions(true)).collect();
    serde_json::json!({ "$defs": definitions })
}

/// Options from a JSON object. `others` are those that the caller has taken out of it.
fn options_from<T: DeserializeOwned + JsonSchema>(
    fields: Map<String, Value>,
    others: &[&str],
) -> Result<T, InputError> {
    let schema = schemars::schema_for!(T);
    let own = schema.get("properties").and_then(Value::as_object).into_iter().flat_map(Map::keys);
    let known: Vec<&str> = own.map(String::as_str).chain(others.iter().copied()).collect();
    let faults = fields.iter().filter_map(|(name, value)| {
        if !known.contains(&&name[..]) {
            let nearest = known.iter().min_by_key(|other| strsim::osa_distance(&name.to_lowercase(), other))?;
            return Some(Fault::general(format!("there is no option {name:?}; the nearest is {nearest:?}")));
        }
        let error = serde_json::from_value::<T>(serde_json::json!({ name: value })).err()?;
        Some(Fault::general(format!("{name}: {}", formats::in_plain_words(&error.to_string()))))
    });
    InputError::unless_empty(faults.collect())?;
    Ok(serde_json::from_value(fields.into())?)
}

/// The fields of a JSON object that are not null.
fn given_fields(json: &str) -> Result<Map<String, Value>, InputError> {
    let mut fields: Map<String, Value> = serde_json::from_str(json)?;
    fields.retain(|_, value| !value.is_null());
    Ok(fields)
}
