//! Random instances in the manner of Solomon's, as text in his format.

use fastrand::Rng;
use serde::{Deserialize, Serialize};

/// Where generated customers lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Layout {
    /// In groups of about ten.
    Clustered,
    /// Evenly spread.
    Random,
    /// Half of each.
    Mixed,
}

const SERVICE: u32 = 10;

/// A routing instance in Solomon's format. Every customer can be served alone, and the fleet has
/// a vehicle for each. `long_routes` gives a longer day and larger vehicles. The seed also decides
/// how tight the windows are.
pub fn generate_customers(customers: usize, layout: Layout, long_routes: bool, seed: u64) -> String {
    let random = &mut Rng::with_seed(seed);
    let side = (8.0 * (customers.max(100) as f64).sqrt()) as u32;
    let (day, capacity) = if long_routes { (11 * side, 700) } else { (3 * side, 200) };
    let half_width = random.u32(day / 40..=day / 8);
    let share_with_window = [0.5, 0.75, 1.0, 1.0][random.u32(..4) as usize];
    let anywhere = |random: &mut Rng| [random.u32(..=side), random.u32(..=side)];
    let centres: Vec<[u32; 2]> = (0..customers.div_ceil(10)).map(|_| anywhere(random)).collect();

    let mut text = format!("{layout:?}-{customers}-{seed}\n\nVEHICLE\nNUMBER     CAPACITY\n").to_uppercase();
    text += &format!("{:>6} {capacity:>12}\n\nCUSTOMER\n", customers.max(1));
    text += "CUST NO.   XCOORD.   YCOORD.    DEMAND  READY TIME  DUE DATE  SERVICE TIME\n\n";
    let mut write = |row: [u32; 7]| text += &(row.map(|value| format!("{value:>8}")).join("  ") + "\n");
    write([0, side / 2, side / 2, 0, 0, day, 0]);
    for id in 1..=customers {
        let [x, y] = if layout == Layout::Clustered || (layout == Layout::Mixed && id % 2 == 0) {
            let centre = centres[(id - 1) / if layout == Layout::Mixed { 20 } else { 10 }];
            centre.map(|at| (at + random.u32(..=7) + random.u32(..=7)).saturating_sub(7).min(side))
        } else {
            anywhere(random)
        };
        let drive = (x.abs_diff(side / 2).pow(2) + y.abs_diff(side / 2).pow(2)).isqrt() + 1;
        let last = day - drive - SERVICE;
        let middle = random.u32(drive..=last);
        let (opens, closes) = if random.f64() < share_with_window {
            (middle.saturating_sub(half_width), (middle + half_width).min(last))
        } else {
            (0, last)
        };
        write([id as u32, x, y, random.u32(1..=35), opens, closes, SERVICE]);
    }
    text
}
