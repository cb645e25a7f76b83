//! What is aboard: deliveries, collections and shipments, from one depot to the next.

use std::sync::{Arc, OnceLock};

use base::{Node, ones};
use labeling::Direction;
use model::routing::{Matrix, Routing};

use crate::routing::calls::{Amounts, Call, Calls, LOADS, NEVER};

/// With more customers, the quickest ways between them take too long to find.
const FEW_CUSTOMERS: usize = 450;

/// From the start of service at one customer to that at another, by way of any others. All classes of vehicles share
/// them, and they are found when first wanted.
pub type QuickestWays = Arc<OnceLock<Option<Matrix>>>;

/// How a state knows of the shipments that are aboard.
#[derive(Clone)]
enum Shipments {
    None,
    /// By their number alone. That is enough for the search, which keeps the ends of each in order.
    Counted,
    /// By a bit each, for as many as there are bits.
    Listed {
        /// By bit and direction, the customer at which it is unloaded.
        ends: Vec<[Node; 2]>,
        quickest: QuickestWays,
    },
}

#[derive(Clone)]
pub struct Cargo {
    capacities: Amounts,
    shipments: Shipments,
    /// Where the main resource is not time, it is the load that is handled, up to this.
    pub most_handled: Option<i64>,
    /// Whether there are more shipments than bits.
    pub omits_shipments: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Aboard {
    pub handled: i64,
    /// What stays aboard to this trip's other end, and the most that has been aboard on it.
    pub carried: Amounts,
    pub peak: Amounts,
    shipped: Amounts,
    shipments: u128,
    /// Whether a relaxation has forgotten the shipments.
    ignores_shipments: bool,
    /// That of the whole state. It is here because it fits the padding: a larger state would be copied by a call.
    pub is_backward: bool,
}

impl Cargo {
    pub fn new(calls: &Calls) -> Self {
        let shipments =
            if calls.all.iter().any(|call| call.shipment != 0) { Shipments::Counted } else { Shipments::None };
        Self { capacities: calls.capacities, shipments, most_handled: calls.most_handled, omits_shipments: false }
    }

    /// Gives each shipment of `calls` a bit of its own, as labeling needs.
    pub fn list_shipments(&mut self, calls: &mut Calls, routing: &Routing, quickest: &QuickestWays) {
        if !self.has_shipments() {
            return;
        }
        let (all, mut ends) = (Arc::make_mut(&mut calls.all), Vec::new());
        for pickup in 1..calls.end {
            if all[pickup].loads_shipment == Some(Direction::Forward) {
                let pair = [routing.partner(pickup).unwrap_or(pickup), pickup];
                let bit = 1_u128.checked_shl(ends.len() as u32);
                pair.into_iter().for_each(|end| all[end].shipment = bit.unwrap_or_default());
                ends.extend(bit.map(|_| pair));
                self.omits_shipments |= bit.is_none();
            }
        }
        self.shipments = Shipments::Listed { ends, quickest: Arc::clone(quickest) };
    }

    #[inline]
    pub fn has_shipments(&self) -> bool {
        !matches!(self.shipments, Shipments::None)
    }

    /// Takes in one leg.
    #[inline(always)]
    pub fn step(&self, direction: Direction, state: &mut Aboard, [tail, head]: [&Call; 2]) -> Option<()> {
        let is_forward = direction == Direction::Forward;
        let [from, to] = if is_forward { [tail, head] } else { [head, tail] };
        self.load(direction, state, head)?;
        if self.most_handled.is_none() {
            return Some(());
        }
        let (least, most) = to.handled_limits[direction as usize];
        state.handled = match direction {
            Direction::Forward => state.handled.max(least) + to.handled,
            Direction::Backward => (state.handled + from.handled).max(least),
        };
        (state.handled + if is_forward { 0 } else { to.handled } <= most).then_some(())
    }

    #[inline(always)]
    fn load(&self, direction: Direction, state: &mut Aboard, call: &Call) -> Option<()> {
        if call.is_depot {
            (state.carried, state.peak) = Default::default();
            return (state.shipments == 0).then_some(());
        }
        if call.shipment != 0 && !state.ignores_shipments {
            let is_loaded = call.loads_shipment == Some(direction);
            state.shipments = match self.shipments {
                Shipments::Counted if is_loaded => state.shipments + 1,
                Shipments::Counted => state.shipments.checked_sub(1)?,
                _ => {
                    ((state.shipments & call.shipment == 0) == is_loaded).then_some(state.shipments ^ call.shipment)?
                }
            };
            let sign = if is_loaded { 1 } else { -1 };
            state.shipped = std::array::from_fn(|kind| state.shipped[kind] + sign * call.shipped[kind]);
        }
        let (up_to_here, from_here) = (call.loads[direction as usize], call.loads[direction.opposite() as usize]);
        let mut fits = true;
        for kind in 0..LOADS {
            state.carried[kind] += from_here[kind];
            state.peak[kind] = (state.peak[kind] + up_to_here[kind]).max(state.carried[kind] + state.shipped[kind]);
            fits &= state.peak[kind] <= self.capacities[kind];
        }
        fits.then_some(())
    }

