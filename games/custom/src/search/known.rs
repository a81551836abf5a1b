//! The scores of a job with `noisy = false`, so that no genome is scored twice.

use std::collections::{BTreeMap, BTreeSet};

use ludoforge_kind::Seed;
use serde::{Deserialize, Serialize};

use crate::genome::{Genes, Solution, json};
use crate::score::Score;

/// Past this many scores, the older half is forgotten.
pub(crate) const MAX_KNOWN_SCORES: usize = 500_000;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct KnownScores {
    newer: BTreeMap<u64, Score>,
    older: BTreeMap<u64, Score>,
    /// Those that have been asked for, and not yet told.
    #[serde(default)]
    awaited: BTreeSet<u64>,
}

impl KnownScores {
    /// A hash. Two of the most that are held share one about once in a hundred million jobs.
    pub(super) fn key(Solution(parts): &Solution) -> u64 {
        let with_part = |hash: Seed, genes: &Genes| match genes {
            Genes::Vector(values) => values.iter().map(|it| it.to_bits()).fold(hash, Seed::child),
            Genes::Integers(values) => values.iter().map(|&it| it as u64).fold(hash, Seed::child),
            Genes::Cppn(genome) => json(genome).bytes().map(u64::from).fold(hash, Seed::child),
        };
        parts.iter().fold(Seed(0), with_part).0
    }

    pub(super) fn get(&self, key: u64) -> Option<&Score> {
        self.newer.get(&key).or_else(|| self.older.get(&key))
    }

    /// Notes that the solution is being scored. Says whether it had to be.
    pub(super) fn claim(&mut self, solution: &Solution) -> bool {
        let key = Self::key(solution);
        self.get(key).is_none() && self.awaited.insert(key)
    }

    /// With no score, it may be claimed again.
    pub(super) fn settle(&mut self, solution: &Solution, score: Option<&Score>) {
        let key = Self::key(solution);
        self.awaited.remove(&key);
        let Some(score) = score else { return };

        if self.newer.len() >= MAX_KNOWN_SCORES / 2 {
            self.older = std::mem::take(&mut self.newer);
        }
        self.newer.insert(key, score.clone());
    }
}
