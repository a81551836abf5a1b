//! `ships fly`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result};
use ludoforge_host::print::{self, Format};
use ludoforge_kind::Seed;
use ludoforge_kind::input::{InputError, read_text};
use ludoforge_ships::{Equipment, Hull};
use ludoforge_weapons::{Ballistics, Craft, Flight, Pattern, parse_genome, stock_weapons};
use serde::Serialize;
use serde_json::json;

use super::cockpit;
use crate::craft::{craft_of, handling};

const FRAMES_A_SECOND: u32 = 60;
/// A simulated flight ends after this long, if the ship lasts.
const MAX_SECONDS: u32 = 60;
const DEFAULT_FLIGHTS: u64 = 5;

#[derive(clap::Args)]
#[command(after_help = "Without a terminal, or with --json, a simulated pilot flies it.")]
pub(crate) struct Fly {
    /// A hull file
    hull: PathBuf,
    /// Arm every mount with this genome file of the `weapons` kind [default: a cannon]
    #[arg(long, value_name = "FILE")]
    weapon: Option<PathBuf>,
    /// Have a simulated pilot fly it this many times, for up to a minute each
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=1000))]
    simulate: Option<u64>,
    /// Picks the enemies
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    format: Format,
}

/// How a simulated flight ended.
#[derive(Serialize)]
struct Log {
    seconds: f64,
    survived: bool,
    kills: u32,
    wounds: u32,
    shots: u32,
}

impl Fly {
    pub(super) fn run(self) -> Result<()> {
        let hull = Hull::read(&self.hull)?;
        let craft = craft_of(&self.hull.display().to_string(), &hull)?;
        let weapon = self.weapon()?;
        let seed = Seed(self.seed);

        let has_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
        if has_terminal && self.simulate.is_none() && !self.format.json {
            return cockpit::fly(&craft, &weapon, seed).context("cannot use the terminal");
        }

        let flights = 0..self.simulate.unwrap_or(DEFAULT_FLIGHTS);
        let logs: Vec<Log> = flights.map(|it| simulate(&craft, &weapon, seed.child(it))).collect();
        let report = json!({
            "weapons": hull.mounts(Equipment::Weapon).count(),
            "thrusters": hull.mounts(Equipment::Thruster).count(),
            "hull": craft.hull(),
            "speed": craft.speed(),
            "agility": craft.agility(),
            "firepower": craft.firepower(),
            "flights": logs,
        });
        self.format.print(&report, || {
            format!("{}\n\nA simulated pilot's flights:\n{}", handling(&craft), table(&logs))
        })
    }

    fn weapon(&self) -> Result<Arc<Pattern>, InputError> {
        let Some(file) = &self.weapon else { return Ok(stock_weapons().swap_remove(0).1) };
        let genome = parse_genome(&file.display().to_string(), &read_text(file)?)?;
        Ok(Arc::new(Pattern::new(&genome, &Ballistics::default())))
    }
}

fn simulate(craft: &Craft, weapon: &Arc<Pattern>, seed: Seed) -> Log {
    let mut flight = Flight::with_craft(seed, craft.clone());
    let mut frames = 0;
    while flight.hull() > 0 && frames < MAX_SECONDS * FRAMES_A_SECOND {
        flight.step(flight.autopilot(), weapon);
        frames += 1;
    }

    Log {
        seconds: f64::from(frames) / f64::from(FRAMES_A_SECOND),
        survived: flight.hull() > 0,
        kills: flight.kills(),
        wounds: flight.wounds(),
        shots: flight.shots(),
    }
}

fn table(logs: &[Log]) -> String {
    let row = |log: &Log| {
        let ending = if log.survived { "survived" } else { "destroyed" };
        let [kills, wounds] = [log.kills, log.wounds].map(|count| count.to_string());
        [format!("{:.0}", log.seconds), kills, wounds, ending.to_owned()]
    };
    print::table(["SECONDS", "KILLS", "WOUNDS", "ENDING"], logs.iter().map(row))
}
