//! A second copy of a method that needs each batch's scores, so that one's last tasks overlap the
//! other's first.
//!
//! Two large islands get much further for their evaluations than many small ones.

use ludoforge_evolve::cma::Rank;
use ludoforge_kind::Rng;
use serde::{Deserialize, Serialize};

use super::batch::Outcome;
use super::method::Method;
use crate::problem::{Approach, ISLANDS, Problem};
use crate::score::rank_of;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Islands {
    second: Option<Method>,
    /// The best of each one's latest batch.
    standings: [Rank; ISLANDS],
}

impl Islands {
    /// Lanes share a method that can have several batches out.
    pub(super) fn method<'a>(&'a mut self, lane: usize, first: &'a mut Method) -> &'a mut Method {
        self.second.as_mut().filter(|_| lane > 0).unwrap_or(first)
    }

    /// Founds the lane's island, or moves it, before it proposes a batch.
    pub(super) fn prepare(
        &mut self,
        job: &Problem,
        lane: usize,
        first: &mut Method,
        rng: &mut Rng,
    ) {
        if !job.approach.has_islands() || (lane == 0 && self.second.is_none()) {
            return;
        }
        let second = self.second.get_or_insert_with(|| Method::new(job, rng));

        // A distribution would gain little by it, and the one that has shrunk most would always lead.
        let migrates = matches!(job.approach, Approach::Climber | Approach::Coevolution);
        if migrates && self.standings[1 - lane] > self.standings[lane] {
            let (behind, ahead) = if lane == 0 { (first, second) } else { (second, first) };
            behind.clone_from(ahead);
        }
    }

    pub(super) fn record(&mut self, lane: usize, outcomes: &[Outcome]) {
        let ranks = outcomes.iter().map(|(_, score)| rank_of(score));
        self.standings[lane] = ranks.fold(None, |best, rank| if rank > best { rank } else { best });
    }

    /// The method whose latest batch did best.
    pub(super) fn leading<'a>(&'a self, first: &'a Method) -> &'a Method {
        self.second.as_ref().filter(|_| self.standings[1] > self.standings[0]).unwrap_or(first)
    }
}
