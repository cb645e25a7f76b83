//! Writing a plan to files.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use solver_core::{Format, Instance, Kind, Plan};

use crate::names::name_of;
use crate::output::{Files, add_rows, all_of, write};

#[derive(clap::Args)]
pub struct ExportOptions {
    /// Write the plan to a file, in the format of its ending: .csv, .xlsx, .html (a sheet for each driver),
    /// .svg, .geojson, .gpx, .txt or .zip (TODS), .json (VROOM) or .sol. timeline=FILE draws routes by time, not on a map. May be repeated
    #[arg(long, value_name = "[FORMAT=]FILE")]
    export: Vec<String>,
}

pub struct Exports(Vec<(Format, PathBuf)>);

fn target(text: &str, kind: Kind) -> Option<(Format, PathBuf)> {
    let named =
        |(name, file): (&str, &str)| Some((Format::ALL.into_iter().find(|&it| name_of(it) == name)?, file.into()));
    text.split_once('=')
        .and_then(named)
        .or_else(|| Some((Format::of_ending(Path::new(text).extension()?.to_str()?, kind)?, text.into())))
}

impl ExportOptions {
    /// Refuses at once what could not be written after a long solve, and what would overwrite another of `files`.
    pub fn prepare(&self, instance: &Instance, files: &mut Files) -> Result<Exports> {
        let mut prepare = |text: &String| {
            let (format, file) =
                target(text, instance.kind()).ok_or_else(|| anyhow!("its ending names no format; see --help"))?;
            if let Some(objection) = format.objection(&instance.outline()) {
                bail!(objection);
            }
            files.claim(&file)?;
            if let Some(name) = format.companion() {
                files
                    .claim_shared(&file.with_file_name(name))
                    .with_context(|| format!("{name} may have to go beside it"))?;
            }
            Ok((format, file))
        };
        let targets = self.export.iter().map(|text| prepare(text).with_context(|| format!("cannot export to {text}")));
        Ok(Exports(targets.collect::<Result<_>>()?))
    }
}

impl Exports {
    /// One that fails does not keep the others from being written.
    pub fn write(&self, instance: &Instance, plan: &Plan) -> Result<()> {
        all_of(self.0.iter().map(|(format, file)| {
            if let Some(name) = write_export(instance, plan, *format, file)? {
                crate::messages::remark(&format!("The runs need a service of their own, which is in {name}."));
            }
            Ok(())
        }))
    }
}

/// Writes a plan to a file. Returns the name of any other file that had to go beside it.
pub fn write_export(instance: &Instance, plan: &Plan, format: Format, file: &Path) -> Result<Option<String>> {
    let exported =
        solver_core::export(instance, plan, format).with_context(|| format!("cannot export to {}", file.display()))?;
    write(file, &exported.bytes)?;
    exported.companion.map(|(name, text)| add_rows(&file.with_file_name(&name), &text).map(|()| name)).transpose()
}
