//! The commands that talk to a live job.

use std::path::PathBuf;

use anyhow::Result;
use ludoforge_dungeons::TILESET_FILE;
use ludoforge_kind::input::InputError;
use ludoforge_proto::Connection;
use ludoforge_proto::v1::dungeons_client::DungeonsClient;
use ludoforge_proto::v1::{self, DungeonsMap, DungeonsOffer, DungeonsOutcome, DungeonsPlayer};
use serde_json::{Value, json};
use tonic::{Code, Response, Status};

use super::sketch::sketch;
use ludoforge_host::client::{CallError, Client};
use ludoforge_host::print::{self, Format};
use ludoforge_host::written::{Files, write_files};

#[derive(clap::Subcommand)]
pub(crate) enum Call {
    /// Show the shapes that a player may choose from
    Offer(Viewer),
    /// Choose a shape, and get it filled to the player's taste
    Choose {
        /// The offer that you are choosing from. With it, a repeated command counts once
        #[arg(long, value_name = "N")]
        offer: u32,
        /// The number of the shape
        #[arg(long, value_name = "N")]
        shape: u32,
        #[command(flatten)]
        viewer: Viewer,
    },
    /// Get a wholly random map
    Random(Viewer),
    /// Fetch a map that the player has had
    Fetch {
        /// The map's number [default: the latest]
        #[arg(long, value_name = "N")]
        map: Option<u32>,
        #[command(flatten)]
        viewer: Viewer,
    },
    /// Record one try at a map: how it ended, and how long it took
    Record {
        /// The map's number
        #[arg(long, value_name = "N")]
        map: u32,
        /// How the attempt ended
        #[arg(long)]
        outcome: Outcome,
        /// How long it took
        #[arg(long, value_name = "N")]
        seconds: f64,
        /// How many turns it took
        #[arg(long, value_name = "N", default_value_t = 0)]
        turns: u32,
        /// Which attempt at the map it is. With it, a repeated command counts once [default: the next]
        #[arg(long, value_name = "N")]
        attempt: Option<u32>,
        #[command(flatten)]
        player: Player,
    },
    /// Rate a map, which teaches the player's model
    Rate {
        /// The map's number
        #[arg(long, value_name = "N")]
        map: u32,
        /// 1 very bad, 2 bad, 3 poor, 4 fair, 5 good, 6 very good
        #[arg(long, value_name = "N")]
        rating: u32,
        #[command(flatten)]
        player: Player,
    },
    /// Print all that the job knows of a player, as JSON
    Export(Player),
    /// Delete all that the job knows of a player
    Forget(Player),
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum Outcome {
    Escaped,
    Died,
    Quit,
}

impl From<Outcome> for DungeonsOutcome {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Escaped => Self::Escaped,
            Outcome::Died => Self::Died,
            Outcome::Quit => Self::Quit,
        }
    }
}

#[derive(clap::Args)]
pub(crate) struct Player {
    /// The job's id, as `submit` or `run` printed it
    id: String,
    /// Whose maps these are
    #[arg(long = "player", value_name = "NAME")]
    name: String,
    #[command(flatten)]
    client: Client,
    #[command(flatten)]
    format: Format,
}

#[derive(clap::Args)]
pub(crate) struct Viewer {
    #[command(flatten)]
    player: Player,
    /// Also write pictures, and a map's Tiled files, into this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Call {
    pub(super) async fn run(self) -> Result<()> {
        match self {
            Self::Offer(viewer) => viewer.show_offer(&viewer.player.offer().await?),
            Self::Choose { offer, shape, viewer } => {
                let map = viewer.player.call(async |mut to, DungeonsPlayer { job, player }| {
                    to.choose(v1::DungeonsChoice { job, player, offer, shape }).await
                });
                viewer.show_map(&map.await.map_err(|error| blame_flag("--offer", error))?)
            }
            Self::Random(viewer) => {
                let offer = viewer.player.offer().await?.number;
                let map = viewer.player.call(async |mut to, DungeonsPlayer { job, player }| {
                    to.randomise(v1::DungeonsRandom { job, player, offer }).await
                });
                viewer.show_map(&map.await?)
            }
            Self::Fetch { map, viewer } => {
                let map = map.unwrap_or(0);
                let map = viewer.player.call(async |mut to, DungeonsPlayer { job, player }| {
                    to.get_map(v1::DungeonsMapNumber { job, player, map }).await
                });
                viewer.show_map(&map.await?)
            }
            Self::Record { map, outcome, seconds, turns, attempt, player } => {
                let outcome = DungeonsOutcome::from(outcome).into();
                let number = attempt.unwrap_or(0);
                let attempt = Some(v1::DungeonsAttempt { outcome, seconds, turns });
                let recorded = player.call(async |mut to, DungeonsPlayer { job, player }| {
                    let report = v1::DungeonsAttemptReport { job, player, map, number, attempt };
                    to.record_attempt(report).await
                });
                let attempts =
                    recorded.await.map_err(|error| blame_flag("--attempt", error))?.attempts;
                player.format.print(&json!({"map": map, "attempts": attempts}), || {
                    format!("Recorded. Attempts at map {map} so far: {attempts}.")
                })
            }
            Self::Rate { map, rating, player } => {
                let rated = player.call(async |mut to, DungeonsPlayer { job, player }| {
                    to.rate(v1::DungeonsRating { job, player, map, rating }).await
                });
                let ratings = rated.await?.ratings;
                player
                    .format
                    .print(&json!({"map": map, "rating": rating, "ratings": ratings}), || {
                        format!("Map {map} is rated {rating}. Ratings so far: {ratings}.")
                    })
            }
            Self::Export(player) => {
                let history = player.call(async |mut to, who| to.export_player(who).await).await?;
                print::line(format_args!("{:#}", history.json.parse::<Value>()?))
            }
            Self::Forget(player) => {
                player.call(async |mut to, who| to.forget(who).await).await?;
                player.format.print(&json!({"forgotten": true}), || "Forgotten.".to_owned())
            }
        }
    }
}

