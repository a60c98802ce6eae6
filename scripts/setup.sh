#!/bin/sh
# Installs whatever a build lacks. `setup.sh test` adds what linting and the tests need.
# Run it through make, which sets VITRINE_TOOLS and puts that folder on PATH.
set -eu
cd "$(dirname "$0")/.."

tools=${VITRINE_TOOLS:?run this through make}
wasm=wasm32-unknown-unknown

say() { echo "setup: $*" >&2; }
fail() { say "$*"; exit 1; }
have() { command -v "$1" >/dev/null 2>&1; }

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"
  elif [ "${VITRINE_SUDO:-}" = 1 ]; then sudo "$@"
  else fail "this step needs root: $*
Run it yourself, or run make again with VITRINE_SUDO=1."
  fi
}

apt_install() {
  have apt-get || fail "install these with your package manager, then run make again: $*"
  say "installing system packages: $*"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@" >/dev/null
}

has_wasm_target() {
  ls "$(rustc --print target-libdir --target $wasm)"/libstd-*.rlib >/dev/null 2>&1
}

# For machines that reach package registries but not rustup's downloads.
build_wasm_target_from_debian() {
  say "rustup cannot add $wasm. Using Debian's Rust instead, which writes to /usr/lib/rustlib."
  apt_install rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22
  mkdir -p "$tools/rust"
  for program in cargo rustc rustdoc rustfmt cargo-fmt cargo-clippy clippy-driver; do
    ln -sf "/usr/bin/$program" "$tools/rust/$program"
  done
  hash -r
  linker_dir="$(rustc --print sysroot)/lib/rustlib/$(rustc --print host-tuple)/bin"
  as_root mkdir -p "$linker_dir"
  as_root ln -sf "$(command -v lld-22)" "$linker_dir/rust-lld"
  has_wasm_target && return

  say "compiling Rust's standard library for $wasm (about a minute)"
  scratch=$(mktemp -d)
  cargo init --quiet --lib --vcs none --name placeholder "$scratch"
  (cd "$scratch" && RUSTC_BOOTSTRAP=1 CARGO_PROFILE_RELEASE_PANIC=abort CARGO_TARGET_DIR=target \
    RUSTFLAGS="-Cembed-bitcode=yes -Zforce-unstable-if-unmarked" \
    cargo build --quiet --release --target $wasm -Zbuild-std=std,panic_abort)
  built="$scratch/target/$wasm/release/deps"
  rm -f "$built"/libplaceholder*
  library_dir=$(rustc --print target-libdir --target $wasm)
  as_root mkdir -p "$library_dir"
  as_root cp "$built"/*.rlib "$built"/*.rmeta "$library_dir"
  rm -rf "$scratch"
}

ensure_wasm_target() {
  has_wasm_target && return
  say "adding Rust's $wasm target"
  if have rustup && rustup target add $wasm && has_wasm_target; then return; fi
  build_wasm_target_from_debian
}

ensure_cargo_tool() {
  crate=$1 program=$2 version=$3
  "$program" --version 2>/dev/null | grep -qwF "$version" && return
  say "compiling $crate $version into $tools (a few minutes, once)"
  # An unoptimised build is ready several times sooner, and these tools run for seconds.
  CARGO_TARGET_DIR="$tools/build" CARGO_PROFILE_DEV_DEBUG=false \
    cargo install --quiet --debug --force --root "$tools" --bin "$program" --version "$version" "$crate"
}

ensure_node_packages() {
  cmp -s package-lock.json node_modules/.installed-lock && return
  say "installing npm packages"
  npm ci --ignore-scripts --include=dev --no-audit --no-fund >&2
  cp package-lock.json node_modules/.installed-lock
}

ensure_python_package() {
  module=$1 package=$2
  "$tools/python/bin/python" -c "import $module" 2>/dev/null && return
  python3 -c "import ensurepip" 2>/dev/null || apt_install python3 python3-venv
  say "installing $package into $tools/python"
  python3 -m venv "$tools/python"
  "$tools/python/bin/pip" install --quiet "$package"
}

ensure_test_tools() {
  if ! { cargo clippy --version && cargo fmt --version; } >/dev/null 2>&1; then
    say "adding clippy and rustfmt"
    rustup component add clippy rustfmt
  fi
  have xmllint || apt_install libxml2-utils
  have openssl || apt_install openssl
  have script || apt_install bsdutils
  have pdftotext || apt_install poppler-utils
  [ -n "${FIREFOX:-}" ] || have firefox-esr || have firefox || apt_install firefox-esr
  { have WebKitWebDriver && have xvfb-run && have xauth; } || apt_install webkit2gtk-driver xvfb xauth
  [ -n "${CHROMIUM:-}" ] || have chromium || have chromium-browser || have google-chrome ||
    apt_install chromium fonts-liberation
  # It only makes the tests quicker, and not every system has it.
  if [ -z "${CHROMIUM:-}" ] && ! have chromium-headless-shell && apt-cache show chromium-headless-shell >/dev/null 2>&1; then
    apt_install chromium-headless-shell
  fi
  have vips || apt_install libvips-tools
  { [ -x /usr/sbin/lighttpd ] && [ -x "${IIPSRV:-/usr/lib/iipimage-server/iipsrv.fcgi}" ]; } ||
    apt_install iipimage-server lighttpd
  ensure_python_package oai_repo oai-repo==0.5.2
}

ensure_bench_tools() {
  { have wrk && [ -x /usr/bin/time ]; } || apt_install wrk time
  ensure_python_package tantivy tantivy==0.27.0
  ensure_python_package sickle sickle==0.7.0
}

have cargo || fail "Rust is missing. Install it from https://rustup.rs, then run make again."
have npm || fail "Node.js is missing. Install version 20.19 or later, then run make again."
have cc || apt_install build-essential

ensure_wasm_target
ensure_node_packages
# The wasm-bindgen command must match the crate exactly.
ensure_cargo_tool wasm-bindgen-cli wasm-bindgen \
  "$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)"
ensure_cargo_tool wasm-pack wasm-pack 0.15.1
ensure_cargo_tool worker-build worker-build 0.8.7
rm -rf "$tools/build"

case "${1:-}" in
  test) ensure_test_tools ;;
  bench) ensure_test_tools; ensure_bench_tools ;;
esac
