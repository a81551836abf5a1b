//! Filling a map with CMA-MAE (Fontaine and Nikolaidis 2023).
//!
//! Each cell has a threshold, which starts at a floor and rises toward the scores that land in it.
//! An emitter is a CMA-ES that climbs the margin over those thresholds. So it climbs the fitness at
//! first, and is then pushed toward the cells that have been seen least.
//!
//! A third of each generation lies on lines between elites (Vassiliades and Mouret 2018), which
//! spreads what the emitters have found over the cells between their trails.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Sampling;
use super::mixed::{MixedCma, Rank, best_first};
use crate::interrupt;
use crate::population::Variation;
use crate::random::{Rng, normal};
use crate::space::Space;

/// The least samples of one emitter in a generation.
const LAMBDA: usize = 32;
/// With several generations out, one lane in this many has a team of emitters, and the others only
/// breed on lines. More teams would each take too few steps to get anywhere.
const LANES_A_TEAM: usize = 4;
/// The spread along the line between two elites, as a share of their distance.
const LINE_SPREAD: f64 = 0.5;
/// How far a threshold moves toward a score that passes it: the paper's `alpha`.
const ALPHA: f64 = 0.1;
/// Above this many numbers an emitter learns only the diagonal. It never stays long enough for more.
const MAX_FULL: usize = 32;
/// The floor lies below all but this share of the cells' best scores, by this share of their spread.
const FLOOR_QUANTILE: f64 = 0.02;
const FLOOR_MARGIN: f64 = 0.7;
const FLOOR_INTERVAL: u64 = 16;
/// An emitter starts again after this many generations that gained under this share of the usual.
const MAX_STALLED_GENERATIONS: u32 = 10;
const STALLED_SHARE: f64 = 0.1;
/// How fast the usual gain follows the latest.
const GAIN_RATE: f64 = 0.02;
/// An emitter that explores widens its steps by this factor while they reach fewer cells than this.
const WIDENING: f64 = 1.4;
const FEWEST_CELLS: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Cell {
    /// The best score that has landed in it.
    best: f64,
    /// Its threshold is `base + weight * floor`, so the floor is free to move.
    base: f64,
    weight: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Emitter {
    search: MixedCma,
    stalled_generations: u32,
    /// In a coarse map, one that does not would settle inside a cell and only polish its elite.
    explores: bool,
}

/// Some emitters, and the thresholds that they share. The caller keeps the map itself.
///
/// Unlike the paper's, it needs no floor from the user: it takes one from the scores that it sees.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Emitters {
    /// Team by team. One that has stalled is missing until its next generation.
    emitters: Vec<Option<Emitter>>,
    lambda: usize,
    cells: BTreeMap<u32, Cell>,
    floor: f64,
    /// What an emitter's generation has lately added to the cells' best scores.
    usual_gain: f64,
    starts: u64,
    generations: u64,
    /// Whether the first team has a generation out.
    is_out: bool,
    /// The same for the other teams, which are added as they are first asked.
    #[serde(default)]
    others_out: Vec<bool>,
}

impl Emitters {
    /// How many emitters share a population.
    pub fn count(population: usize) -> usize {
        (population / (LAMBDA + LAMBDA / 2)).max(1)
    }

    /// The samples of one emitter, which come in pairs.
    fn lambda(population: usize) -> usize {
        (population / Self::count(population) / 3 * 2).max(LAMBDA)
    }

    /// The genomes of a generation.
    pub fn batch_size(population: usize) -> usize {
        Self::count(population) * Self::lambda(population) / 2 * 3
    }

    /// They start around `centre`, whose missing genes are in the middle of their ranges.
    pub fn new(space: &Space, centre: &[Option<f64>], population: usize) -> Self {
        let count = Self::count(population);
        Self {
            emitters: vec![Some(Emitter::new(space, centre, true)); count],
            lambda: Self::lambda(population),
            cells: BTreeMap::new(),
            floor: 0.0,
            usual_gain: 0.0,
            starts: 0,
            generations: 0,
            is_out: false,
            others_out: Vec::new(),
        }
    }

    /// The next generation. `elite` gives a random one, to breed from or to start again at.
    pub fn ask(
        &mut self,
        space: &Space,
        elite: impl FnMut(&mut Rng) -> Option<Vec<f64>>,
        rng: &mut Rng,
    ) -> Vec<Vec<f64>> {
        self.ask_in_lane(0, space, elite, rng)
    }

    /// Like [`ask`](Self::ask), for one of several lanes, counted from 0. Each may have a
    /// generation out, and they share the thresholds.
    pub fn ask_in_lane(
        &mut self,
        lane: usize,
        space: &Space,
        mut elite: impl FnMut(&mut Rng) -> Option<Vec<f64>>,
        rng: &mut Rng,
    ) -> Vec<Vec<f64>> {
        let (members, _) = self.set_out(lane, true);
        let mut samples = Vec::new();
        for emitter in &mut self.emitters[members] {
            let emitter = emitter.get_or_insert_with(|| {
                let genes = elite(rng).map(|genes| genes.into_iter().map(Some).collect());
                self.starts += 1;
                let centre = genes.unwrap_or_else(|| vec![None; space.length()]);
                Emitter::new(space, &centre, self.starts.is_multiple_of(2))
            });
            samples.extend(emitter.search.ask(space, self.lambda, Sampling::Mirrored, rng));
        }

        for _ in samples.len()..self.team_size() * self.lambda / 2 * 3 {
            interrupt::check();
            if let Some((one, other)) = elite(rng).zip(elite(rng)) {
                let child = space.along_line(&one, &other, LINE_SPREAD * normal(rng));
                samples.push(if child == one { space.mutate(&one, rng) } else { child });
            }
        }
        samples
    }

