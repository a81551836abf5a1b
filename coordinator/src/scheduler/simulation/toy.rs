//! A kind with a window, a closing round and bad genomes, in which every score shapes the rest.

use ludoforge_kind::input::Invalid;
use ludoforge_kind::{
    Best, Export, History, Job, Kind, Overlap, Rng, Scored, Seed, Size, Summary, finite,
};
use rand::RngExt;
use serde::{Deserialize, Serialize};

/// A simulated worker dies in place of reporting this, and the scheduler must reach the same words.
pub(super) const KILLER: &str = "it kills the worker that evaluates it";

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Toy {
    window: usize,
    bad_genomes: bool,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Search {
    digest: u64,
    out: u32,
    closed: bool,
}

impl Kind for Toy {
    const NAME: &str = "toy";
    const TEMPLATE: &str = "";
    const STATE_FORMAT: u32 = 1;

    type Settings = Self;
    type Search = Search;
    type Task = u64;
    type Score = f64;

    fn default_size(_: &Self) -> Size {
        Size { runs: 1, generations: 1, population: 1 }
    }

    fn new(_: &Job, settings: Self) -> Result<Self, Invalid> {
        Ok(settings)
    }

    fn start(&self, rng: &mut Rng) -> Search {
        Search { digest: rng.random(), out: 0, closed: false }
    }

    fn window(&self) -> usize {
        self.window
    }

    fn overlap(&self) -> Overlap {
        if self.window > 2 { Overlap::ByDefault } else { Overlap::Never }
    }

    fn ask(&self, search: &mut Search, rng: &mut Rng) -> Vec<u64> {
        search.digest = Seed(search.digest).child(rng.random()).0;
        if self.window > 2 && search.out > 0 && search.digest.is_multiple_of(4) {
            return Vec::new();
        }
        search.out += 1;
        (0..rng.random_range(3..20)).map(|index| Seed(search.digest).child(index).0).collect()
    }

    fn evaluate(&self, task: &u64, seed: Seed) -> Result<f64, String> {
        match task % 150 {
            0 if self.bad_genomes => Err(KILLER.to_owned()),
            1..=3 if self.bad_genomes => Ok(f64::NAN),
            _ => Ok(seed.child(*task).rng().random()),
        }
    }

    fn check(&self, score: &f64) -> Result<(), String> {
        finite("score", *score)
    }

    fn tell(&self, search: &mut Search, results: Vec<Scored<Self>>) -> Summary {
        search.out = search.out.saturating_sub(1);
        for Scored { task, score } in &results {
            search.digest = Seed(search.digest).child(*task).child(score.map_or(0, f64::to_bits)).0;
        }
        Summary::of(results.iter().filter_map(|result| result.score))
    }

    fn closing(&self, search: &mut Search) -> Vec<u64> {
        if search.closed { Vec::new() } else { vec![search.digest, !search.digest] }
    }

    fn tell_closing(&self, search: &mut Search, results: Vec<Scored<Self>>) {
        self.tell(search, results);
        search.closed = true;
    }

    fn export(&self, runs: &[Search], _: &History) -> Export {
        let entry = |(run, search): (u32, &Search)| Best {
            run,
            fitness: search.digest as f64,
            ..Best::default()
        };
        Export { best: (0..).zip(runs).map(entry).collect(), ..Export::default() }
    }
}