/// A number that is stale or too high is bad input.
fn blame_flag(flag: &str, error: anyhow::Error) -> anyhow::Error {
    match error.downcast_ref::<CallError>().map(|call| call.0.code()) {
        Some(Code::Aborted | Code::OutOfRange) => InputError::new(flag, error).into(),
        _ => error,
    }
}

impl Player {
    async fn call<T>(
        &self,
        call: impl AsyncFn(DungeonsClient<Connection>, DungeonsPlayer) -> Result<Response<T>, Status>,
    ) -> Result<T> {
        let who = DungeonsPlayer { job: self.id.clone(), player: self.name.clone() };
        // A long history outgrows tonic's 4 MiB.
        let client = |to| DungeonsClient::new(to).max_decoding_message_size(64 << 20);
        Ok(self.client.call(async |to| call(client(to), who.clone()).await).await?.into_inner())
    }

    async fn offer(&self) -> Result<DungeonsOffer> {
        self.call(async |mut to, who| to.offer(who).await).await
    }
}

impl Viewer {
    /// Adds a file to `files`, and returns its path if there is a folder to write it to.
    fn add(&self, files: &mut Files, name: &str, contents: impl AsRef<[u8]>) -> Option<String> {
        files.insert(name.to_owned(), contents.as_ref().to_vec());
        self.out.as_ref().map(|folder| folder.join(name).display().to_string())
    }

    fn write(&self, files: &Files) -> Result<()> {
        self.out.iter().try_for_each(|folder| write_files(folder, "dungeons", files))
    }

    fn show_offer(
        &self,
        DungeonsOffer { number: offer, shapes, .. }: &DungeonsOffer,
    ) -> Result<()> {
        let mut pictures = Files::new();
        let mut listed = Vec::new();
        for v1::DungeonsShape { number, rooms, path_rooms, plan, svg } in shapes {
            let picture =
                self.add(&mut pictures, &format!("offer-{offer}-shape-{number}.svg"), svg);
            listed.push(json!({
                "number": number, "rooms": rooms, "path_rooms": path_rooms, "plan": plan,
                "files": {"picture": picture},
            }));
        }
        self.write(&pictures)?;

        let data = json!({"offer": offer, "shapes": listed});
        self.player.format.print(&data, || format!("Offer {offer}\n{}", sketch(shapes)))
    }

    fn show_map(&self, map: &DungeonsMap) -> Result<()> {
        let DungeonsMap { number, personalised, rooms, predicted, evaluations, rating, .. } = *map;
        let mut contents = Files::new();
        let tiled = self.add(&mut contents, &format!("map-{number}.tmj"), &map.tiled_json);
        let moves = Some(&map.moves).filter(|moves| !moves.is_empty());
        let moves_file = format!("map-{number}-moves.txt");
        let files = json!({
            "map": tiled,
            "moves": moves.and_then(|it| self.add(&mut contents, &moves_file, format!("{it}\n"))),
            "picture": self.add(&mut contents, &format!("map-{number}.svg"), &map.svg),
            "tileset": self.add(&mut contents, TILESET_FILE, &map.tileset_png),
        });
        self.write(&contents)?;

        let mut data = json!({
            "map": number, "personalised": personalised, "rooms": rooms, "predicted": predicted,
            "evaluations": evaluations, "rating": rating, "plan": map.plan, "files": files,
            "moves": moves, "attempts": map.attempts.len(), "blind": map.blind,
        });
        if map.blind {
            for hidden in ["personalised", "predicted", "evaluations"] {
                data[hidden] = Value::Null;
            }
        }
        self.player.format.print(&data, || {
            let sort = if personalised { "personalised" } else { "random" };
            let verdict = rating.map_or("not rated".to_owned(), |rating| format!("rated {rating}"));
            let summary = if map.blind {
                format!("{rooms} rooms, {verdict}.")
            } else {
                format!("{sort}, {rooms} rooms, {verdict}. Chance of being liked: {predicted:.2}.")
            };
            let plan = print::printable(&map.plan.join("\n"));
            format!("{plan}\n\n{}\nMap {number}: {summary}", super::LEGEND)
        })?;
        if let Some(file) = tiled {
            let play = print::command(["dungeons".to_owned(), "play".to_owned(), file]);
            print::note(format!("Play it: {play}"));
        }
        Ok(())
    }
}
