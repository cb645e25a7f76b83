//! `-h`, which fits one screen. `--help` has every option.

use clap::{Arg, Command};

/// By its id, each option that `-h` shows, with its text there.
const MAIN_OPTIONS: [(&str, &str); 12] = [
    ("json", "Print JSON, also for errors and questions"),
    ("export", "Write the plan as .csv, .xlsx, .html, .svg, .gpx and more"),
    ("output", "Write to this file"),
    ("time_limit", "The limit for the whole run [default: 60]"),
    ("policies", "The policies to compare"),
    ("seeds", "The seeds to run each with"),
    ("episodes", "How many instances to solve"),
    ("capacity", "What one vehicle carries"),
    ("fleet", "A table of vehicles"),
    ("depot", "The depot's row, or its position"),
    ("garage", "Cut duties from blocks that start here, or auto"),
    ("date", "The service day of a GTFS feed"),
];

const EXAMPLES: [(&str, &str); 7] = [
    ("solve", "colgen solve orders.xlsx --capacity 800 --export sheets.html"),
    ("solve", "colgen solve feed.zip --date 2031-03-24 --garage auto --time-limit 30"),
    ("solve", "colgen generate routing | colgen solve - --json --progress json"),
    ("check", "colgen check orders.csv plan.csv --capacity 800"),
    ("convert", "colgen convert orders.csv --capacity 800 -o instance.json"),
    ("train", "colgen train routing --episodes 100 -o weights.json"),
    ("bench", "colgen bench *.txt --method paper --policy agent,be2 --seed 1,2,3"),
];

fn examples(command: Option<&str>) -> String {
    let own = EXAMPLES.iter().filter(|(name, _)| command.map_or(*name == "solve", |command| command == *name));
    let lines: String = own.map(|(_, line)| format!("\n  {line}")).collect();
    if lines.is_empty() { lines } else { format!("Examples:{lines}\n") }
}

fn shortened(argument: Arg) -> Arg {
    match MAIN_OPTIONS.iter().find(|(id, _)| argument.get_id() == id) {
        Some((_, text)) => {
            let takes_values = argument.get_action().takes_values();
            argument.help(text).help_heading(None).hide_possible_values(takes_values)
        }
        None if argument.is_positional() => argument,
        None => argument.hide(true),
    }
}

/// With `is_short`, the commands that read an instance show only their main options.
pub fn with_examples(command: Command, is_short: bool) -> Command {
    let status = "Exit status: 0 with a valid plan, 1 without one, 2 for bad input or a question.";
    command.after_help(format!("{}{status}", examples(None))).mut_subcommands(|command| {
        let text = examples(Some(command.get_name()));
        match (text.is_empty(), is_short) {
            (true, _) => command,
            (false, false) => command.after_help(text),
            (false, true) => command.mut_args(shortened).after_help(text + "--help shows every option."),
        }
    })
}
