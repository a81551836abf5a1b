//! `arcade test`: a game's certificate, on any seed.

use std::path::PathBuf;

use anyhow::Result;
use ludoforge_arcade::{Certificate, Controller, Game, Record, Tuned, Verdict};
use ludoforge_kind::Seed;
use serde::Serialize;
use serde_json::{Map, Value, json};

use ludoforge_host::print::{self, Format};

const MAX_GAMES: i64 = 10_000_000;

#[derive(clap::Args)]
pub(crate) struct Test {
    /// The game's rule file
    rules: PathBuf,
    /// A controller to certify the game with
    #[arg(long, value_name = "FILE")]
    controller: Option<PathBuf>,
    /// The games for each player
    #[arg(long, value_name = "N", default_value_t = Certificate::GAMES)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=MAX_GAMES))]
    games: u32,
    /// Picks the deals. A game's `certificate_seed` repeats its certificate
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    format: Format,
}

#[derive(Serialize)]
struct Findings {
    games: u32,
    seed: u64,
    players: Map<String, Value>,
    chasers: Map<String, Value>,
    scripts: Map<String, Value>,
    #[serde(flatten)]
    verdict: Option<Verdict>,
}

impl Test {
    pub(super) fn run(self) -> Result<()> {
        let Self { games, seed, .. } = self;
        let game = Game::read(&self.rules)?;
        let controller = self.controller.as_deref().map(Controller::read).transpose()?;
        let certificate =
            Certificate::new(&Tuned::default(), &game, controller.as_ref(), games, Seed(seed));
        let learned = certificate.controller().map(|record| ("controller", record));
        let entry = |(name, record): (&str, Record)| (name.to_owned(), json!(record));
        let findings = Findings {
            games,
            seed,
            players: certificate.naive().chain(learned).map(entry).collect(),
            chasers: certificate.chasers().map(entry).collect(),
            scripts: certificate.scripts().map(|(name, record)| (name, json!(record))).collect(),
            verdict: certificate.verdict(),
        };
        self.format.print(&findings, || {
            let chasers = certificate
                .chasers()
                .map(|(colour, record)| row(&format!("{colour} chaser"), record));
            let naive = certificate.naive().map(|(name, record)| row(name, record));
            let scripts =
                certificate.scripts().map(|(name, record)| row(&format!("script: {name}"), record));
            let rows = naive
                .chain(chasers)
                .chain(scripts)
                .chain(learned.map(|(name, record)| row(name, record)));
            let table = print::table(["PLAYER", "WINS", "DIES", "MEAN FITNESS"], rows);
            format!("{}\n\n{table}\n\n{}", game.describe().join("\n"), conclusion(findings.verdict))
        })
    }
}

fn row(name: &str, record: Record) -> [String; 4] {
    let percent = |rate: f64| format!("{:5.1}%", 100.0 * rate);
    let fitness = format!("{:7.3}", record.mean_fitness);
    [name.to_owned(), percent(record.win_rate), percent(record.death_rate), fitness]
}

fn conclusion(verdict: Option<Verdict>) -> String {
    let Some(verdict @ Verdict { skill_gap, chaser_gap, .. }) = verdict else {
        return "To certify it, train a controller with `arcade learn` and add --controller."
            .into();
    };
    let not = |truth| if truth { "" } else { "not " };
    let also_needed = "(a certificate and 0.2 are needed)";

    let mut lines = vec![
        format!("Skill gap {skill_gap:.3}: {}certified (0.5 is needed).", not(verdict.certified)),
        format!("Chaser gap {chaser_gap:.3}: {}deep {also_needed}.", not(verdict.deep)),
    ];
    if let Some(gap) = verdict.script_gap {
        lines.push(format!(
            "Script gap {gap:.3}: {}strategic {also_needed}.",
            not(verdict.strategic)
        ));
    }
    if let Some(([a, b], effect)) = verdict.key_rule.zip(verdict.key_rule_effect) {
        lines.push(format!(
            "The rule for {} and {} changes the controller's win rate by {effect:+.3}.",
            a.name(),
            b.name()
        ));
    }
    lines.join("\n")
}
