//! Small towns, in which each right answer can be counted in blocks.
#![cfg(test)]

mod writer;

use model::roads::{Roads, Spot};
use streets::{Size, StreetMap, Wanted};
use writer::{Town, spot};

fn extract(file: &[u8], wanted: &Wanted) -> Result<StreetMap, String> {
    colgen_osm::extract((|| Ok(file), file.len() as u64), wanted, &mut |_| ())
}

/// The blocks from one spot to the other, and back.
fn blocks(town: &Town, spots: [Spot; 2], is_for_buses: bool) -> [f64; 2] {
    blocks_for(town, spots, if is_for_buses { Size::BUS } else { Size::VAN })
}

fn blocks_for(town: &Town, [from, to]: [Spot; 2], size: Size) -> [f64; 2] {
    let map = extract(&town.file(), &Wanted { spots: vec![from, to], sizes: vec![size], ..Wanted::default() }).unwrap();
    [map.leg(from, to), map.leg(to, from)].map(|leg| (f64::from(leg.metres) / 10.0).round() / 10.0)
}

/// Between two spurs, way 2 is a short cut of two blocks, and way 4 goes round in six.
fn ring(town: Town, short_cut: &str) -> Town {
    town.way(&[1, 11], "").way(&[11, 21, 31], short_cut).way(&[31, 41], "").way(&[11, 13, 33, 31], "")
}

fn spurs() -> [Spot; 2] {
    [spot(0.5, 1.0), spot(3.5, 1.0)]
}

#[test]
fn one_way_streets_and_access_are_heeded_by_each_kind_of_vehicle() {
    for (tags, van, bus) in [
        ("", [3.0, 3.0], [3.0, 3.0]),
        ("oneway=yes", [3.0, 7.0], [3.0, 7.0]),
        ("oneway=-1,oneway:bus=no", [7.0, 3.0], [3.0, 3.0]),
        ("access=private,psv=yes", [7.0, 7.0], [3.0, 3.0]),
        ("highway=footway", [7.0, 7.0], [7.0, 7.0]),
        ("maxspeed=5", [7.0, 7.0], [7.0, 7.0]),
    ] {
        let town = ring(Town::default(), tags);
        assert_eq!([false, true].map(|is_bus| blocks(&town, spurs(), is_bus)), [van, bus], "{tags}");
    }
}

#[test]
fn a_road_is_open_by_the_size_of_the_vehicle_and_its_direction() {
    let (open, closed) = ([3.0; 2], [7.0; 2]);
    for (tags, van, lorry) in [
        ("hgv=no", open, closed),
        ("hgv=destination", open, closed),
        ("maxweight=7.5", open, closed),
        ("maxweight=2800 kg", closed, closed),
        ("maxheight=3.5", open, closed),
        ("maxheight=8'6\"", closed, closed),
        ("maxheight=8 ft 6 in", closed, closed),
        ("maxheight:lanes=3|3.5", open, closed),
        ("motor_vehicle=no,goods=yes", open, closed),
        ("oneway=yes,oneway:conditional=-1 @ (07:00-09:00)", [3.0, 7.0], [3.0, 7.0]),
        ("maxheight=default", open, open),
        ("maxwidth=2.3", open, closed),
        ("maxlength=8", open, closed),
        ("hgv:backward=no", open, [3.0, 7.0]),
        ("motor_vehicle:conditional=no @ (weight>7.5)", open, closed),
        ("motor_vehicle:conditional=no @ (07:00-09:00)", closed, closed),
    ] {
        let town = ring(Town::default(), tags);
        assert_eq!([Size::VAN, Size::LORRY].map(|size| blocks_for(&town, spurs(), size)), [van, lorry], "{tags}");
    }
}

