//! What the tags of a way make of it: a road with its speeds, a ferry, or water.

use streets::{Access, Class, Mode, Size};

use crate::access::under;
use crate::tags::{Tags, conditions, modes};

struct RoadKind {
    /// The value of the tag `highway`.
    highway: &'static str,
    /// The usual speed in km/h, including delays at junctions.
    usual_speed: f64,
    is_major: bool,
}

const KINDS: [RoadKind; 16] = [
    RoadKind { highway: "motorway", usual_speed: 95.0, is_major: true },
    RoadKind { highway: "motorway_link", usual_speed: 50.0, is_major: true },
    RoadKind { highway: "trunk", usual_speed: 75.0, is_major: true },
    RoadKind { highway: "trunk_link", usual_speed: 40.0, is_major: true },
    RoadKind { highway: "primary", usual_speed: 55.0, is_major: true },
    RoadKind { highway: "primary_link", usual_speed: 35.0, is_major: true },
    RoadKind { highway: "secondary", usual_speed: 50.0, is_major: true },
    RoadKind { highway: "secondary_link", usual_speed: 30.0, is_major: true },
    RoadKind { highway: "tertiary", usual_speed: 42.0, is_major: true },
    RoadKind { highway: "tertiary_link", usual_speed: 25.0, is_major: true },
    RoadKind { highway: "unclassified", usual_speed: 32.0, is_major: false },
    RoadKind { highway: "road", usual_speed: 25.0, is_major: false },
    RoadKind { highway: "residential", usual_speed: 22.0, is_major: false },
    RoadKind { highway: "living_street", usual_speed: 8.0, is_major: false },
    RoadKind { highway: "service", usual_speed: IN_A_YARD, is_major: false },
    RoadKind { highway: "busway", usual_speed: 30.0, is_major: false },
];
/// Of the speed limit, and of the usual speed where the limit is high.
const OF_LIMIT: f64 = 0.75;
const OF_USUAL: f64 = 1.2;
/// In km/h: in a pedestrian street, on a service road, on a track, and on a ferry that gives no duration.
const WALKING: f64 = 6.0;
const IN_A_YARD: f64 = 14.0;
const ON_A_TRACK: f64 = 10.0;
const SAILING: f64 = 10.0;
/// In km/h: a cargo bike on a road or a cycleway, and on a path that it shares or that is not paved.
const CYCLING: f64 = 18.0;
const ON_A_PATH: f64 = 10.0;
/// The seconds of waiting and boarding that a crossing takes beside its duration. Timetables are not known.
const BOARDING: f64 = 900.0;
const KILOMETRES_A_MILE: f64 = 1.609_344;
const DIRECTIONS: [&str; 2] = ["forward", "backward"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Road {
    /// Kilometres an hour along the way and against it; `None` where that is not allowed. A road that is
    /// closed both ways is kept too, since it tells where a vehicle must stop for those who live on it.
    pub speeds: [Option<f32>; 2],
    /// Seconds that the whole way takes beside that, as a ferry's does.
    pub delay: f32,
    pub class: Class,
    /// Whether it leads only to the places beside it, and so can be left out far from any stop.
    pub is_side_street: bool,
    pub allows_stopping: bool,
    pub access: Access,
}

impl Tags<'_> {
    /// Whether it is a river, a canal or a coast in the open air.
    pub fn is_water(&self) -> bool {
        (self.is("waterway", &["river", "canal"]) && self.get("tunnel").is_none()) || self.is("natural", &["coastline"])
    }

    pub fn road(&self, size: Size) -> Option<Road> {
        if self.is("route", &["ferry", "shuttle_train"]) {
            return self.ferry(size);
        }
        let highway = self.get("highway").filter(|_| self.get("area") != Some("yes"))?;
        let is_signed = self.stated_access(size, "").flatten().is_some();
        let [is_bus, is_bicycle] = [Mode::Bus, Mode::Bicycle].map(|mode| size.mode == mode);
        let is_firm = !size.is_lorry() && !is_bus && !self.is("tracktype", &["grade4", "grade5"]);
        let is_fast =
            highway.starts_with("motorway") || ["motorroad", "expressway"].iter().any(|key| self.is(key, &["yes"]));
        let (usual, is_major, least) = match KINDS.iter().find(|kind| kind.highway == highway) {
            _ if is_bicycle && is_fast && !is_signed => return None,
            None if is_bicycle && let Some((speed, access)) = self.cycle_path(highway, size) => (speed, false, access),
            Some(_) if highway == "busway" && !is_bus && !(is_bicycle && is_signed) => return None,
            Some(_) if self.is("service", &["driveway", "parking_aisle", "drive-through"]) => {
                (IN_A_YARD, false, Access::Local)
            }
            Some(kind) => (kind.usual_speed, kind.is_major, Access::Open),
            None if highway == "pedestrian" && is_signed => (WALKING, false, Access::Open),
            None if highway == "track" && (is_signed || is_firm) => (ON_A_TRACK, false, Access::Track),
            None => return None,
        };
        let passages = match highway {
            "busway" if self.stated_access(size, "").is_none() => DIRECTIONS.map(|way| self.clearance(size, way)),
            _ => DIRECTIONS.map(|way| self.passage_along(size, way, Some(Access::Open))),
        };
        let is_open = self.directions(size, highway);
        let speed = |side: usize| {
            let speed =
                self.speed_limit(DIRECTIONS[side]).map_or(usual, |limit| (OF_LIMIT * limit).min(OF_USUAL * usual));
            let own_speed = if self.is("bicycle", &["dismount"]) { WALKING } else { CYCLING };
            let speed = if is_bicycle { speed.min(usual).min(own_speed) } else { speed };
            passages[side].filter(|_| is_open[side]).map(|_| speed as f32)
        };
        let road = Road {
            speeds: [0, 1].map(speed),
            delay: 0.0,
            class: if is_major { Class::Major } else { Class::Minor },
            is_side_street: !is_major && !["unclassified", "cycleway"].contains(&highway),
            allows_stopping: !is_fast && !self.is("tunnel", &["yes"]) && !self.is("bridge", &["yes", "viaduct"]),
            access: passages.into_iter().flatten().fold(least, Access::max),
        };
        Some(road).filter(|_| road.speeds != [None; 2] || (least == Access::Open && !is_fast))
    }

    /// The speed of a cargo bike on a way that is no road, and who may take it.
    fn cycle_path(&self, highway: &str, size: Size) -> Option<(f64, Access)> {
        let is_invited = self.invites_bicycle(size);
        let is_paved = self.is("surface", &["asphalt", "concrete", "paved", "paving_stones"])
            || (self.is("tracktype", &["grade1"]) && self.get("surface").is_none());
        let is_for_sport = ["mtb:scale", "sac_scale"].iter().any(|key| self.get(key).is_some_and(|it| it != "0"));
        Some(match highway {
            "cycleway" => (CYCLING, Access::Open),
            "path" | "track" if is_paved && (is_invited || highway == "track") => (CYCLING, Access::Open),
            "path" | "footway" | "pedestrian" | "track" if is_invited && !is_for_sport => (ON_A_PATH, Access::Open),
            "path" if is_paved && !is_for_sport => (ON_A_PATH, Access::Open),
            // It is pushed to a stop there.
            "pedestrian" => (WALKING, Access::Local),
            _ => return None,
        })
    }

    /// Whether traffic goes along the way, and against it. A street that is one-way at times counts as always so.
    fn directions(&self, size: Size, highway: &str) -> [bool; 2] {
        let is_one_way = highway == "motorway" || self.is("junction", &["roundabout", "circular"]);
        let has_lane = |key: &str| self.0.iter().any(|tag| tag.0.starts_with(key) && tag.1.starts_with("opposite"));
        let has_contraflow = match size.mode {
            Mode::Goods => false,
            Mode::Bus => has_lane("busway"),
            Mode::Bicycle => {
                let sides = ["", "left", "right", "both"].map(|side| self.joined(&["cycleway", side, "oneway"]));
                has_lane("cycleway") || sides.into_iter().flatten().any(|way| ["-1", "no"].contains(&way))
            }
        };
        let by_value = |value: &str| match value {
            "reversible" => [false; 2],
            "yes" | "true" | "1" => [true, has_contraflow],
            "-1" | "reverse" => [has_contraflow, true],
            _ => [true; 2],
        };
        let always = self.for_vehicle(["oneway", ""], size).map_or([true, !is_one_way], by_value);
        // A vehicle that has a sign of its own is not bound by the hours on the general one.
        let own = |ending: &str| modes(size).iter().find_map(|mode| self.joined(&["oneway", mode, ending]));
        let at_times = own("conditional").or_else(|| self.get("oneway:conditional").filter(|_| own("").is_none()));
        let at_times = at_times.into_iter().flat_map(conditions);
        let at_times = at_times.filter(|it| under(it.1, None, size) != Some(Access::Open)).map(|it| by_value(it.0));
        // A street that changes its direction at some hours keeps its usual one.
        Some(at_times.fold(always, |one, other| [one[0] && other[0], one[1] && other[1]]))
            .filter(|it| it.contains(&true))
            .unwrap_or(always)
    }

    fn speed_limit(&self, direction: &str) -> Option<f64> {
        let implied = ["maxspeed", "zone:maxspeed", "maxspeed:type", "source:maxspeed"]
            .into_iter()
            .filter_map(|key| self.get(key));
        self.joined(&["maxspeed", direction]).into_iter().chain(implied).find_map(limit)
    }

    /// Most ferries take only people, so one must say that it takes vehicles.
    fn ferry(&self, size: Size) -> Option<Road> {
        let links_roads = KINDS.iter().any(|kind| self.get("ferry") == Some(kind.highway));
        let takes_cars = self.stated_access(Size::VAN, "").flatten().is_some();
        let access =
            (self.stated_access(size, "").is_some() || links_roads || (size.mode == Mode::Bicycle && takes_cars))
                .then(|| self.passage_along(size, "", Some(Access::Open)))??;
        let seconds = self.get("duration").and_then(duration);
        Some(Road {
            speeds: self
                .directions(size, "")
                .map(|is_open| is_open.then_some(seconds.map_or(SAILING as f32, |_| f32::INFINITY))),
            delay: (BOARDING + seconds.unwrap_or_default()) as f32,
            class: Class::Major,
            is_side_street: false,
            allows_stopping: false,
            access,
        })
    }
}

