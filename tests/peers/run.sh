#!/usr/bin/env bash
# Builds the peers under target/peers, and measures them and Ludoforge in one run.
# Needs cargo, and python3 with venv. Exits with 1 if a target is missed.
set -euo pipefail
cd "$(dirname "$0")"
work=../../target/peers

python3 -m venv "$work/venv"
"$work/venv/bin/pip" install --quiet neat-python==2.0.0
cargo run --quiet --release --target-dir "$work" -- "$work/venv/bin/python"
