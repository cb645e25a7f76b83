//! VROOM's loads, of which there may be any number of kinds. An instance has only those that can fill a vehicle.

use base::Load;
use model::error::Fault;
use model::limits::LARGEST;
use model::routing::{Loads, MOST_LOADS, TICKS};

use super::json::Json;

/// The keys of tasks that hold amounts.
const KEYS: [&str; 3] = ["delivery", "pickup", "amount"];

pub struct Amounts {
    /// How many figures each amount has.
    pub kinds: usize,
    /// The places of the figures that the instance has.
    pub kept: Vec<usize>,
}

impl Amounts {
    pub fn of<'a>(input: &Json<'a>, vehicles: &[Json<'a>]) -> Result<Self, Fault> {
        let (jobs, shipments) = (input.list("jobs")?, input.list("shipments")?);
        let breaks = vehicles.iter().map(|it| it.list("breaks")).collect::<Result<Vec<_>, _>>()?.concat();
        let of_tasks =
            jobs.iter().flat_map(|job| KEYS.map(|key| (job, key))).chain(shipments.iter().map(|it| (it, "amount")));
        let (mut kinds, mut capacities, mut loads) = (None, Vec::new(), Vec::new());

        let of_breaks = breaks.iter().filter(|it| it.get("max_load").is_some()).map(|it| (it, "max_load"));
        for (owner, key) in vehicles.iter().map(|it| (it, "capacity")).chain(of_breaks).chain(of_tasks) {
            let figures = owner.integers(key, LARGEST as u64)?;
            if let Some(given) = owner.get(key).filter(|_| *kinds.get_or_insert(figures.len()) != figures.len()) {
                return Err(given.fault(format!(
                    "it has {} figures, and other amounts have {}",
                    figures.len(),
                    kinds.unwrap_or_default()
                )));
            }
            if KEYS.contains(&key) { &mut loads } else { &mut capacities }.push(figures);
        }
        let (kinds, figure) =
            (kinds.unwrap_or_default(), |amount: &Vec<u64>, kind: usize| amount.get(kind).copied().unwrap_or_default());
        let can_bind = |&kind: &usize| {
            let total: u64 = loads.iter().map(|it| figure(it, kind)).sum();
            kinds <= MOST_LOADS || capacities.iter().any(|it| figure(it, kind) < total)
        };
        let kept: Vec<usize> = (0..kinds).filter(can_bind).collect();
        match kept.len() > MOST_LOADS {
            true => Err(Fault::general(format!(
                "{} kinds of load can fill a vehicle, and there can be up to {MOST_LOADS}",
                kept.len()
            ))),
            false => Ok(Self { kinds, kept }),
        }
    }

    /// A kind of load that the instance does not have is no limit.
    pub fn capacities(&self, figures: &[u64]) -> Loads {
        let mut capacities = self.loads(figures);
        capacities.0.iter_mut().skip(self.kept.len().max(1)).for_each(|most| *most = Loads::UNLIMITED.first());
        capacities
    }

    pub fn loads(&self, figures: &[u64]) -> Loads {
        Loads(std::array::from_fn(|at| {
            Load(self.kept.get(at).and_then(|&kind| figures.get(kind)).map_or(0, |&it| it as i64 * TICKS))
        }))
    }
}
