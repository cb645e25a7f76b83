use fastrand::Rng;
use solver_core::{PathProblem, Status, solve_paths};

/// Arcs in every direction, some missing and some free, and weights that may be zero.
#[derive(Clone)]
struct Tangle {
    costs: Vec<Vec<Option<u32>>>,
    weights: Vec<u32>,
    most_paths: Option<usize>,
}

impl PathProblem for Tangle {
    type State = u32;

    fn items(&self) -> usize {
        self.weights.len()
    }

    fn arc_cost(&self, from: Option<usize>, to: Option<usize>) -> Option<u32> {
        self.costs[from.unwrap_or(self.items())][to.unwrap_or(self.items())]
    }

    fn start(&self) -> u32 {
        0
    }

    fn extend(&self, weight: &u32, _: Option<usize>, to: Option<usize>) -> Option<u32> {
        Some(weight + to.map_or(0, |item| self.weights[item])).filter(|&weight| weight <= 10)
    }

    fn dominates(&self, better: &u32, worse: &u32) -> bool {
        better <= worse
    }

    fn most_paths(&self) -> Option<usize> {
        self.most_paths
    }
}

/// Tries every way of going on from `at`, with the items `left` and at most `paths` new paths.
fn brute_force(tangle: &Tangle, at: Option<usize>, weight: u32, left: &[usize], paths: usize) -> Option<u64> {
    if at.is_none() && left.is_empty() {
        return Some(0);
    }
    let paths = paths.checked_sub(usize::from(at.is_none()))?;
    let onward = left.iter().copied().map(Some).chain(at.map(|_| None)).filter_map(|to| {
        let (cost, weight) = (tangle.arc_cost(at, to)?, tangle.extend(&weight, at, to)?);
        let left: Vec<usize> = left.iter().copied().filter(|&item| Some(item) != to).collect();
        Some(u64::from(cost) + brute_force(tangle, to, to.map_or(0, |_| weight), &left, paths)?)
    });
    onward.min()
}

#[test]
fn a_problem_of_ones_own_is_solved_as_by_brute_force() {
    let mut infeasible = 0;
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let items = random.usize(..7);
        let mut row = |_| (0..=items).map(|_| (random.u8(..5) > 0).then(|| random.u32(..20))).collect();
        let costs = (0..=items).map(&mut row).collect();
        let weights = (0..items).map(|_| random.u32(..7)).collect();
        let tangle = Tangle { costs, weights, most_paths: random.bool().then(|| random.usize(1..4)) };
        let expected =
            brute_force(&tangle, None, 0, &(0..items).collect::<Vec<_>>(), tangle.most_paths.unwrap_or(items));
        let plan = solve_paths(tangle, || false);
        let status = if expected.is_some() { Status::Optimal } else { Status::Infeasible };
        assert_eq!((plan.status, plan.cost, plan.lower_bound), (status, expected, expected), "seed {seed}");
        infeasible += usize::from(expected.is_none());
    }
    assert!((10..200).contains(&infeasible));
}
