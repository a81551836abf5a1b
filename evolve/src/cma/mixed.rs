//! One search distribution over real numbers, whole numbers and choices.
//!
//! Numbers share a CMA-ES. A whole number's deviation has a floor, so that it never sticks on one
//! value. Each choice has odds of its own, which follow the same ranking and have a floor too.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::covariance::{Covariance, MAX_FULL};
use super::parameters::Parameters;
use super::{CmaEs, Sampling, reflect};
use crate::math::ln;
use crate::random::Rng;
use crate::space::{Domain, Space};

/// A wider coordinate wraps round the box, so its samples say nothing of where to go.
const MAX_DEVIATION: f64 = 1.0 / 3.0;
/// The odds that a given choice starts with, on top of an equal share of the rest.
const HEAD_START: f64 = 0.5;

/// What a sample is ranked by, higher first: minus its violation of any constraint, then its
/// fitness. One that has no score ranks last.
pub type Rank = Option<(f64, f64)>;

/// The indexes of some ranks, best first.
pub(super) fn best_first<T: PartialOrd>(ranks: &[T]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..ranks.len()).collect();
    order.sort_by(|&a, &b| ranks[b].partial_cmp(&ranks[a]).expect("scores are finite"));
    order
}

/// Each one's place, counted up from the middle. Equals share theirs.
pub(super) fn centred_places<T: PartialOrd>(ranks: &[T]) -> Vec<f64> {
    let mut places = vec![0.0; ranks.len()];
    let mut above = 0;
    for equals in best_first(ranks).chunk_by(|&a, &b| ranks[a] == ranks[b]) {
        let place = (ranks.len() - equals.len()) as f64 / 2.0 - above as f64;
        equals.iter().for_each(|&at| places[at] = place);
        above += equals.len();
    }
    places
}

/// The tutorial's population for this many genes (equation 48).
pub fn usual_population(genes: usize) -> usize {
    4 + (3.0 * ln(genes.max(1) as f64)) as usize
}

/// How many numbers one search distribution saves, besides its samples.
pub fn saved_numbers(space: &Space) -> u64 {
    let numbers = space.domains().filter(|domain| choices_of(*domain).is_none()).count();
    let matrix_rows = if numbers <= MAX_FULL { 2 * numbers } else { 0 };
    let odds: usize = space.domains().filter_map(choices_of).sum();
    ((matrix_rows + 5) * numbers + odds) as u64
}

pub(super) fn choices_of(domain: Domain) -> Option<usize> {
    match domain {
        Domain::Choice(count) => Some(count as usize),
        Domain::Real(_) | Domain::Integer(_) => None,
    }
}

