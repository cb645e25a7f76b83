//! Builds the site that `index.html` describes, and serves it.
//!
//! Trunk builds the same site from the same file. This program is what the scripts use, since it needs
//! nothing but cargo, compiles in a fraction of Trunk's time, and can serve before the GPU worker is built.

mod assets;
mod bundles;
mod ordering;
mod seal;
mod server;

use std::ffi::{OsStr, OsString};
use std::fs;
use std::net::{IpAddr, Ipv4Addr, TcpListener};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, bail, ensure};
use assets::Assets;
use bundles::Bundle;
use pico_args::Arguments;

const USAGE: &str = "\
site build [--dist FOLDER] [--quick]    --quick leaves the large workers larger and slower, as is enough for tests
site package [--quick]                  builds the JavaScript package's wasm; --quick shares the site's quick build
site serve [--dist FOLDER] [--address IP] [--port N] [--open]
site seal [FOLDER]    Trunk's last step";

/// No first plan waits for these, so their size is not tested.
const LARGE_WORKERS: [&str; 2] = ["full", "extract"];

const PACKAGE_FOLDER: &str = "bindings/js/wasm";

fn main() -> ExitCode {
    match run(Arguments::from_env()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(mut arguments: Arguments) -> Result<()> {
    if arguments.contains(["-h", "--help"]) {
        println!("{USAGE}");
        return Ok(());
    }
    let command = arguments.subcommand()?.unwrap_or_default();
    let dist: PathBuf = arguments.opt_value_from_str(["-d", "--dist"])?.unwrap_or_else(|| "dist".into());
    let address: IpAddr = arguments.opt_value_from_str(["-a", "--address"])?.unwrap_or(Ipv4Addr::LOCALHOST.into());
    let port: u16 = arguments.opt_value_from_str(["-p", "--port"])?.unwrap_or(8080);
    let (opens, is_quick) = (arguments.contains("--open"), arguments.contains("--quick"));
    // Flags of Trunk that change nothing here: the site is always optimised, and its addresses are relative.
    let _: Option<String> = arguments.opt_value_from_str("--public-url")?;
    ["--release", "--locked", "--no-autoreload"].into_iter().for_each(|flag| _ = arguments.contains(flag));
    match (&command[..], &arguments.finish()[..]) {
        ("build", []) => add_late_bundles(&build_page(&dist, is_quick)?),
        ("package", []) => build_package(is_quick),
        ("serve", []) => serve(&dist, (address, port), opens),
        ("seal", [folder]) => seal::seal(Path::new(folder)).map(drop),
        ("seal", []) => seal::seal(Path::new(&std::env::var_os("TRUNK_STAGING_DIR").context(USAGE)?)).map(drop),
        _ => bail!("these arguments are not understood. Usage:\n{USAGE}"),
    }
}

fn stage(what: &str) {
    eprintln!("==> {what}");
}

/// A site that works, and the bundles that it can do without.
struct Site {
    release: PathBuf,
    late: Vec<Bundle>,
}

fn assets() -> Result<Assets> {
    Assets::of(
        &fs::read_to_string("index.html").context("cannot read index.html; run this at the top of the checkout")?,
    )
}

/// With the GPU worker's profile and features, the large workers and the package need no link-time optimisation, and no
/// burn of their own. They are taken out of `bundles`, and the package comes last.
fn quick_bundles(bundles: &mut Vec<Bundle>) -> Vec<Bundle> {
    let gpu: Vec<Bundle> = bundles.extract_if(.., |bundle| bundle.name == seal::LATE_BUNDLE).collect();
    let Some(profile) = gpu.first().map(|gpu| gpu.profile.clone()) else { return Vec::new() };
    let large = bundles.extract_if(.., |bundle| LARGE_WORKERS.contains(&&bundle.name[..]));
    large.chain(gpu).chain([Bundle::package()]).map(|bundle| Bundle { profile: profile.clone(), ..bundle }).collect()
}

fn build_package(is_quick: bool) -> Result<()> {
    stage("Compiling the JavaScript package");
    let bundles = if is_quick { quick_bundles(&mut assets()?.bundles) } else { vec![Bundle::package()] };
    let module = bundles::compile(&bundles)?.pop().context("the page has no GPU worker")?;
    Bundle::package().bind(&module, Path::new(PACKAGE_FOLDER))
}

fn build_page(dist: &Path, is_quick: bool) -> Result<Site> {
    let is_ours = names_in(dist).is_empty() || names_in(dist).iter().any(|name| is_release(name));
    ensure!(is_ours, "{} holds files but no site; give an empty folder", dist.display());
    let Assets { html, copies, mut bundles } = assets()?;
    let beside_gpu = if is_quick { quick_bundles(&mut bundles) } else { Vec::new() };
    let (late, mut first): (Vec<_>, Vec<_>) = bundles.into_iter().partition(|it| it.name == seal::LATE_BUNDLE);
    stage("Compiling the page and its solver");
    let modules = [bundles::compile(&first)?, bundles::compile(&beside_gpu)?].concat();
    first.extend(beside_gpu.into_iter().filter(|bundle| bundle.name != Bundle::package().name));

    stage("Putting the site together");
    // Until the new site is whole, the last one stays.
    let mut name = dist.file_name().context("the site needs a folder with a name")?.to_owned();
    name.push(".partial");
    let partial = dist.with_file_name(name);
    remove_folder(&partial)?;
    copies.iter().try_for_each(|(from, to)| assets::copy(from, &partial.join(to)))?;
    fs::write(partial.join("index.html"), html)?;
    for (bundle, module) in first.iter().zip(modules) {
        bundle.bind(&module, &partial.join(seal::RELEASE))?;
    }
    let release = dist.join(seal::seal(&partial)?);
    // A host's own files, such as CNAME or .git, stay.
    let stale = names_in(dist).into_iter().filter(|name| is_release(name));
    stale.map(|name| dist.join(name)).try_for_each(|folder| remove_folder(&folder))?;
    move_content(&partial, dist)?;
    Ok(Site { release, late })
}

fn names_in(folder: &Path) -> Vec<OsString> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.file_name()).collect()
}

