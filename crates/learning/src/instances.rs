//! Instances to train on: some like the benchmarks, and some like real work.

use std::ops::RangeInclusive;

use fastrand::Rng;
use formats::ReadOptions;
use model::duties::{Rules, generate_trips};
use model::notation::clock;
use model::routing::{Layout, generate_customers, generate_varied};
use model::runs::generate_town;
use model::{Instance, Kind};

/// One instance in this many is large.
const LARGE: u32 = 25;

fn read(text: &str, options: &ReadOptions) -> Instance {
    model::Instance::read(text.as_bytes(), options).expect("the generators write valid files")
}

pub fn as_in_the_paper(kind: Kind, sizes: RangeInclusive<u32>, random: &mut Rng) -> Instance {
    let text = if kind == Kind::Routing {
        let layout = [Layout::Clustered, Layout::Random, Layout::Mixed][random.u32(..3) as usize];
        generate_customers(random.u32(sizes) as usize, layout, false, random.u64(..))
    } else {
        generate_trips(random.u32(sizes) as usize, random.u64(..))
    };
    read(&text, &ReadOptions::default())
}

/// Of up to 400 stops or 1,000 trips. Most are far smaller, which teaches more for the time.
pub fn varied(kind: Kind, random: &mut Rng) -> Instance {
    let (is_large, style, mut options) = (random.u32(..LARGE) == 0, random.u32(..6), ReadOptions::default());
    let sizes = match (kind, is_large) {
        (Kind::Routing, false) => 40..=130,
        (Kind::Routing, true) => 130..=400,
        (_, false) => 50..=200,
        (_, true) => 200..=1000,
    };
    // The least of two draws.
    let size = random.u32(sizes.clone()).min(if is_large { random.u32(sizes) } else { u32::MAX });
    let text = match (kind, style) {
        (Kind::Routing, ..4) => generate_varied(size as usize, random),
        (Kind::Routing, _) => {
            options.capacity = Some(f64::from(random.u32(400..=1400)));
            orders(size, random)
        }
        (_, ..3) => generate_trips(size as usize, random.u64(..)),
        (_, 3) => {
            options.rules = Some(Rules::TRANSIT);
            generate_trips(size as usize, random.u64(..))
        }
        _ => {
            options.transfer = Some(random.u32(5..=20).into());
            generate_town(size.div_ceil(60) as usize, random.u64(..))
        }
    };
    read(&text, &options)
}

/// A day's orders in a few villages, with the slots that shops give, and a depot that may lie to one side.
fn orders(stops: u32, random: &mut Rng) -> String {
    let near = |spot: [i32; 2], reach: i32, random: &mut Rng| {
        spot.map(|at| at + random.i32(-reach..=reach) + random.i32(-reach..=reach))
    };
    let degrees =
        |spot: [i32; 2]| format!("{:.4},{:.4}", 50.0 + f64::from(spot[0]) / 1e4, 8.0 + f64::from(spot[1]) / 6e3);
    let (reach, spread, widest) = (random.i32(200..=700), random.i32(30..=200), random.u32(2..=8));
    let villages: Vec<[i32; 2]> = (0..random.u32(3..=12)).map(|_| near([0; 2], reach, random)).collect();
    let mut table = format!(
        "Name,Latitude,Longitude,Demand,Opens,Closes,Service\nDepot,{},0,06:00,19:00,0\n",
        degrees(near([0; 2], reach / 2, random))
    );
    for stop in 0..stops {
        let (spot, hours) =
            (near(villages[random.u32(..villages.len() as u32) as usize], spread, random), random.u32(1..=widest));
        let opens = random.u32(8..=17 - hours);
        let [opens, closes] = [opens, opens + hours].map(|hour| clock(f64::from(60 * hour)));
        let (demand, service) = (random.u32(10..=60) * random.u32(1..=3), 5 * random.u32(1..=4));
        table += &format!("Stop {stop},{},{demand},{opens},{closes},{service}\n", degrees(spot));
    }
    table
}
