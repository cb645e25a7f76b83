//! `colgen convert`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use solver_core::InstanceData;

use crate::input::InstanceOptions;
use crate::{output, summary};

#[derive(clap::Args)]
pub struct Arguments {
    /// Any file that `colgen solve` reads, or - for standard input
    file: PathBuf,
    /// Where the instance goes [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    instance: InstanceOptions,
}

pub fn run(Arguments { file, output, instance: options }: &Arguments) -> Result<()> {
    if let Some(output) = output {
        options.files([file.as_path()]).claim(output).with_context(|| format!("cannot write {}", output.display()))?;
    }
    let instance = options.read(file)?;
    crate::messages::remark(&summary::as_text(summary::remarks(&instance)));
    let text = InstanceData::of(&instance).to_json();
    output.as_ref().map_or_else(|| crate::print(&text), |output| output::write(output, &text))
}
