//! Keeps a front, a map or a population honest when its scores are noisy.
//!
//! A generation shares one seed. Half of it scores again those whose place is in doubt: children
//! that look good enough to enter, and the members with the fewest samples. Their changes show how
//! kind the seed was, and that is taken off every score.

use ludoforge_evolve::population::Population;
use ludoforge_kind::Rng;
use rand::seq::IndexedRandom;
use serde::{Deserialize, Serialize};

use super::batch::Outcome;
use super::pool::{self, Pools, SinglePart};
use crate::genome::Solution;
use crate::problem::Problem;
use crate::score::{Found, Score, sort_best_first};

/// A child needs this many samples to enter.
const ENTRY_SAMPLES: u32 = 3;
/// A smaller generation has too few repeats to judge its seed by.
pub(crate) const LEAST_GENERATION: usize = 16;
/// The least sampled of this many members is scored again.
const CONTESTANTS: usize = 4;
/// How fast the usual change follows the latest.
const USUAL_CHANGE_RATE: f64 = 0.1;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Resampling {
    /// Children that look good enough to enter, and have too few samples.
    on_trial: Vec<Found>,
    /// Those whose tasks come first in the first lane's batch.
    repeated: Vec<Found>,
    /// The same for the other lanes.
    #[serde(default)]
    others_repeated: Vec<Vec<Found>>,
    /// How a score usually changes when it is taken again, on each merit. Luck wears off whatever
    /// the seed, so this much is not the seed's doing.
    usual_change: Vec<f64>,
}

impl Resampling {
    pub(super) fn propose(
        &mut self,
        job: &Problem,
        lane: usize,
        pools: &Pools,
        rng: &mut Rng,
    ) -> Vec<Solution> {
        let size = job.population.max(LEAST_GENERATION);
        sort_best_first(&mut self.on_trial, |found| &found.score);
        self.on_trial.truncate(size);
        let mut repeated: Vec<Found> =
            self.on_trial.drain(..self.on_trial.len().min(size * 3 / 8)).collect();

        let members = pools.feasible().members();
        for _ in repeated.len()..size / 2 {
            let drawn = (0..CONTESTANTS).filter_map(|_| members.choose(rng));
            let Some(&member) = drawn.min_by_key(|member| member.samples[0]) else { break };
            let mut out =
                repeated.iter().chain(&self.repeated).chain(self.others_repeated.iter().flatten());
            if out.all(|other| other.solution != member.solution) {
                repeated.push(member.clone());
            }
        }

        let children = pools.breed(&SinglePart(job), size - repeated.len(), rng);
        self.repeated_in(lane).clone_from(&repeated);
        repeated.into_iter().chain(children).map(|found| found.solution).collect()
    }

    fn repeated_in(&mut self, lane: usize) -> &mut Vec<Found> {
        self.others_repeated.resize(self.others_repeated.len().max(lane), Vec::new());
        lane.checked_sub(1).map_or(&mut self.repeated, |at| &mut self.others_repeated[at])
    }

    pub(super) fn learn(
        &mut self,
        job: &Problem,
        lane: usize,
        pools: &mut Pools,
        mut outcomes: Vec<Outcome>,
    ) {
        let repeated = std::mem::take(self.repeated_in(lane));
        let kindness = self.kindness_of_seed(&repeated, &outcomes);
        for score in outcomes.iter_mut().filter_map(|(_, score)| score.as_mut()) {
            for (merit, kindness) in score.merits_mut().zip(&kindness) {
                *merit = (*merit - kindness).clamp(f64::MIN, f64::MAX);
            }
        }

        let mut entering = Vec::new();
        let children = outcomes.split_off(repeated.len());
        for (mut found, (_, sample)) in repeated.into_iter().zip(outcomes) {
            let was_member = pools.feasible_mut().remove(job, &found);
            match sample.filter(Score::is_feasible) {
                Some(sample) => {
                    found.samples[0] += 1;
                    found.score.take_in(&sample, found.samples[0]);
                }
                None => found.samples[1] += 1,
            }

            if found.samples[1] >= found.samples[0] {
                continue;
            }
            match was_member || found.samples[0] >= ENTRY_SAMPLES {
                true => entering.push(found),
                false => self.on_trial.push(found),
            }
        }

        for (solution, score) in children {
            let Some(score) = score else { continue };
            let found = Found { solution, score, samples: [1, 0] };
            match found.score.is_feasible() && !pools.feasible().has_room_for(job, &found) {
                true => self.on_trial.push(found),
                false => entering.push(found),
            }
        }

        pool::admit(job, pools, entering);
        let members = pools.feasible().members();
        self.on_trial.retain(|found| {
            pools.feasible().would_admit(job, found)
                && members.iter().all(|member| member.solution != found.solution)
        });
    }

    /// How much higher than usual this generation's seed has made each merit.
    fn kindness_of_seed(&mut self, repeated: &[Found], outcomes: &[Outcome]) -> Vec<f64> {
        let change = |(found, (_, sample)): (&Found, &Outcome)| {
            let sample = sample.as_ref().filter(|sample| sample.is_feasible())?;
            Some(sample.merits().zip(found.score.merits()).map(|(new, old)| new - old).collect())
        };
        let changes: Vec<Vec<f64>> = repeated.iter().zip(outcomes).filter_map(change).collect();
        let Some(first) = changes.first() else { return Vec::new() };
        self.usual_change.resize(first.len(), 0.0);

        let kindness = |(merit, usual): (usize, &mut f64)| {
            // The median, which one huge penalty does not move.
            let mut all: Vec<f64> = changes.iter().map(|change| change[merit]).collect();
            all.sort_by(f64::total_cmp);
            let kindness = all[all.len() / 2].midpoint(all[(all.len() - 1) / 2]) - *usual;
            let kindness = if kindness.is_finite() { kindness } else { 0.0 };
            *usual += USUAL_CHANGE_RATE * kindness;
            kindness
        };
        self.usual_change.iter_mut().enumerate().map(kindness).collect()
    }
}
