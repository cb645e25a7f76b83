# shellcheck shell=bash
# Sourced by the other scripts. It installs whatever the build lacks, and nothing else.
# It keeps to bash 3.2, which macOS has.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

# Outside the checkout, so that a fresh clone does not compile burn again.
cache=${XDG_CACHE_HOME:-$HOME/.cache}/colgen-lab
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$cache/target}

has() { command -v "$1" >/dev/null; }

is_debian() { grep -qx ID=debian /etc/os-release 2>/dev/null; }

stage() { echo "==> $*" >&2; }

fail() {
  echo "$*" >&2
  exit 1
}

# as_root COMMAND...: asks first, unless COLGEN_SUDO=yes.
as_root() {
  if [ "$(id -u)" = 0 ]; then
    "$@"
    return
  fi
  local answer=${COLGEN_SUDO:-}
  if [ -z "$answer" ] && [ -t 0 ]; then read -r -p "Run 'sudo $*'? [y/N] " answer; fi
  case $answer in
    [yY]*) sudo "$@" ;;
    *) fail "Please run 'sudo $*' yourself, or set COLGEN_SUDO=yes, and start again." ;;
  esac
}

# install_packages ADVICE DEBIAN_PACKAGE...: the advice is for a machine without apt.
install_packages() {
  has apt-get || fail "Please install $1, and start again."
  shift
  stage "Installing $*"
  as_root sh -c "apt-get update -q && DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends $*"
}

# Linting the tests for wasm takes the target's `test` library too.
has_wasm_target() {
  compgen -G "$(rustc --print target-libdir --target wasm32-unknown-unknown 2>/dev/null)/libtest-*" >/dev/null
}

# Cargo goes by dates alone, and a new checkout dates every file anew. So the cache keeps a copy of each source, with
# the date at which it first had its content. In another checkout, what is the same gets that date back, and the rest
# is dated now. So is a file that names its checkout's path, or that the last checkout has changed since.
date_sources_by_content() {
  local copies=$CARGO_TARGET_DIR/sources record=$CARGO_TARGET_DIR/checkout is_same='' earlier file
  earlier=$(cat "$record" 2>/dev/null || true)
  # A new clone at the same path lacks the mark.
  if [ "$earlier" = "$PWD" ] && [ -f .last-built ]; then is_same=yes; fi
  find app bindings/*/src bindings/*/Cargo.toml cli crates docs public site solver-core -type f | while IFS= read -r file; do
    if ! cmp -s "$file" "$copies/$file"; then
      [ -n "$is_same" ] || touch "$file"
      mkdir -p "$(dirname "$copies/$file")"
      cp -p "$file" "$copies/$file"
    elif [ -n "$is_same" ]; then
      continue
    elif [ "$earlier" != "$PWD" ] && { [ "$earlier/$file" -nt "$copies/$file" ] || grep -q CARGO_MANIFEST_DIR "$file"; }; then
      touch "$file" "$copies/$file"
    else
      touch -r "$copies/$file" "$file"
    fi
  done
  echo "$PWD" >"$record"
  touch .last-built
}

need_rust() {
  local least found
  least=$(sed -n 's/^rust-version = "1\.\([0-9]*\).*/\1/p' Cargo.toml)
  cargo --version >/dev/null 2>&1 || fail "Please install Rust 1.$least or newer: https://rustup.rs"
  found=$(rustc --version | cut -d. -f2)
  [ "$found" -ge "$least" ] || fail "This is Rust 1.$found, and 1.$least or newer is needed. Try 'rustup update'."
  has cc || install_packages "a C compiler, for its linker (on macOS: xcode-select --install)" gcc libc6-dev
  date_sources_by_content
}

