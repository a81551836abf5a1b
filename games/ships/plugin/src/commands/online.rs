//! The commands that talk to an online job.

use std::collections::{BTreeMap, HashMap};
use std::io;
use std::path::{Path, PathBuf};

use anyhow::Result;
use ludoforge_kind::input::InputError;
use ludoforge_proto::v1::ships_client::ShipsClient;
use ludoforge_proto::v1::{ShipsChoice, ShipsHull, ShipsLesson, ShipsPlayer, ShipsRound};
use ludoforge_ships::Hull;
use serde_json::{Value, json};
use tonic::Code;

use super::sketch::sketch;
use ludoforge_host::client::{CallError, Client};
use ludoforge_host::print::{self, Format};
use ludoforge_host::runtime::block_on;
use ludoforge_host::written::{Files, write_files};

const WEIGHTS_SHOWN: usize = 3;

#[derive(clap::Args)]
pub(crate) struct Player {
    /// The job's id, as `submit` or `run` printed it
    id: String,
    /// Whose taste this is
    #[arg(long, value_name = "NAME")]
    player: String,
    #[command(flatten)]
    client: Client,
}

impl Player {
    fn request(&self) -> ShipsPlayer {
        ShipsPlayer { job: self.id.clone(), player: self.player.clone() }
    }

    async fn round(&self) -> Result<ShipsRound> {
        let show = async |to| ShipsClient::new(to).show(self.request()).await;
        Ok(self.client.call(show).await?.into_inner())
    }

    async fn choose(&self, round: u32, hull: u32) -> Result<ShipsRound> {
        let ShipsPlayer { job, player } = self.request();
        let choice = ShipsChoice { job, player, round, hull };
        let choose = async |to| ShipsClient::new(to).choose(choice.clone()).await;
        Ok(self.client.call(choose).await?.into_inner())
    }

    pub(super) async fn forget(self) -> Result<()> {
        let forget = async |to| ShipsClient::new(to).forget(self.request()).await;
        self.client.call(forget).await.map(drop)
    }

    pub(super) fn play(self) -> Result<()> {
        let mut round = block_on(self.round())?;
        loop {
            print::line(for_people(&round))?;
            let Some(hull) = ask_for_hull(round.hulls.len())? else { return Ok(()) };
            round = match block_on(self.choose(round.number, hull)) {
                Err(error) if is_another_round(&error) => {
                    print::note("This player has moved on elsewhere. Here is the current round.");
                    block_on(self.round())?
                }
                next => next?,
            };
        }
    }
}

fn is_another_round(error: &anyhow::Error) -> bool {
    let code = error.downcast_ref::<CallError>().map(|call| call.0.code());
    matches!(code, Some(Code::Aborted | Code::OutOfRange))
}

/// Nothing once the player has had enough.
fn ask_for_hull(count: usize) -> Result<Option<u32>> {
    loop {
        print::note(format!("Which do you like best? Type 1 to {count}, or q to stop."));
        let Some(line) = io::stdin().lines().next().transpose()? else { return Ok(None) };
        match line.trim().parse() {
            Ok(hull) if (1..=count).contains(&(hull as usize)) => return Ok(Some(hull)),
            _ if line.trim().eq_ignore_ascii_case("q") => return Ok(None),
            _ => {}
        }
    }
}

#[derive(clap::Args)]
pub(crate) struct Show {
    #[command(flatten)]
    player: Player,
    /// Also write each hull's picture, sprite, hull file and genome into this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    format: Format,
}

impl Show {
    pub(super) async fn run(self) -> Result<()> {
        self.present(&self.player.round().await?)
    }

    fn present(&self, round: &ShipsRound) -> Result<()> {
        if let Some(folder) = &self.out {
            write_hulls(folder, round)?;
        }
        self.format.print(&for_programs(round), || for_people(round))
    }
}

#[derive(clap::Args)]
pub(crate) struct Choose {
    /// The round that you are choosing from. With it, a repeated command counts once
    #[arg(long, value_name = "N")]
    round: u32,
    /// The number of the hull that you like best
    #[arg(long, value_name = "N")]
    hull: u32,
    #[command(flatten)]
    show: Show,
}

impl Choose {
    pub(super) async fn run(self) -> Result<()> {
        match self.show.player.choose(self.round, self.hull).await {
            Err(error) if is_another_round(&error) => Err(InputError::new("--round", error).into()),
            next => self.show.present(&next?),
        }
    }
}

#[derive(clap::Args)]
pub(crate) struct TasteOf {
    #[command(flatten)]
    player: Player,
    /// Print JSON, as it does anyway
    #[arg(long)]
    json: bool,
}

impl TasteOf {
    pub(super) async fn run(self) -> Result<()> {
        let round = self.player.round().await?;
        if round.lesson.is_none() {
            print::note("This player has made no choice yet, so every property counts the same.");
        }
        print::line(round.taste_json.trim_end())
    }
}

fn write_hulls(folder: &Path, round: &ShipsRound) -> Result<()> {
    let mut files = Files::new();
    for ShipsHull { number, svg, hull_json, genome_json, .. } in &round.hulls {
        let name = |ending| format!("round-{}-ship-{number}.{ending}", round.number);
        for (ending, text) in [("svg", svg), ("hull.json", hull_json), ("genome.json", genome_json)]
        {
            files.insert(name(ending), text.clone().into());
        }
        files.insert(name("png"), Hull::parse("the job's hull", hull_json)?.to_png());
    }
    write_files(folder, "ships", &files)
}

fn for_people(round: &ShipsRound) -> String {
    let mut lines = vec![format!("Round {}\n", round.number), sketch(&round.hulls)];
    if let Some(ShipsLesson { steps, settled, focus }) = &round.lesson {
        let mut weights: Vec<_> = round.weights.iter().collect();
        weights.sort_by(|a, b| b.1.total_cmp(a.1).then(a.0.cmp(b.0)));
        let largest = weights.iter().take(WEIGHTS_SHOWN).map(|(name, w)| format!("{name} {w:.2}"));
        lines.push(format!("Evolved towards: {}", focus.join(", ")));
        lines.push(format!("Largest weights: {}", largest.collect::<Vec<_>>().join(", ")));
        if !settled {
            let bound = if *steps > 1 {
                format!(": learning stopped at its bound of {steps}")
            } else {
                String::new()
            };
            lines.push(format!("The weights do not put your last choice first{bound}."));
        }
    }
    print::printable(&lines.join("\n"))
}

fn for_programs(round: &ShipsRound) -> Value {
    let sorted = |map: &HashMap<String, f64>| json!(map.iter().collect::<BTreeMap<_, _>>());
    let hull = |hull: &ShipsHull| {
        json!({
            "number": hull.number,
            "fitness": hull.fitness,
            "scores": sorted(&hull.scores),
            "points": hull.points.iter().map(|point| [point.x, point.y]).collect::<Vec<_>>(),
            "weapons": hull.weapons,
            "thrusters": hull.thrusters,
        })
    };
    let lesson =
        |it: &ShipsLesson| json!({"steps": it.steps, "settled": it.settled, "focus": it.focus});
    json!({
        "round": round.number,
        "weights": sorted(&round.weights),
        "lesson": round.lesson.as_ref().map(lesson),
        "hulls": round.hulls.iter().map(hull).collect::<Vec<_>>(),
    })
}
