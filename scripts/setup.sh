# shellcheck shell=bash
# Sourced by the other scripts. It installs whatever the build lacks, and nothing else.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

# Outside the checkout, so that a fresh clone does not compile burn again.
cache=${XDG_CACHE_HOME:-$HOME/.cache}/colgen-lab
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$cache/target}
export PATH=$cache/tools/bin:$PATH

has() { command -v "$1" >/dev/null; }

fail() {
  echo "$*" >&2
  exit 1
}

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

# need_package COMMAND DEBIAN_PACKAGE...
need_package() {
  has "$1" && return
  has apt-get || fail "Please install $1."
  shift
  as_root apt-get update -q
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends "$@"
}

# Linting the tests for wasm takes the target's `test` library too.
has_wasm_target() {
  compgen -G "$(rustc --print target-libdir --target wasm32-unknown-unknown 2>/dev/null)/libtest-*" >/dev/null
}

need_rust() {
  has cargo || fail "Please install Rust 1.95 or newer: https://rustup.rs"
  has_wasm_target && return
  if ! RUSTUP_TOOLCHAIN=debian has_wasm_target; then
    rustup target add wasm32-unknown-unknown && return
    [ -f /etc/debian_version ] || fail "Please install Rust's wasm32-unknown-unknown target."
    echo "Falling back on Debian's Rust." >&2
    as_root env PATH="$PATH" HOME="$HOME" scripts/debian-wasm-toolchain.sh
  fi
  export RUSTUP_TOOLCHAIN=debian
}

# need_tool COMMAND VERSION CARGO_INSTALL_ARGUMENT...
need_tool() {
  [ "$("$1" --version 2>/dev/null)" = "$1 $2" ] && return
  local version=$2
  shift 2
  # Unoptimised, these tools build in a third of the time and are still quick enough.
  CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=64 \
    env -u CARGO_TARGET_DIR cargo install --force --root "$cache/tools" --version "$version" "$@"
}

need_site_tools() {
  need_rust
  need_tool trunk 0.21.14 trunk --locked
  # It must match the wasm-bindgen crate in app/Cargo.toml. Its lock file does not build.
  need_tool wasm-bindgen 0.2.130 wasm-bindgen-cli --bin wasm-bindgen
}

# need_python NAME PACKAGE...: puts a virtual environment with these packages on the path.
need_python() {
  local folder=$cache/$1
  shift
  need_package python3 python3 python3-venv
  if [ "$(cat "$folder/packages" 2>/dev/null)" != "$*" ]; then
    python3 -m venv "$folder"
    "$folder/bin/pip" install -q "$@"
    echo "$*" >"$folder/packages"
  fi
  export PATH=$folder/bin:$PATH
}
