//! Small run cuts with every rule in play, and their answers.

use base::{Cost, Node, Path};
use fastrand::Rng;
use model::runs::austrian::AustrianRules;
use model::runs::{
    Activity, Agreement, Block, Blocks, BreakClock, DutyType, MINUTE, Movement, NO_WAY, Place, RunCut, Seconds, Task,
    WorkRules,
};
use model::{Assigned, Instance};

const PLACES: usize = 3;

/// With odd seeds the rules are the Austrian ones. The tasks are spread over the blocks.
pub fn random_run_cut(seed: u64, tasks: usize, blocks: usize) -> Instance {
    let (random, is_austrian) = (&mut Rng::with_seed(seed), seed % 2 == 1);
    let mut ends: Vec<(Seconds, usize)> =
        (0..blocks).map(|_| (MINUTE * (300 + random.i32(0..20) * random.i32(0..25)), 0)).collect();
    let (longest, second) = ([40, 70, 110][random.usize(..3)], if is_austrian || random.bool() { 0 } else { 7 });
    let task = |number: usize| {
        let (block, mut movements) = (number % blocks, Vec::new());
        for _ in 0..if is_austrian { 1 } else { random.usize(1..=2) } {
            let layover = [0, 4, 15, 17, 20, 30, 44, 62, 95][random.usize(..9)] * MINUTE;
            let driving = MINUTE * random.i32(10..longest) + second;
            for (activity, length, to) in
                [(Activity::Layover, layover, ends[block].1), (Activity::Trip, driving, random.usize(..PLACES))]
            {
                let ((start, from), (trip, line, stops, is_mid_trip)) = (ends[block], Default::default());
                ends[block] = (start + length, to);
                let movement =
                    Movement { activity, trip, line, start, end: start + length, from, to, stops, is_mid_trip };
                movements.extend((length > 0 && (!is_austrian || activity == Activity::Trip)).then_some(movement));
            }
        }
        Task::new(number.to_string(), block, movements)
    };
    let tasks = (0..tasks).filter_map(task).collect();
    let place = |at: usize| Place {
        name: at.to_string(),
        is_relief_point: true,
        has_facilities: at == 0 || random.u8(..3) > 0,
        ..Place::default()
    };
    let places = (0..PLACES).map(place).collect();
    let mut way = |from: usize, to: usize| match random.u8(..12) {
        _ if from == to => 0,
        0 if is_austrian || from.min(to) > 0 => NO_WAY,
        _ => MINUTE * random.i32(1..25),
    };
    let travel = (0..PLACES).map(|from| (0..PLACES).map(|to| way(from, to)).collect()).collect();
    let blocks = (0..blocks)
        .map(|bus| Block { name: bus.to_string(), bus, operator: usize::from(!is_austrian && random.u8(..15) == 0) })
        .collect();
    let mut minutes = || (0..PLACES).map(|_| MINUTE * random.i32(0..16)).collect();
    let agreement = match is_austrian {
        true => Agreement::Austrian(AustrianRules { sign_on: minutes(), sign_off: minutes(), change: minutes() }),
        false => Agreement::Work(work_rules(random)),
    };
    let buses = Blocks { places, garage: (!is_austrian).then_some(0), blocks, tasks };
    let drivers = (random.u8(..8) == 0).then(|| random.usize(2..5));
    RunCut { buses, travel, agreement, allows_breaks_first: seed.is_multiple_of(10), drivers, settled: Vec::new() }
        .into()
}

