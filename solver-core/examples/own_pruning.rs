//! Races a pruning of one's own against the paper's five, and times the paper's environment.

use std::time::Instant;

use solver_core::{
    Environment, Instance, Layout, Method, Options, OwnPricing, Policy, ReadOptions, Run, generate_customers,
};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let instance = Instance::read(generate_customers(50, Layout::Mixed, false, 1).as_bytes(), &ReadOptions::default())?;
    let negative_arcs = OwnPricing::pruning(|network| network.reduced_costs.iter().map(|&cost| cost < 0.0).collect());
    let fixed = [Policy::Be1, Policy::Be2, Policy::Be3, Policy::Bn, Policy::Bp].map(|policy| (policy, None));
    for (policy, own_pricing) in fixed.into_iter().chain([(Policy::Auto, Some(negative_arcs))]) {
        let (mut options, began) = (Options::default(), Instant::now());
        (options.method, options.policy, options.own_pricing) = (Method::Paper, policy, own_pricing);
        let mut run = Run::new(&instance, &options, move || began.elapsed().as_secs_f64())?;
        run.advance(f64::INFINITY);
        let report = run.report();
        println!(
            "{:?}: LP {:?} after {:?} s, cost {:?}",
            report.policy, report.root_bound, report.root_seconds, report.cost
        );
    }

    let mut environment = Environment::new(&instance, Method::Paper)?;
    let (began, mut steps) = (Instant::now(), 0);
    for seed in 0..20 {
        environment.reset(seed);
        let mut has_ended = false;
        while !has_ended {
            let outcome = environment.step(steps % 5)?;
            (has_ended, steps) = (outcome.is_finished || outcome.is_cut_off, steps + 1);
        }
    }
    println!("{steps} steps, {:.0} a second", steps as f64 / began.elapsed().as_secs_f64());
    Ok(())
}
