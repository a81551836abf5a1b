//! Picks a fleet from a search's elites.

use std::collections::BTreeMap;

use crate::settings::fleet::Settings;
use crate::silhouette::Silhouette;

/// The limits on overlap that are tried lie this far apart.
const LIMIT_STEP: f64 = 0.01;

/// A hull that was picked.
pub(crate) struct Member {
    /// Its index among the candidates.
    pub(crate) candidate: usize,
    /// With the member that is most like it.
    pub(crate) overlap: f64,
}

/// Takes each candidate in turn that overlaps none of those already taken by more than a limit.
/// That is the job's limit, or a lower one if the fleet still fills. The best must come first.
pub(crate) fn pick(candidates: &[Silhouette], settings: &Settings) -> Vec<Member> {
    let size = settings.size as usize;
    let mut overlaps = Overlaps { candidates, known: BTreeMap::new() };

    let mut limit = settings.max_overlap;
    let mut fleet = overlaps.take_within(limit, size);
    while limit > LIMIT_STEP {
        limit -= LIMIT_STEP;
        let tighter = overlaps.take_within(limit, size);
        if tighter.len() < size {
            break;
        }
        fleet = tighter;
    }

    let member = |&candidate: &usize| {
        let others = fleet.iter().filter(|&&other| other != candidate);
        let overlap = others.map(|&other| overlaps.between(candidate, other)).fold(0.0, f64::max);
        Member { candidate, overlap }
    };
    fleet.iter().map(member).collect()
}

/// Works out each pair's overlap only once.
struct Overlaps<'a> {
    candidates: &'a [Silhouette],
    known: BTreeMap<[usize; 2], f64>,
}

impl Overlaps<'_> {
    fn between(&mut self, one: usize, other: usize) -> f64 {
        let pair = [one.min(other), one.max(other)];
        let overlap = || self.candidates[pair[0]].overlap(&self.candidates[pair[1]]);
        *self.known.entry(pair).or_insert_with(overlap)
    }

    fn take_within(&mut self, limit: f64, most: usize) -> Vec<usize> {
        let mut taken = Vec::new();
        for next in 0..self.candidates.len() {
            if taken.len() < most && taken.iter().all(|&other| self.between(next, other) <= limit) {
                taken.push(next);
            }
        }
        taken
    }
}
