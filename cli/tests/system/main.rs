//! The whole program, as users run it: real processes, sockets and SQLite.

mod arcade;
mod bad_genomes;
mod bad_input;
mod benchmarks;
mod control;
mod crashes;
mod digests;
mod dungeons;
mod evaluators;
mod fingerprint;
mod harness;
mod limits;
mod metroidvania;
mod observing;
mod proxy;
mod running;
mod security;
mod ships;
mod storage;
mod stored;
mod strange_workers;
mod studio;
mod upgrading;
mod weapons;
