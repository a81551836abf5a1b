#!/usr/bin/env bash
# Builds every platform's release, and runs those that an x86-64 Linux machine can: its own, ARM
# under QEMU, and Windows under Wine. It wants root on Debian 12, and micromamba for a Windows Python.
#
#   tests/platforms/run.sh             every part, which takes about two hours on two cores
#   tests/platforms/run.sh PART...     some of: release, installed, emulated, speed, source, rust, floats
set -euo pipefail
cd "$(dirname "$0")/../.."
checkout=$PWD

export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$checkout/target/platforms}
# Outside the checkout, so that nothing is found there by accident.
scratch=$(mktemp -d)
export WINEPREFIX=$scratch/wine WINEDEBUG=-all PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=1 LC_ALL=C.UTF-8
# Or Wine would offer to download these two.
export WINEDLLOVERRIDES='mscoree,mshtml='
trap 'wineserver --kill 2>/dev/null || true; rm -rf "$scratch"' EXIT

pytest=$(grep '^pytest==' tests/requirements.txt)

step() {
  printf '\n== %s (at %d s)\n' "$1" "$SECONDS"
}

install_tools() {
  local packages=(
    cargo-web gcc-aarch64-linux-gnu gcc-mingw-w64-x86-64-win32 libc6-dev-arm64-cross qemu-user rust-web-clippy
    rust-web-src rustc-web wine wine64
  )
  if ! dpkg --status "${packages[@]}" >/dev/null 2>&1; then
    apt-get update --quiet
    DEBIAN_FRONTEND=noninteractive apt-get install --quiet --yes --no-install-recommends "${packages[@]}"
  fi
}

# Debian's Rust comes with its source, so it can build the standard library for any target.
with_debians_rust() {
  RUSTC=/usr/bin/rustc CARGO=/usr/bin/cargo RUSTC_BOOTSTRAP=1 PATH=/usr/bin:$PATH "$@"
}

set_up_wine() {
  [[ ! -d $WINEPREFIX ]] || return 0
  # Wine's services start now and stay, or they would hold a test's pipes open.
  mkdir "$WINEPREFIX"
  { wineserver --persistent && wineboot --init; } </dev/null >/dev/null 2>&1
  winecfg -v win10
  # On the checkout's drive, since the paths that are compiled into the tests name none.
  for variable in TEMP TMP; do
    wine reg add 'HKCU\Environment' /f /v "$variable" /d "Z:${scratch//\//\\}" >/dev/null
  done
  x86_64-w64-mingw32-gcc -shared -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll" \
    tests/platforms/process_prng.c -ladvapi32
}

install_wheels() {
  [[ ! -d $scratch/linux ]] || return 0
  python3 -m venv "$scratch/linux"
  "$scratch/linux/bin/pip" install dist/*manylinux*x86_64*.whl "$pytest"

  set_up_wine
  micromamba create --quiet --yes --prefix "$scratch/windows" --platform win-64 --channel conda-forge python=3.11
  # NumPy 2 calls functions that Wine 8 lacks, and pytest wants colorama on Windows.
  "$scratch/linux/bin/pip" download --dest "$scratch/wheels" --platform win_amd64 --python-version 3.11 \
    --only-binary :all: dist/*win_amd64.whl "$pytest" colorama 'numpy<2'
  in_windows -m ensurepip >/dev/null
  in_windows -m pip install --no-index --no-warn-script-location "$scratch"/wheels/*.whl
}

# Under Wine, Python takes a pipe for its output but not a file.
in_windows() {
  wine "$scratch/windows/python.exe" "$@" </dev/null 2>&1 | cat
}

check_release() {
  with_debians_rust deploy/release.sh all
  (cd dist && sha256sum --check ./*.sha256)
}

check_installed() {
  install_wheels
  local tests=(tests/platforms/test_installed.py tests/platforms/test_own_code.py)
  "$scratch/linux/bin/pytest" --durations=3 "${tests[@]}"
  in_windows -m pytest --durations=3 --color=no "${tests[@]}"
}

check_emulated() {
  install_wheels
  mkdir "$scratch/unpacked"
  for archive in dist/*.tar.gz; do
    tar --extract --file "$archive" --directory "$scratch/unpacked"
  done
  python3 -m zipfile --extract dist/*.zip "$scratch/unpacked"

  LUDOFORGE_UNPACKED=$scratch/unpacked LUDOFORGE_WINDOWS_PYTHON=$scratch/windows/python.exe \
    "$scratch/linux/bin/pytest" --durations=8 tests/platforms/test_emulated.py
}

check_speed() {
  with_debians_rust cargo build --locked --release
  python3 tests/platforms/compare_speed.py "$CARGO_TARGET_DIR/release/ludoforge" dist/ludoforge
}

# The latest commit, as pip builds it from a repository with the user's own Rust.
check_source() {
  python3 -m venv "$scratch/source"
  (cd "$scratch" && env -u CARGO_TARGET_DIR source/bin/pip install "git+file://$checkout" "$pytest")
  "$scratch/source/bin/pytest" tests/platforms/test_installed.py tests/platforms/test_own_code.py -k 'main_job or optimize'
}

check_rust() {
  set_up_wine
  local windows=(--locked -Zbuild-std --target x86_64-pc-windows-gnu --workspace)
  with_debians_rust cargo clippy "${windows[@]}" --all-targets -- --deny warnings
  CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine with_debians_rust cargo test "${windows[@]}" --tests --no-fail-fast

  local arm=(--locked -Zbuild-std --target aarch64-unknown-linux-gnu --package ludoforge-evolve --package ludoforge-arcade)
  export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
  export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER='qemu-aarch64 -L /usr/aarch64-linux-gnu'
  with_debians_rust cargo clippy "${arm[@]}" -- --deny warnings
  with_debians_rust cargo test "${arm[@]}" --lib -- cppn:: tests::engines
}

check_floats() {
  with_debians_rust cargo test --locked --release --package ludoforge-evolve --lib -- --ignored cppn::
}

(($# > 0)) || set -- release installed emulated speed source rust floats
for part in "$@"; do
  if [[ $(type -t "check_$part") != function ]]; then
    echo "error: there is no part $part; choose from release, installed, emulated, speed, source, rust and floats" >&2
    exit 2
  fi
done

install_tools
for part in "$@"; do
  step "$part"
  "check_$part"
done
step Done
