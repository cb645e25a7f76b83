//! Every column of a lesson's instance, and LPs over them by microlp. It shares no code with the engine.

use microlp::{ComparisonOp, OptimizationDirection, Problem};
use solver_core::teaching::{Case, Column, RoutingCase, Timetable, Trucks};

pub fn distance(town: &RoutingCase, from: usize, to: usize) -> f64 {
    (town.stops[from].x - town.stops[to].x).hypot(town.stops[from].y - town.stops[to].y).round()
}

pub fn route_length(town: &RoutingCase, capacity: f64, path: &[usize]) -> Option<f64> {
    let (mut at, mut time, mut length) = (0, 0.0_f64, 0.0);
    for &next in path.iter().chain(&[0]) {
        time = (time + distance(town, at, next)).max(town.stops[next].opens);
        (next != at && time <= town.stops[next].closes).then_some(())?;
        (length, at) = (length + distance(town, at, next), next);
    }
    (path.iter().map(|&node| town.stops[node].demand).sum::<f64>() <= capacity).then_some(length)
}

fn duty_cost(timetable: &Timetable, path: &[usize]) -> Option<f64> {
    let (rules, trips) = (timetable.rules, path.iter().map(|&node| &timetable.trips[node - 1]));
    let (mut free_at, mut driving, mut unbroken) = (f64::MIN, 0.0, 0.0);
    for trip in trips {
        let (gap, minutes) = (trip.start - free_at, trip.end - trip.start);
        unbroken = minutes + if gap < rules.min_break.into() { unbroken } else { 0.0 };
        (gap >= rules.min_gap.into() && unbroken <= rules.max_continuous_driving.into()).then_some(())?;
        (free_at, driving) = (trip.end, driving + minutes);
    }
    let span = free_at - timetable.trips[path[0] - 1].start;
    (driving <= rules.max_driving.into() && span <= rules.max_working.into())
        .then_some(f64::from(rules.driver_cost) + span)
}

pub struct Listing<'a> {
    pub case: &'a Case,
    pub trucks: Option<Trucks>,
    pub most_paths: usize,
}

/// Each column's coefficient, and the limit.
pub type Row<'a> = (Box<dyn Fn(&Column) -> f64 + 'a>, ComparisonOp, f64);

impl Listing<'_> {
    pub fn cost(&self, path: &[usize], vehicle: Option<usize>) -> Option<f64> {
        match (self.case, self.trucks.filter(|_| vehicle == Some(1))) {
            (Case::Rolls(stock), _) => {
                (path.iter().map(|&node| stock.orders[node - 1].width).sum::<u32>() <= stock.roll).then_some(1.0)
            }
            (Case::Routes(town), None) => route_length(town, town.capacity.unwrap(), path),
            (Case::Routes(town), Some(trucks)) => {
                Some(route_length(town, trucks.capacity.into(), path)? + f64::from(trucks.cost))
            }
            (Case::Duties(timetable), _) => duty_cost(timetable, path),
        }
    }

    /// Of patterns, only the full ones. `may_follow` says whether a route may go on to a node.
    pub fn columns(&self, may_follow: &dyn Fn(&[usize], usize) -> bool) -> Vec<Column> {
        let (mut all, is_rolls) = (Vec::new(), matches!(self.case, Case::Rolls(_)));
        for vehicle in if self.trucks.is_some() { vec![Some(0), Some(1)] } else { vec![None] } {
            let mut open = vec![Vec::new()];
            while let Some(path) = open.pop() {
                let longer =
                    |node: usize| Some([&path[..], &[node]].concat()).filter(|it| self.cost(it, vehicle).is_some());
                let follows =
                    |&node: &usize| if is_rolls { path.last() <= Some(&node) } else { may_follow(&path, node) };
                open.extend((1..=self.case.items()).filter(follows).filter_map(longer));
                if !(path.is_empty() || is_rolls && (1..=self.case.items()).any(|node| longer(node).is_some())) {
                    all.push(Column { cost: self.cost(&path, vehicle).unwrap(), path, vehicle });
                }
            }
        }
        all
    }

    /// In the order of the engine's rows.
    pub fn rows(&self) -> Vec<Row<'_>> {
        let mut rows: Vec<Row> = vec![(Box::new(|_| 1.0), ComparisonOp::Le, self.most_paths as f64)];
        for item in 1..=self.case.items() {
            let visits =
                Box::new(move |column: &Column| column.path.iter().filter(|&&node| node == item).count() as f64);
            rows.push(match self.case {
                Case::Rolls(stock) => (visits, ComparisonOp::Ge, stock.orders[item - 1].pieces.into()),
                _ => (visits, ComparisonOp::Eq, 1.0),
            });
        }
        for (vehicle, count) in
            self.trucks.iter().flat_map(|trucks| [(0, self.case.items() as f64), (1, trucks.count.into())])
        {
            rows.push((Box::new(move |column| f64::from(column.vehicle == Some(vehicle))), ComparisonOp::Le, count));
        }
        rows
    }

    /// `None` if it is infeasible.
    pub fn solve(&self, columns: &[Column], cuts: &[Row], is_whole: bool) -> Option<f64> {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let variable = |column: &Column| match is_whole {
            true => problem.add_integer_var(column.cost, (0, 1000)),
            false => problem.add_var(column.cost, (0.0, f64::INFINITY)),
        };
        let variables: Vec<_> = columns.iter().map(variable).collect();
        for (entry, sense, limit) in self.rows().iter().chain(cuts) {
            let terms = variables.iter().zip(columns).map(|(&variable, column)| (variable, entry(column)));
            problem.add_constraint(terms.filter(|term| term.1 != 0.0).collect::<Vec<_>>(), *sense, *limit);
        }
        value_of(&problem)
    }
}

pub fn value_of(problem: &Problem) -> Option<f64> {
    match problem.solve() {
        Err(microlp::Error::Infeasible) => None,
        solved => Some(solved.unwrap().solution().unwrap().objective()),
    }
}
