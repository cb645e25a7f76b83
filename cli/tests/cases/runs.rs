//! Runs that are large, are interrupted, or cannot write.

use super::*;

#[test]
fn limits_do_not_multiply_with_dates_and_input_past_one_is_refused() {
    for name in ["week", "windows-on-any-date"] {
        let (stops, fleet) = (cases().join(format!("load/{name}.csv")), cases().join(format!("load/{name}-fleet.csv")));
        let options: solver_core::ReadOptions =
            serde_json::from_value(json!({ "fleet": fs::read(fleet).unwrap() })).unwrap();
        let instance = solver_core::Instance::read(&fs::read(stops).unwrap(), &options).unwrap();
        assert!(instance.outline().notation.dates.len() >= 5, "{name}");
    }
    assert_refusals("load", &[("eleven-dates.csv --fleet eleven-dates-fleet.csv", &["at most 10 days"])]);
}

#[cfg(target_os = "linux")]
mod on_linux {
    use std::process::Stdio;
    use std::thread::sleep;
    use std::time::Duration;

    use super::*;

    /// Whether the process has put up its handler for SIGTERM, which it does just before it solves.
    fn is_solving(process: u32) -> bool {
        let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap();
        let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        u64::from_str_radix(caught.trim(), 16).unwrap() & (1 << (signal_hook::consts::SIGTERM - 1)) > 0
    }

    #[test]
    fn an_interrupted_run_gives_its_best_plan_and_writes_its_exports() {
        for signal in ["-INT", "-TERM"] {
            let scratch = tempfile::tempdir().unwrap();
            let child = Command::new(env!("CARGO_BIN_EXE_colgen"))
                .current_dir(cases().join("load"))
                .args("solve day.csv --fleet day-fleet.csv --time-limit 3000 --json --export".split(' '))
                .arg(scratch.path().join("plan.csv"))
                .stdout(Stdio::piped())
                .stderr(Stdio::piped())
                .spawn()
                .unwrap();
            while !is_solving(child.id()) {
                sleep(Duration::from_millis(20));
            }
            sleep(Duration::from_secs(3));
            let kill = format!("kill {signal} {}", child.id());
            assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
            let output = child.wait_with_output().unwrap();
            assert_eq!(serde_json::from_slice::<Value>(&output.stdout).unwrap()["status"], "feasible", "{signal}");
            assert!(fs::read_to_string(scratch.path().join("plan.csv")).unwrap().lines().count() > 150);
        }
    }

    #[test]
    fn an_export_that_fails_leaves_the_old_file_and_the_other_exports_go_on() {
        let rows: String =
            (1..=20).map(|at| format!("{at},{at},0,Leave it with the neighbour {}\n", "or not ".repeat(60))).collect();
        let scratch = folder_of(&[("stops.csv", &format!("id,x,y,Remarks\n0,0,0,\n{rows}")), ("old.csv", "yesterday")]);
        let script = "ulimit -f 4; exec \"$0\" solve stops.csv --export old.csv --export small.sol";
        let mut shell = Command::new("sh");
        let output =
            shell.current_dir(scratch.path()).args(["-c", script, env!("CARGO_BIN_EXE_colgen")]).output().unwrap();
        assert!(!output.status.success() && String::from_utf8_lossy(&output.stderr).contains("old.csv"), "{output:?}");
        assert_eq!(fs::read_to_string(scratch.path().join("old.csv")).unwrap(), "yesterday");
        assert!(fs::read_to_string(scratch.path().join("small.sol")).unwrap().starts_with("Route #1"));
        assert_eq!(fs::read_dir(scratch.path()).unwrap().count(), 3);
    }
}
