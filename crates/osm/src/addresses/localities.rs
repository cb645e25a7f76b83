//! The towns and villages of an extract, which tell where a house is whose own tags do not.

use rustc_hash::{FxHashMap, FxHashSet};
use streets::{Point, metres_between};

use super::words::words;
use crate::tags::Tags;

struct PlaceKind {
    /// The value of the tag `place`.
    tag: &'static str,
    /// Within this many metres, the place's name is accepted for a house whose tags give no town.
    radius: f64,
    /// Within this many metres, the name is accepted even if the tags give a town, since the place may be part of it.
    radius_with_town: f64,
}

const KINDS: [PlaceKind; 8] = [
    PlaceKind { tag: "city", radius: 12_000.0, radius_with_town: 0.0 },
    PlaceKind { tag: "town", radius: 2_500.0, radius_with_town: 0.0 },
    PlaceKind { tag: "village", radius: 700.0, radius_with_town: 700.0 },
    PlaceKind { tag: "hamlet", radius: 700.0, radius_with_town: 700.0 },
    PlaceKind { tag: "borough", radius: 4_000.0, radius_with_town: 4_000.0 },
    PlaceKind { tag: "suburb", radius: 2_000.0, radius_with_town: 2_000.0 },
    PlaceKind { tag: "quarter", radius: 1_000.0, radius_with_town: 1_000.0 },
    PlaceKind { tag: "neighbourhood", radius: 700.0, radius_with_town: 700.0 },
];
/// The first kinds are settlements of their own. The nearest of those is a house's, unless its tags say otherwise.
const SETTLEMENTS: usize = 3;

/// The steps of a point across a cell, which make about 1 km.
const CELL: i32 = 100_000;

struct Place {
    /// Each without spaces.
    names: Vec<String>,
    point: Point,
    kind: usize,
}

#[derive(Default)]
pub struct Localities {
    places: Vec<Place>,
    /// The names of those, and of the towns that houses give.
    names: FxHashSet<String>,
    towns_as_written: FxHashSet<String>,
    /// By cell, the postcodes of its nodes.
    postcodes: FxHashMap<[i32; 2], Vec<String>>,
}

/// A place may be called "Biel/Bienne", or "Frankfurt (Oder)", and be written as a part of that.
pub fn names_in(text: &str) -> Vec<String> {
    let parts = text.split(['/', ';', '(', ',']).flat_map(|part| [part, part.split(" am ").next().unwrap_or(part)]);
    parts.chain([text]).map(|name| words(name).concat()).filter(|name| !name.is_empty()).collect()
}

impl Localities {
    pub fn consider_node(&mut self, point: Point, tags: &Tags) {
        if let Some(postcode) = tags.get("addr:postcode") {
            let known = self.postcodes.entry(point.map(|steps| steps.div_euclid(CELL))).or_default();
            known.extend(known.iter().all(|it| it != postcode).then(|| postcode.to_owned()));
        }
        if let Some(kind) = tags.get("place").and_then(|place| KINDS.iter().position(|kind| kind.tag == place)) {
            let is_name = |key: &str| {
                key.starts_with("name:") || ["name", "alt_name", "short_name", "official_name"].contains(&key)
            };
            let names: Vec<String> =
                tags.0.iter().filter(|tag| is_name(tag.0)).flat_map(|tag| names_in(tag.1)).collect();
            self.names.extend(tags.get("name").into_iter().flat_map(names_in).filter(|_| kind < SETTLEMENTS));
            self.places.push(Place { names, point, kind });
        }
    }

    pub fn consider_town(&mut self, town: &str) {
        if !self.towns_as_written.contains(town) {
            self.towns_as_written.insert(town.to_owned());
            self.names.insert(words(town).concat());
        }
    }

    /// Those of the nodes within about a kilometre.
    pub fn postcodes_around(&self, point: Point) -> impl Iterator<Item = &String> {
        let [east, north] = point.map(|steps| (steps - CELL / 2).div_euclid(CELL));
        let cells = [[east, north], [east + 1, north], [east, north + 1], [east + 1, north + 1]];
        cells.into_iter().filter_map(|cell| self.postcodes.get(&cell)).flatten()
    }

    pub fn is_known(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    /// The names that are right for a house at `point`, beside that of the town in its tags, if it has one.
    pub fn names_around(&self, point: Point, has_town: bool) -> Vec<&String> {
        // No place reaches farther north or south than this many steps of a point, which are about a centimetre.
        let nearby = self.places.iter().filter(|place| place.point[1].abs_diff(point[1]) < 1_500_000);
        let nearby: Vec<(f64, &Place)> = nearby.map(|place| (metres_between(point, place.point), place)).collect();
        let nearest = nearby.iter().filter(|it| it.1.kind < SETTLEMENTS).map(|it| it.0).min_by(f64::total_cmp);
        let is_right = |&&(metres, place): &&(f64, &Place)| {
            let kind = &KINDS[place.kind];
            metres <= if has_town { kind.radius_with_town } else { kind.radius }
                || (!has_town && Some(metres) == nearest)
        };
        nearby.iter().filter(is_right).flat_map(|it| &it.1.names).collect()
    }
}
