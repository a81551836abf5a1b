//! `weapons duel`.

use std::path::PathBuf;

use anyhow::Result;
use ludoforge_host::print::{self, Format};
use ludoforge_kind::Seed;
use ludoforge_weapons::Duel;
use serde_json::json;

use super::flags::BallisticsFlag;

#[derive(clap::Args)]
pub(crate) struct Duels {
    /// One weapon's genome file
    first: PathBuf,
    /// The other's
    second: PathBuf,
    /// How many duels to fight
    #[arg(long, value_name = "N", default_value_t = 100)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=100_000))]
    duels: u64,
    /// Picks the pilots' manoeuvres
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    ballistics: BallisticsFlag,
    #[command(flatten)]
    format: Format,
}

impl Duels {
    pub(super) fn run(self) -> Result<()> {
        let weapons = [self.ballistics.fly(&self.first)?, self.ballistics.fly(&self.second)?];
        let winner = |index| Duel::fight(weapons.each_ref(), Seed(self.seed).child(index)).winner;
        let winners: Vec<_> = (0..self.duels).map(winner).collect();

        let count = |outcome| winners.iter().filter(|&&winner| winner == outcome).count();
        let wins = [count(Some(0)), count(Some(1))];
        let draws = count(None);
        self.format.print(&json!({"wins": wins, "draws": draws}), || {
            let files = [&self.first, &self.second].map(|file| file.display().to_string());
            let rows = wins.iter().zip(files).map(|(wins, file)| [wins.to_string(), file]);
            let table = print::table(["WINS", "WEAPON"], rows);
            format!("{table}\n\nSimulated pilots drew {draws} of {} duels.", self.duels)
        })
    }
}
