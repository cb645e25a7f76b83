//! What goes to standard output and to standard error, as text or as JSON.

use std::io::{ErrorKind, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;
use serde::Serialize;
use serde_json::json;
use solver_core::{Fault, RESULT_VERSION};

use crate::reading::Refusal;

/// Whether every line on standard error is JSON.
static REMARKS_ARE_JSON: AtomicBool = AtomicBool::new(false);
static HAS_PRINTED: AtomicBool = AtomicBool::new(false);

pub fn make_remarks_json() {
    REMARKS_ARE_JSON.store(true, Ordering::Relaxed);
}

/// Writes to standard output. A reader that has had enough, such as `head`, is no error.
pub fn print(text: &str) -> Result<()> {
    HAS_PRINTED.store(true, Ordering::Relaxed);
    let mut out = std::io::stdout();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

/// Writes a line of JSON to standard error. Nobody need be listening.
pub fn report(line: &impl Serialize) {
    let text = serde_json::to_string(line).unwrap_or_default() + "\n";
    std::io::stderr().write_all(text.as_bytes()).unwrap_or_default();
}

/// Tells the user something beside the result.
pub fn remark(text: &str) {
    match text.trim_end() {
        "" => {}
        text if REMARKS_ARE_JSON.load(Ordering::Relaxed) => report(&json!({ "message": text })),
        text => writeln!(std::io::stderr(), "{text}").unwrap_or_default(),
    }
}

/// Says why the command has failed. With `wants_json`, that takes the place of the result, unless there was one.
pub fn fail(error: &anyhow::Error, wants_json: bool) {
    let message = format!("{error:#}");
    let faults = error.downcast_ref::<Refusal>().map_or_else(|| vec![Fault::general(&message)], |it| it.faults.clone());
    let status = if faults.iter().any(|fault| fault.option.is_some()) { "question" } else { "error" };
    let with_flags = |fault: &Fault| {
        let mut value = json!(fault);
        value["flags"] = json!(crate::reading::flags_for(fault));
        value
    };
    let faults: Vec<_> = faults.iter().map(with_flags).collect();
    let failure = json!({ "format_version": RESULT_VERSION, "status": status, "message": message, "faults": faults });
    let has_result = HAS_PRINTED.load(Ordering::Relaxed);
    if wants_json && !has_result {
        print(&format!("{failure}\n")).unwrap_or_default();
    }
    if REMARKS_ARE_JSON.load(Ordering::Relaxed) || (wants_json && has_result) {
        report(&failure);
    } else {
        remark(&format!("error: {}", message.trim_start_matches("error: ")));
    }
}
