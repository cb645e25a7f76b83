//! `colgen`: the solver on the command line.

mod bench;
mod check;
mod convert;
mod export;
mod generate;
mod input;
mod mapping;
mod names;
mod output;
mod reading;
mod schedule;
mod signals;
mod solve;
mod streets;
mod summary;
mod threads;
mod train;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand};

const BAD_INPUT: u8 = 2;

/// Plans vehicle routes and bus driver duties by column generation, with a proven bound.
#[derive(Parser)]
#[command(version, max_term_width = 100)]
#[command(after_help = "Exit status: 0 with a legal plan, 1 without one, 2 for bad input.")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Find a plan for a table of stops or trips, a GTFS feed, a benchmark file, or an instance's JSON
    Solve(solve::Arguments),
    /// Check a plan against its instance, and give its cost
    Check(check::Arguments),
    /// Import a file, and write it as one instance in JSON, which `solve` and `check` read
    Convert(convert::Arguments),
    /// Print the JSON Schema of such an instance
    Schema,
    /// Write a random instance, or work rules to start from
    Generate(generate::Arguments),
    /// Train the Q-network that picks the prunings
    Train(train::Arguments),
    /// Solve many files, and print a row of CSV for each
    Bench(bench::Arguments),
}

fn main() -> ExitCode {
    let succeeded = signals::survive_file_size_limit().and_then(|()| match Arguments::parse().command {
        Command::Solve(arguments) => solve::run(&arguments),
        Command::Bench(arguments) => bench::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Convert(arguments) => convert::run(&arguments).map(|()| true),
        Command::Schema => print(&solver_core::InstanceData::schema()).map(|()| true),
        Command::Generate(arguments) => generate::run(&arguments).map(|()| true),
        Command::Train(arguments) => train::run(&arguments).map(|()| true),
    });
    match succeeded {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(BAD_INPUT)
        }
    }
}

/// Writes to standard output. A reader that has had enough, such as `head`, is no error.
fn print(text: &str) -> Result<()> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}
