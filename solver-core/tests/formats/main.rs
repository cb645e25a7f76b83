//! The readers and writers, and the work on what they read.
#![cfg(test)]

#[path = "../common/mod.rs"]
mod common;
mod days;
mod edits;
mod exports;
mod feeds;
mod files;
mod fleets;
mod fuzz;
mod handwork;
mod headers;
mod instances;
mod large;
mod layers;
mod layouts;
mod lifelike;
mod limits;
mod matrices;
mod no_plan;
mod questions;
mod repair;
#[path = "../common/round_trip.rs"]
mod round_trip;
mod run_cuts;
mod spellings;
mod starts;
mod stops;
mod timetables;
mod vroom;
mod vrplib;

use serde_json::Value;
use solver_core::{CheckedPlan, InputError, Instance, Method, Policy, ReadOptions, Report};

fn options(json: Value) -> ReadOptions {
    serde_json::from_value(json).unwrap()
}

/// Most tables here are worked out without any time at a stop, which is the answer where one is asked for.
fn open(file: &[u8], mut options: ReadOptions) -> Result<Instance, InputError> {
    Instance::read(file, &options).or_else(|error| {
        if !error.faults.iter().any(|fault| fault.option.as_deref() == Some("service")) {
            return Err(error);
        }
        options.service = Some(0.0);
        Instance::read(file, &options)
    })
}

/// `json` has the options, and perhaps "edits".
fn open_edited(file: &[u8], json: Value) -> Result<Instance, InputError> {
    let edits: Option<solver_core::editing::Edits> = serde_json::from_value(json["edits"].clone()).unwrap();
    Ok(edits.unwrap_or_default().apply(open(file, options(json))?)?)
}

#[track_caller]
fn read(file: impl AsRef<[u8]>, json: Value) -> Instance {
    let instance = open_edited(file.as_ref(), json).unwrap_or_else(|error| panic!("{error}"));
    round_trip::assert_survives_json(&instance);
    instance
}

#[track_caller]
fn error(file: impl AsRef<[u8]>, json: Value) -> String {
    open_edited(file.as_ref(), json).map(|instance| instance.outline()).unwrap_err().to_string()
}

/// Routes or duties are parted by bars, and their ids by spaces.
fn lists(plan: &str) -> Vec<Vec<String>> {
    plan.split('|').map(|ids| ids.split_whitespace().map(str::to_owned).collect()).collect()
}

fn check(instance: &Instance, plan: &str) -> Result<CheckedPlan, String> {
    instance.check(&lists(plan)).map_err(|broken| broken.to_string())
}

fn solve(instance: &Instance) -> Report {
    common::solve(instance, Method::Full, Policy::Auto)
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "expected {part:?} in:\n{text}");
}
