//! `colgen`: the solver on the command line.

fn main() -> std::process::ExitCode {
    colgen::run(std::env::args_os().collect()).into()
}