#[test]
fn each_kind_of_vehicle_gets_its_own_roads_and_keeps_them_when_stored() {
    let sizes = vec![Size::LORRY, Size::VAN, Size::BICYCLE];
    let wanted = Wanted { spots: spurs().into(), sizes: sizes.clone(), ..Wanted::default() };
    for (town, blocks) in [
        (ring(Town::default(), "maxweight=7.5"), [7, 3, 3]),
        (ring(Town::default(), "highway=cycleway"), [7, 7, 3]),
        (ring(Town::default().node(21, "barrier=bollard"), ""), [7, 7, 3]),
        (ring(Town::default().node(21, "barrier=cycle_barrier"), ""), [7, 7, 7]),
        (ring(Town::default(), "bicycle=no"), [3, 3, 7]),
    ] {
        let stored = extract(&town.file(), &wanted).unwrap().to_bytes();
        let map = std::sync::Arc::new(StreetMap::from_bytes(&stored).unwrap());
        let metres = sizes.iter().map(|size| map.for_user(size.user()).leg(spurs()[0], spurs()[1]).metres);
        assert_eq!(metres.map(|metres| (metres + 50) / 100).collect::<Vec<_>>(), blocks);
    }
}

#[test]
fn a_barrier_of_an_unknown_kind_closes_its_road() {
    let with = |barrier| blocks(&ring(Town::default().node(21, barrier), ""), spurs(), false);
    assert_eq!([with("barrier=portcullis"), with("barrier=portcullis,motor_vehicle=yes")], [[7.0; 2], [3.0; 2]]);
    assert_eq!([with("highway=crossing,maxheight=2"), with("railway=crossing,motor_vehicle=no")], [[7.0; 2], [3.0; 2]]);
}

#[test]
fn a_bollard_closes_a_street_and_a_gate_does_not() {
    let with = |barrier| blocks(&ring(Town::default().node(21, barrier), ""), spurs(), false);
    assert_eq!([with("barrier=bollard"), with("barrier=gate")], [[7.0; 2], [3.0; 2]]);
}

#[test]
fn a_turn_restriction_holds_in_its_direction_and_for_its_vehicles() {
    let with = |members, is_via_way, tags, is_bus| {
        blocks(&ring(Town::default(), "").restriction(members, is_via_way, tags), spurs(), is_bus)
    };
    assert_eq!(with([1, 11, 2], false, "restriction=no_straight_on", false), [7.0, 3.0]);
    assert_eq!(with([1, 11, 4], false, "restriction=only_left_turn", false), [7.0, 3.0]);
    assert_eq!(with([1, 2, 3], true, "restriction=no_straight_on", false), [7.0, 3.0]);
    assert_eq!(with([1, 11, 2], false, "restriction=no_straight_on,except=psv", true), [3.0, 3.0]);
}

#[test]
fn a_stop_snaps_to_a_road_that_connects_and_its_track_follows_the_streets() {
    let (town, [from, _]) = (ring(Town::default(), "").way(&[14, 24], ""), spurs());
    let on_island = spot(2.0, 4.0);
    let map = extract(&town.file(), &Wanted { spots: vec![from, on_island], ..Wanted::default() }).unwrap();
    assert_eq!(map.metres_from_road(on_island).round(), 100.0);
    let mut corners: Vec<_> =
        map.track(from, on_island).iter().map(|it| [it.0, it.1].map(|degrees| (degrees * 111_195.0).round())).collect();
    corners.dedup();
    assert_eq!(corners, [[50.0, 100.0], [100.0, 100.0], [100.0, 300.0], [200.0, 300.0]]);
}