    /// Whether each shipment that is aboard `at` a call can still be unloaded in time.
    #[inline(always)]
    pub fn can_unload(&self, direction: Direction, (state, time): (&Aboard, i64), at: &Call, calls: &Calls) -> bool {
        let (Shipments::Listed { ends, quickest }, false) = (&self.shipments, state.ignores_shipments) else {
            return true;
        };
        let is_aboard = state.shipments & at.shipment != 0;
        // A backward state does not hold its own node yet.
        if direction == Direction::Backward && at.shipment != 0 && is_aboard == (at.loads_shipment == Some(direction)) {
            return false;
        }
        let Some(quickest) = quickest.get_or_init(|| quickest_ways(calls)).as_ref().filter(|_| calls.is_timed) else {
            return true;
        };
        ones(&[state.shipments as u64, (state.shipments >> 64) as u64]).all(|bit| {
            let end = ends[bit][direction as usize];
            let (from, to) = if direction == Direction::Forward { (at.place, end) } else { (end, at.place) };
            time + quickest.get(from, to) <= calls.all[end].openings[direction as usize].latest
        })
    }

    #[inline]
    pub fn concatenates(&self, first: &Aboard, second: &Aboard) -> bool {
        let fits = |kind: usize| {
            (first.peak[kind] + second.carried[kind]).max(second.peak[kind] + first.carried[kind])
                <= self.capacities[kind]
        };
        (first.shipments == second.shipments || first.ignores_shipments || second.ignores_shipments)
            && (0..LOADS).all(fits)
            && self.most_handled.is_none_or(|most| first.handled + second.handled <= most)
    }

    /// The two keys of a state, whose main resource is at `consumed`.
    #[inline]
    pub fn keys(&self, state: &Aboard, consumed: i64) -> [f32; 2] {
        match self.shipments {
            Shipments::None => [consumed as f32, state.peak[0] as f32],
            _ if state.ignores_shipments => [f32::MIN; 2],
            _ => state.signature(),
        }
    }

    /// The largest keys of a state that concatenates with this one, which has `left` of the main resource.
    #[inline]
    pub fn room(&self, state: &Aboard, left: i64) -> [f32; 2] {
        match self.shipments {
            Shipments::None => [left as f32, (self.capacities[0] - state.carried[0]) as f32],
            _ if state.ignores_shipments => [f32::MAX; 2],
            _ => state.signature(),
        }
    }

    /// Whether a state holds nothing but what has been handled.
    #[inline]
    pub fn is_bare(&self, state: &Aboard) -> bool {
        (state.carried, state.peak) == Default::default() && (state.ignores_shipments || !self.has_shipments())
    }
}

impl Aboard {
    pub fn empty(direction: Direction) -> Self {
        Self { is_backward: direction == Direction::Backward, ..Self::default() }
    }

    #[inline]
    pub fn dominates(&self, worse: &Self) -> bool {
        let has_less = |kind: usize| self.carried[kind] <= worse.carried[kind] && self.peak[kind] <= worse.peak[kind];
        self.shipments == worse.shipments && (0..LOADS).all(has_less) && self.handled <= worse.handled
    }

    #[inline]
    pub fn with_first_load_alone(self) -> Self {
        let [carried, peak] = [self.carried, self.peak].map(|amounts| [amounts[0], 0]);
        Self { carried, peak, ..self }
    }

    #[inline]
    pub fn without_loads(self) -> Self {
        Self { carried: Amounts::default(), peak: Amounts::default(), ..self }
    }

    #[inline]
    pub fn without_shipments(self) -> Self {
        Self { shipments: 0, shipped: Amounts::default(), ignores_shipments: true, ..self }
    }

    /// The same for all states with the same shipments, and exact as a float.
    #[inline]
    fn signature(&self) -> [f32; 2] {
        let folded = self.shipments as u64 ^ ((self.shipments >> 64) as u64).rotate_left(29);
        let signature = (folded.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) as f32;
        [signature, -signature]
    }
}

/// By Floyd and Warshall.
fn quickest_ways(calls: &Calls) -> Option<Matrix> {
    let size = Some(calls.end).filter(|&size| size <= FEW_CUSTOMERS)?;
    let step = |from: Node, to: Node| (calls.all[from].service + calls.roads.times.get(from, to)).min(NEVER);
    let mut rows: Vec<Vec<i64>> =
        (0..size).map(|from| (0..size).map(|to| if from == to { 0 } else { step(from, to) }).collect()).collect();
    for via in 1..size {
        let onward = rows[via].clone();
        for row in &mut rows {
            let there = row[via];
            row.iter_mut().zip(&onward).for_each(|(time, onward)| *time = (there + onward).min(*time));
        }
    }
    Some(Matrix::from_fn(size, |from, to| rows[from][to]))
}
