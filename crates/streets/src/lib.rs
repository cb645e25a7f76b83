//! Fastest ways on the streets around an instance's places.

mod backdrop;
mod network;
mod router;
mod size;
mod snapping;
mod street_map;
#[cfg(test)]
mod tests;

use model::roads::Spot;
pub use network::{Access, Class, Network, Point, Segment, metres_between, point_at, spot_of};
pub use router::Router;
use serde::{Deserialize, Serialize};
pub use size::{Mode, Size};
pub use snapping::{Snap, Snapper};
pub use street_map::{Candidate, Lookup, StreetMap, Surroundings};

/// The most bytes in an OpenStreetMap extract.
const LARGEST_EXTRACT: u64 = 160_000_000;

/// What an instance wants of an extract.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Wanted {
    pub spots: Vec<Spot>,
    pub addresses: Vec<String>,
    /// Each of these gets the roads that are open to it. They are of different kinds, the largest first; none means a van.
    pub sizes: Vec<Size>,
}

impl Wanted {
    pub fn is_empty(&self) -> bool {
        self.spots.is_empty() && self.addresses.is_empty()
    }
}

/// Why a file of this size is refused, if it is.
pub fn too_large(bytes: u64) -> Option<String> {
    let [own, most] = [bytes, LARGEST_EXTRACT].map(|bytes| bytes.div_ceil(1_000_000));
    (bytes > LARGEST_EXTRACT)
        .then(|| format!("it has {own} MB, and the limit is {most} MB; take an extract of a smaller area"))
}