/// In km/h, from a figure or from a zone such as `DE:zone30`.
fn limit(text: &str) -> Option<f64> {
    let (figure, factor) = match text.strip_suffix("mph") {
        Some(miles) => (miles, KILOMETRES_A_MILE),
        None if text == "walk" || text.ends_with(":living_street") => return Some(WALKING / OF_LIMIT),
        None if text.ends_with(":urban") => return Some(50.0),
        None if let Some((country, zone)) = text.split_once(':') => {
            let is_in_miles = ["GB", "UK", "US"].contains(&country);
            (zone.trim_start_matches("zone").trim_start_matches(':'), if is_in_miles { KILOMETRES_A_MILE } else { 1.0 })
        }
        None => (text.trim_end_matches("km/h"), 1.0),
    };
    figure.trim().parse::<f64>().ok().filter(|&speed| speed >= 3.0).map(|speed| factor * speed)
}

/// The seconds in `20`, `0:20` or `0:20:00`, each of which is twenty minutes.
fn duration(text: &str) -> Option<f64> {
    let parts: Vec<f64> =
        text.split(':').map(|part| part.trim().parse::<u16>().ok().map(f64::from)).collect::<Option<_>>()?;
    let units: &[f64] = if parts.len() == 1 { &[60.0] } else { &[3600.0, 60.0, 1.0] };
    Some(parts.iter().zip(units).map(|(part, unit)| part * unit).sum())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn speeds(tags: &str, size: Size) -> Option<[Option<f32>; 2]> {
        Tags(tags.split(',').filter_map(|tag| tag.split_once('=')).collect()).road(size).map(|road| road.speeds)
    }

    #[test]
    fn the_most_specific_access_holds() {
        let lane = "highway=residential,access=no,psv=yes";
        assert_eq!([speeds(lane, Size::VAN), speeds(lane, Size::BUS)], [Some([None; 2]), Some([Some(22.0); 2])]);
        assert_eq!(speeds("highway=pedestrian", Size::VAN), None);
        assert_eq!(speeds("highway=pedestrian,motor_vehicle=delivery", Size::VAN), Some([Some(6.0); 2]));
    }

    #[test]
    fn a_roundabout_is_one_way_and_a_bus_may_be_excepted() {
        assert_eq!(speeds("highway=primary,junction=roundabout,maxspeed=40", Size::VAN), Some([Some(30.0), None]));
        let street = "highway=residential,oneway=-1,oneway:bus=no";
        assert_eq!(
            [speeds(street, Size::VAN), speeds(street, Size::BUS)],
            [Some([None, Some(22.0)]), Some([Some(22.0); 2])]
        );
    }

    #[test]
    fn a_cargo_bike_takes_cycleways_and_contraflow_lanes_and_no_motorway_or_steps() {
        let [both, none] = [Some([Some(18.0); 2]), None];
        for (tags, bicycle) in [
            ("highway=primary,maxspeed=80", both),
            ("highway=cycleway", both),
            ("highway=residential,oneway=yes,oneway:bicycle=no", both),
            ("highway=residential,oneway=yes,cycleway=opposite_lane", both),
            ("highway=residential,motor_vehicle=no", both),
            ("highway=residential,oneway=yes", Some([Some(18.0), None])),
            ("highway=primary,bicycle=no", Some([None; 2])),
            ("highway=footway,bicycle=yes", Some([Some(10.0); 2])),
            ("highway=pedestrian", Some([Some(6.0); 2])),
            ("highway=primary,bicycle=optional_sidepath", both),
            ("highway=track,tracktype=grade1", both),
            ("highway=residential,oneway=yes,cycleway:left=lane,cycleway:left:oneway=-1", both),
            ("highway=residential,oneway:bicycle=no,oneway:conditional=yes @ (07:00-09:00)", both),
            ("highway=service,service=emergency_access,bicycle=yes", Some([Some(14.0); 2])),
            ("highway=footway,bicycle=dismount", Some([Some(6.0); 2])),
            ("highway=path,surface=asphalt", Some([Some(10.0); 2])),
            ("route=ferry,motorcar=yes", Some([Some(10.0); 2])),
            ("route=ferry,motorcar=yes,bicycle=no", none),
            ("highway=footway", none),
            ("highway=path,bicycle=yes,mtb:scale=3", none),
            ("highway=steps,bicycle=yes", none),
            ("highway=motorway", none),
            ("highway=trunk,motorroad=yes", none),
        ] {
            assert_eq!(speeds(tags, Size::BICYCLE), bicycle, "{tags}");
        }
        assert_eq!(speeds("highway=cycleway", Size::VAN), None);
    }

    #[test]
    fn a_cargo_bike_passes_a_cycle_barrier_only_where_it_is_said_to_fit() {
        let passes = |more: (&str, &str)| {
            Tags(vec![("barrier", "cycle_barrier"), more]).passage_through(Size::BICYCLE).is_some()
        };
        let signs = [("bicycle", "yes"), ("opening", "0.9"), ("opening", "1.6"), ("cargo_bike", "yes")];
        assert_eq!(signs.map(passes), [false, false, true, true]);
    }

    #[test]
    fn a_limit_may_be_in_miles_or_be_a_zone() {
        assert_eq!([limit("25 mph").map(f64::round), limit("DE:urban"), limit("none")], [Some(40.0), Some(50.0), None]);
        assert_eq!(
            ["DE:zone30", "DE:zone:30", "FR:30", "DE:rural"].map(limit),
            [Some(30.0), Some(30.0), Some(30.0), None]
        );
    }
}
