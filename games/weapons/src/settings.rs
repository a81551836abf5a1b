//! The `[weapons]` table of a job.

use ludoforge_evolve::cppn::Activation;
use ludoforge_evolve::neat;
use ludoforge_kind::input::{Invalid, within};
use serde::{Deserialize, Serialize};

use crate::Ballistics;

/// The settings of a `weapons` job.
#[derive(Clone, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub(crate) mode: Mode,
    pub(crate) slots: usize,
    pub(crate) max_fitness: u32,
    pub(crate) archive_shots: u64,
    pub(crate) drop_seconds: u64,
    pub(crate) crossover: bool,
    pub(crate) mutations: u32,
    /// The text of a genome file each. The command line reads any paths before it submits.
    pub(crate) starter_pool: Vec<String>,
    pub(crate) spawning_pool: Vec<String>,
    pub(crate) odds: Odds,
    pub(crate) players: Players,
    pub(crate) ballistics: Ballistics,
    pub(crate) neat: neat::Settings,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Mode {
    Simulated,
    Live,
}

/// Where a new drop comes from, relative to the others.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Odds {
    pub(crate) roulette: f64,
    pub(crate) pool: f64,
    pub(crate) random: f64,
}

impl Default for Odds {
    fn default() -> Self {
        Self { roulette: 0.8, pool: 0.1, random: 0.1 }
    }
}

/// What the simulated players are like.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Players {
    pub(crate) ships: Ships,
    pub(crate) habit: Habit,
    /// How many each earns in a round.
    pub(crate) drops: usize,
    /// For this many rounds each plays alone, so their drops are bred from their own weapons.
    pub(crate) solo_rounds: u32,
    /// Each starts a duel once in this many rounds, or with 0 never.
    pub(crate) duel_every: u32,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Ships {
    /// They only turn.
    Standing,
    /// They fly as a person's does.
    Flying,
}

/// How a simulated player picks weapons.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Habit {
    /// By one fight with each, keeping whatever did best.
    Hasty,
    /// By many fights, keeping their best and the best of other forms.
    Collecting,
}

impl Default for Players {
    fn default() -> Self {
        Self {
            ships: Ships::Standing,
            habit: Habit::Hasty,
            drops: 3,
            solo_rounds: 0,
            duel_every: 0,
        }
    }
}

impl Default for Settings {
    fn default() -> Self {
        let mut neat = neat::Settings::default();
        neat.output_activation = Activation::Linear;
        Self {
            mode: Mode::Simulated,
            slots: 3,
            max_fitness: 1000,
            archive_shots: 800,
            drop_seconds: 300,
            crossover: false,
            mutations: 3,
            starter_pool: Vec::new(),
            spawning_pool: Vec::new(),
            odds: Odds::default(),
            players: Players::default(),
            ballistics: Ballistics::default(),
            neat,
        }
    }
}

impl Settings {
    pub(crate) fn check(&self) -> Result<(), Invalid> {
        within("slots", self.slots, 1..=16)?;
        within("max_fitness", self.max_fitness, 1..=1_000_000)?;
        within("drop_seconds", self.drop_seconds, 1..=31_536_000)?;
        within("mutations", self.mutations, 1..=20)?;
        within("players.drops", self.players.drops, 1..=100)?;
        let Odds { roulette, pool, random } = self.odds;
        for (key, odds) in
            [("odds.roulette", roulette), ("odds.pool", pool), ("odds.random", random)]
        {
            within(key, odds, 0.0..=1e6)?;
        }
        if roulette + pool + random == 0.0 {
            return Err(Invalid::new("odds", "are all 0; raise one"));
        }
        self.ballistics.check().map_err(|invalid| invalid.under("ballistics"))
    }
}
