//! From Rust to a wasm module with its JavaScript.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use wasm_bindgen_cli_support::Bindgen;

use crate::ordering::with_similar_functions_together;

/// The bundles that a first plan waits for. They are worth some seconds of the build to make them smaller.
const FIRST_PLAN: [&str; 2] = ["page", "solver"];

pub struct Bundle {
    /// The name of its binary.
    pub name: String,
    pub profile: String,
    /// The `Cargo.toml` of its package, which is named after its folder.
    pub manifest: String,
    pub features: Option<String>,
    /// Whether its JavaScript is a module, and not a worker's script.
    pub is_module: bool,
}

/// Compiles bundles of one profile together, so that they are linked side by side. Returns the module of each.
pub fn compile(bundles: &[Bundle]) -> Result<Vec<PathBuf>> {
    let Some(first) = bundles.first() else { return Ok(Vec::new()) };
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.args(["build", "--locked", "--target", "wasm32-unknown-unknown", "--profile", &first.profile]);
    for bundle in bundles {
        cargo.arg("-p").args(Path::new(&bundle.manifest).parent().and_then(Path::file_name));
        cargo.args(bundle.features.iter().flat_map(|features| ["--features", features]));
    }
    cargo.args(bundles.iter().flat_map(|bundle| ["--bin", &bundle.name]));
    let output = cargo.arg("--message-format=json-render-diagnostics").stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "the build failed");

    let messages = String::from_utf8_lossy(&output.stdout);
    let messages: Vec<Value> = messages.lines().filter_map(|line| serde_json::from_str(line).ok()).collect();
    let module = |bundle: &Bundle| {
        let own = messages.iter().filter(|message| message["target"]["name"] == bundle.name[..]);
        let path = own.filter_map(|message| message["executable"].as_str()).next_back();
        path.map(PathBuf::from).with_context(|| format!("cargo made no {}", bundle.name))
    };
    bundles.iter().map(module).collect()
}

impl Bundle {
    /// That of the JavaScript package.
    pub fn package() -> Self {
        let [name, profile, manifest] = ["engine", "web", "bindings/js/Cargo.toml"].map(str::to_owned);
        Self { name, profile, manifest, features: None, is_module: true }
    }
    /// Writes `NAME.js` and `NAME_bg.wasm` into `folder`.
    pub fn bind(&self, module: &Path, folder: &Path) -> Result<()> {
        let mut bindgen = Bindgen::new();
        if self.is_module {
            bindgen.web(true)?
        } else {
            bindgen.no_modules(true)?
        };
        bindgen
            .input_path(module)
            .out_name(&self.name)
            .typescript(self.name == Self::package().name)
            .remove_name_section(true)
            .omit_default_module_path(false);
        bindgen.generate(folder).with_context(|| format!("cannot bind {}", module.display()))?;
        if FIRST_PLAN.contains(&&self.name[..]) {
            let file = folder.join(format!("{}_bg.wasm", self.name));
            std::fs::write(&file, with_similar_functions_together(&std::fs::read(&file)?)?)?;
        }
        Ok(())
    }
}
