//! The only place that lists the kinds.

mod arcade;
mod probe;
mod ships;

use std::path::PathBuf;

use anyhow::Result;
use ludoforge_coordinator::Config;
use ludoforge_kind::Catalog;

use crate::bench::Benchmark;

pub(crate) fn catalog() -> Catalog {
    let built_in = Catalog::default()
        .with::<ludoforge_games::arcade::Arcade>()
        .with::<ludoforge_games::ships::Ships>()
        .with::<ludoforge_games::custom::Custom>()
        .with::<probe::Probe>();
    crate::EXTENSION.get().iter().fold(built_in, |kinds, own| (own.add_kinds)(kinds))
}

/// A coordinator of every kind, with the services of those that have live jobs.
pub(crate) fn coordinator_config(data: PathBuf) -> Config {
    let mut config = Config::new(data, catalog(), crate::release());
    config.live_services = vec![ships::serve];
    config
}

pub(crate) const BENCHMARKS: &[&[Benchmark]] = &[arcade::BENCHMARKS, ships::BENCHMARKS];

/// Each kind's tools for one artifact.
#[derive(clap::Subcommand)]
pub(crate) enum Tool {
    /// Test, learn or play one arcade game
    #[command(subcommand)]
    Arcade(arcade::Tool),
    /// Score, draw and rank spaceship hulls, and teach an online job your taste
    #[command(subcommand)]
    Ships(ships::Tool),
}

impl Tool {
    pub(crate) fn run(self) -> Result<()> {
        match self {
            Self::Arcade(tool) => tool.run(),
            Self::Ships(tool) => tool.run(),
        }
    }
}
