//! `metroidvania check`: a game's proof and its fitness.

use std::path::PathBuf;

use anyhow::Result;
use ludoforge_metroidvania::{DEFAULT_BUDGET, Estimate, Level, Proof};
use serde_json::json;

use ludoforge_host::print::{self, Format};
use ludoforge_host::written::OutputFile;

#[derive(clap::Args)]
pub(crate) struct Check {
    /// The game, as a Tiled map (.tmj or .tmx)
    game: PathBuf,
    /// Where to save key presses that win, if there are any
    #[arg(long, value_name = "FILE")]
    solution: Option<PathBuf>,
    /// The steps that the proof may spend on each question before it answers "unknown"
    #[arg(long, value_name = "STEPS", default_value_t = DEFAULT_BUDGET)]
    budget: u64,
    #[command(flatten)]
    format: Format,
}

impl Check {
    pub(super) fn run(self) -> Result<()> {
        let level = Level::read(&self.game)?;
        let (proof, estimate) = (Proof::of(&level, self.budget), Estimate::of(&level));
        if let (Some(path), Some(keys)) = (&self.solution, &proof.solution) {
            OutputFile::new(path, "metroidvania check", "--solution")
                .write(keys.to_json().as_bytes())?;
        }
        let findings = json!({
            "solvable": proof.solvable(),
            "verdict": proof.verdict(),
            "powerups": level.describe_powerups(),
            "required_powerups": proof.required_powerups,
            "skippable_powerups": proof.skippable_powerups,
            "stuck_cells": proof.stuck.as_ref().map(Vec::len),
            "stuck": proof.stuck,
            "can_fall_out": proof.can_fall_out,
            "wins_with_enemies": proof.solution.is_some().then(|| proof.wins_with_enemies(&level)),
            "enemies_met": proof.enemies_met(&level),
            "quickest": proof.quickest,
            "fitness": estimate.fitness,
            "terms": estimate.terms,
        });
        self.format.print(&findings, || {
            let rows = estimate.terms.named().map(|(name, it)| [name.into(), format!("{it:.3}")]);
            let (sentences, table) =
                (proof.describe(&level), print::table(["TERM", "SCORE"], rows));
            format!("{}\n\n{table}\n\nFitness {:.1}.", sentences.join("\n"), estimate.fitness)
        })
    }
}
