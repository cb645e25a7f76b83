//! `colgen train`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressStyle};
use solver_core::{Kind, Pruning, Trainer, TrainingOptions};

use crate::input::{self, InstanceOptions};
use crate::names::{self, name_of};

#[derive(clap::Args)]
pub struct Arguments {
    /// The problem to train for
    #[arg(value_parser = names::parser::<Kind>(names::PROBLEMS))]
    problem: Kind,
    /// Instances to train on [default: generated ones of 25 to 35 customers or 50 to 60 trips]
    files: Vec<PathBuf>,
    /// Where the weights go
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    /// How many instances to solve
    #[arg(long, value_name = "N", default_value_t = TrainingOptions::default().episodes)]
    episodes: usize,
    /// The same seed gives the same weights
    #[arg(long, value_name = "N", default_value_t = TrainingOptions::default().seed)]
    seed: u64,
    #[command(flatten)]
    instance: InstanceOptions,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let &Arguments { problem, episodes, seed, ref files, ref output, .. } = arguments;
    let mut options = TrainingOptions::default();
    (options.episodes, options.seed) = (episodes, seed);
    options.instances = files.iter().map(|file| arguments.instance.read(file)).collect::<Result<_>>()?;
    let mut trainer = Trainer::new(problem, options)?;
    // Find out now, not after the training, if the file cannot be written.
    let probe = std::fs::OpenOptions::new().create(true).append(true).open(output);
    probe.with_context(|| format!("cannot write {}", output.display()))?;

    let style = ProgressStyle::with_template("{bar:24} {pos}/{len} episodes, {eta} left  {wide_msg}")?;
    let bar = ProgressBar::new(episodes as u64).with_style(style);
    let mut recent = Vec::new();
    for (number, episode) in (1..).zip(trainer.by_ref()) {
        bar.inc(1);
        bar.set_message(format!(
            "reward {:.1}  loss {:.2}  exploration {:.2}",
            episode.reward, episode.loss, episode.exploration
        ));
        recent.push(episode);
        if recent.len() >= episodes.div_ceil(10) {
            let reward = recent.iter().map(|episode| episode.reward).sum::<f32>() / recent.len() as f32;
            let picks = |action: usize| recent.iter().map(|episode| episode.actions[action]).sum::<usize>();
            let mix: Vec<_> =
                (0..).zip(Pruning::ALL).map(|(k, pruning)| format!("{} {}", name_of(pruning), picks(k))).collect();
            bar.suspend(|| eprintln!("episode {number:>5}: mean reward {reward:7.2}, picks {}", mix.join(", ")));
            recent.clear();
        }
    }
    bar.finish_and_clear();
    let from = if files.is_empty() { String::new() } else { format!(" on {} files", files.len()) };
    let origin = format!("colgen train {} --episodes {episodes} --seed {seed}{from}", name_of(problem));
    input::write(output, &trainer.weights(&origin).to_json())
}