fn is_release(name: &OsStr) -> bool {
    let checksum = name.to_str().and_then(|name| name.strip_prefix(seal::RELEASE)?.strip_prefix('-'));
    checksum.is_some_and(|it| it.bytes().all(|byte| byte == b'-' || byte.is_ascii_hexdigit()))
}

/// A server never sees half a file this way.
fn move_content(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for name in names_in(from) {
        let target = to.join(&name);
        if target.is_dir() {
            remove_folder(&target)?;
        }
        fs::rename(from.join(name), &target).with_context(|| format!("cannot write {}", target.display()))?;
    }
    remove_folder(from)
}

fn remove_folder(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder).with_context(|| format!("cannot empty {}", folder.display()))
    } else {
        Ok(())
    }
}

fn add_late_bundles(site: &Site) -> Result<()> {
    stage("Compiling the GPU worker");
    for (bundle, module) in site.late.iter().zip(bundles::compile(&site.late)?) {
        let partial = site.release.join("partial");
        bundle.bind(&module, &partial)?;
        move_content(&partial, &site.release)?;
    }
    stage("The site is complete");
    Ok(())
}

fn serve(dist: &Path, (address, port): (IpAddr, u16), opens: bool) -> Result<()> {
    let listen = || TcpListener::bind((address, port)).with_context(|| format!("cannot use port {port}; try --port"));
    // A port that is taken should not cost a whole build first.
    drop(listen()?);
    let (site, listener) = (build_page(dist, false)?, listen()?);
    let url = match listener.local_addr()? {
        bound if address == Ipv4Addr::LOCALHOST => format!("http://localhost:{}", bound.port()),
        bound => format!("http://{bound}"),
    };
    let server = server::start(listener, dist.to_owned())?;
    stage(&format!("The page is at {url}. It works without the GPU worker, which follows"));
    if opens {
        let opener = if cfg!(target_os = "macos") {
            "open"
        } else if cfg!(windows) {
            "explorer"
        } else {
            "xdg-open"
        };
        drop(Command::new(opener).arg(&url).spawn());
    }
    add_late_bundles(&site)?;
    stage(&format!("Serving {url} until Ctrl-C"));
    server.join().ok().context("the server stopped")
}
