//! Chaining trips into the fewest buses, and then the least empty running, by minimum-cost flow.
//!
//! A unit of flow is a bus that goes from one trip to another, and so saves a pull-in and a pull-out. A first, small
//! network lets buses wait anywhere for any time. If one of them then stands so long that it is sent back to the garage,
//! a second network counts those ways too, and among its best chains takes those that stand least in the street.

use std::collections::BTreeMap;

use model::runs::{MINUTE, NO_WAY, Seconds};

use crate::flow::Flow;
use crate::timetable::{Call, Timetable};

#[derive(Clone, Copy)]
pub struct Rules {
    pub garage: usize,
    /// The least time between two trips, beside the empty run.
    pub layover: Seconds,
    pub longest_stand: Seconds,
}

/// The times of an empty bus from one place to another.
#[derive(Clone, Copy)]
pub struct Ways {
    direct: Seconds,
    by_garage: Seconds,
}

impl Ways {
    pub fn between(timetable: &Timetable, [from, to]: [usize; 2], garage: usize) -> Self {
        Self {
            direct: timetable.travel(from, to),
            by_garage: timetable.travel(from, garage) + timetable.travel(garage, to),
        }
    }
}

impl Rules {
    /// Whether a bus would stand for too long in a gap between trips, and the garage is near enough.
    pub fn sends_home(self, ways: Ways, gap: Seconds) -> bool {
        gap - ways.direct > self.longest_stand && ways.by_garage <= gap / 2
    }

    /// Times need not keep the triangle inequality.
    pub fn is_shorter_by_garage(self, ways: Ways, gap: Seconds) -> bool {
        ways.by_garage < ways.direct && ways.by_garage + self.layover <= gap
    }
}

/// Trips that stay together, as one.
struct Unit<'a> {
    first: &'a Call,
    last: &'a Call,
    operator: usize,
}

/// Node `at` is a unit's arrival, and `count + at` its departure.
struct Chaining<'a> {
    timetable: &'a Timetable,
    units: Vec<Unit<'a>>,
    rules: Rules,
    /// By operator and place, the units in the order of those times.
    arrivals: BTreeMap<(usize, usize), Vec<usize>>,
    departures: BTreeMap<(usize, usize), Vec<usize>>,
}

/// The trips of each bus, as places in the timetable. The `sequences` come in the order of their starts. The blocks
/// of a stored project are those of the first network.
pub fn chain(timetable: &Timetable, sequences: &[Vec<usize>], rules: Rules, is_stored: bool) -> Vec<Vec<usize>> {
    let chaining = Chaining::new(timetable, sequences, rules);
    let mut next = chaining.with_free_waiting();
    let goes_home =
        |(before, after): (usize, &Option<usize>)| after.is_some_and(|after| chaining.goes_home(before, after));
    if !is_stored && (next.iter().enumerate().any(goes_home) || chaining.has_short_cuts()) {
        next = chaining.with_the_garage();
    }
    let mut is_first = vec![true; next.len()];
    next.iter().flatten().for_each(|&at| is_first[at] = false);
    let trips = |first: usize| {
        std::iter::successors(Some(first), |&at| next[at]).flat_map(|at| sequences[at].clone()).collect()
    };
    (0..next.len()).filter(|&at| is_first[at]).map(trips).collect()
}

fn minutes(time: Seconds) -> i64 {
    i64::from(time.min(NO_WAY) / MINUTE)
}

impl<'a> Chaining<'a> {
    fn new(timetable: &'a Timetable, sequences: &[Vec<usize>], rules: Rules) -> Self {
        let unit = |trips: &Vec<usize>| {
            let [first, last] = [trips[0], trips[trips.len() - 1]].map(|at| &timetable.trips[at]);
            Unit { first: first.first(), last: last.last(), operator: first.operator }
        };
        let units: Vec<Unit> = sequences.iter().map(unit).collect();
        let (mut arrivals, mut departures): (BTreeMap<_, Vec<usize>>, BTreeMap<_, Vec<usize>>) = Default::default();
        for (at, unit) in units.iter().enumerate() {
            arrivals.entry((unit.operator, unit.last.place)).or_default().push(at);
            departures.entry((unit.operator, unit.first.place)).or_default().push(at);
        }
        arrivals.values_mut().for_each(|line| line.sort_by_key(|&at| units[at].last.time));
        Self { timetable, units, rules, arrivals, departures }
    }