    /// Takes each sample's rank and, if it is feasible, the number of its cell. It also takes
    /// scores that it did not ask for, after its own or in their place.
    pub fn tell(&mut self, space: &Space, results: &[(Rank, u32)]) {
        self.tell_in_lane(0, space, results);
    }

    /// Like [`tell`](Self::tell), for the lane that [`ask_in_lane`](Self::ask_in_lane) named.
    pub fn tell_in_lane(&mut self, lane: usize, space: &Space, results: &[(Rank, u32)]) {
        let (members, was_out) = self.set_out(lane, false);
        let asked = if was_out { members.len() } else { 0 };
        let (own, others) = results.split_at(asked * self.lambda);

        for (at, results) in members.zip(own.chunks(self.lambda)) {
            let margins: Vec<Rank> =
                results.iter().map(|&(rank, cell)| self.margin(rank, cell)).collect();
            let gain: f64 = results.iter().map(|&(rank, cell)| self.record(rank, cell)).sum();
            let gain = gain.min(f64::MAX);
            let has_gained = gain > STALLED_SHARE * self.usual_gain;
            self.usual_gain += GAIN_RATE * (gain - self.usual_gain);

            let emitter = self.emitters[at].as_mut().expect("`ask` has started it");
            emitter.search.tell(space, &best_first(&margins));
            emitter.stalled_generations =
                if has_gained { 0 } else { emitter.stalled_generations + 1 };
            if emitter.explores && is_cramped(results) {
                emitter.search.widen(WIDENING);
            }
            if emitter.search.is_spent() || emitter.stalled_generations >= MAX_STALLED_GENERATIONS {
                self.emitters[at] = None;
            }
        }
        others.iter().for_each(|&(rank, cell)| _ = self.record(rank, cell));

        if !was_out || self.generations.is_multiple_of(FLOOR_INTERVAL) {
            self.set_floor();
        }
        self.generations += 1;
    }

    fn team_size(&self) -> usize {
        self.emitters.len() / (self.others_out.len() + 1)
    }

    /// Returns the places of the lane's emitters, and whether they had a generation out.
    fn set_out(&mut self, lane: usize, is_out: bool) -> (Range<usize>, bool) {
        if !lane.is_multiple_of(LANES_A_TEAM) {
            return (0..0, true);
        }
        let team = lane / LANES_A_TEAM;
        let size = self.team_size();
        if team > self.others_out.len() {
            self.others_out.resize(team, false);
            self.emitters.resize((team + 1) * size, None);
        }

        let flag = team.checked_sub(1).map_or(&mut self.is_out, |at| &mut self.others_out[at]);
        (team * size..(team + 1) * size, std::mem::replace(flag, is_out))
    }

    fn margin(&self, rank: Rank, cell: u32) -> Rank {
        let (violation, fitness) = rank?;
        let from_cell = |cell: &Cell| cell.base + cell.weight * self.floor;
        let threshold =
            self.cells.get(&cell).map_or(self.floor, from_cell).clamp(f64::MIN, f64::MAX);
        Some((violation, if violation < 0.0 { fitness } else { fitness - threshold }))
    }

    /// Returns what the score adds to its cell's best, or in a new cell to the floor.
    fn record(&mut self, rank: Rank, cell: u32) -> f64 {
        let Some((_, fitness)) = rank.filter(|&(violation, _)| violation >= 0.0) else {
            return 0.0;
        };
        let passes = self.margin(rank, cell).is_some_and(|(_, margin)| margin > 0.0);
        let before = self.cells.get(&cell).map_or(self.floor, |cell| cell.best);

        let empty = Cell { best: fitness, base: 0.0, weight: 1.0 };
        let Cell { best, base, weight } = self.cells.entry(cell).or_insert(empty);
        if passes {
            *base = (1.0 - ALPHA) * *base + ALPHA * fitness;
            *weight *= 1.0 - ALPHA;
        }
        *best = best.max(fitness);
        (fitness - before).max(0.0)
    }

    fn set_floor(&mut self) {
        let mut bests: Vec<f64> = self.cells.values().map(|cell| cell.best).collect();
        bests.sort_by(f64::total_cmp);
        let Some(&high) = bests.last() else { return };
        let low = bests[(FLOOR_QUANTILE * bests.len() as f64) as usize];

        // With equal scores everywhere, any gap makes it seek new cells.
        let gap = if high > low { FLOOR_MARGIN * (high - low) } else { low.abs().max(1.0) };
        self.floor = (low - gap).max(f64::MIN);
    }
}

/// Whether some samples are mostly feasible, and yet reach few cells.
fn is_cramped(results: &[(Rank, u32)]) -> bool {
    let feasible =
        || results.iter().filter(|(rank, _)| rank.is_some_and(|(violation, _)| violation >= 0.0));
    let cells: BTreeSet<u32> = feasible().map(|&(_, cell)| cell).collect();
    2 * feasible().count() > results.len() && cells.len() < FEWEST_CELLS
}

impl Emitter {
    fn new(space: &Space, centre: &[Option<f64>], explores: bool) -> Self {
        let search = MixedCma::new(space, centre, space.step(), MAX_FULL);
        Self { search, stalled_generations: 0, explores }
    }
}
