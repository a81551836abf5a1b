//! A preference model: the tastes that could have made all of a player's choices.
//!
//! A player picks each hull with a chance in proportion to `exp(sharpness * F)`, which is the
//! multinomial logit model. Neither their weights nor their sharpness is known, so both are drawn
//! from their posterior by the Metropolis algorithm.

use ludoforge_evolve::math::{exp, ln};
use ludoforge_evolve::random::normal;
use ludoforge_kind::Rng;
use rand::RngExt;

use super::learning::{Choice, normalise};

/// How many tastes are drawn.
const DRAWS: usize = 192;
/// Chains start apart, since several unlike tastes may explain a few choices.
const CHAINS: usize = 6;
/// Steps before a chain's first draw, and between two draws, for each property.
const BURN_IN_SWEEPS: usize = 48;
const SWEEPS: usize = 3;
/// Past this many choices one taste stands out, but it takes longer to reach, and steps cost more.
const MANY_CHOICES: usize = 24;

/// Before any choice, the chance that a player cares nothing for a given property.
const INDIFFERENCE: f64 = 0.65;
/// The logarithm of the sharpness is uniform between those of these.
const SHARPNESS: [f64; 2] = [4.0, 200.0];
/// The chance of a choice that has nothing to do with taste, so that one slip does little harm.
const LAPSE: f64 = 0.02;
/// The share of a weight's mean that is added to its median.
const TIE_BREAK: f64 = 0.001;

/// One taste that the player may have.
pub(super) struct Draw {
    pub(super) weights: Vec<f64>,
    pub(super) sharpness: f64,
}

/// Draws from the posterior. There must be a choice.
pub(super) fn infer(choices: &[Choice], rng: &mut Rng) -> Vec<Draw> {
    let evidence = Evidence::new(choices);
    let (chains, burn_in, sweeps) = match choices.len() > MANY_CHOICES {
        true => (CHAINS / 3, 2 * BURN_IN_SWEEPS, 1),
        false => (CHAINS, BURN_IN_SWEEPS, SWEEPS),
    };
    let properties = evidence.leads.len();

    let mut draws = Vec::with_capacity(DRAWS);
    for _ in 0..chains {
        let mut chain = Chain::new(&evidence, rng);
        (0..burn_in * properties).for_each(|_| chain.step(rng));
        for _ in 0..DRAWS / chains {
            (0..sweeps * properties).for_each(|_| chain.step(rng));
            draws.push(chain.state.to_draw());
        }
    }
    draws
}

/// The best single guess: each weight's median. That is 0 for a property which the player probably
/// ignores, so a little of the mean is added to break ties.
pub(super) fn estimate(draws: &[Draw]) -> Vec<f64> {
    let guess = |property: usize| {
        let mut weights: Vec<f64> = draws.iter().map(|draw| draw.weights[property]).collect();
        weights.sort_by(f64::total_cmp);
        let mean = weights.iter().sum::<f64>() / weights.len() as f64;
        weights[weights.len() / 2] + TIE_BREAK * mean
    };

    let mut weights: Vec<f64> = (0..draws[0].weights.len()).map(guess).collect();
    normalise(&mut weights);
    weights
}

/// The choices, laid out so that a change to one weight is quick to score.
struct Evidence {
    /// For each property, the chosen hull's lead over every hull that was passed over.
    leads: Vec<Vec<f64>>,
    /// How many hulls each choice passed over.
    passed_over: Vec<usize>,
}

impl Evidence {
    fn new(choices: &[Choice]) -> Self {
        let leads_on = |property: usize| {
            let leads = choices.iter().flat_map(|choice| {
                let leads = choice.leads(property).enumerate();
                leads.filter(|&(hull, _)| hull != choice.chosen).map(|(_, lead)| lead)
            });
            leads.collect()
        };
        Self {
            leads: (0..choices[0].scores[0].len()).map(leads_on).collect(),
            passed_over: choices.iter().map(|choice| choice.scores.len() - 1).collect(),
        }
    }