    /// The arrivals at each place, with the departures of the same operator from each, and the ways between the two.
    fn pairs_of_places(&self) -> impl Iterator<Item = (&[usize], &[usize], Ways)> {
        self.arrivals.iter().flat_map(move |(&(operator, from), arrived)| {
            let leaving = self.departures.range((operator, 0)..(operator + 1, 0));
            leaving.map(move |(&(_, to), leaving)| {
                (&arrived[..], &leaving[..], Ways::between(self.timetable, [from, to], self.rules.garage))
            })
        })
    }

    fn has_short_cuts(&self) -> bool {
        self.pairs_of_places().any(|(.., ways)| ways.by_garage < ways.direct)
    }

    fn goes_home(&self, before: usize, after: usize) -> bool {
        let (end, start) = (self.units[before].last, self.units[after].first);
        self.rules.sends_home(
            Ways::between(self.timetable, [end.place, start.place], self.rules.garage),
            start.time - end.time,
        )
    }

    /// The minutes for which a bus stands between two units, if it stays out.
    fn standing(&self, before: usize, after: usize) -> i64 {
        let (end, start) = (self.units[before].last, self.units[after].first);
        minutes(start.time - end.time - self.timetable.travel(end.place, start.place))
    }

    /// The times of a unit's pull-in and pull-out.
    fn pulls(&self, at: usize) -> [Seconds; 2] {
        let (unit, garage) = (&self.units[at], self.rules.garage);
        [self.timetable.travel(unit.last.place, garage), self.timetable.travel(garage, unit.first.place)]
    }

    /// A network with a source and a sink after the units' nodes, and then `more`. Each unit has its arcs from and to those two.
    fn network(&self, more: usize) -> (Flow, Vec<[usize; 2]>) {
        let count = self.units.len();
        let pulls: Vec<[i64; 2]> = (0..count).map(|at| self.pulls(at).map(minutes)).collect();
        let (longest, mut flow) =
            (pulls.iter().flatten().copied().max().unwrap_or_default(), Flow::new(2 * count + 2 + more));
        let ends = (0..count).map(|at| {
            [
                flow.add(2 * count, at, 1, longest - pulls[at][0]),
                flow.add(count + at, 2 * count + 1, 1, longest - pulls[at][1]),
            ]
        });
        let ends = ends.collect();
        (flow, ends)
    }

    /// The unit that follows each. Each place has a line of arrivals and one of departures, along which buses wait.
    fn with_free_waiting(&self) -> Vec<Option<usize>> {
        let (units, count, (mut flow, ends)) = (&self.units, self.units.len(), self.network(0));
        let lines =
            self.arrivals.values().map(|line| (0, line)).chain(self.departures.values().map(|line| (count, line)));
        for (first, line) in lines {
            line.windows(2).for_each(|pair| _ = flow.add(first + pair[0], first + pair[1], count, 0));
        }
        let mut runs = vec![Vec::new(); count];
        for (arrived, leaving, Ways { direct, .. }) in self.pairs_of_places() {
            let mut taken = leaving.len();
            // Of the arrivals that reach the same departure first, the last stands for all.
            for &at in arrived.iter().rev() {
                let next = leaving
                    .partition_point(|&it| units[it].first.time < units[at].last.time + direct + self.rules.layover);
                if next < std::mem::replace(&mut taken, next) {
                    runs[at].push((leaving[next], flow.add(at, count + leaving[next], count, minutes(direct))));
                }
            }
        }
        flow.maximise(2 * count, 2 * count + 1);

        // The bus that came last leaves first, so that few buses stand long, and those go back to the garage.
        let (mut incoming, mut next) = (vec![Vec::new(); count], vec![None; count]);
        for line in self.arrivals.values() {
            let mut waiting = Vec::new();
            for &at in line {
                waiting.extend((flow.on(ends[at][0]) > 0).then_some(at));
                runs[at]
                    .iter()
                    .for_each(|&(to, arc)| incoming[to].extend(waiting.drain(waiting.len() - flow.on(arc)..)));
            }
        }
        for line in self.departures.values() {
            let mut waiting = Vec::new();
            for &at in line {
                waiting.append(&mut incoming[at]);
                waiting.sort_by_key(|&before| units[before].last.time);
                waiting.pop_if(|_| flow.on(ends[at][1]) > 0).into_iter().for_each(|before| next[before] = Some(at));
            }
        }
        next
    }

