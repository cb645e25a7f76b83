//! What a timetable keeps of its GTFS feed, for exports that refer to it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// How the feed itself names what was read from it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct FeedIds {
    /// The service day, as `YYYYMMDD`.
    pub date: String,
    /// By our id, which for a trip that repeats has its start in it.
    pub trips: BTreeMap<String, FeedTrip>,
    /// The id of one of its agencies, which may be empty.
    pub agency: String,
    /// Whether there is a garage that is none of its stops.
    pub lacks_garage: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct FeedTrip {
    pub trip: String,
    pub service: String,
    /// Its first and last stop.
    pub stops: [String; 2],
    /// Its block, which may be empty.
    pub block: String,
    /// Whether it runs at a headway. All its runs share its id, and so cannot be given blocks of their own.
    pub repeats: bool,
}
