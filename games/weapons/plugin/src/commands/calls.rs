//! The commands that talk to a live armoury.

use std::path::PathBuf;
use std::time::SystemTime;

use anyhow::Result;
use ludoforge_proto::Connection;
use ludoforge_proto::v1::weapons_client::WeaponsClient;
use ludoforge_proto::v1::weapons_design_client::WeaponsDesignClient;
use ludoforge_proto::v1::{self, Weapon, WeaponId, WeaponsEvent};
use serde::Serialize;
use tonic::Status;

use ludoforge_host::client::Client;
use ludoforge_host::print::{self, Format};
use ludoforge_host::written::OutputFile;

#[derive(clap::Subcommand)]
pub(crate) enum Call {
    /// Bring a player into the game
    Join(Event),
    /// Take a player out of it. They keep their weapons
    Leave(Event),
    /// Report a player's shots and kills with one weapon
    Report {
        #[command(flatten)]
        event: Event,
        /// The weapon's id
        #[arg(long)]
        weapon: u64,
        /// Times fired
        #[arg(long, default_value_t = 0)]
        shots: u32,
        /// Enemies killed
        #[arg(long, default_value_t = 0)]
        kills: u32,
        /// Players killed
        #[arg(long, default_value_t = 0)]
        player_kills: u32,
    },
    /// Ask for a new weapon
    Drop(Event),
    /// Put a drop in one of a player's slots
    PickUp {
        #[command(flatten)]
        event: Event,
        /// The drop's id
        #[arg(long)]
        weapon: u64,
        /// Counting from 0
        #[arg(long)]
        slot: u32,
    },
    /// Swap a slot's weapon for a starter
    Discard {
        #[command(flatten)]
        event: Event,
        /// Counting from 0
        #[arg(long)]
        slot: u32,
    },
    /// Show what a player holds
    Player {
        #[command(flatten)]
        armoury: Armoury,
        /// The player's name
        #[arg(long, value_name = "NAME")]
        player: String,
    },
    /// Show a weapon
    Show {
        #[command(flatten)]
        weapon: OneWeapon,
        /// Write its genome file here
        #[arg(long, value_name = "FILE")]
        out: Option<PathBuf>,
    },
    /// Show a weapon and its ancestors
    Lineage(OneWeapon),
    /// Show the armoury's statistics
    Stats(Armoury),
    /// List the weapons that were fired very often (operator)
    Archive {
        #[command(flatten)]
        armoury: Armoury,
        /// List those that killed a player instead
        #[arg(long)]
        player_killers: bool,
    },
    /// Add an archived weapon to the spawning pool (operator)
    Promote(OneWeapon),
}

#[derive(clap::Args)]
pub(crate) struct Armoury {
    /// The job's id, as `submit` or `run` printed it
    id: String,
    #[command(flatten)]
    client: Client,
    #[command(flatten)]
    format: Format,
}

#[derive(clap::Args)]
pub(crate) struct Event {
    #[command(flatten)]
    armoury: Armoury,
    /// The player's name
    #[arg(long, value_name = "NAME")]
    player: String,
    /// The event's id. Repeating a command with the same id counts once [default: the time in microseconds]
    #[arg(long, value_name = "N")]
    event: Option<u64>,
}

#[derive(clap::Args)]
pub(crate) struct OneWeapon {
    #[command(flatten)]
    armoury: Armoury,
    /// The weapon's id
    #[arg(long)]
    weapon: u64,
}

/// A call to make. They share one retrying loop, which keeps the program small.
#[derive(Clone)]
enum Request {
    Join(WeaponsEvent),
    Leave(WeaponsEvent),
    Report(v1::WeaponsReport),
    Drop(WeaponsEvent),
    PickUp(v1::WeaponsPickUp),
    Discard(v1::WeaponsDiscard),
    Player(v1::WeaponsPlayerName),
    Show(WeaponId),
    Lineage(WeaponId),
    Stats(v1::WeaponsJob),
    Archive(v1::WeaponsArchivePage),
    Promote(WeaponId),
}

#[derive(Serialize)]
#[serde(untagged)]
enum Reply {
    Player(v1::WeaponsPlayer),
    One(Weapon),
    Many(Vec<Weapon>),
    Stats(v1::WeaponsStatistics),
}

impl Event {
    fn request(self, make: impl FnOnce(WeaponsEvent) -> Request) -> (Request, Armoury) {
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros() as u64;
        let event = WeaponsEvent {
            job: self.armoury.id.clone(),
            player: self.player,
            event: self.event.unwrap_or(now),
        };
        (make(event), self.armoury)
    }
}

impl OneWeapon {
    fn request(self, make: fn(WeaponId) -> Request) -> (Request, Armoury) {
        (make(WeaponId { job: self.armoury.id.clone(), weapon: self.weapon }), self.armoury)
    }
}

