//! Plain reasons why a timetable has no plan.

use super::instance::{Duties, SECONDS, Trip};
use super::places::Places;
use crate::instance::Obstacle;
use crate::notation::clock;
use base::Node;

impl Duties {
    /// The reasons that need no solving.
    pub fn obstacles(&self) -> Vec<Obstacle> {
        // What no duty can hold even without the journeys between places, none can hold with them.
        let placeless = Self::new(self.trips.clone(), Places::default(), self.rules, None);
        let at_trip = |node: Node| {
            let Trip { id, start, end, .. } = self.trip(node);
            let fault = placeless.fault_of(node).or_else(|| self.isolation_of(node))?;
            let [start, end] = [start, end].map(|time| clock(time.0 as f64 / SECONDS as f64));
            Some(Obstacle::at(id, format!("No legal duty can hold trip {id}: {fault} It runs from {start} to {end}.")))
        };
        let obstacles: Vec<_> = (1..=self.trips.len()).filter_map(at_trip).collect();
        match self.drivers {
            Some(drivers) if obstacles.is_empty() && drivers < self.least_drivers() => {
                vec![Obstacle::general(format!(
                    "Too few drivers: the trips need at least {}, and the limit is {drivers}. Allow more drivers.",
                    self.least_drivers()
                ))]
            }
            _ => obstacles,
        }
    }

    fn fault_of(&self, node: Node) -> Option<String> {
        let (duration, rules) = (self.trip(node).duration(), &self.rules);
        let broken = [
            (self.limits.stint, format!("the most driving without a break is {} min", rules.max_continuous_driving)),
            (self.limits.driving, format!("the most driving is {} min", rules.max_driving)),
            (
                self.limits.most_span,
                format!("the most working time, sign-on and sign-off included, is {} min", rules.max_working),
            ),
        ];
        if let Some((_, rule)) = broken.iter().find(|(most, _)| duration > *most) {
            let minutes = (duration.0 as u64).div_ceil(SECONDS as u64);
            return Some(format!("it lasts {minutes} min, and {rule}. Split the trip or ease that rule."));
        }
        (!rules.pays_minimum && !self.can_fill_a_duty(node)).then(|| {
            format!(
                "no other trips combine with it into a working time of {} to {} min. Lower the least working time.",
                rules.min_working, rules.max_working
            )
        })
    }

    fn is_legal(&self, duty: &[Node]) -> bool {
        let mut faults = Vec::new();
        self.walk(duty, &mut faults);
        faults.is_empty()
    }

    fn isolation_of(&self, node: Node) -> Option<String> {
        let joins = |other: Node| self.can_follow(node, other) || self.can_follow(other, node);
        (!self.is_legal(&[node]) && !(1..=self.trips.len()).any(joins)).then(|| {
            format!(
                "alone it is shorter than the least working time of {} min, and no other trip connects with it. \
                 Pay short duties up to the minimum, or give times between the places.",
                self.rules.min_working
            )
        })
    }

    /// Without places, a legal duty stays legal when cut down to its first trip, its last and this one. Where there
    /// are too many such duties to try, the answer is yes, and the LP has the last word.
    fn can_fill_a_duty(&self, node: Node) -> bool {
        const MOST_TRIED: usize = 2_000;
        let partners = |joins: &dyn Fn(Node) -> bool| {
            let others = self.by_start.iter().copied().filter(|&other| other == node || joins(other));
            others.collect::<Vec<_>>()
        };
        let before = partners(&|other| self.can_follow(other, node));
        let mut after = partners(&|other| self.can_follow(node, other));
        after.sort_by_cached_key(|&last| self.trip(last).end.0);
        let mut tried = 0;
        before.iter().rev().any(|&first| {
            let span = |last: &Node| self.trip(*last).end - self.trip(first).start;
            let long_enough = &after[after.partition_point(|last| span(last) < self.limits.least_span)..];
            long_enough.iter().take_while(|last| span(last) <= self.limits.most_span).any(|&last| {
                let mut duty = vec![first, node, last];
                duty.dedup();
                tried += 1;
                tried > MOST_TRIED || self.is_legal(&duty)
            })
        })
    }

    /// The reason when the solver has proved that there is no plan.
    pub fn last_obstacle(&self) -> Obstacle {
        Obstacle::general(match self.drivers {
            Some(drivers) => format!(
                "No set of at most {drivers} legal duties holds each trip exactly once. Allow more drivers or ease the rules."
            ),
            None => format!(
                "No set of duties holds each trip exactly once and gives every driver {} min of work. \
                 Lower the least working time.",
                self.rules.min_working
            ),
        })
    }
}