    fn log_likelihood(&self, state: &State) -> f64 {
        // A hull that trails by more than this adds under a millionth to the odds.
        const HOPELESS: f64 = 14.0;
        let scale = state.sharpness() / state.total_weight();

        let mut margins = state.margins.iter().map(|margin| scale * margin);
        // Logarithms are slow, so chances are multiplied for as long as that cannot underflow.
        let log_chance = |choices: &[usize]| {
            let chances = choices.iter().map(|&count| {
                let rivals = margins.by_ref().take(count).filter(|&margin| margin < HOPELESS);
                let odds_against: f64 = rivals.map(|margin| exp(-margin)).sum();
                (1.0 - LAPSE) / (1.0 + odds_against) + LAPSE / (count + 1) as f64
            });
            ln(chances.product())
        };
        self.passed_over.chunks(32).map(log_chance).sum()
    }
}

/// Its coordinates lie in 0..1, where the prior is uniform.
#[derive(Clone)]
struct State {
    /// Each property's weight is by how much its level exceeds [`INDIFFERENCE`], before scaling.
    levels: Vec<f64>,
    sharpness_share: f64,
    /// The chosen hulls' leads by those unscaled weights.
    margins: Vec<f64>,
}

fn weight_of(level: f64) -> f64 {
    // The floor keeps the total above 0.
    (level - INDIFFERENCE).max(1e-9)
}

impl State {
    fn total_weight(&self) -> f64 {
        self.levels.iter().copied().map(weight_of).sum()
    }

    fn sharpness(&self) -> f64 {
        let [least, most] = SHARPNESS;
        least * exp(self.sharpness_share * ln(most / least))
    }

    fn set_level(&mut self, property: usize, level: f64, evidence: &Evidence) {
        self.add_weight(property, weight_of(level) - weight_of(self.levels[property]), evidence);
        self.levels[property] = level;
    }

    fn add_weight(&mut self, property: usize, weight: f64, evidence: &Evidence) {
        for (margin, lead) in self.margins.iter_mut().zip(&evidence.leads[property]) {
            *margin += weight * lead;
        }
    }

    fn to_draw(&self) -> Draw {
        let mut weights: Vec<f64> = self.levels.iter().copied().map(weight_of).collect();
        normalise(&mut weights);
        Draw { weights, sharpness: self.sharpness() }
    }
}

struct Chain<'a> {
    evidence: &'a Evidence,
    state: State,
    log_likelihood: f64,
}

impl<'a> Chain<'a> {
    /// It starts blunt, so that it can roam before the choices bind it.
    fn new(evidence: &'a Evidence, rng: &mut Rng) -> Self {
        let levels = evidence.leads.iter().map(|_| rng.random()).collect();
        let margins = vec![0.0; evidence.leads[0].len()];
        let mut state = State { levels, sharpness_share: 0.0, margins };
        for property in 0..state.levels.len() {
            state.add_weight(property, weight_of(state.levels[property]), evidence);
        }
        Self { evidence, log_likelihood: evidence.log_likelihood(&state), state }
    }

    fn step(&mut self, rng: &mut Rng) {
        let proposal = self.propose(rng);
        let log_likelihood = self.evidence.log_likelihood(&proposal);
        if rng.random::<f64>() < exp(log_likelihood - self.log_likelihood) {
            self.state = proposal;
            self.log_likelihood = log_likelihood;
        }
    }

    /// Every move is as likely as its reverse, so the likelihoods alone decide on it.
    fn propose(&self, rng: &mut Rng) -> State {
        let State { levels, sharpness_share, .. } = &self.state;
        let [one, other] = [(); 2].map(|()| rng.random_range(0..levels.len() as u32) as usize);

        let mut next = self.state.clone();
        match rng.random_range(0..10_u32) {
            0 => next.sharpness_share = nudged(*sharpness_share, 0.2, rng),
            1..3 => {
                next.set_level(one, levels[other], self.evidence);
                next.set_level(other, levels[one], self.evidence);
            }
            3..6 => next.set_level(one, nudged(levels[one], 0.05, rng), self.evidence),
            _ => next.set_level(one, rng.random(), self.evidence),
        }
        next
    }
}

/// A Gaussian step that bounces off 0 and 1.
fn nudged(value: f64, spread: f64, rng: &mut Rng) -> f64 {
    1.0 - ((value + spread * normal(rng)).rem_euclid(2.0) - 1.0).abs()
}