#[test]
fn an_address_is_sure_only_with_its_street_and_number_and_no_rival() {
    let house = |town: Town, (id, street, number, city): (i64, &str, &str, &str)| {
        town.node(id, &format!("addr:street={street},addr:housenumber={number},addr:city={city}"))
    };
    let houses = [
        (2, "Mill Lane", "4", "Upton"),
        (3, "Mill Lane", "4a", "Upton"),
        (4, "Hauptstraße", "7", "Upton"),
        (5, "Mill Lane", "7-9", "Upton"),
        (99, "Hauptstraße", "7", "Overby"),
    ];
    let town = ring(houses.into_iter().fold(Town::default(), house), "name=Short Cut");
    for (address, best, is_sure) in [
        ("4 Mill Ln, Upton", Some("Mill Lane 4, Upton"), true),
        ("MILL LANE 4 A", Some("Mill Lane 4a, Upton"), true),
        ("Hauptstr. 7, Overby", Some("Hauptstraße 7, Overby"), true),
        ("Hauptstrasse 7", Some("Hauptstraße 7, Upton"), false),
        ("4 Mill Lane, Overby", Some("Mill Lane 4, Upton"), false),
        ("4 Mil Lane", Some("Mill Lane 4, Upton"), false),
        ("4 Old Mill Lane", Some("Mill Lane 4, Upton"), false),
        ("3 Mill Lane", Some("Mill Lane 4, Upton"), false),
        ("7-9, Mill Lane", Some("Mill Lane 7-9, Upton"), true),
        ("79 Mill Lane", Some("Mill Lane 7-9, Upton"), false),
        ("4 Mill Lane, 12345 Short Cut", Some("Mill Lane 4, Upton"), false),
        ("1 Short Cut", Some("Short Cut (the street)"), false),
        ("4 Mil Lane, Upton", Some("Mill Lane 4, Upton"), false),
        ("4 Station Road", None, false),
    ] {
        let map = extract(
            &town.file(),
            &Wanted { spots: spurs().into(), addresses: vec![address.to_owned()], ..Wanted::default() },
        );
        let lookup = &map.unwrap().addresses[address];
        assert_eq!((lookup.candidates.first().map(|it| &it.label[..]), lookup.is_sure), (best, is_sure), "{address}");
    }
}

#[test]
fn a_file_that_is_foreign_cut_too_large_or_of_another_area_says_so() {
    let (file, wanted) = (ring(Town::default(), "").file(), Wanted { spots: spurs().into(), ..Wanted::default() });
    assert!(extract(b"<?xml version='1.0'?><osm/>", &wanted).unwrap_err().contains("no OpenStreetMap extract"));
    assert!(extract(&file[..file.len() - 9], &wanted).unwrap_err().contains("damaged or cut short"));
    assert!(
        extract(&file, &Wanted { spots: vec![(9.0, 9.0)], ..Wanted::default() }).unwrap_err().contains("another area")
    );
    let huge = colgen_osm::extract((|| Ok(&file[..]), 200_000_000), &wanted, &mut |_| ());
    assert!(huge.unwrap_err().contains("it has 200 MB, and the limit is 160 MB"));
}

#[test]
fn damage_anywhere_in_an_extract_or_in_stored_streets_causes_no_panic() {
    let town = ring(Town::default().node(2, "addr:street=Mill Lane,addr:housenumber=4"), "name=Short Cut");
    let file = town.restriction([1, 2, 3], true, "restriction=no_straight_on").file();
    let wanted = Wanted { spots: spurs().into(), addresses: vec!["4 Mill Lane".to_owned()], ..Wanted::default() };
    let (stored, mut random, mut refused) =
        (extract(&file, &wanted).unwrap().to_bytes(), fastrand::Rng::with_seed(1), 0);
    for _ in 0..4000 {
        let [file, stored] = [&file, &stored].map(|whole| {
            let mut damaged = whole.clone();
            (0..random.usize(1..4)).for_each(|_| damaged[random.usize(..whole.len())] = random.u8(..));
            damaged
        });
        for map in [extract(&file, &wanted), StreetMap::from_bytes(&stored)] {
            let used = map.map(|map| {
                let (track, backdrop) = (map.track(spurs()[0], spurs()[1]), map.backdrop());
                let legs = std::sync::Arc::new(map).legs(&[spot(0.5, 1.0), spot(2.0, 3.0)]);
                ([legs(0, 1), legs(1, 0)], track, backdrop)
            });
            refused += usize::from(used.is_err());
        }
    }
    assert!((1000..7000).contains(&refused), "{refused}");
}
