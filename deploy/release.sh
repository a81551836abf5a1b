#!/usr/bin/env bash
# Builds an archive, a wheel and their checksums in dist/, and leaves the program in dist/ludoforge.
#
#   deploy/release.sh                  for this machine's platform
#   deploy/release.sh PLATFORM...      for those too, or for `all`
#   PROFILE=dev deploy/release.sh      a quick, slow build on this machine's C library, to test the packaging
#
# It runs on Linux or macOS, with Rust and Python. It installs maturin and Zig, which links for every platform.
set -euo pipefail
cd "$(dirname "$0")/.."

platforms=(x86_64-linux aarch64-linux x86_64-windows aarch64-macos x86_64-macos)
profile=${PROFILE:-release}
builds=${CARGO_TARGET_DIR:-$PWD/target}
tools=$builds/release-tools
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

fail() {
  echo "error: $1" >&2
  exit 2
}

this_platform() {
  echo "$(uname -m)-$(uname -s)" | sed 's/^arm64/aarch64/; s/Linux/linux/; s/Darwin/macos/'
}

target_of() {
  case $1 in
    *-linux) echo "${1%-*}-unknown-linux-musl" ;;
    *-windows) echo "${1%-*}-pc-windows-gnu" ;;
    *-macos) echo "${1%-*}-apple-darwin" ;;
  esac
}

install_tools() {
  local wanted=(maturin==1.16.0)
  [[ $profile == dev ]] || wanted+=(ziglang==0.15.2)
  [[ -x $tools/bin/pip ]] || python3 -m venv "$tools"
  "$tools/bin/pip" install --quiet --disable-pip-version-check "${wanted[@]}"
  PATH=$tools/bin:$PATH
}

has_standard_library() {
  [[ -d $("${RUSTC:-rustc}" --print target-libdir --target "$1") ]]
}

# Builds the wheel in $stage/wheel.
build() {
  local target
  target=$(target_of "$1")
  local flags=(--out "$stage/wheel" --profile "$profile")
  rm -rf "$stage/wheel"

  if [[ $profile == dev ]]; then
    [[ $1 == *-macos ]] || flags+=(--compatibility linux -- -C target-feature=+crt-static)
    maturin build "${flags[@]}"
    return
  fi

  flags+=(--zig --target "$target")
  has_standard_library "$target" || [[ -n ${RUSTC:-} ]] || rustup target add "$target" || true
  if ! has_standard_library "$target"; then
    [[ -d $("${RUSTC:-rustc}" --print sysroot)/lib/rustlib/src/rust ]] ||
      fail "Rust has no standard library for $target, nor its source; run \`rustup target add $target\`"
    local -x RUSTC_BOOTSTRAP=1
    flags+=(-Z build-std)
  fi

  # A static program suits either C library. Zig brings musl and its start-up code.
  [[ $1 != *-linux ]] || flags+=(--compatibility manylinux2014 musllinux_1_1 -- -C link-self-contained=no)
  if [[ $1 == *-windows ]]; then
    # Zig refuses mimalloc's __DATE__, which mimalloc allows for on the other systems.
    local -x CFLAGS_x86_64_pc_windows_gnu=-Wno-date-time
    # Debian's Rust asks for GCC's stack protector. Zig has its own, so empty libraries will do.
    printf '!<arch>\n' | tee "$tools/libssp.a" >"$tools/libssp_nonshared.a"
    flags+=(-- -L "$tools")
  fi
  # Without Apple's SDK, deploy/macos names the little that the program takes from it.
  if [[ $1 == *-macos && $(this_platform) != *-macos && -z ${SDKROOT:-} ]]; then
    local -x CPATH=$PWD/deploy/macos/include
    # Debian's Rust has no tool to strip it.
    flags+=(--strip=false --config "profile.$profile.package.ludoforge.strip=false")
    flags+=(-- -L "framework=$PWD/deploy/macos/frameworks")
  fi
  maturin build "${flags[@]}"
}

# Takes the program out of the wheel, so that the archive has the very same one.
unpack_program() {
  python3 -m zipfile --extract "$stage"/wheel/*.whl "$stage/wheel/unpacked"
  install -m 755 "$stage"/wheel/unpacked/*.data/scripts/* "$1"
}

write_completions() {
  mkdir -p "$stage/completions"
  dist/ludoforge completions bash >"$stage/completions/ludoforge.bash"
  dist/ludoforge completions fish >"$stage/completions/ludoforge.fish"
  dist/ludoforge completions powershell >"$stage/completions/ludoforge.ps1"
  dist/ludoforge completions zsh >"$stage/completions/_ludoforge"
}

move_to_dist() {
  local name=${1##*/}
  mv "$1" dist/
  (cd dist && { sha256sum "$name" 2>/dev/null || shasum --algorithm 256 "$name"; } >"$name.sha256")
  echo "dist/$name"
}

package() {
  local name archive
  name=ludoforge-$(dist/ludoforge --version | sed 's/^ludoforge //; s/+.*//')-$1
  mkdir "$stage/$name"
  unpack_program "$stage/$name"
  cp -R README.md CONTRIBUTING.md deploy docs examples "$stage/completions" "$stage/$name"

  if [[ $1 == *-windows ]]; then
    archive=$stage/$name.zip
    (cd "$stage" && python3 -m zipfile --create "$archive" "$name")
  else
    archive=$stage/$name.tar.gz
    tar --create --gzip --owner=0 --group=0 --file "$archive" --directory "$stage" "$name"
  fi
  move_to_dist "$archive"
  move_to_dist "$stage"/wheel/*.whl
}

[[ $* != all ]] || set -- "${platforms[@]}"
for platform in "$(this_platform)" "$@"; do
  [[ " ${platforms[*]} " == *" $platform "* ]] || fail "there is no platform $platform; choose from ${platforms[*]}, or all"
done
[[ $profile != dev || $# == 0 ]] || fail "PROFILE=dev builds for this machine alone; name no platform"

install_tools
mkdir -p dist

# This machine's comes first, since its program writes the completions for all.
build "$(this_platform)"
unpack_program dist
write_completions
package "$(this_platform)"

for platform in "$@"; do
  if [[ $platform != "$(this_platform)" ]]; then
    build "$platform"
    package "$platform"
  fi
done
