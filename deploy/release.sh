#!/usr/bin/env bash
# Builds dist/ludoforge, a static Linux binary, and a release archive around it.
# PROFILE=dev gives a quick, slow binary for testing the packaging.
set -euo pipefail
cd "$(dirname "$0")/.."

profile=${PROFILE:-release}
cargo rustc --locked --profile "$profile" --package ludoforge --bin ludoforge -- \
  -C target-feature=+crt-static -C strip=symbols
mkdir -p dist
install -m 755 "${CARGO_TARGET_DIR:-target}/${profile/#dev/debug}/ludoforge" dist/ludoforge

version=$(dist/ludoforge --version | sed 's/^ludoforge //; s/+.*//')
name="ludoforge-$version-$(uname -m)-linux"
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir -p "$stage/$name/completions"
cp -R dist/ludoforge README.md CONTRIBUTING.md deploy docs examples "$stage/$name"
dist/ludoforge completions bash >"$stage/$name/completions/ludoforge.bash"
dist/ludoforge completions fish >"$stage/$name/completions/ludoforge.fish"
dist/ludoforge completions zsh >"$stage/$name/completions/_ludoforge"
tar --create --gzip --owner=0 --group=0 --file "dist/$name.tar.gz" --directory "$stage" "$name"
(cd dist && sha256sum "$name.tar.gz" >"$name.tar.gz.sha256")
echo "dist/$name.tar.gz"
