//! The only place that lists the kinds.

mod arcade;
mod dungeons;
mod metroidvania;
mod probe;
mod ships;
mod weapons;

use std::path::{Path, PathBuf};

use anyhow::Result;
use ludoforge_coordinator::Config;
use ludoforge_kind::Catalog;
use ludoforge_kind::input::{Document, InputError};
use ludoforge_studio::kinds::{self as pages, Exhibit};
use tonic::Status;

use crate::bench::Benchmark;

pub(crate) fn catalog() -> Catalog {
    let built_in = Catalog::default()
        .with::<ludoforge_arcade::Arcade>()
        .with::<ludoforge_ships::Ships>()
        .with::<ludoforge_weapons::Weapons>()
        .with::<ludoforge_dungeons::Dungeons>()
        .with::<ludoforge_metroidvania::Metroidvania>()
        .with::<ludoforge_custom::Custom>()
        .with::<probe::Probe>();
    crate::EXTENSION.get().iter().fold(built_in, |kinds, own| (own.add_kinds)(kinds))
}

/// A coordinator of every kind, with the services of those that have live jobs.
pub(crate) fn coordinator_config(data: PathBuf) -> Config {
    let mut config = Config::new(data, catalog(), crate::release());
    config.live_services = vec![ships::serve, weapons::serve, dungeons::serve];
    config
}

/// The kinds that have pages of their own in the studio.
pub(crate) fn exhibits() -> Vec<Exhibit> {
    vec![pages::ARCADE, pages::SHIPS, pages::WEAPONS, pages::DUNGEONS, pages::METROIDVANIA]
}

/// Replaces the paths in a job, which are relative to `beside`, with what they hold.
pub(crate) fn read_named_files(job: &mut Document, beside: &Path) -> Result<(), InputError> {
    weapons::read_pools(job, beside)?;
    dungeons::read_templates(job, beside)
}

/// The rule for every live kind.
fn check_player_name(name: &str) -> Result<(), Status> {
    const MAX_LENGTH: usize = 64;
    let fits = (1..=MAX_LENGTH).contains(&name.chars().count());
    if fits && name.trim() == name && !name.contains(char::is_control) {
        return Ok(());
    }
    Err(Status::invalid_argument(format!(
        "a player's name has 1 to {MAX_LENGTH} characters, with no control character and no space at either end"
    )))
}

pub(crate) const BENCHMARKS: &[&[Benchmark]] = &[
    arcade::BENCHMARKS,
    ships::BENCHMARKS,
    weapons::BENCHMARKS,
    dungeons::BENCHMARKS,
    metroidvania::BENCHMARKS,
];

/// Each kind's tools for one artifact.
#[derive(clap::Subcommand)]
pub(crate) enum Tool {
    /// Test, learn or play one arcade game
    #[command(subcommand)]
    Arcade(arcade::Tool),
    /// Score, draw and rank spaceship hulls, and teach an online job your taste
    #[command(subcommand)]
    Ships(ships::Tool),
    /// Fire one weapon, or talk to a live armoury
    #[command(subcommand)]
    Weapons(weapons::Tool),
    /// Get dungeons made to your taste, rate them and play them
    #[command(subcommand)]
    Dungeons(dungeons::Tool),
    /// Prove that a platform game can be won, or replay key presses in it
    #[command(subcommand)]
    Metroidvania(metroidvania::Tool),
}

impl Tool {
    pub(crate) fn run(self) -> Result<()> {
        match self {
            Self::Arcade(tool) => tool.run(),
            Self::Ships(tool) => tool.run(),
            Self::Weapons(tool) => tool.run(),
            Self::Dungeons(tool) => tool.run(),
            Self::Metroidvania(tool) => tool.run(),
        }
    }
}
