//! The whole program, as users run it: real processes, sockets and SQLite.
//!
//! Some of these need `sh` or signals. `tests/platforms/` covers the same ground on Windows.

mod bad_genomes;
mod bad_input;
#[cfg(unix)]
mod batch_evaluators;
mod benchmarks;
#[cfg(unix)]
mod broken_workers;
#[cfg(unix)]
mod bundles;
mod certificates;
mod comparing;
mod control;
mod crashes;
mod diagnostics;
mod digests;
mod erasing;
#[cfg(unix)]
mod evaluator_lifetime;
#[cfg(unix)]
mod evaluators;
mod extending;
mod fingerprint;
mod fuzz_files;
mod fuzz_wire;
#[path = "../harness/mod.rs"]
mod harness;
mod large_jobs;
mod limits;
mod observing;
#[cfg(unix)]
mod overwriting;
mod proxy;
mod running;
mod security;
mod storage;
mod strange_workers;
mod studio;
mod upgrading;
mod widening;
