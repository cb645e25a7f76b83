//! Writing files, none of which may take the place of an input or of another.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use same_file::is_same_file;

use crate::reading::DASH;

/// The files that a command reads, and those that it has set out to write.
pub struct Files {
    inputs: Vec<PathBuf>,
    outputs: Vec<PathBuf>,
    /// Outputs that only gain rows.
    shared: Vec<PathBuf>,
    prints_result: bool,
}

impl Files {
    /// A folder among `inputs` is a feed.
    pub fn reading<'a>(inputs: impl IntoIterator<Item = &'a Path>) -> Self {
        let with_content = |input: &Path| -> Vec<PathBuf> {
            let files = std::fs::read_dir(input).into_iter().flatten().flatten().map(|entry| entry.path());
            files.filter(|file| is_part_of_feed(file)).chain([input.to_owned()]).collect()
        };
        let inputs = inputs.into_iter().flat_map(with_content).collect();
        Self { inputs, outputs: Vec::new(), shared: Vec::new(), prints_result: false }
    }

    /// For a command whose result goes to standard output, where no file can then go.
    pub fn beside_result(self) -> Self {
        Self { prints_result: true, ..self }
    }

    /// Refuses an output that has no folder to go to, or that would overwrite an input or an earlier output.
    pub fn claim(&mut self, output: &Path) -> Result<()> {
        if output == DASH {
            ensure!(!self.prints_result, "standard output is taken by the result; name a file");
            return Ok(());
        }
        let folder = output.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let folder = folder.canonicalize().ok().filter(|folder| folder.is_dir()).context("there is no such folder")?;
        let output = folder.join(output.file_name().context("that is no file")?);
        let is_same = |other: &PathBuf| *other == output || is_same_file(other, &output).unwrap_or(false);
        if output.is_dir() {
            bail!("that is a folder");
        }
        // Anything may go to a terminal or a pipe.
        if output.exists() && !output.is_file() {
            return Ok(());
        }
        if self.inputs.iter().any(is_same) {
            bail!("that file is an input, and would be lost");
        }
        if self.outputs.iter().any(is_same) {
            bail!("another output goes to that file too, and one would be lost");
        }
        self.outputs.push(output);
        Ok(())
    }

    /// As [`Files::claim`], for a file that several exports may add to.
    pub fn claim_shared(&mut self, output: &Path) -> Result<()> {
        if !self.shared.iter().any(|other| other == output) {
            self.claim(output)?;
            self.shared.push(output.to_owned());
        }
        Ok(())
    }
}

/// Runs that were exported into a feed's folder, and their calendar, may be exported again.
fn is_part_of_feed(file: &Path) -> bool {
    let holds_runs = || {
        csv::Reader::from_path(file)
            .is_ok_and(|mut table| table.headers().is_ok_and(|it| it.iter().any(|title| title == "run_id")))
    };
    let name = file.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.ends_with(".txt") && !name.ends_with("_supplement.txt") && !holds_runs()
}

/// A file that is there already is replaced only once the new one is whole.
pub fn write(file: &Path, content: &(impl AsRef<[u8]> + ?Sized)) -> Result<()> {
    if file == DASH {
        return crate::print(str::from_utf8(content.as_ref()).context("only text can go to standard output")?);
    }
    let replace = || -> Result<()> {
        let old = file.metadata().ok();
        if old.as_ref().map_or(file.is_symlink(), |old| !old.is_file()) || file.starts_with("/dev") {
            return Ok(std::fs::write(file, content)?);
        }
        ensure!(old.as_ref().is_none_or(|old| !old.permissions().readonly()), "it is read-only");
        // A link stays, and the file that it leads to is replaced.
        let file = file.canonicalize().or_else(|_| std::path::absolute(file))?;
        let folder = file.parent().context("that is no file")?;
        let mut draft = tempfile::Builder::new().prefix(".colgen-").make_in(folder, |path| File::create_new(path))?;
        old.into_iter().try_for_each(|old| draft.as_file().set_permissions(old.permissions()))?;
        draft.as_file_mut().write_all(content.as_ref())?;
        draft.as_file().sync_all()?;
        Ok(draft.persist(&file).map(drop).map_err(|failure| failure.error)?)
    };
    replace().with_context(|| format!("cannot write {}", file.display()))
}

/// One error with the causes of all that failed, if any did.
pub fn all_of(outcomes: impl IntoIterator<Item = Result<()>>) -> Result<()> {
    let causes: Vec<String> = outcomes.into_iter().filter_map(Result::err).map(|error| format!("{error:#}")).collect();
    ensure!(causes.is_empty(), causes.join("\n       "));
    Ok(())
}

pub fn write_table(file: &Path, header: &[&str], rows: impl Iterator<Item = impl serde::Serialize>) -> Result<()> {
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record(header)?;
    for row in rows {
        table.serialize(row)?;
    }
    write(file, &String::from_utf8(table.into_inner()?)?)
}

/// Adds the rows of a CSV text to a file that may have others, in that file's order of columns.
pub fn add_rows(file: &Path, table: &str) -> Result<()> {
    let Some(earlier) = std::fs::read(file).ok().filter(|bytes| !bytes.trim_ascii().is_empty()) else {
        return write(file, table);
    };
    let (mut old, mut new) = (csv::Reader::from_reader(&earlier[..]), csv::Reader::from_reader(table.as_bytes()));
    let (columns, titles) = (old.headers()?.clone(), new.headers()?.clone());
    if let Some(title) = titles.iter().find(|&title| !columns.iter().any(|column| column == title)) {
        bail!("{} has no column {title}, so nothing can be added to it", file.display());
    }
    let present: Vec<csv::StringRecord> = old.records().collect::<Result<_, _>>()?;
    let start = [earlier.trim_ascii_end(), b"\r\n"].concat();
    let mut whole = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(start);
    for row in new.records() {
        let row = row?;
        let cell = |column: &str| titles.iter().position(|title| title == column).map_or("", |at| &row[at]);
        let row: csv::StringRecord = columns.iter().map(cell).collect();
        if !present.contains(&row) {
            whole.write_record(&row)?;
        }
    }
    write(file, &whole.into_inner()?)
}
