//! Whether a vehicle of some size may pass a way or a node.

use streets::{Access, Mode, Size};

use crate::tags::{Tags, conditions, modes};

const METRES_A_FOOT: f64 = 0.3048;
/// The most tonnes on one axle that European roads are built for.
const HEAVIEST_AXLE: f64 = 11.5;
/// The height in metres that a road has, unless it is tagged `below_default`.
const USUAL_CLEARANCE: f64 = 3.3;
/// The metres by which a vehicle may be wider than a lane, and still get to a stop on it.
const VERGES: f64 = 0.4;
/// The barriers that a vehicle can pass unless a tag says otherwise. Every other kind closes its road.
const PASSABLE: [&str; 11] = [
    "no",
    "gate",
    "lift_gate",
    "swing_gate",
    "sliding_gate",
    "bump_gate",
    "cattle_grid",
    "toll_booth",
    "border_control",
    "entrance",
    "sally_port",
];

/// The further ones that a cargo bike gets past. It does not fit through a `cycle_barrier`.
const PASSABLE_BY_BICYCLE: [&str; 8] =
    ["bollard", "block", "planter", "kerb", "bus_trap", "sump_buster", "height_restrictor", "arch"];

/// `None` where the vehicle may not pass at all.
pub type Passage = Option<Access>;

/// The stricter of the two.
fn both(one: Passage, other: Passage) -> Passage {
    Some(one?.max(other?))
}

/// The most generous of some values, such as `agricultural;delivery`.
fn passage(values: &str) -> Passage {
    let one = |value: &str| match value.trim() {
        "yes" | "designated" | "permissive" | "official" | "unknown" => Some(Access::Open),
        // These are for bicycles, which may take a path beside the road, or are pushed.
        "optional_sidepath" | "dismount" => Some(Access::Open),
        "destination" | "delivery" | "customers" | "discouraged" | "use_sidepath" => Some(Access::Local),
        "private" | "residents" => Some(Access::Private),
        _ => None,
    };
    values.split(';').filter_map(one).min()
}

/// Metres or tonnes, from a value such as `3.5`, `7.5 t`, `3500 kg`, `10 st` or `12'6"`.
fn measure(text: &str) -> Option<f64> {
    if let Some((feet, inches)) = text.split_once(['\'', '’', '′']).or_else(|| text.split_once("ft")) {
        let inches = inches.trim_matches(|sign: char| !sign.is_ascii_digit()).parse().unwrap_or(0.0);
        return Some(METRES_A_FOOT * (feet.trim().parse::<f64>().ok()? + inches / 12.0));
    }
    let (figure, unit) =
        text.split_at(text.find(|sign: char| sign.is_alphabetic() || sign == ';').unwrap_or(text.len()));
    let factor = match unit.trim() {
        "kg" => 0.001,
        "lbs" | "lb" => 0.000_453_6,
        "st" => 0.907_2,
        "cm" => 0.01,
        _ if text == "below_default" => return Some(USUAL_CLEARANCE),
        _ => 1.0,
    };
    // Pounds and kilograms have no decimals, so a comma in them parts the thousands.
    Some(
        factor
            * figure
                .trim()
                .replace(',', if factor < 0.01 { "" } else { "." })
                .parse::<f64>()
                .ok()
                .filter(|&figure| figure > 0.0)?,
    )
}

/// What a condition does to a restriction. A plan's travel times do not depend on the hour, so one that holds at some
/// times is avoided at all times, but does not cut a stop off.
pub fn under(condition: &str, restriction: Passage, size: Size) -> Passage {
    let holds = |part: &str| {
        let part = part.trim_matches([' ', '(', ')']);
        let Some((name, limit)) = part.split_once(['<', '>']) else {
            return ["24/7", "00:00-24:00", "Mo-Su", "Mo-Su 00:00-24:00"].contains(&part).then_some(true);
        };
        let own = match name.trim() {
            "weight" | "weightrating" => size.tonnes,
            "height" => size.height,
            "width" => size.width,
            "length" => size.length,
            _ => return None,
        };
        let value = measure(limit.trim_start_matches('=').trim())?;
        Some(if own == value { limit.starts_with('=') } else { (own > value) == part.contains('>') })
    };
    let parts: Vec<Option<bool>> = condition.split(" AND ").flat_map(|part| part.split(" and ")).map(holds).collect();
    match () {
        () if parts.contains(&Some(false)) => Some(Access::Open),
        () if parts.contains(&None) => restriction.or(Some(Access::Private)),
        () => restriction,
    }
}

