//! Evolving the hulls of a round, and picking ones that look different from each other.

use ludoforge_evolve::cppn::Genome;
use ludoforge_evolve::neat::Neat;
use ludoforge_evolve::population::Population;
use ludoforge_evolve::two_population::{TwoPopulations, Verdict};
use ludoforge_kind::Rng;
use rand::seq::SliceRandom;

use super::learning::normalise;
use crate::geometry::{Bounds, Polygon};
use crate::search::rescore;
use crate::{Judge, Ships, Taste};

/// Random networks start with this many hidden nodes, or every opening hull would be an ellipse.
const OPENING_HIDDEN_NODES: usize = 4;
const OPENING_GENERATIONS: u32 = 10;
/// What makes an opening hull read as a ship, by place in the pool: symmetry, and for every other
/// one containment in a triangle.
const LOOKS: [&[usize]; 2] = [&[0, 4], &[0]];
/// How long an opening hull's search may go on without finding anything feasible.
const MAX_OPENING_GENERATIONS: u32 = 200;
/// Keeps a property whose weight has fallen to 0 from leaving a round with no aim at all.
const LEAST_WEIGHT: f64 = 1e-9;

/// Each hull comes from a short search of its own, towards a property of its own.
pub(super) fn opening(ships: &Ships, rng: &mut Rng) -> Result<Vec<Genome>, String> {
    let pool = ships.judge.taste.pool.len();
    let even = ships.judge.taste.reweighted(vec![1.0; pool]);
    let mut properties: Vec<usize> = (0..pool).collect();
    properties.shuffle(rng);

    let mut gallery = Gallery::new(ships);
    let tries = 2 * ships.settings.online.shown as usize;
    for (&property, &looks) in properties.iter().cycle().zip(LOOKS.iter().cycle()).take(tries) {
        let mut search = Evolution::new(ships, &even, &[looks, &[property]].concat());
        let create = |_| ships.breeder.create_with_hidden(OPENING_HIDDEN_NODES, rng);
        search.admit((0..ships.population).map(create).collect());
        for _ in 0..MAX_OPENING_GENERATIONS {
            if search.feasible.is_empty() {
                search.step(rng);
            }
        }
        (0..OPENING_GENERATIONS).for_each(|_| search.step(rng));
        search.best_first().any(|genome| gallery.offer(genome));
        if gallery.is_full() {
            break;
        }
    }

    match gallery.genomes.len() {
        2.. => Ok(gallery.genomes),
        _ => Err("no two distinct hulls kept the constraints; loosen `ships.constraints`".into()),
    }
}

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
    let mut gallery = Gallery::new(ships);
    gallery.offer(shown[chosen].clone());
    // The shown hulls are among these, so at least one differs from the chosen one.
    for genome in search.best_first() {
        gallery.offer(genome);
    }
    gallery.genomes
}

/// A two-population search that remembers every feasible hull that it has met.
struct Evolution<'a> {
    ships: &'a Ships,
    judge: Judge,
    populations: TwoPopulations<Neat, Neat>,
    feasible: Vec<(Genome, f64)>,
}

impl<'a> Evolution<'a> {
    /// Its objective is the weighted sum of the `focus` properties alone.
    fn new(ships: &'a Ships, taste: &Taste, focus: &[usize]) -> Self {
        let mut weights = vec![0.0; taste.pool.len()];
        focus.iter().for_each(|&index| weights[index] = taste.weights[index].max(LEAST_WEIGHT));
        normalise(&mut weights);
        let taste = taste.reweighted(weights);
        let populations =
            TwoPopulations::new(Neat::new(ships.population), Neat::new(ships.population));
        Self { ships, judge: ships.judge.with_taste(taste), populations, feasible: Vec::new() }
    }

    fn admit(&mut self, genomes: Vec<Genome>) {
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

    fn step(&mut self, rng: &mut Rng) {
        self.admit(self.populations.breed(&self.ships.breeder, self.ships.population, rng));
    }

    fn best_first(mut self) -> impl Iterator<Item = Genome> {
        self.feasible.sort_by(|a, b| b.1.total_cmp(&a.1));
        self.feasible.into_iter().map(|(genome, _)| genome)
    }
}

/// Hulls of which no two look alike.
struct Gallery<'a> {
    ships: &'a Ships,
    genomes: Vec<Genome>,
    silhouettes: Vec<Polygon>,
}

impl<'a> Gallery<'a> {
    fn new(ships: &'a Ships) -> Self {
        Self { ships, genomes: Vec::new(), silhouettes: Vec::new() }
    }

    fn is_full(&self) -> bool {
        self.genomes.len() >= self.ships.settings.online.shown as usize
    }

    /// Takes a feasible hull if there is room and it is unlike all the others.
    fn offer(&mut self, genome: Genome) -> bool {
        if self.is_full() {
            return false;
        }
        let silhouette = silhouette(self.ships, &genome);
        let most_alike = 1.0 - self.ships.settings.online.min_difference;
        let is_new = self.silhouettes.iter().all(|other| other.likeness(&silhouette) <= most_alike);
        if is_new {
            self.genomes.push(genome);
            self.silhouettes.push(silhouette);
        }
        is_new
    }
}

/// A hull centred and scaled to one size, as its picture shows it.
pub(super) fn silhouette(ships: &Ships, genome: &Genome) -> Polygon {
    let hull = ships.judge.grow(genome);
    let bounds = Bounds::of(&hull.points);
    let scale = bounds.reach().recip();
    Polygon::new(&hull.points).placed([scale; 2], bounds.centre.map(|centre| -centre * scale))
}
