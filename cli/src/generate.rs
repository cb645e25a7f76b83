//! `colgen generate`.

use std::path::PathBuf;

use anyhow::Result;
use solver_core::routing::generate_day;
use solver_core::runs::{WorkRules, generate_town};
use solver_core::{Layout, generate_customers, generate_trips};

use crate::{names, output};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(subcommand)]
    problem: Problem,
    /// The same seed gives the same instance
    #[arg(long, global = true, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Write to this file in place of standard output
    #[arg(long, short, global = true, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(clap::Subcommand)]
enum Problem {
    /// Customers with time windows, in Solomon's format
    Routing {
        /// How many customers
        #[arg(long, value_name = "N", default_value_t = 50, value_parser = clap::value_parser!(u16).range(..=30_000))]
        customers: u16,
        /// Where they lie
        #[arg(long, default_value = "mixed", value_parser = names::parser::<Layout>(names::LAYOUTS))]
        layout: Layout,
        /// A long day and large vehicles, as in Solomon's second series
        #[arg(long)]
        long_routes: bool,
    },
    /// A delivery firm's day, as CSV: two depots, weight and volume, and vehicles with breaks and reloads
    Day {
        /// How many stops
        #[arg(long, value_name = "N", default_value_t = 50, value_parser = clap::value_parser!(u16).range(..=30_000))]
        stops: u16,
        /// Where to write the table of vehicles
        #[arg(long, value_name = "FILE")]
        fleet: PathBuf,
        /// Add collections, late releases, a pinned stop, and pay by the hour
        #[arg(long)]
        all_rules: bool,
    },
    /// A timetable with two peaks, as CSV
    Duties {
        /// How many trips
        #[arg(long, value_name = "N", default_value_t = 50, value_parser = clap::value_parser!(u16).range(..=5000))]
        trips: u16,
    },
    /// A town's bus lines with their places, as CSV; solve it with --garage Garage --transfer 12
    Town {
        /// How many lines
        #[arg(long, value_name = "N", default_value_t = 4, value_parser = clap::value_parser!(u16).range(1..=8))]
        lines: u16,
    },
    /// Work rules to start from, as JSON for --rules
    Rules {
        #[arg(value_parser = WorkRules::NAMES)]
        name: String,
    },
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let text = match arguments.problem {
        Problem::Routing { customers, layout, long_routes } => {
            generate_customers(customers.into(), layout, long_routes, arguments.seed)
        }
        Problem::Day { stops, ref fleet, all_rules } => {
            let [stops, vehicles] = generate_day(stops.into(), all_rules, arguments.seed);
            output::write(fleet, &vehicles)?;
            stops
        }
        Problem::Duties { trips } => generate_trips(trips.into(), arguments.seed),
        Problem::Town { lines } => generate_town(lines.into(), arguments.seed),
        Problem::Rules { ref name } => WorkRules::named(name).unwrap_or_default().to_json(),
    };
    match &arguments.output {
        Some(file) => output::write(file, &text),
        None => crate::print(&text),
    }
}
