//! CMA-ES for scores that are only samples.
//!
//! A generation is scored in groups, each on one seed, and a sample is ranked only against its
//! group. So a seed that is kind to everyone misleads nobody, and a seed that favours some designs
//! is outvoted by the other groups. Some samples are scored in two groups. The less their two
//! ranks agree, the more samples the next generations get, and the more a model of all the latest
//! scores has to say in the ranking.

use std::collections::VecDeque;

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::Sampling;
use super::covariance::MAX_FULL;
use super::mixed::{MixedCma, Rank, best_first, centred_places, genes_at, usual_population};
use super::surrogate::{self, GROUP_SIZE, Surrogate};
use super::vector::{blend, dot};
use crate::random::{Rng, Seed};
use crate::space::Space;

/// One generation in this many has its first group scored twice.
const REPEAT_INTERVAL: u64 = 4;
/// Ranks that correlate less than this from seed to seed are in doubt.
const ENOUGH_AGREEMENT: f64 = 0.8;
/// While they are, a generation has this share of all the evaluations so far.
const GROWTH: f64 = 0.025;
/// The population grows to no more than this many times its first size, nor past this many genes.
const MAX_GROWTH: usize = 32;
const MAX_GENES: usize = 1 << 18;
/// The model's share of a sample's merit, at most, and for each unit of disagreement.
const MAX_MODEL_SHARE: f64 = 0.8;
const MODEL_SHARE_RATE: f64 = 3.0;
/// How much of a running figure is kept at each update.
const MEMORY: f64 = 0.75;
/// The centre wanders about the optimum, so its average is better. These are the shares of the
/// remembered generations that are averaged, for one finalist each.
const AVERAGED_SHARES: [f64; 4] = [0.25, 0.12, 0.0, 0.4];
const MAX_REMEMBERED: usize = 200;
/// A start ends when its steps are this small, which only faint noise allows.
const SMALLEST_STEP: f64 = 1e-7;
const MAX_EARLIER_STARTS: usize = 4;

/// One score to take.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trial {
    /// What to score.
    pub genes: Vec<f64>,
    /// The seed to score it on. Its rivals have the same.
    pub seed: Seed,
}

/// A search for the best mean score. Call [`ask`](Self::ask) and [`tell`](Self::tell) in turn.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NoisyCma {
    search: MixedCma,
    first_lambda: usize,
    lambda: usize,
    generations: u64,
    evaluations: u64,
    /// The running correlation between two rankings of one group.
    agreement: f64,
    /// Running sums of how much the groups' mean ranks vary, and of how much they would by chance.
    between_groups: [f64; 2],
    /// Where the numbers' centre was after each of the latest generations, oldest first.
    positions: VecDeque<Vec<f64>>,
    /// Where earlier starts ended.
    earlier: VecDeque<Vec<f64>>,
    #[serde(default)]
    surrogate: Surrogate,
}

impl NoisyCma {
    /// Starts around `centre`, whose missing genes are in the middle of their ranges.
    pub fn new(space: &Space, centre: &[Option<f64>], population: usize) -> Self {
        let first_lambda = first_population(space.length(), population);
        Self {
            search: MixedCma::new(space, centre, space.step(), MAX_FULL),
            first_lambda,
            lambda: first_lambda,
            generations: 0,
            evaluations: 0,
            agreement: 0.0,
            between_groups: [0.0; 2],
            positions: VecDeque::new(),
            earlier: VecDeque::new(),
            surrogate: Surrogate::default(),
        }
    }

    /// The most samples that a generation will ever have.
    pub fn largest_population(genes: usize, population: usize) -> usize {
        let first = first_population(genes, population);
        (first * MAX_GROWTH).min(MAX_GENES / genes).max(first)
    }

    /// The most scored genomes that it keeps from one generation to the next.
    pub fn remembered_genomes(space: &Space, population: usize) -> usize {
        let generation = Self::largest_population(space.length(), population);
        if Surrogate::suits(space) { surrogate::MAX_REMEMBERED + 2 * generation } else { 0 }
    }

    /// The next generation. It has at most `most` trials, unless that is too few to learn from.
    pub fn ask(&mut self, space: &Space, most: usize, rng: &mut Rng) -> Vec<Trial> {
        if self.search.is_spent() || self.search.has_steps_under(SMALLEST_STEP) {
            self.earlier.push_front(self.search.centre(space));
            self.earlier.truncate(MAX_EARLIER_STARTS);
            self.search = MixedCma::somewhere(space, rng);
            self.positions.clear();
            self.surrogate = Surrogate::default();
        }

        let most = most.saturating_sub(self.repeats()).max(self.first_lambda / 2);
        let groups = (self.lambda.min(most) / GROUP_SIZE).max(1);
        let mut samples = self.search.ask(space, groups * GROUP_SIZE, Sampling::Independent, rng);
        samples.extend_from_within(..self.repeats());
        self.surrogate.expect(space, &samples);

        let seeds: Vec<Seed> = (0..=groups).map(|_| Seed(rng.random())).collect();
        let trial = |(at, genes)| Trial { genes, seed: seeds[at / GROUP_SIZE] };
        samples.into_iter().enumerate().map(trial).collect()
    }

    fn repeats(&self) -> usize {
        if self.generations % REPEAT_INTERVAL == 1 { GROUP_SIZE } else { 0 }
    }

