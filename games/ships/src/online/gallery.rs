//! Evolving the hulls of a round, and picking ones that look different from each other.

use ludoforge_evolve::cppn::Genome;
use ludoforge_evolve::neat::Neat;
use ludoforge_evolve::population::Population;
use ludoforge_evolve::two_population::{TwoPopulations, Verdict};
use ludoforge_kind::Rng;

use super::learning::normalise;
use crate::geometry::Polygon;
use crate::search::rescore;
use crate::{Judge, Ships, Taste, silhouette};

/// Keeps a property whose weight has fallen to 0 from leaving a round with no aim at all.
const LEAST_WEIGHT: f64 = 1e-9;

/// The chosen hull, then the best that a short search from the shown ones finds.
pub(super) fn next(
    ships: &Ships,
    taste: &Taste,
    focus: &[usize],
    shown: &[Genome],
    chosen: usize,
    rng: &mut Rng,
) -> Vec<Genome> {
    let mut search = Evolution::new(ships, taste, focus);
    search.admit(shown.to_vec());
    (0..ships.generations).for_each(|_| search.step(rng));
    let mut gallery = Gallery::new(ships, ships.settings.online.shown as usize);
    gallery.offer(&shown[chosen]);
    // The shown hulls are among these, so at least one differs from the chosen one.
    for genome in search.best_first() {
        gallery.offer(&genome);
    }
    gallery.genomes
}

/// A two-population search that remembers every feasible hull that it has met.
pub(super) struct Evolution<'a> {
    ships: &'a Ships,
    judge: Judge,
    populations: TwoPopulations<Neat, Neat>,
    feasible: Vec<(Genome, f64)>,
}

impl<'a> Evolution<'a> {
    /// Its objective is the weighted sum of the `focus` properties alone.
    pub(super) fn new(ships: &'a Ships, taste: &Taste, focus: &[usize]) -> Self {
        let mut weights = vec![0.0; taste.pool.len()];
        focus.iter().for_each(|&index| weights[index] = taste.weights[index].max(LEAST_WEIGHT));
        normalise(&mut weights);
        let taste = taste.reweighted(weights);
        let populations =
            TwoPopulations::new(Neat::new(ships.population), Neat::new(ships.population));
        Self { ships, judge: ships.judge.with_taste(taste), populations, feasible: Vec::new() }
    }

    pub(super) fn admit(&mut self, genomes: Vec<Genome>) {
        let judged = genomes.into_iter().map(|genome| {
            let verdict = self.judge.verdict(&genome);
            (genome, verdict)
        });
        let width = self.ships.settings.guide_width;
        let scored = rescore(judged.collect(), |measures| self.judge.taste.guide(&measures, width));
        for (genome, verdict) in &scored {
            if let Verdict::Feasible(fitness) = *verdict {
                self.feasible.push((genome.clone(), fitness));
            }
        }
        self.populations.admit(&self.ships.breeder, scored);
    }

    pub(super) fn has_feasible(&self) -> bool {
        !self.feasible.is_empty()
    }

    pub(super) fn step(&mut self, rng: &mut Rng) {
        self.admit(self.populations.breed(&self.ships.breeder, self.ships.population, rng));
    }

    pub(super) fn best_first(mut self) -> impl Iterator<Item = Genome> {
        self.feasible.sort_by(|a, b| b.1.total_cmp(&a.1));
        self.feasible.into_iter().map(|(genome, _)| genome)
    }
}

/// Hulls of which no two look alike.
pub(super) struct Gallery<'a> {
    ships: &'a Ships,
    room: usize,
    genomes: Vec<Genome>,
    silhouettes: Vec<Polygon>,
}

impl<'a> Gallery<'a> {
    pub(super) fn new(ships: &'a Ships, room: usize) -> Self {
        Self { ships, room, genomes: Vec::new(), silhouettes: Vec::new() }
    }

    pub(super) fn is_full(&self) -> bool {
        self.genomes.len() >= self.room
    }

    /// Takes a feasible hull if there is room and it is unlike all the others.
    pub(super) fn offer(&mut self, genome: &Genome) -> bool {
        if self.is_full() {
            return false;
        }

        let silhouette = silhouette::pictured(&self.ships.judge.grow(genome));
        let most_alike = 1.0 - self.ships.settings.online.min_difference;
        let is_new = self.silhouettes.iter().all(|other| other.likeness(&silhouette) <= most_alike);
        if is_new {
            self.genomes.push(genome.clone());
            self.silhouettes.push(silhouette);
        }
        is_new
    }

    pub(super) fn into_genomes(self) -> Vec<Genome> {
        self.genomes
    }
}