impl Tags<'_> {
    /// What the most specific tag for the vehicle says, if there is one. `direction` is `forward`, `backward` or empty.
    pub fn stated_access(&self, size: Size, direction: &str) -> Option<Passage> {
        modes(size).iter().find_map(|mode| self.joined(&[mode, direction]).or_else(|| self.get(mode))).map(passage)
    }

    pub fn invites_bicycle(&self, size: Size) -> bool {
        size.mode == Mode::Bicycle && self.stated_access(size, "") == Some(Some(Access::Open))
    }

    /// By signs on access, with `usual` where there is none.
    pub fn access(&self, size: Size, direction: &str, usual: Passage) -> Passage {
        let mut at_times = Some(Access::Open);
        for key in modes(size).iter().chain(&["access"]) {
            let conditional = [direction, ""].into_iter().filter_map(|way| self.joined(&[key, way, "conditional"]));
            let restrictions = conditional.flat_map(conditions).map(|(value, when)| under(when, passage(value), size));
            at_times = restrictions.fold(at_times, both);
            // What is open to light goods vehicles need not be open to heavy ones.
            let applies = |value: &&str| *key != "goods" || !size.is_lorry() || passage(value) != Some(Access::Open);
            if let Some(value) = self.joined(&[key, direction]).or_else(|| self.get(key)).filter(applies) {
                return both(passage(value), at_times);
            }
        }
        both(usual, at_times)
    }

    /// By limits on height, width, length and weight.
    pub fn clearance(&self, size: Size, direction: &str) -> Passage {
        let limits = [
            ("maxheight", size.height),
            ("maxwidth", size.width),
            ("maxlength", size.length),
            ("maxweight", size.tonnes),
            ("maxweightrating", size.tonnes),
            ("maxaxleload", HEAVIEST_AXLE.min(0.65 * size.tonnes)),
        ];
        let by_limit = |(key, own): (&str, f64)| {
            let is_exceeded =
                |lanes: &str| lanes.split('|').all(|limit| measure(limit).is_some_and(|limit| own > limit));
            let conditional = self.for_vehicle([key, "conditional"], size).into_iter().flat_map(conditions);
            let (lower, higher): (Vec<_>, Vec<_>) = conditional.partition(|it| is_exceeded(it.0));
            let sign = self.for_vehicle([key, direction], size).or_else(|| self.for_vehicle([key, ""], size));
            let sign =
                sign.or_else(|| self.joined(&[key, "lanes", direction])).or_else(|| self.joined(&[key, "lanes"]));
            let always = match sign.is_some_and(is_exceeded) {
                _ if self.joined(&[key, "physical"]).is_some_and(is_exceeded) => None,
                true => higher.iter().filter_map(|it| passage(it.1)).min().map(|access| access.max(Access::Local)),
                false => Some(Access::Open),
            };
            lower.into_iter().map(|(_, when)| under(when, None, size)).fold(always, both)
        };
        let has_limits = self.0.iter().any(|tag| tag.0.starts_with("max") && !tag.0.starts_with("maxspeed"));
        limits.into_iter().filter(|_| has_limits).map(by_limit).fold(Some(Access::Open), both)
    }

    /// Along a road in one direction. `usual` is for a road without signs on access.
    pub fn passage_along(&self, size: Size, direction: &str, usual: Passage) -> Passage {
        let spare_width = self.get("width").and_then(measure).map(|width| width - size.width);
        let is_blocked = self.is("smoothness", &["impassable", "very_horrible"])
            || ["impassable", "4wd_only"].iter().any(|key| self.is(key, &["yes"]))
            || (self.is("service", &["emergency_access"]) && !self.invites_bicycle(size))
            || self.get("construction").is_some_and(|work| !["no", "minor", "widening"].contains(&work))
            || spare_width.is_some_and(|spare| spare < -VERGES);
        let by_width = if spare_width.is_some_and(|spare| spare < 0.0) { Access::Private } else { Access::Open };
        both(both(self.access(size, direction, usual), Some(by_width)), self.clearance(size, direction))
            .filter(|_| !is_blocked)
    }

    /// Through a node of a road.
    pub fn passage_through(&self, size: Size) -> Passage {
        let is_crossing = self.is("highway", &["crossing"])
            || self.is("railway", &["crossing", "tram_crossing"])
            || self.get("crossing").is_some();
        let is_passable = match self.get("barrier") {
            // The signs of a crossing are for the path that crosses.
            None | Some("kerb") if is_crossing => return self.clearance(size, ""),
            None => true,
            // `bicycle=yes` is meant for an ordinary one, which can be lifted and turned.
            Some("cycle_barrier" | "kissing_gate" | "stile" | "turnstile") if self.get("cargo_bike").is_none() => {
                let widths = ["maxwidth:physical", "opening"].map(|key| self.get(key).and_then(measure));
                let is_wide = widths.into_iter().flatten().reduce(f64::min).is_some_and(|it| it >= size.width + VERGES);
                return self.access(size, "", Some(Access::Open)).filter(|_| size.mode == Mode::Bicycle && is_wide);
            }
            Some(barrier) if size.mode == Mode::Bicycle && PASSABLE_BY_BICYCLE.contains(&barrier) => true,
            Some("kerb") => self.is("kerb", &["lowered", "flush", "rolled", "no"]),
            Some("height_restrictor" | "arch") => self.0.iter().any(|tag| tag.0.starts_with("maxheight")),
            Some("bus_trap" | "sump_buster") => size.mode == Mode::Bus,
            Some(barrier) => PASSABLE.contains(&barrier),
        };
        // That the owner may pass a wall or a bollard opens it to no visitor.
        let access = self
            .access(size, "", is_passable.then_some(Access::Open))
            .filter(|&it| is_passable || it < Access::Private);
        let lock = if self.is("locked", &["yes"]) { Access::Private } else { Access::Open };
        both(both(access, Some(lock)), self.clearance(size, ""))
    }
}