impl Call {
    pub(super) async fn run(self) -> Result<()> {
        let mut genome_file = None;
        let (request, armoury) = match self {
            Self::Join(event) => event.request(Request::Join),
            Self::Leave(event) => event.request(Request::Leave),
            Self::Drop(event) => event.request(Request::Drop),
            Self::Report { event, weapon, shots, kills, player_kills } => {
                event.request(|WeaponsEvent { job, player, event }| {
                    Request::Report(v1::WeaponsReport {
                        job,
                        player,
                        event,
                        uses: vec![v1::WeaponUse { weapon, shots, kills, player_kills }],
                    })
                })
            }
            Self::PickUp { event, weapon, slot } => {
                event.request(|WeaponsEvent { job, player, event }| {
                    Request::PickUp(v1::WeaponsPickUp { job, player, event, weapon, slot })
                })
            }
            Self::Discard { event, slot } => {
                event.request(|WeaponsEvent { job, player, event }| {
                    Request::Discard(v1::WeaponsDiscard { job, player, event, slot })
                })
            }
            Self::Player { armoury, player } => (
                Request::Player(v1::WeaponsPlayerName { job: armoury.id.clone(), player }),
                armoury,
            ),
            Self::Show { weapon, out } => {
                genome_file = out;
                weapon.request(Request::Show)
            }
            Self::Lineage(weapon) => weapon.request(Request::Lineage),
            Self::Promote(weapon) => weapon.request(Request::Promote),
            Self::Stats(armoury) => {
                (Request::Stats(v1::WeaponsJob { job: armoury.id.clone() }), armoury)
            }
            Self::Archive { armoury, player_killers } => (
                Request::Archive(v1::WeaponsArchivePage {
                    job: armoury.id.clone(),
                    player_killers,
                    after: 0,
                }),
                armoury,
            ),
        };
        let reply = armoury.client.call(async |to| request.clone().send(to).await).await?;
        if let (Some(path), Reply::One(weapon)) = (genome_file, &reply) {
            let genome = ludoforge_weapons::parse_genome("the weapon", &weapon.genome_json)?;
            let text = ludoforge_weapons::network(&genome).to_json();
            OutputFile::new(&path, "weapons show", "--out").write(text.as_bytes())?;
        }
        armoury.format.print(&reply, || reply.for_people())
    }
}

impl Request {
    async fn send(self, to: Connection) -> Result<Reply, Status> {
        let mut game = WeaponsClient::new(to.clone()).max_decoding_message_size(usize::MAX);
        let mut design = WeaponsDesignClient::new(to).max_decoding_message_size(usize::MAX);
        Ok(match self {
            Self::Join(event) => Reply::Player(game.join(event).await?.into_inner()),
            Self::Leave(event) => Reply::Player(game.leave(event).await?.into_inner()),
            Self::Report(report) => Reply::Player(game.report(report).await?.into_inner()),
            Self::Drop(event) => Reply::One(game.ask_for_drop(event).await?.into_inner()),
            Self::PickUp(pick) => Reply::Player(game.pick_up(pick).await?.into_inner()),
            Self::Discard(slot) => Reply::Player(game.discard(slot).await?.into_inner()),
            Self::Player(name) => Reply::Player(game.get_player(name).await?.into_inner()),
            Self::Show(id) => Reply::One(game.get_weapon(id).await?.into_inner()),
            Self::Lineage(id) => Reply::Many(game.get_lineage(id).await?.into_inner().weapons),
            Self::Stats(job) => Reply::Stats(game.get_statistics(job).await?.into_inner()),
            Self::Promote(id) => Reply::One(design.promote(id).await?.into_inner()),
            Self::Archive(mut page) => {
                let mut all = Vec::new();
                loop {
                    let weapons = design.list_archive(page.clone()).await?.into_inner().weapons;
                    let Some(last) = weapons.last() else { break Reply::Many(all) };
                    page.after = last.id;
                    all.extend(weapons);
                }
            }
        })
    }
}

impl Reply {
    fn for_people(&self) -> String {
        let weapons = match self {
            Self::Player(player) => &player.slots[..],
            Self::One(weapon) => std::slice::from_ref(weapon),
            Self::Many(weapons) => weapons,
            Self::Stats(statistics) => {
                let fields = serde_json::json!(statistics);
                let rows = fields
                    .as_object()
                    .into_iter()
                    .flatten()
                    .map(|(name, value)| [name.replace('_', " "), value.to_string()]);
                return print::table(["STATISTIC", "VALUE"], rows);
            }
        };
        let row = |one: &Weapon| {
            let counts =
                [one.generation.into(), one.fitness.into(), one.shots, one.kills, one.player_kills];
            let [generation, fitness, shots, kills, player_kills] =
                counts.map(|count: u64| count.to_string());
            [
                one.id.to_string(),
                one.source.clone(),
                generation,
                fitness,
                shots,
                kills,
                player_kills,
            ]
        };
        print::table(
            ["WEAPON", "SOURCE", "GENERATION", "FITNESS", "SHOTS", "KILLS", "PLAYER KILLS"],
            weapons.iter().map(row),
        )
    }
}
