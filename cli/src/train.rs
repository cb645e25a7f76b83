//! `colgen train`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressStyle};
use solver_core::{Episode, Kind, Method, Trainer, TrainingOptions, Weights};

use crate::input::InstanceOptions;
use crate::names::{self, name_of};
use crate::output;
use crate::reading::parse_text;

#[derive(clap::Args)]
pub struct Arguments {
    /// The problem to train for
    #[arg(value_parser = names::parser::<Kind>(names::PROBLEMS))]
    problem: Kind,
    /// Instances to train on [default: generated ones]
    files: Vec<PathBuf>,
    /// Where the weights go
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    /// The method to train for; root and full share their weights
    #[arg(long, default_value = "paper", value_parser = names::parser::<Method>(names::METHODS))]
    method: Method,
    /// Weights to fine-tune: a file, or `shipped` [default: start from nothing]
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    /// How many instances to solve
    #[arg(long, value_name = "N", default_value_t = TrainingOptions::default().episodes)]
    episodes: usize,
    /// With --method root: how many instances the duals and the arcs' scores are learned from first
    /// [default: each file, or a generated one for each episode]
    #[arg(long, value_name = "N")]
    examples: Option<usize>,
    /// Learn those by linear models, to compare with
    #[arg(long, conflicts_with = "start")]
    linear: bool,
    /// With --method paper: reward the saving of work, in place of the paper's reward
    #[arg(long)]
    reward_work: bool,
    /// The same seed gives the same weights
    #[arg(long, value_name = "N", default_value_t = TrainingOptions::default().seed)]
    seed: u64,
    /// Write each episode's reward, loss, exploration and cost to this CSV file
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,
    #[command(flatten)]
    instance: InstanceOptions,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let &Arguments { problem, method, episodes, seed, ref files, ref output, .. } = arguments;
    let mut options = TrainingOptions::default();
    (options.method, options.episodes, options.seed) = (method, episodes, seed);
    (options.examples, options.is_linear, options.rewards_work) =
        (arguments.examples, arguments.linear, arguments.reward_work);
    let is_for_work = arguments.reward_work && method == Method::Paper;
    options.instances = files.iter().map(|file| arguments.instance.read(file)).collect::<Result<_>>()?;
    options.start = match arguments.start.as_deref() {
        Some(file) if file == Path::new("shipped") && is_for_work => Some(Weights::shipped_for_work(problem)),
        Some(file) if file == Path::new("shipped") => Some(Weights::shipped(problem, method)),
        start => start.map(|file| parse_text(file, |text| Weights::read(text.as_bytes()))).transpose()?,
    };
    let mut origin = format!("colgen train {} --method {}", name_of(problem), name_of(method));
    origin += &format!(" --episodes {episodes} --seed {seed}");
    origin.extend(arguments.examples.map(|count| format!(" --examples {count}")));
    origin.extend(
        [(arguments.linear, " --linear"), (is_for_work, " --reward-work")].into_iter().filter(|it| it.0).map(|it| it.1),
    );
    origin.extend((!files.is_empty()).then(|| format!(" on {} files", files.len())));
    origin.extend(options.start.as_ref().map(|start| format!(", after {}", start.origin())));
    let mut trainer = Trainer::new(problem, options)?;
    // Find out now, not after the training, if a file cannot be written.
    let mut claimed = arguments.instance.files(files.iter().map(|file| file.as_path()));
    // The new weights may replace those that they started from, but the log may not.
    if let Some(log) = &arguments.log {
        output::Files::reading(arguments.start.as_deref())
            .claim(log)
            .with_context(|| format!("cannot write {}", log.display()))?;
    }
    for file in arguments.log.iter().chain([output]) {
        claimed.claim(file).with_context(|| format!("cannot write {}", file.display()))?;
        let probe = std::fs::OpenOptions::new().create(true).append(true).open(file);
        probe.with_context(|| format!("cannot write {}", file.display()))?;
    }

    let played = watch(&mut trainer, episodes)?;
    output::write(output, &trainer.weights(&origin).to_json())?;
    let row = |(number, episode): (usize, &Episode)| {
        (number, episode.reward, episode.loss, episode.exploration, episode.cost)
    };
    let header = ["episode", "reward", "loss", "exploration", "cost"];
    arguments.log.iter().try_for_each(|file| output::write_table(file, &header, (1..).zip(&played).map(row)))
}

/// Trains to the end, with a line of figures after each tenth.
fn watch(trainer: &mut Trainer, episodes: usize) -> Result<Vec<Episode>> {
    let bar = |count: usize, what: &str| -> Result<ProgressBar> {
        let style =
            ProgressStyle::with_template(&format!("{{bar:24}} {{pos}}/{{len}} {what}, {{eta}} left  {{wide_msg}}"))?;
        Ok(ProgressBar::new(count as u64).with_style(style))
    };
    let examples = bar(trainer.examples_left(), "examples")?;
    examples.wrap_iter(0..trainer.examples_left()).for_each(|_| trainer.learn_example());
    examples.finish_and_clear();
    let bar = bar(episodes, "episodes")?;
    let (actions, mut played) = (trainer.weights("").actions(), Vec::new());
    for episode in trainer {
        let Episode { reward, loss, exploration, .. } = episode;
        bar.inc(1);
        bar.set_message(format!("reward {reward:.2}  loss {loss:.3}  exploration {exploration:.2}"));
        played.push(episode);
        if played.len().is_multiple_of(episodes.div_ceil(10)) {
            let recent = &played[played.len() - episodes.div_ceil(10)..];
            let reward = recent.iter().map(|episode| episode.reward).sum::<f32>() / recent.len() as f32;
            let picks = |action: usize| recent.iter().map(|episode| episode.actions[action]).sum::<usize>();
            let mix: Vec<_> = actions.iter().enumerate().map(|(k, name)| format!("{name}: {}", picks(k))).collect();
            bar.suspend(|| eprintln!("episode {:>5}: mean reward {reward:7.2}; {}", played.len(), mix.join("; ")));
        }
    }
    bar.finish_and_clear();
    Ok(played)
}
