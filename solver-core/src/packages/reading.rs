//! Reading a file under options that come as JSON.

use std::collections::BTreeMap;

use serde_json::Value;

use super::{given_fields, options_from};
use crate::{Fault, InputError, Instance, Kind, Mapping, ReadOptions, Rules, decode};

/// The options whose values are files.
const FILE_OPTIONS: [&str; 6] = ["fleet", "distances", "times", "streets", "mapping", "rules"];

/// The content of those, by the option's name.
pub type Files = BTreeMap<String, Vec<u8>>;

/// `options` has the fields of [`ReadOptions`]. Its `rules` may be the name of a set, or what a file of rules holds.
pub fn read(bytes: &[u8], options: &str, mut files: Files) -> Result<Instance, InputError> {
    let mut fields = given_fields(options)?;
    let rules = fields.remove("rules");
    if let Some(name) = FILE_OPTIONS.into_iter().find(|&name| fields.contains_key(name)) {
        return Err(Fault::general(format!("{name} must be a file")).into());
    }
    let mut options: ReadOptions = options_from(fields, &FILE_OPTIONS)?;
    [options.fleet, options.distances, options.times] = ["fleet", "distances", "times"].map(|name| files.remove(name));
    let text_of = |name: &str| files.get(name).map(|bytes| decode(bytes)).transpose();
    let rules_text = match rules {
        Some(Value::String(name)) if options.use_named_rules(&name) => None,
        Some(Value::String(name)) => {
            let cause = format!("there are no rules {name:?}; give {}, or a file", ReadOptions::rule_sets().join(", "));
            return Err(Fault::asking("rules", cause).into());
        }
        Some(rules) => Some(rules.to_string()),
        None => text_of("rules")?,
    };
    rules_text.iter().try_for_each(|text| options.use_rules_in(text)).map_err(|error| error.within("the rules"))?;
    if let Some(text) = text_of("mapping")? {
        options = Mapping::from_json(&text).map_err(|error| error.within("the mapping"))?.under(options, bytes)?;
    }
    if let Some(extract) = files.get("streets") {
        crate::add_streets(bytes, &mut options, (|| Ok(&extract[..]), extract.len() as u64), &mut |_| ())?;
    }
    let instance = Instance::read(bytes, &options)?;
    let note = rules_text.filter(|_| instance.kind() == Kind::Duties && options.rules.is_some());
    Ok(note.and_then(|text| Rules::fallbacks(&text)).into_iter().fold(instance, Instance::noting))
}
