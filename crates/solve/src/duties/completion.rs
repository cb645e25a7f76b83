//! Completion bounds for duties: dynamic programs that heed the working time, and ignore breaks.
//!
//! One is fine in the duty's start. The other is coarse in it, and puts a price on the limited driving.

use base::{Node, TERMINAL, Time};
use labeling::{CompletionBounds, Links, PricedLinks};
use ordered_float::OrderedFloat;
use wide::f32x4;

use super::DutyType;
use super::resource::Allowances;

/// The steps of the coarse table.
const COARSE: usize = 32;
/// Its lanes charge for driving what it earns, at the most, on these shares of the trips.
const QUANTILES: [f64; 4] = [0.05, 0.25, 0.5, 0.8];

/// For each trip and step of the start, the least reduced cost of finishing a duty after that trip.
#[derive(Debug)]
pub struct Completions {
    fine: Vec<f32>,
    /// By trip, where step zero would be in `fine`.
    offsets: Vec<usize>,
    /// Empty where the working time limits driving enough.
    coarse: Vec<[f32x4; COARSE]>,
    /// From a step to a coarse one.
    shift: u32,
    /// What a tick of driving is charged.
    rates: f32x4,
    /// What rounding to 32 bits can have added.
    margin: f64,
}

impl Completions {
    pub fn new(duties: &DutyType, priced: PricedLinks) -> Self {
        let PricedLinks { links, cost_weight, .. } = priced;
        let (nodes, steps) = (duties.trips.len() + 1, duties.starts.earliest.len());
        let (mut offsets, mut size) = (vec![0; nodes], steps);
        for (node, offset) in offsets.iter_mut().enumerate().skip(1) {
            *offset = size - duties.starts.before(node).start;
            size += duties.starts.before(node).len();
        }
        let shift = steps.div_ceil(COARSE).next_power_of_two().trailing_zeros();
        let fine = vec![f32::INFINITY; size];
        let mut this = Self { fine, offsets, coarse: Vec::new(), shift, rates: f32x4::ZERO, margin: 0.0 };
        this.fill_fine(duties, priced);
        if duties.limits.driving < duties.limits.most_span {
            this.rates = driving_rates(duties, links);
            this.fill_coarse(duties, links);
        }
        this.margin = this.rounding_error(duties, links, cost_weight);
        this
    }

    fn fill_fine(&mut self, duties: &DutyType, PricedLinks { links, cost_weight, is_relaxed }: PricedLinks) {
        let least_span = if is_relaxed && !duties.rules.pays_minimum { Time::ZERO } else { duties.limits.least_span };
        let mut own = vec![f32::INFINITY; duties.starts.earliest.len()];
        for &node in duties.by_start.iter().rev() {
            let steps = duties.starts.before(node);
            own[steps.clone()].fill(f32::INFINITY);
            for link in links.from(node) {
                let next = link.to as Node;
                if next == TERMINAL {
                    for step in steps.clone() {
                        let short = duties.starts.earliest[step] + least_span - duties.trip(node).end;
                        if short <= Time::ZERO || duties.rules.pays_minimum {
                            own[step] = own[step].min((link.cost + cost_weight * short.0.max(0) as f64) as f32);
                        }
                    }
                } else if let Some(bounds) = own.get_mut(duties.starts.before(next).start..steps.end) {
                    let (cost, onward) = (link.cost as f32, self.offsets[next] + duties.starts.before(next).start);
                    for (bound, onward) in bounds.iter_mut().zip(&self.fine[onward..]) {
                        *bound = lower(cost + onward, *bound);
                    }
                }
            }
            self.fine[self.offsets[node] + steps.start..][..steps.len()].copy_from_slice(&own[steps]);
        }
    }

    fn fill_coarse(&mut self, duties: &DutyType, links: &Links) {
        self.coarse = vec![[f32x4::ZERO; COARSE]; duties.trips.len() + 1];
        for &node in duties.by_start.iter().rev() {
            let (mut own, last) = ([f32x4::splat(f32::INFINITY); COARSE], duties.starts.step_of(node) >> self.shift);
            for link in links.from(node) {
                let (next, mut cost) = (link.to as Node, f32x4::splat(link.cost as f32));
                if next != TERMINAL {
                    cost += self.charge(duties.trip(next).duration());
                }
                let first = duties.starts.before(next).start >> self.shift;
                for (bound, &onward) in own[..=last as usize].iter_mut().zip(&self.coarse[next]).skip(first) {
                    *bound = bound.fast_min(cost + onward);
                }
            }
            self.coarse[node] = own;
        }
    }

    /// Each operation errs by at most a share of the largest sum that a duty can have.
    fn rounding_error(&self, duties: &DutyType, links: &Links, cost_weight: f64) -> f64 {
        let mut worst = vec![(0.0, 0); duties.trips.len() + 1];
        for &node in duties.by_start.iter().rev() {
            let onward = links
                .from(node)
                .iter()
                .map(|link| (link.cost.abs() + worst[link.to as Node].0, 1 + worst[link.to as Node].1));
            worst[node] =
                onward.fold((0.0, 0), |most, it| (if it.0 > most.0 { it.0 } else { most.0 }, it.1.max(most.1)));
        }
        let (sum, arcs) = worst.into_iter().fold((0.0, 0), |most, it| (it.0.max(most.0), it.1.max(most.1)));
        let charges = f64::from(highest(self.charge(duties.day.1 - duties.day.0)))
            + cost_weight * duties.limits.least_span.0 as f64;
        f64::from(f32::EPSILON) * f64::from(arcs + 4) * (sum + charges)
    }

    #[inline]
    fn charge(&self, driving: Time) -> f32x4 {
        self.rates * driving.0 as f32
    }
}

impl CompletionBounds<Allowances> for Completions {
    #[inline]
    fn least(&self, node: Node, left: &Allowances) -> Option<f64> {
        let mut least = self.fine[self.offsets[node] + left.start as usize];
        if let Some(coarse) = self.coarse.get(node) {
            least = higher(least, highest(coarse[(left.start >> self.shift) as usize] - self.charge(left.driving)));
        }
        Some(f64::from(least) - self.margin)
    }
}

/// Unlike `f32::min` and `max`, these are one instruction.
#[inline]
fn lower(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline]
fn higher(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[inline]
fn highest(lanes: f32x4) -> f32 {
    let [a, b, c, d] = lanes.to_array();
    higher(higher(a, b), higher(c, d))
}

fn driving_rates(duties: &DutyType, links: &Links) -> f32x4 {
    let mut cheapest = vec![f32::INFINITY; duties.trips.len() + 1];
    for link in (1..cheapest.len()).flat_map(|node| links.from(node)) {
        cheapest[link.to as Node] = lower(link.cost as f32, cheapest[link.to as Node]);
    }
    let earnings = duties.trips.iter().zip(&cheapest[1..]).map(|(trip, cost)| -cost / trip.duration().0 as f32);
    let mut earnings: Vec<f32> = earnings.filter(|&rate| rate > 0.0).collect();
    earnings.sort_by_cached_key(|&rate| OrderedFloat(rate));
    f32x4::from_array(
        QUANTILES.map(|share| earnings.get((share * earnings.len() as f64) as usize).copied().unwrap_or_default()),
    )
}
