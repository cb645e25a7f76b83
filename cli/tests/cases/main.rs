//! Invented files with the habits of real ones, from `tests/cases`. Each gives its right plan, or a question.
#![cfg(test)]

mod columns;
mod docs;
mod duties;
mod exports;
mod feeds;
mod formats;
mod runs;
mod streets;
mod tables;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::{Value, json};
use tempfile::TempDir;

fn cases() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/cases")
}

fn run(folder: &Path, line: &str) -> Output {
    colgen(folder, &format!("solve {line} --json"))
}

fn colgen(folder: &Path, line: &str) -> Output {
    // Quotes keep a value with spaces together.
    let words = line.split('\'').enumerate().flat_map(|(at, part)| match at % 2 {
        0 => part.split_whitespace().collect(),
        _ => vec![part],
    });
    Command::new(env!("CARGO_BIN_EXE_colgen")).current_dir(folder).args(words).output().unwrap()
}

#[track_caller]
fn solve_in(folder: &Path, line: &str) -> Value {
    let output = run(folder, line);
    assert!(
        output.status.success(),
        "{line}: {}{}",
        String::from_utf8_lossy(&output.stderr),
        String::from_utf8_lossy(&output.stdout)
    );
    serde_json::from_slice(&output.stdout).unwrap()
}

#[track_caller]
fn refusal_in(folder: &Path, line: &str) -> String {
    let output = run(folder, line);
    assert_eq!(output.status.code(), Some(2), "{line}: {}", String::from_utf8_lossy(&output.stdout));
    String::from_utf8(output.stderr).unwrap()
}

/// Each entry is a command line, the cost of its proven plan, its number of routes or duties, and a part of a note.
#[track_caller]
fn assert_plans(folder: &str, expected: &[(&str, f64, usize, &str)]) {
    for &(line, cost, paths, note) in expected {
        let result = solve_in(&cases().join(folder), line);
        let found =
            ((100.0 * result["cost"].as_f64().unwrap()).round() / 100.0, result["plan"].as_array().unwrap().len());
        assert_eq!((&result["status"], found), (&json!("optimal"), (cost, paths)), "{line}");
        let notes: Vec<&str> = result["notes"].as_array().unwrap().iter().flat_map(Value::as_str).collect();
        assert!(notes.join(" ").contains(note), "{line}: {notes:?}");
        let (scratch, converted) = (folder_of(&[]), colgen(&cases().join(folder), &format!("convert {line}")));
        fs::write(scratch.path().join("instance.json"), converted.stdout).unwrap();
        assert_eq!(solve_in(scratch.path(), "instance.json")["cost"], result["cost"], "{line}");
    }
}

#[track_caller]
fn assert_refusals(folder: &str, expected: &[(&str, &[&str])]) {
    for &(line, parts) in expected {
        let message = refusal_in(&cases().join(folder), line);
        assert!(parts.iter().all(|part| message.contains(part)), "{line}: {message}");
    }
}

/// What solving in a folder of cases writes to a file of this name.
#[track_caller]
fn exported(folder: &str, line: &str, name: &str) -> Vec<u8> {
    let scratch = tempfile::tempdir().unwrap();
    let file = scratch.path().join(name);
    solve_in(&cases().join(folder), &format!("{line} --export '{}'", file.display()));
    fs::read(file).unwrap()
}

#[track_caller]
fn exported_text(folder: &str, line: &str, name: &str) -> String {
    text_of(exported(folder, line, name))
}

/// For a workbook, that of all its parts.
fn text_of(bytes: Vec<u8>) -> String {
    let Ok(mut archive) = zip::ZipArchive::new(std::io::Cursor::new(&bytes)) else {
        return String::from_utf8(bytes).unwrap();
    };
    (0..archive.len()).map(|at| std::io::read_to_string(archive.by_index(at).unwrap()).unwrap()).collect()
}

/// A folder with files of these names and texts.
fn folder_of(files: &[(&str, &str)]) -> TempDir {
    let scratch = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(scratch.path().join(name), text).unwrap());
    scratch
}