fn work_rules(random: &mut Rng) -> WorkRules {
    let mut rules = WorkRules::default();
    let patterns = [
        vec![vec![30]],
        vec![vec![30], vec![20, 20], vec![15, 15, 15]],
        vec![vec![45], vec![15, 30]],
        vec![vec![17, 4]],
    ];
    [rules.driving_break, rules.work_break] = [130, 220].map(|least| {
        let clock = BreakClock {
            after: random.u32(least..2 * least),
            patterns: patterns[random.usize(..4)].clone(),
            layovers_count: random.u8(..4) > 0,
        };
        (random.u8(..5) > 0).then_some(clock)
    });
    (rules.sign_on, rules.sign_off, rules.change_buffer, rules.change_penalty) =
        (random.u32(..15), random.u32(..15), random.u32(..12), random.u32(..20));
    (rules.split_from, rules.unpaid_from, rules.max_driving) =
        (random.u32(25..120), random.u32(..35), random.u32(200..600));
    let duty_type = |number: usize| {
        let max_pieces = random.u32(1..=4);
        let mut own = DutyType {
            name: format!("type {number}"),
            max_pieces,
            max_splits: if number == 0 { 0 } else { random.u32(..max_pieces) },
            max_work: random.u32(300..650),
            max_spread: random.u32(350..850),
            fixed_cost: random.u32(..3) * 100,
            guarantee: random.u32(..3) * 210,
            max_unpaid: random.u32(..3) * 25,
            overtime_after: random.u32(200..500),
            overtime_percent: [0, 50, 33][random.usize(..3)],
            spread_premium_after: random.u32(200..600),
            spread_premium_percent: [0, 50, 100][random.usize(..3)],
            split_pay_percent: [0, 50][random.usize(..2)],
            split_penalty: random.u32(..40),
            ..DutyType::default()
        };
        let mut rarely = |range: std::ops::Range<u32>| Some(random.u32(range)).filter(|_| random.u8(..7) == 0);
        (own.max_piece, own.earliest_start, own.latest_start, own.latest_end) =
            (rarely(150..400), rarely(250..400), rarely(500..800), rarely(800..1200));
        (own.min_count, own.max_count, own.min_percent, own.max_percent) =
            (rarely(1..2), rarely(1..3), rarely(10..50), rarely(50..80));
        DutyType { quota_penalty: random.bool().then(|| random.u32(1..300)), ..own }
    };
    rules.types = (0..3).map(duty_type).collect();
    rules
}

/// Every list of tasks that do not overlap, whether it is a legal duty or not.
pub fn all_sequences(cut: &RunCut) -> Vec<Path> {
    let mut all: Vec<Path> = (1..=cut.tasks.len()).map(|node| vec![node]).collect();
    let mut extended = 0;
    while let Some(path) = all.get(extended).cloned() {
        let follows = |&next: &Node| cut.task(next).start >= cut.task(path[path.len() - 1]).end;
        all.extend((1..=cut.tasks.len()).filter(follows).map(|next| [&path[..], &[next]].concat()));
        extended += 1;
    }
    all
}

/// The cost of the best plan, over every way to part the tasks into legal duties of any types.
pub fn best_run_cut(instance: &Instance) -> Option<Cost> {
    fn complete(instance: &Instance, duties: &[Assigned], plan: &mut Vec<Assigned>) -> Option<Cost> {
        let open = instance.unserved(plan);
        let Some(first) = open.first() else { return instance.check_assigned(plan).ok().map(|checked| checked.0) };
        let fitting =
            duties.iter().filter(|duty| duty.path.contains(first) && duty.path.iter().all(|node| open.contains(node)));
        let costs = fitting.filter_map(|duty| {
            plan.push(duty.clone());
            let cost = complete(instance, duties, plan);
            plan.pop();
            cost
        });
        costs.min()
    }
    let cut = instance.run_cut()?;
    let typed =
        |path: Path| (0..cut.duty_types().len().max(1)).map(move |vehicle| Assigned { vehicle, path: path.clone() });
    let is_legal = |duty: &Assigned| instance.walk(duty, &mut Default::default()).1.is_empty();
    complete(
        instance,
        &all_sequences(cut).into_iter().flat_map(typed).filter(is_legal).collect::<Vec<_>>(),
        &mut Vec::new(),
    )
}
