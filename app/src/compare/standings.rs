//! The results of a race: ranks, means, and the CSV file.

use messages::RaceResult;
use solver_core::{Method, as_text};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Standings {
    pub method: Method,
    pub seed: u64,
    pub instances: Vec<String>,
    pub entrants: Vec<String>,
    /// By instance, then by entrant. The last may be under way.
    pub results: Vec<RaceResult>,
}

/// An entrant's means over some instances. A figure that one of its runs lacks has no mean.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub cost: Option<f64>,
    pub root_seconds: Option<f64>,
    pub seconds: Option<f64>,
    pub iterations: Option<f64>,
    pub rank: Option<f64>,
}

impl Standings {
    pub fn record(&mut self, mut result: RaceResult) {
        if let Some(earlier) = self.results.pop_if(|earlier| !earlier.ended) {
            result.curve.splice(0..0, earlier.curve);
        }
        self.results.push(result);
    }

    /// The results of each instance that all entrants have finished.
    pub fn heats(&self) -> impl Iterator<Item = &[RaceResult]> {
        self.results.chunks_exact(self.entrants.len().max(1)).filter(|heat| heat.iter().all(|result| result.ended))
    }

    pub fn ranked_by(&self) -> &'static str {
        match self.method {
            Method::Paper => "cost",
            Method::Root => "time to the root LP",
            _ => "cost, then time",
        }
    }

    /// Equal results share the better rank.
    fn rank(&self, result: &RaceResult, heat: &[RaceResult]) -> usize {
        let key = |result: &RaceResult| {
            match self.method {
                Method::Paper => [result.cost, None],
                Method::Root => [result.root_seconds, None],
                _ => [result.cost, Some(result.seconds)],
            }
            .map(|figure| figure.unwrap_or(f64::INFINITY))
        };
        1 + heat.iter().filter(|other| key(other) < key(result)).count()
    }

    pub fn row(&self, entrant: usize) -> Row {
        let mean = |figure: &dyn Fn(&RaceResult, &[RaceResult]) -> Option<f64>| {
            let figures: Vec<f64> = self.heats().map(|heat| figure(&heat[entrant], heat)).collect::<Option<_>>()?;
            (!figures.is_empty()).then(|| figures.iter().sum::<f64>() / figures.len() as f64)
        };
        Row {
            cost: mean(&|result, _| result.cost),
            root_seconds: mean(&|result, _| result.root_seconds),
            seconds: mean(&|result, _| Some(result.seconds)),
            iterations: mean(&|result, _| Some(result.iterations as f64)),
            rank: mean(&|result, heat| Some(self.rank(result, heat) as f64)),
        }
    }

    /// One line for each run.
    pub fn csv(&self) -> Option<String> {
        let mut table = csv::Writer::from_writer(Vec::new());
        let titles = [
            "instance",
            "policy",
            "cost",
            "root_seconds",
            "seconds",
            "iterations",
            "rank",
            "seed",
            "method",
            "lp_value",
        ];
        table.write_record(titles).ok()?;
        for (result, heat) in self.heats().flat_map(|heat| heat.iter().map(move |result| (result, heat))) {
            let (name, policy) = (&self.instances[result.instance], &self.entrants[result.entrant]);
            let rank = self.rank(result, heat);
            table
                .serialize((
                    as_text(name),
                    policy,
                    result.cost,
                    result.root_seconds,
                    result.seconds,
                    result.iterations,
                    rank,
                    self.seed,
                    self.method,
                    result.root_bound,
                ))
                .ok()?;
        }
        String::from_utf8(table.into_inner().ok()?).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn standings(method: Method, results: &[(Option<f64>, f64)]) -> Standings {
        let (instances, entrants) = (vec!["=1+1".into(), "b, c".into()], vec!["x".into(), "y".into(), "z".into()]);
        let result = |(at, &(cost, seconds)): (usize, &(Option<f64>, f64))| RaceResult {
            instance: at / 3,
            entrant: at % 3,
            cost,
            seconds,
            root_seconds: Some(seconds),
            root_bound: Some(4.5),
            iterations: 7,
            curve: Vec::new(),
            ended: true,
        };
        Standings { method, seed: 9, instances, entrants, results: results.iter().enumerate().map(result).collect() }
    }

    #[test]
    fn each_method_ranks_by_its_own_aim_and_an_unfinished_instance_does_not_count() {
        let results = [(Some(5.0), 3.0), (Some(5.0), 2.0), (None, 1.0), (Some(1.0), 1.0)];
        for (method, ranks) in [(Method::Paper, [1, 1, 3]), (Method::Root, [3, 2, 1]), (Method::Full, [2, 1, 3])] {
            let rows = [0, 1, 2].map(|entrant| standings(method, &results).row(entrant));
            assert_eq!(rows.clone().map(|row| row.rank), ranks.map(|rank| Some(f64::from(rank))));
            assert_eq!(rows.map(|row| row.cost), [Some(5.0), Some(5.0), None]);
        }
    }

    #[test]
    fn names_stay_text_in_the_csv_file() {
        let text = standings(Method::Paper, &[(Some(5.0), 3.0); 6]).csv().unwrap();
        let lines: Vec<_> = text.lines().collect();
        assert_eq!(
            [lines[1], lines[6]],
            ["'=1+1,x,5.0,3.0,3.0,7,1,9,paper,4.5", "\"b, c\",z,5.0,3.0,3.0,7,1,9,paper,4.5"]
        );
    }
}