need_wasm_target() {
  need_rust
  has_wasm_target && return
  if [ ! -f "$cache/debian-rust/ready" ]; then
    stage "Adding Rust's wasm target"
    for pause in 0 2 10; do
      if has rustup && sleep $pause && rustup target add wasm32-unknown-unknown; then
        has_wasm_target || fail "$(command -v rustc) is not rustup's. Put rustup's first on the path, and start again."
        return
      fi
    done
    is_debian || fail "Please install Rust's wasm32-unknown-unknown target, and start again."
    stage "That failed. Unpacking Debian's Rust into $cache, for this project alone"
    scripts/debian-wasm-toolchain.sh "$cache/debian-rust"
  fi
  export PATH=$cache/debian-rust/bin:$PATH
}

# run_site ARGUMENT...: runs the program that builds and serves the site.
run_site() {
  need_wasm_target
  stage "Fetching the crates"
  cargo fetch --locked --quiet
  stage "Compiling the site's builder"
  exec cargo run --locked --profile tool -p site -- "$@"
}

# need_python NAME PACKAGE...: puts these packages and their programs on the path. Prebuilt ones are taken if there are any.
need_python() {
  local folder=$cache/python-$1
  shift
  python3 -m pip --version >/dev/null 2>&1 || python3 -m ensurepip --version >/dev/null 2>&1 ||
    install_packages "Python 3 with pip" python3 python3-pip
  local wanted
  wanted="$(python3 --version) $*"
  if [ "$(cat "$folder/installed" 2>/dev/null)" != "$wanted" ]; then
    stage "Installing $*"
    rm -rf "$folder"
    # Debian's Python comes without venv, and some others without pip.
    local python=python3
    python3 -m pip --version >/dev/null 2>&1 || { python=$folder/venv/bin/python && python3 -m venv "$folder/venv"; }
    PIP_REQUIRE_VIRTUALENV=0 PIP_ROOT_USER_ACTION=ignore "$python" -m pip install -q --no-user --target "$folder" "$@"
    echo "$wanted" >"$folder/installed"
  fi
  export PATH=$folder/bin:$PATH PYTHONPATH=$folder${PYTHONPATH:+:$PYTHONPATH}
}

is_node_recent() { has node && [ "$(node -p 'process.versions.node.split(".")[0]')" -ge 20 ]; }

# Debian 12 has Node 18, which is too old for the browser tests, but can fetch a newer one. Its npm runs on no other Node.
need_node() {
  has npm || install_packages "Node.js 20 or newer (https://nodejs.org)" nodejs npm
  is_node_recent && return
  export PATH=$cache/node/node_modules/.bin:$PATH
  hash -r
  is_node_recent && return
  stage "Fetching Node 22 into $cache"
  mkdir -p "$cache/node"
  npm install --prefix "$cache/node" --no-audit --no-fund node@22 npm@10
  hash -r
}

# first_program NAME_OR_PATH...
first_program() {
  for name in "$@"; do command -v "$name" && return; done
  return 1
}

# install_browser ADVICE DEBIAN_PACKAGE...: Ubuntu has apt, but not these packages.
install_browser() {
  is_debian || fail "Please install $1, and start again."
  install_packages "$@"
}

# Sets CHROMIUM and FIREFOX for the browser tests.
need_browsers() {
  local chromiums=(google-chrome chromium chromium-browser "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
    /Applications/Chromium.app/Contents/MacOS/Chromium)
  local firefoxes=(firefox-esr firefox /Applications/Firefox.app/Contents/MacOS/firefox)
  [ -n "${CHROMIUM:-}" ] || first_program "${chromiums[@]}" >/dev/null ||
    install_browser "Chrome or Chromium (or set CHROMIUM to its path)" chromium fonts-dejavu-core
  [ -n "${FIREFOX:-}" ] || first_program "${firefoxes[@]}" >/dev/null ||
    install_browser "Firefox (or set FIREFOX to its path)" firefox-esr
  CHROMIUM=${CHROMIUM:-$(first_program "${chromiums[@]}")} FIREFOX=${FIREFOX:-$(first_program "${firefoxes[@]}")}
  export CHROMIUM FIREFOX
}
