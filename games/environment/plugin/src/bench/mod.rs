//! The benchmarks that need no Python. `tests/peers/against_gymnasium.py` has the others.

mod designs;
mod steps;

use ludoforge_host::bench::Benchmark;

pub(crate) fn benchmarks() -> Vec<Benchmark> {
    vec![steps::benchmark(), designs::benchmark()]
}
