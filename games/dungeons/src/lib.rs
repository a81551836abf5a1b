//! Dungeons that are filled to each player's taste (Raffe, Zambetta, Li and Stanley 2015).
//!
//! A [`Player`] picks a [`Geometry`], a worker fills it, and the rating teaches that player's model.
//! A live job serves people, and a simulated job runs simulated players on the workers.

mod analysis;
mod attempt;
mod condition;
mod content;
mod export;
mod game;
mod geometry;
mod grid;
mod level;
mod map;
mod map_file;
mod model;
mod pacing;
mod picture;
mod play;
mod player;
mod report;
mod search;
mod settings;
mod simulation;
mod statistics;
mod study;
#[cfg(test)]
mod tests;
mod thing;
mod trail;

use ludoforge_evolve::cppn::Genome;
use ludoforge_evolve::neat::Breeder;
use ludoforge_kind::input::{Invalid, within};
use ludoforge_kind::{
    Catalog, Export, Footprint, History, Job, Kind, Records, Rng, Scored, Seed, Size, Summary,
    finite,
};
use ludoforge_network::Network;
use serde::{Deserialize, Serialize};

use self::analysis::Subject;
pub use self::attempt::{Attempt, AttemptRefusal, Outcome};
pub use self::content::Amounts;
pub use self::game::{Action, Game, Status};
pub use self::geometry::{BUILT_IN_TEMPLATES, Geometry, TemplateFile};
use self::geometry::{Generator, Templates};
pub use self::level::Level;
pub use self::map::Map;
pub use self::map_file::{TILESET_FILE, tileset};
use self::play::{Floorplan, surviving_moves};
pub use self::player::{PLAYER_KEY, Player, Refusal, SHAPES};
pub use self::report::RATINGS;
pub use self::search::{Delivery, Order};
use self::settings::{Encoding, Mode, Settings};
use self::simulation::{Reference, Simulated};
pub use self::thing::Thing;

/// The coordinator holds every map of a simulated job.
const MAX_SIMULATED_MAPS: u64 = 200_000;
/// A saved room with its corridor and contents, allowing for most maps being smaller than they may be.
const ROOM_BYTES: u64 = 60;
/// What its share of the surviving moves and the attempts adds to that.
const PLAYED_ROOM_BYTES: u64 = 20;

/// The `dungeons` kind.
pub struct Dungeons {
    settings: Settings,
    players: usize,
    generator: Generator,
    breeder: Breeder,
    reference: Reference,
}

impl Dungeons {
    /// Whether the job is a study, in which a player must not learn how their maps are made.
    pub fn is_study(&self) -> bool {
        self.settings.study.is_on()
    }

    /// Keys that reach the exit of one of this job's maps alive, as [`Action::key`] spells them.
    ///
    /// A map that was made to be played always has some. For any other, a bot looks for them now.
    pub fn surviving_moves(&self, map: &Map) -> Option<String> {
        let search = || surviving_moves(&Floorplan::new(self, &map.geometry, &map.content)).ok();
        map.moves.clone().or_else(search)
    }
}

/// Work that makes one map.
#[derive(Serialize, Deserialize)]
pub enum Task {
    /// A content search for a live player.
    Fill(Order),
    /// A simulated player's whole round.
    Visit(Simulated),
}

fn network(genome: &Genome) -> Network {
    Network::new(genome.clone(), &["depth", "sibling", "bias"], &Thing::ALL.map(Thing::name))
}

fn generator(settings: &Settings) -> Result<Generator, Invalid> {
    let parse = |(at, text): (usize, &String)| {
        let file = TemplateFile::parse("its text", text);
        file.map_err(|error| Invalid::new(format!("templates[{at}]"), error))
    };
    let files: Vec<_> =
        settings.templates.iter().enumerate().map(parse).collect::<Result<_, _>>()?;
    Generator::new(Templates::new(&files), settings.max_rooms).ok_or_else(|| {
        let cure = "add a room with two doors, or a longer corridor, or raise max_rooms";
        Invalid::new("templates", format!("no dungeon could be built from them; {cure}"))
    })
}

impl Kind for Dungeons {
    const NAME: &str = "dungeons";
    const TEMPLATE: &str = include_str!("template.toml");
    const STATE_FORMAT: u32 = 1;

    type Settings = Settings;
    type Search = Vec<Simulated>;
    type Task = Task;
    type Score = Delivery;

    fn default_size(_: &Settings) -> Size {
        Size { runs: 1, generations: 30, population: 200 }
    }