    /// Takes the rank of each trial, in order. Any further ranks are ignored.
    pub fn tell(&mut self, space: &Space, ranks: &[Rank]) {
        let count = self.search.asked();
        let ranks = &ranks[..count + self.repeats()];
        let (mut merits, seeds_share) = self.merits(ranks);

        let again = merits.split_off(count);
        if !again.is_empty() {
            let [first, second] = [&ranks[..GROUP_SIZE], &ranks[count..]].map(centred_places);
            let scale = (dot(&first, &first) * dot(&second, &second)).sqrt();
            let correlation = if scale > 0.0 { dot(&first, &second) / scale } else { 0.0 };
            self.agreement = MEMORY * self.agreement + (1.0 - MEMORY) * correlation;
            merits.iter_mut().zip(again).for_each(|(merit, again)| *merit = merit.midpoint(again));
        }

        // The model would repeat its mistake about a choice until the others were no longer tried.
        let for_choices = best_first(&merits);
        self.surrogate.learn(ranks);
        if let Some(estimates) = self.surrogate.estimates(space, ranks.len(), seeds_share.min(0.9))
        {
            let share = (MODEL_SHARE_RATE * (1.0 - self.agreement)).min(MAX_MODEL_SHARE);
            blend(&mut merits, 1.0 - share, &centred_places(&estimates[..count]), share);
        }
        self.search.tell_apart(space, &best_first(&merits), &for_choices);

        self.generations += 1;
        self.evaluations += ranks.len() as u64;
        if self.agreement < ENOUGH_AGREEMENT {
            let largest = Self::largest_population(space.length(), self.first_lambda);
            self.lambda = ((GROWTH * self.evaluations as f64) as usize).clamp(self.lambda, largest);
        }
        self.positions.push_back(self.search.positions());
        if self.positions.len() > MAX_REMEMBERED.min(MAX_GENES / space.length()).max(1) {
            self.positions.pop_front();
        }
    }

    /// Each trial's place among all, less the share of its group's mean that is down to the seed,
    /// and that share.
    fn merits(&mut self, ranks: &[Rank]) -> (Vec<f64>, f64) {
        let mut merits = centred_places(ranks);
        let mean_of = |group: &[f64]| group.iter().sum::<f64>() / GROUP_SIZE as f64;
        let means: Vec<f64> = merits.chunks(GROUP_SIZE).map(mean_of).collect();

        let variance = dot(&merits, &merits) / (merits.len() - 1) as f64;
        let by_chance = (means.len() - 1) as f64 * variance / GROUP_SIZE as f64;
        let [seen, expected] = &mut self.between_groups;
        *seen = MEMORY * *seen + dot(&means, &means);
        *expected = MEMORY * *expected + by_chance;

        let seeds_share = if *seen > *expected { 1.0 - *expected / *seen } else { 0.0 };
        // Once the seed explains most of it, the rest is too little to be worth its noise.
        let seeds_share = (1.5 * seeds_share).min(1.0);
        for (group, mean) in merits.chunks_mut(GROUP_SIZE).zip(means) {
            group.iter_mut().for_each(|merit| *merit -= seeds_share * mean);
        }
        (merits, seeds_share)
    }

    /// Genomes that it expects to be better than its samples, the likeliest first.
    pub fn centres(&self, space: &Space) -> Vec<Vec<f64>> {
        let favourites = self.search.favourites();
        let averaged = |share: f64| {
            let count = ((share * self.positions.len() as f64) as usize).max(1);
            let latest = || self.positions.iter().rev().take(count);
            let mean = |at: usize| latest().map(|it| it[at]).sum::<f64>() / count as f64;
            let positions: Vec<f64> = (0..self.positions.back()?.len()).map(mean).collect();
            Some(genes_at(space, &positions, &favourites))
        };
        AVERAGED_SHARES
            .into_iter()
            .filter_map(averaged)
            .chain(self.earlier.iter().cloned())
            .collect()
    }
}

fn first_population(genes: usize, population: usize) -> usize {
    population.max(usual_population(genes)).max(2 * GROUP_SIZE).next_multiple_of(GROUP_SIZE)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::normal;
    use crate::space::tests::lone;
    use crate::space::{Domain, Range};

    /// The true cost of its first centre after 2,000 trials, and its last population.
    fn search(noise: impl Fn(&Trial, &mut Rng) -> f64) -> (f64, usize) {
        let space = Space::new(vec![lone(Domain::Real(Range::linear([-1.0, 1.0]))); 5], 0.25);
        let cost = |genes: &[f64]| genes.iter().map(|gene| (gene - 0.4).abs()).sum::<f64>();
        let mut rng = Seed(1).rng();
        let mut search = NoisyCma::new(&space, &[None; 5], 16);
        while search.evaluations < 2000 {
            let trials = search.ask(&space, usize::MAX, &mut rng);
            let rank = |trial: &Trial| Some((0.0, noise(trial, &mut rng) - cost(&trial.genes)));
            search.tell(&space, &Vec::from_iter(trials.iter().map(rank)));
        }
        let costs = search.centres(&space).into_iter().map(|centre| cost(&centre));
        (costs.fold(f64::MAX, f64::min), search.lambda)
    }

    #[test]
    fn noise_that_a_seed_gives_everyone_costs_little() {
        let (cost, _) = search(|trial, _| 1000.0 * normal(&mut trial.seed.rng()));
        assert!(cost < 1e-3, "{cost}");
    }

    #[test]
    fn only_a_ranking_in_doubt_gets_more_samples() {
        let (cost, noisy) = search(|_, rng| 0.5 * normal(rng));
        let (_, exact) = search(|_, _| 0.0);
        assert!(cost < 0.25 && noisy >= 48 && exact < 24, "{cost} {noisy} {exact}");
    }
}
