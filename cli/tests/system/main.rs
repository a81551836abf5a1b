//! The whole program, as users run it: real processes, sockets and SQLite.

mod bad_genomes;
mod bad_input;
mod batch_evaluators;
mod benchmarks;
mod broken_workers;
mod bundles;
mod certificates;
mod control;
mod crashes;
mod digests;
mod erasing;
mod evaluator_lifetime;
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
mod overwriting;
mod proxy;
mod running;
mod security;
mod storage;
mod strange_workers;
mod studio;
mod upgrading;