    fn new(job: &Job, settings: Settings) -> Result<Self, Invalid> {
        within("generations", job.generations, 1..=player::MAX_MAPS)?;
        let sizes = [job.runs, job.generations, job.population].map(u64::from);
        if sizes.iter().product::<u64>() > MAX_SIMULATED_MAPS {
            let problem =
                format!("runs times generations times population is over {MAX_SIMULATED_MAPS}");
            return Err(Invalid::new("population", format!("{problem}; lower one of them")));
        }

        settings.check().map_err(|invalid| invalid.under(Self::NAME))?;
        let breeder = Breeder::new(search::SHAPE, settings.search.neat());

        Ok(Self {
            players: job.population as usize,
            generator: generator(&settings).map_err(|invalid| invalid.under(Self::NAME))?,
            breeder: breeder.map_err(|e| ludoforge_network::invalid(e).under("dungeons.search"))?,
            reference: Reference::default(),
            settings,
        })
    }

    fn footprint(&self, job: &Job) -> Footprint {
        let players = u64::from(job.population);
        let room = ROOM_BYTES + if self.settings.is_played() { PLAYED_ROOM_BYTES } else { 0 };
        let map = room * self.settings.max_rooms as u64;
        let genomes = match self.settings.search.encoding {
            Encoding::Cppn => self.settings.search.population as u64,
            Encoding::Direct => 0,
        };
        let genome = self.breeder.expected_genome_bytes(job.generations.saturating_mul(20));
        // A task is a whole player: every map that they have had, and their population.
        let player = u64::from(job.generations) * map + genomes * genome;
        Footprint::of_tasks(players, player)
            .keeping(players, player)
            .exporting(players * u64::from(job.generations), 4 * map)
            .sized_by("`population`, `generations` or `dungeons.search.population`")
    }

    fn start(&self, rng: &mut Rng) -> Vec<Simulated> {
        simulation::recruit(self, rng)
    }

    fn ask(&self, players: &mut Vec<Simulated>, _: &mut Rng) -> Vec<Task> {
        players.iter().cloned().map(Task::Visit).collect()
    }

    fn evaluate(&self, task: &Task, seed: Seed) -> Result<Delivery, String> {
        match task {
            Task::Fill(order) => Ok(order.fill(self, &mut seed.rng())),
            Task::Visit(player) => player.visit(self, &mut seed.rng()).map_err(|e| e.to_string()),
        }
    }

    fn check(&self, Delivery { map, .. }: &Delivery) -> Result<(), String> {
        let is_whole = map.content.len() == map.geometry.rooms()
            && map.content.as_flattened().iter().all(|&amount| amount <= content::HIGH)
            && map.rating.is_none_or(|rating| (1..=6).contains(&rating));
        if is_whole { finite("chance", map.predicted) } else { Err("its map is damaged".into()) }
    }

    fn tell(&self, players: &mut Vec<Simulated>, results: Vec<Scored<Self>>) -> Summary {
        let mut ratings = Vec::new();
        let mut species = Vec::new();
        for (simulated, Scored { score, .. }) in players.iter_mut().zip(results) {
            let Some(delivery) = score else { continue };
            ratings.extend(delivery.map.rating.map(f64::from));
            species.extend(delivery.species.map(f64::from));
            simulated.player.receive(delivery);
        }
        Summary { extra: Summary::of(species).mean.into_iter().collect(), ..Summary::of(ratings) }
    }

    fn columns(&self) -> Vec<String> {
        vec!["species".to_owned()]
    }

    fn export(&self, runs: &[Vec<Simulated>], _: &History) -> Export {
        let subjects = (0..).zip(runs).flat_map(|(run, players)| {
            players.iter().map(move |it| Subject {
                run,
                player: &it.player,
                taste: Some(it.taste_name()),
            })
        });
        export::export(self, &subjects.collect::<Vec<_>>())
    }

    fn is_live(&self) -> bool {
        self.settings.mode == Mode::Live
    }

    fn export_live(&self, records: &Records) -> Result<Export, String> {
        let players = records.with_prefix::<Self, Player>(PLAYER_KEY)?;
        let subjects = players.iter().map(|(_, player)| Subject { run: 0, player, taste: None });
        Ok(export::export(self, &subjects.collect::<Vec<_>>()))
    }
}

/// Adds this kind to a catalog, as `with::<Dungeons>` does, but with code that is compiled in this crate.
pub fn add_to(catalog: Catalog) -> Catalog {
    catalog.with::<Dungeons>()
}
