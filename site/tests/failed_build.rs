//! A build that fails must fail the command, and announce no page.
#![cfg(all(test, unix))]

use std::path::Path;
use std::process::Command;

#[test]
fn a_compiler_that_fails_ends_both_commands_with_an_error() {
    for command in ["build", "serve"] {
        let dist = tempfile::tempdir().unwrap();
        let output = Command::new(env!("CARGO_BIN_EXE_site"))
            .current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(".."))
            .env("CARGO", "false")
            .args([command, "--port=0", "--dist"])
            .arg(dist.path())
            .output()
            .unwrap();
        let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        assert!(!output.status.success() && said.contains("the build failed"), "{said}");
        assert!(!said.contains("The page is at"), "{said}");
    }
}
