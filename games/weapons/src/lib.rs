//! Particle weapons that evolve from what players use (Hastings, Guha and Stanley 2009).
//!
//! The [`armoury`] has the rules. A live job gives it to game servers, and a simulated job to
//! simulated players, whose fights run on the workers.

mod arena;
pub mod armoury;
mod export;
mod form;
mod pattern;
mod picture;
mod pools;
mod report;
mod selection;
mod settings;
mod simulation;
mod sprite;
mod style;
#[cfg(test)]
mod tests;
mod trace;
mod winner;

use ludoforge_evolve::cppn::Genome;
use ludoforge_evolve::neat::Breeder;
use ludoforge_kind::input::{Invalid, within};
use ludoforge_kind::{
    Catalog, Export, Footprint, History, Job, Kind, Records, Rng, Scored, Seed, Size, Summary,
    finite,
};
use rand::RngExt;

pub use self::arena::{Controls, Craft, Duel, Flight};
pub use self::pattern::{Ballistics, Particle, Pattern, network, parse_genome};
pub use self::picture::preview;
pub use self::pools::stock_weapons;
use self::settings::{Mode, Settings};
pub use self::simulation::Simulation;
use self::simulation::{Ratings, Trial};
pub use self::style::Style;

const MAX_SIMULATED_PLAYERS: u32 = 3000;
/// What a weapon has besides its genome.
const WEAPON_BYTES: u64 = 100;
/// A run's favourites, with their pictures and lineages.
const EXPORTED_RUN_BYTES: u64 = 2_000_000;

/// The former name of [`Simulation`].
#[deprecated(note = "use `Simulation`")]
pub type Session = Simulation;

/// The `weapons` kind.
#[derive(Clone)]
pub struct Weapons {
    settings: Settings,
    players: usize,
    breeder: Breeder,
    starters: Vec<Genome>,
    spawning: Vec<Genome>,
}

impl Weapons {
    /// What every weapon of the job has in common.
    pub fn ballistics(&self) -> &Ballistics {
        &self.settings.ballistics
    }

    /// The starter pool.
    pub fn starters(&self) -> &[Genome] {
        &self.starters
    }

    /// The spawning pool that the job began with.
    pub fn spawning_pool(&self) -> &[Genome] {
        &self.spawning
    }

    /// The mean, over some fights, of what the job's simulated players of one style make of a
    /// weapon: from 0 to 1.
    pub fn appraise(&self, style: Style, weapon: &Pattern, fights: u32, seed: Seed) -> f64 {
        style.mean_value(self.settings.players.ships, weapon, fights, seed)
    }

    fn has_duels(&self) -> bool {
        self.settings.players.duel_every > 0
    }

    /// A network with one to four hidden nodes, as a random drop has.
    pub fn random_genome(&self, rng: &mut Rng) -> Genome {
        let hidden = rng.random_range(1..=4_u8);
        self.breeder.create_with_hidden(hidden.into(), rng)
    }
}

fn read_pool(
    key: &str,
    texts: &[String],
    built_in: fn() -> Vec<Genome>,
) -> Result<Vec<Genome>, Invalid> {
    let read = |(at, text): (usize, &String)| {
        parse_genome("its genome", text)
            .map_err(|error| Invalid::new(format!("weapons.{key}[{at}]"), error))
    };
    if texts.is_empty() { Ok(built_in()) } else { texts.iter().enumerate().map(read).collect() }
}

impl Kind for Weapons {
    const NAME: &str = "weapons";
    const TEMPLATE: &str = include_str!("template.toml");
    const STATE_FORMAT: u32 = 1;

    type Settings = Settings;
    type Search = Simulation;
    type Task = Trial;
    type Score = Ratings;

    fn default_size(_: &Settings) -> Size {
        Size { runs: 1, generations: 80, population: 18 }
    }

    fn new(job: &Job, settings: Settings) -> Result<Self, Invalid> {
        within("population", job.population, 1..=MAX_SIMULATED_PLAYERS)?;
        settings.check().map_err(|invalid| invalid.under(Self::NAME))?;
        let breeder = Breeder::new(pattern::SHAPE, settings.neat.clone());
        Ok(Self {
            players: job.population as usize,
            breeder: breeder
                .map_err(|defect| ludoforge_network::invalid(defect).under("weapons.neat"))?,
            starters: read_pool("starter_pool", &settings.starter_pool, pools::starters)?,
            spawning: read_pool("spawning_pool", &settings.spawning_pool, pools::spawning)?,
            settings,
        })
    }

    fn footprint(&self, job: &Job) -> Footprint {
        let players = u64::from(job.population);
        let slots = self.settings.slots as u64;
        let drops = self.settings.players.drops as u64;
        let genome = self.breeder.expected_genome_bytes(job.generations) + WEAPON_BYTES;
        // Players try their own weapons and the drops. About one a round stays on as an ancestor.
        let ancestors = u64::from(job.generations.min(1000));
        Footprint::of_tasks(players, (slots + drops) * genome)
            .keeping(players * (slots + drops + ancestors), genome)
            .exporting(1, EXPORTED_RUN_BYTES)
            .sized_by("`population` or `weapons.slots`")
    }

    fn start(&self, rng: &mut Rng) -> Simulation {
        Simulation::new(self, rng.random())
    }

    fn ask(&self, simulation: &mut Simulation, rng: &mut Rng) -> Vec<Trial> {
        simulation.ask(self, rng)
    }

    fn evaluate(&self, trial: &Trial, seed: Seed) -> Result<Ratings, String> {
        Ok(trial.play(self, seed))
    }

    fn check(&self, ratings: &Ratings) -> Result<(), String> {
        ratings.weapons.iter().try_for_each(|rating| finite("value", rating.value))
    }

    fn tell(&self, simulation: &mut Simulation, results: Vec<Scored<Self>>) -> Summary {
        simulation.tell(self, results)
    }

    fn columns(&self) -> Vec<String> {
        let styles = Style::ALL.iter().map(|style| style.name().replace('-', "_"));
        styles.chain(self.has_duels().then(|| "player_killers".to_owned())).collect()
    }

    fn closing(&self, simulation: &mut Simulation) -> Vec<Trial> {
        simulation.closing()
    }

    fn tell_closing(&self, simulation: &mut Simulation, results: Vec<Scored<Self>>) {
        simulation.tell_closing(results);
    }

    fn export(&self, runs: &[Simulation], history: &History) -> Export {
        export::of_simulations(self, runs, history)
    }

    fn is_live(&self) -> bool {
        self.settings.mode == Mode::Live
    }

    fn export_live(&self, records: &Records) -> Result<Export, String> {
        export::of_records(self, records)
    }
}

/// Adds this kind to a catalog, as `with::<Weapons>` does, but with code that is compiled in this crate.
pub fn add_to(catalog: Catalog) -> Catalog {
    catalog.with::<Weapons>()
}
