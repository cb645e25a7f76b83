//! Taking from an OpenStreetMap extract what a file needs.

use std::io::Read;

use crate::{Fault, InputError, Instance, Preview, ReadOptions};

/// Gives `options` the streets for the file with these `bytes`. `open` gives the extract of `size` bytes from its start,
/// and `progress` is told the share of it that is read.
pub fn add_streets<R: Read + Send>(
    bytes: &[u8],
    options: &mut ReadOptions,
    (open, size): (impl Fn() -> Result<R, String>, u64),
    progress: &mut dyn FnMut(f64),
) -> Result<(), InputError> {
    // Positions that the user gives for addresses only come to light in a second round, and may lie elsewhere.
    for is_first in [true, false] {
        let (preview, outcome) = Preview::read(bytes, options);
        let asks_again =
            outcome.as_ref().is_err_and(|error| error.faults.iter().any(|it| it.option.as_deref() == Some("streets")));
        let wanted = preview.wanted(outcome.as_ref().ok().map(Instance::outline).as_ref());
        if wanted.is_empty() {
            outcome?;
            let cause = "an extract needs stops with latitude and longitude or addresses, or a feed with a garage";
            return Err(Fault::asking("streets", cause).into());
        }
        if is_first || asks_again {
            let map = osm::extract((&open, size), &wanted, progress);
            options.streets =
                Some(map.map_err(|cause| InputError::from(Fault::general(cause)).within(EXTRACT))?.to_bytes());
        }
    }
    Ok(())
}

/// The `part` of a fault that lies in the extract.
pub const EXTRACT: &str = "the extract";
