//! `colgen`: the solver on the command line. It is a library so that the Python package can install the command too,
//! and read and write files as it does.

mod bench;
mod check;
mod convert;
mod export;
mod generate;
mod help;
mod input;
mod mapping;
mod messages;
mod moment;
mod names;
mod output;
mod progress;
mod reading;
mod schedule;
mod signals;
mod solve;
mod streets;
mod summary;
mod train;

use std::ffi::OsString;

use anyhow::{Result, anyhow, ensure};
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
pub use export::write_export;
use messages::print;
pub use progress::Bar;
pub use reading::content_of;

/// The exit statuses.
const SUCCESS: u8 = 0;
const NO_PLAN: u8 = 1;
const BAD_INPUT: u8 = 2;

/// Plans vehicle routes and bus driver duties by column generation, with a proven bound.
#[derive(Parser)]
#[command(name = "colgen", bin_name = "colgen", version, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Find a plan for a table of stops or trips, a GTFS feed, or another instance
    Solve(solve::Arguments),
    /// Check a plan against its instance, and give its cost
    Check(check::Arguments),
    /// Import a file, and write it as one instance in JSON, which `solve` and `check` read
    Convert(convert::Arguments),
    /// Print the JSON Schema of such an instance
    Schema {
        /// Print that of the options and results of the Python and JavaScript packages too
        #[arg(long)]
        packages: bool,
    },
    /// Write a random instance, or work rules to start from
    Generate(generate::Arguments),
    /// Train the Q-network that picks the prunings
    Train(train::Arguments),
    /// Solve many files with several policies and seeds, and print a row of CSV for each run
    Bench(bench::Arguments),
    /// Print a script with which a shell completes these commands
    Completions { shell: clap_complete::Shell },
}

/// Runs a command line, whose first word is the program's name. Returns its exit status.
pub fn run(words: Vec<OsString>) -> u8 {
    let has = |word: &str| words.iter().any(|other| other == word);
    let parsed = help::with_examples(Arguments::command(), has("-h")).try_get_matches_from(&words);
    let outcome = match parsed.and_then(|matches| Arguments::from_arg_matches(&matches)) {
        Ok(Arguments { command }) => expect_one_reader_of_input(&words).and_then(|()| execute(command)),
        Err(error) if error.use_stderr() && has("--json") => Err(anyhow!(error.to_string())),
        Err(error) => {
            error.print().unwrap_or_default();
            return if error.use_stderr() { BAD_INPUT } else { SUCCESS };
        }
    };
    match outcome {
        Ok(true) => SUCCESS,
        Ok(false) => NO_PLAN,
        Err(error) => {
            messages::fail(&error, has("--json"));
            BAD_INPUT
        }
    }
}

fn expect_one_reader_of_input(words: &[OsString]) -> Result<()> {
    let is_dash =
        |word: &&OsString| word.to_str().is_some_and(|it| it == "-" || (it.starts_with("--") && it.ends_with("=-")));
    let is_output = |flag: &OsString| ["-o", "--output", "--trace", "--export"].iter().any(|it| flag == it);
    let inputs = words.windows(2).filter(|pair| !is_output(&pair[0]) && pair[1] != "--output=-").map(|pair| &pair[1]);
    ensure!(inputs.filter(is_dash).count() <= 1, "only one file can come from standard input");
    Ok(())
}

/// Returns whether it has succeeded, which for most means that there is a valid plan.
fn execute(command: Command) -> Result<bool> {
    signals::survive_file_size_limit()?;
    let done = match command {
        Command::Solve(arguments) => return solve::run(&arguments),
        Command::Bench(arguments) => return bench::run(&arguments),
        Command::Check(arguments) => return check::run(&arguments),
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Schema { packages: false } => print(&solver_core::InstanceData::schema()),
        Command::Schema { packages: true } => print(&format!("{:#}\n", solver_core::packages::schema())),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Train(arguments) => train::run(&arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "colgen", &mut script);
            print(&String::from_utf8(script)?)
        }
    };
    done.map(|()| true)
}