    /// The unit that follows each. Two units have an arc only if a bus would stay out between them. Otherwise it
    /// waits along a line at the garage, which has a node for each pull-out.
    fn with_the_garage(&self) -> Vec<Option<usize>> {
        let (units, count, rules) = (&self.units, self.units.len(), self.rules);
        let ((mut flow, _), mut links) = (self.network(count), Vec::new());
        for (arrived, leaving, ways) in self.pairs_of_places() {
            for &at in arrived {
                let gap = |after: usize| units[after].first.time - units[at].last.time;
                let in_reach = &leaving[leaving.partition_point(|&it| gap(it) < ways.direct + rules.layover)..];
                let stays_out =
                    |&&it: &&usize| !rules.sends_home(ways, gap(it)) && !rules.is_shorter_by_garage(ways, gap(it));
                links.extend(
                    in_reach
                        .iter()
                        .take_while(stays_out)
                        .map(|&it| (at, it, flow.add(at, count + it, 1, minutes(ways.direct)))),
                );
            }
        }
        let pulls_out = |at: usize| (units[at].operator, units[at].first.time - self.pulls(at)[1]);
        let mut line: Vec<usize> = (0..count).collect();
        line.sort_by_cached_key(|&at| pulls_out(at));
        let (node, moments) =
            (|place: usize| 2 * count + 2 + place, line.iter().map(|&at| pulls_out(at)).collect::<Vec<_>>());
        let mut arriving = vec![Vec::new(); count];
        for (at, unit) in units.iter().enumerate() {
            let place =
                moments.partition_point(|&it| it < (unit.operator, unit.last.time + self.pulls(at)[0] + rules.layover));
            if moments.get(place).is_some_and(|it| it.0 == unit.operator) {
                arriving[place].push((at, flow.add(at, node(place), 1, minutes(self.pulls(at)[0]))));
            }
        }
        let leaving: Vec<usize> = line
            .iter()
            .enumerate()
            .map(|(place, &at)| flow.add(node(place), count + at, 1, minutes(self.pulls(at)[1])))
            .collect();
        for place in (1..count).filter(|&place| moments[place - 1].0 == moments[place].0) {
            flow.add(node(place - 1), node(place), count, 0);
        }
        flow.maximise(2 * count, 2 * count + 1);
        // A bus that stands in the street has a driver, and one in the garage has none.
        flow.break_ties(|arc| {
            let link = links.binary_search_by_key(&arc, |link| link.2).map(|at| links[at]);
            link.map_or(0, |(before, after, _)| self.standing(before, after))
        });

        let (mut next, mut waiting) = (vec![None; count], Vec::new());
        links.into_iter().filter(|link| flow.on(link.2) > 0).for_each(|(before, after, _)| next[before] = Some(after));
        for (place, &at) in line.iter().enumerate() {
            waiting.extend(arriving[place].iter().filter(|it| flow.on(it.1) > 0).map(|it| it.0));
            waiting.pop_if(|_| flow.on(leaving[place]) > 0).into_iter().for_each(|before| next[before] = Some(at));
        }
        next
    }
}

