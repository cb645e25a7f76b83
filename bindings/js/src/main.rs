//! What the package's worker calls. Options and results cross as JSON, and so do the faults that are thrown.

use js_sys::{Map, Uint8Array};
use solver_core::packages::{self, Files, SolveOptions};
use solver_core::{Engine, Fault, InputError, InstanceData, Plan, Progress};
use wasm_bindgen::prelude::*;

type Thrown<T> = Result<T, String>;

#[wasm_bindgen]
extern "C" {
    /// Milliseconds on a clock that never goes back.
    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;
}

fn to_json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("our values have only texts as keys")
}

fn thrown(error: impl Into<InputError>) -> String {
    let error = error.into();
    to_json(&serde_json::json!({ "message": error.to_string(), "faults": error.faults }))
}

fn files_in(files: &Map) -> Files {
    let mut all = Files::new();
    files
        .for_each(&mut |bytes, name| all.extend(name.as_string().map(|name| (name, Uint8Array::new(&bytes).to_vec()))));
    all
}

#[wasm_bindgen]
pub struct Instance(solver_core::Instance);

impl Instance {
    fn plan(&self, file: &[u8]) -> Thrown<Plan> {
        packages::plan_in(&self.0, file).map_err(thrown)
    }
}

#[wasm_bindgen]
impl Instance {
    #[wasm_bindgen(constructor)]
    pub fn read(content: &[u8], options: &str, files: &Map) -> Thrown<Self> {
        packages::read(content, options, files_in(files)).map(Self).map_err(thrown)
    }

    pub fn json(&self) -> String {
        to_json(&InstanceData::of(&self.0))
    }

    pub fn rest_of_the_day(&self, plan: &[u8], options: &str) -> Thrown<String> {
        packages::from_moment(&self.0, plan, options).map(|rest| Self(rest).json()).map_err(thrown)
    }

    pub fn check(&self, plan: &[u8]) -> Thrown<String> {
        Ok(to_json(&packages::check(&self.0, &self.plan(plan)?)))
    }

    pub fn schedule(&self, plan: &[u8]) -> Thrown<String> {
        Ok(solver_core::schedule_as_json(&self.0, &self.plan(plan)?).to_string())
    }

    pub fn exported(&self, plan: &[u8], format: &str) -> Thrown<Vec<u8>> {
        let unknown =
            |error: serde_json::Error| thrown(Fault::general(solver_core::in_plain_words(&error.to_string())));
        let format = serde_json::from_value(format.into()).map_err(unknown)?;
        solver_core::export(&self.0, &self.plan(plan)?, format).map(|exported| exported.bytes).map_err(thrown)
    }
}

#[wasm_bindgen]
pub struct Run {
    engine: Engine,
    given: SolveOptions,
}

#[wasm_bindgen]
impl Run {
    /// Its time limit counts from now.
    #[wasm_bindgen(constructor)]
    pub fn new(instance: &Instance, options: &str, files: &Map) -> Thrown<Self> {
        let (began, given) = (now(), SolveOptions::from_json(options).map_err(thrown)?);
        if given.threads() > 1 {
            return Err(thrown(Fault::general("in JavaScript a run has one thread")));
        }
        let options = given.for_run(&instance.0, &files_in(files)).map_err(thrown)?;
        let engine = Engine::new(&instance.0, &options, Box::new(move || (now() - began) / 1000.0)).map_err(thrown)?;
        Ok(Self { engine, given })
    }

    /// Works for about `seconds`. Returns the progress, and whether the run is over.
    pub fn advance(&mut self, seconds: f64) -> String {
        let (has_ended, report) = (self.engine.advance(seconds), self.engine.report());
        self.engine.take_events();
        to_json(&(Progress::of(&report), has_ended || self.given.is_satisfied(self.engine.instance(), &report)))
    }

    pub fn result(&self) -> Thrown<String> {
        packages::conclude(self.engine.instance(), self.engine.typed_report()).map(|it| to_json(&it)).map_err(thrown)
    }
}

fn main() {
    console_error_panic_hook::set_once();
}