pub(super) fn number_domains(space: &Space) -> impl Iterator<Item = Domain> {
    space.domains().filter(|&domain| choices_of(domain).is_none())
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct MixedCma {
    /// It has no dimensions if every gene is a choice.
    numbers: CmaEs,
    /// For each gene that is a choice, the odds of each of its values.
    odds: Vec<Vec<f64>>,
    /// The choices of the samples that are out.
    chosen: Vec<Vec<u32>>,
}

impl MixedCma {
    /// Around `centre`. A gene that is not given starts in the middle, or with even odds.
    pub(super) fn new(space: &Space, centre: &[Option<f64>], sigma: f64, max_full: usize) -> Self {
        let mut mean = Vec::new();
        let mut odds = Vec::new();
        for (domain, &value) in space.domains().zip(centre) {
            let Some(count) = choices_of(domain) else {
                mean.push(value.map_or(0.5, |value| domain.position_of(value)));
                continue;
            };
            let head_start = if value.is_some() { HEAD_START } else { 0.0 };
            let mut own = vec![(1.0 - head_start) / count as f64; count];
            own[value.unwrap_or(0.0) as usize] += head_start;
            odds.push(own);
        }

        let covariance = Covariance::identity(mean.len(), max_full);
        let numbers = CmaEs::with_covariance(covariance, mean, sigma);
        let mut search = Self { numbers, odds, chosen: Vec::new() };
        search.keep_deviations(space);
        search
    }

    /// Around random numbers, with even odds.
    pub(super) fn somewhere(space: &Space, rng: &mut Rng) -> Self {
        let number = |domain: Domain| choices_of(domain).is_none().then(|| domain.random(rng));
        Self::new(space, &Vec::from_iter(space.domains().map(number)), space.step(), MAX_FULL)
    }

    pub(super) fn of_numbers(numbers: CmaEs) -> Self {
        Self { numbers, odds: Vec::new(), chosen: Vec::new() }
    }

    /// How many samples are out.
    pub(super) fn asked(&self) -> usize {
        self.numbers.z.len()
    }

    pub(super) fn is_spent(&self) -> bool {
        !self.numbers.mean.is_empty() && self.numbers.is_spent()
    }

    /// Whether it has numbers, and none of them has this large a deviation.
    pub(super) fn has_steps_under(&self, size: f64) -> bool {
        !self.numbers.mean.is_empty() && self.numbers.widest() < size
    }

    /// Multiplies its steps, unless they are as wide as is of use.
    pub(super) fn widen(&mut self, factor: f64) {
        if self.numbers.widest() * factor < MAX_DEVIATION {
            self.numbers.sigma *= factor;
        }
    }

    /// Where the middle of each number is, from 0 to 1.
    pub(super) fn positions(&self) -> Vec<f64> {
        self.numbers.mean.iter().copied().map(reflect).collect()
    }

    /// The likeliest value of each choice.
    pub(super) fn favourites(&self) -> Vec<u32> {
        self.odds.iter().map(|odds| best_first(odds)[0] as u32).collect()
    }

    pub(super) fn centre(&self, space: &Space) -> Vec<f64> {
        genes_at(space, &self.positions(), &self.favourites())
    }

    pub(super) fn ask(
        &mut self,
        space: &Space,
        count: usize,
        sampling: Sampling,
        rng: &mut Rng,
    ) -> Vec<Vec<f64>> {
        let positions = self.numbers.sample(count, sampling, rng);
        let choose = |_| self.odds.iter().map(|odds| draw(odds, rng)).collect();
        self.chosen = (0..count).map(choose).collect();

        let samples = positions.iter().zip(&self.chosen);
        samples.map(|(positions, chosen)| genes_at(space, positions, chosen)).collect()
    }

    /// Takes the indexes of the last samples, best first.
    pub(super) fn tell(&mut self, space: &Space, ranking: &[usize]) {
        self.tell_apart(space, ranking, ranking);
    }

    /// Takes one ranking for the numbers to learn from, and another for the choices.
    pub(super) fn tell_apart(
        &mut self,
        space: &Space,
        for_numbers: &[usize],
        for_choices: &[usize],
    ) {
        if !self.odds.is_empty() {
            self.learn_odds(for_choices);
        }
        if !self.numbers.mean.is_empty() {
            self.numbers.tell(for_numbers);
            self.numbers.even_out_scales();
            self.keep_deviations(space);
        }
    }

    /// Moves each choice's odds toward its share among the better samples, less its share among all.
    fn learn_odds(&mut self, ranking: &[usize]) {
        let lambda = ranking.len() as f64;
        let Parameters { weights, mu_eff, .. } = Parameters::new(1.0, ranking.len(), false);
        let genes = (self.odds.len() + self.numbers.mean.len()) as f64;
        // By chance alone the odds drift by about `rate / sqrt(mu_eff)` a generation.
        let rate = (0.6 * (mu_eff / (genes + 3.0)).sqrt()).min(0.7);
        let least_other = 1.0 / (4.0 * self.odds.len() as f64 + 4.0).max(lambda / 2.0);

        for (gene, odds) in self.odds.iter_mut().enumerate() {
            for (weight, &sample) in weights.iter().zip(ranking) {
                odds[self.chosen[sample][gene] as usize] += rate * (weight.max(0.0) - 1.0 / lambda);
            }
            let least = least_other / (odds.len() as f64 - 1.0).max(1.0);
            let above_least = |odds: &f64| (odds - least).max(0.0);
            let scale =
                (1.0 - least * odds.len() as f64) / odds.iter().map(above_least).sum::<f64>();
            odds.iter_mut().for_each(|odds| *odds = least + scale * above_least(odds));
        }
    }

    fn keep_deviations(&mut self, space: &Space) {
        let is_integer = |domain: &Domain| matches!(domain, Domain::Integer(_));
        let integers = number_domains(space).filter(is_integer).count() as f64;
        // In deviations, how far off the next value may be. Few genes of a sample then leave theirs.
        let reach = (2.0 * ln(2.0 * integers + 2.0)).sqrt();

        for (at, domain) in number_domains(space).enumerate() {
            let mut least = 0.0;
            if is_integer(&domain) {
                let position = reflect(self.numbers.mean[at]);
                let value = domain.value_at(position);
                least = (domain.position_of(value + 0.5) - domain.position_of(value)) / reach;

                // Past the middle of an end value, the next would be further off than that.
                let [first, last] = [0.0, 1.0].map(|end| domain.position_of(domain.value_at(end)));
                let is_mirrored = self.numbers.mean[at].rem_euclid(2.0) > 1.0;
                let inward = position.clamp(first, last) - position;
                self.numbers.mean[at] += if is_mirrored { -inward } else { inward };
            }
            self.numbers.keep_deviation_within(at, least, MAX_DEVIATION.max(self.numbers.sigma_0));
        }
    }
}

/// The genome whose numbers are at these positions, and whose choices are these.
pub(super) fn genes_at(space: &Space, mut positions: &[f64], choices: &[u32]) -> Vec<f64> {
    let mut choices = choices.iter().copied();
    let mut genes = Vec::with_capacity(space.length());
    for grid in space.grids() {
        match grid.domain {
            Domain::Choice(_) => genes.extend(choices.by_ref().take(grid.cells()).map(f64::from)),
            domain => {
                let own = positions.split_off(..grid.cells()).expect("each number has a position");
                genes.extend(own.iter().map(|&position| domain.value_at(position)));
            }
        }
    }
    genes
}

fn draw(odds: &[f64], rng: &mut Rng) -> u32 {
    let mut left = rng.random::<f64>();
    let is_reached = |share: &f64| {
        left -= share;
        left < 0.0
    };
    odds.iter().position(is_reached).unwrap_or(odds.len() - 1) as u32
}