#[cfg(test)]
mod tests {
    use super::super::Trip;
    use super::*;

    /// The empty running between two trips of one bus, if it can run both.
    fn link(timetable: &Timetable, [before, after]: [usize; 2], longest_stand: Seconds) -> Option<Seconds> {
        let (end, start) = (timetable.trips[before].last(), timetable.trips[after].first());
        let (gap, direct) = (start.time - end.time, timetable.travel(end.place, start.place));
        let by_garage = timetable.travel(end.place, 0) + timetable.travel(0, start.place);
        let must_go_home = gap - direct > longest_stand && 2 * by_garage <= gap;
        let ways = [Some(by_garage), Some(direct).filter(|_| !must_go_home)].into_iter().flatten();
        ways.filter(|way| way + MINUTE <= gap && timetable.trips[before].operator == timetable.trips[after].operator)
            .min()
    }

    /// The buses and the empty running of the best way to go on, by trying every bus for every trip.
    fn best(timetable: &Timetable, buses: &mut Vec<usize>, at: usize, longest_stand: Seconds) -> (usize, Seconds) {
        let home = |&last: &usize| timetable.travel(timetable.trips[last].last().place, 0);
        let Some(start) = timetable.trips.get(at).map(Trip::first) else {
            return (buses.len(), buses.iter().map(home).sum());
        };
        buses.push(at);
        let rest = best(timetable, buses, at + 1, longest_stand);
        let mut least = (rest.0, rest.1 + timetable.travel(0, start.place));
        buses.pop();
        for bus in 0..buses.len() {
            let before = buses[bus];
            if let Some(travel) = link(timetable, [before, at], longest_stand) {
                buses[bus] = at;
                let rest = best(timetable, buses, at + 1, longest_stand);
                (least, buses[bus]) = (least.min((rest.0, rest.1 + travel)), before);
            }
        }
        least
    }

    #[test]
    fn chains_have_the_fewest_buses_and_then_the_least_empty_running_with_the_ways_to_the_garage() {
        for seed in 0..400 {
            let random = &mut fastrand::Rng::with_seed(seed);
            // With even seeds the times keep the triangle inequality.
            let least = if seed % 2 == 0 { 15 } else { 1 };
            let ways: Vec<Seconds> = (0..16).map(|_| MINUTE * random.i32(least..30)).collect();
            let longest_stand = MINUTE * [20, 60, 999][random.usize(..3)];
            let trip = |_| {
                let start = random.i32(0..300);
                let calls = [start, start + random.i32(5..50)].map(|it| Call {
                    place: random.usize(..4),
                    stop: String::new(),
                    time: MINUTE * it,
                });
                Trip { operator: random.usize(..6) / 5, calls: calls.into(), ..Trip::default() }
            };
            let mut trips: Vec<Trip> = (0..8).map(trip).collect();
            trips.sort_by_key(|trip| trip.first().time);
            let (places, aliases, estimate, usual_rules, other_blocks) = Default::default();
            let way = Box::new(move |from: usize, to: usize| ways[4 * from + to]);
            let timetable = Timetable { trips, places, aliases, estimate, usual_rules, other_blocks, way };
            let singles: Vec<Vec<usize>> = (0..8).map(|at| vec![at]).collect();
            let chains = chain(&timetable, &singles, Rules { garage: 0, layover: MINUTE, longest_stand }, false);
            let empty = |chain: &Vec<usize>| {
                let links = chain.array_windows().map(|&pair| link(&timetable, pair, longest_stand).unwrap());
                timetable.travel(0, timetable.trips[chain[0]].first().place)
                    + links.sum::<Seconds>()
                    + timetable.travel(timetable.trips[chain[chain.len() - 1]].last().place, 0)
            };
            assert_eq!(
                (chains.concat().len(), (chains.len(), chains.iter().map(empty).sum())),
                (8, best(&timetable, &mut Vec::new(), 0, longest_stand)),
                "seed {seed}"
            );
        }
    }
}
