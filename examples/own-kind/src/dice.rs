//! The kind: a search for dice of which each beats the next, and the last beats the first.

use ludoforge_evolve::nsga2::Nsga2;
use ludoforge_evolve::population::Population;
use ludoforge_evolve::vectors::Integers;
use ludoforge_kind::input::{Invalid, within};
use ludoforge_kind::{Best, Export, History, Job, Kind, Rng, Scored, Seed, Size, Summary, finite};
use serde::{Deserialize, Serialize};

const FACES: usize = 6;

/// For each die, the chance that it beats the next. The last is set against the first.
pub fn chances(dice: &[impl AsRef<[i32]>]) -> Vec<f64> {
    let chance = |ours: &[i32], theirs: &[i32]| {
        let beaten = |face| theirs.iter().filter(|other| face > *other).count();
        let wins: usize = ours.iter().map(beaten).sum();
        wins as f64 / (ours.len() * theirs.len()) as f64
    };
    let pairs = dice.iter().zip(dice.iter().cycle().skip(1));
    pairs.map(|(ours, theirs)| chance(ours.as_ref(), theirs.as_ref())).collect()
}

pub struct Dice {
    faces: Integers,
    population: usize,
}

#[derive(Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    count: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self { count: 3 }
    }
}

impl Kind for Dice {
    const NAME: &str = "dice";
    const TEMPLATE: &str = "kind = \"dice\"\n\n[dice]\ncount = 3  # dice in the circle\n";
    const STATE_FORMAT: u32 = 1;

    type Settings = Settings;
    type Search = Nsga2<Vec<i32>>;
    type Task = Vec<i32>;
    type Score = f64;

    fn default_size(_: &Settings) -> Size {
        Size { runs: 4, generations: 100, population: 50 }
    }

    fn new(job: &Job, settings: Settings) -> Result<Self, Invalid> {
        within("dice.count", settings.count, 3..=20)?;
        let faces = Integers::new(vec![[1, 9]; FACES * settings.count]);
        Ok(Self { faces, population: job.population as usize })
    }

    fn start(&self, _: &mut Rng) -> Self::Search {
        Nsga2::new(self.population)
    }

    fn ask(&self, search: &mut Self::Search, rng: &mut Rng) -> Vec<Vec<i32>> {
        search.breed(&self.faces, self.population, rng)
    }

    /// The chance that a die beats the next, at the circle's weakest link.
    fn evaluate(&self, faces: &Vec<i32>, _: Seed) -> Result<f64, String> {
        let dice: Vec<&[i32]> = faces.chunks(FACES).collect();
        Ok(chances(&dice).into_iter().fold(1.0, f64::min))
    }

    fn check(&self, score: &f64) -> Result<(), String> {
        finite("chance", *score)
    }

    fn tell(&self, search: &mut Self::Search, results: Vec<Scored<Self>>) -> Summary {
        let scored = results.into_iter().filter_map(|one| Some((one.task, one.score?.into())));
        search.admit(&self.faces, scored.collect());
        Summary::of(search.members().map(|(_, chance)| chance.0[0]))
    }

    fn export(&self, runs: &[Self::Search], _: &History) -> Export {
        let mut export = Export {
            headline: "Dice that beat each other in a circle.".into(),
            ..Export::default()
        };
        for (run, search) in (0..).zip(runs) {
            let Some((faces, chance)) = search.members().next() else { continue };
            let dice: Vec<_> = faces.chunks(FACES).collect();
            let path = export.add_file(&format!("dice-{run}.json"), format!("{dice:?}\n"));
            let files = [("dice".to_owned(), path)].into();
            export.best.push(Best { run, fitness: chance.0[0], files, ..Best::default() });
        }
        export.best.sort_by(|a, b| b.fitness.total_cmp(&a.fitness));
        export
    }
}
