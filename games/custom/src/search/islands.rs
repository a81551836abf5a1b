//! Copies of a method that needs each generation's scores, one in each lane.
//!
//! Every fourth island goes its own way, as a restart would. The others keep moving to wherever the
//! leading island is, and so try several next steps from there.

use ludoforge_evolve::cma::Rank;
use ludoforge_kind::Rng;
use serde::{Deserialize, Serialize};

use super::method::Method;
use crate::problem::Problem;

const ONE_INDEPENDENT_IN: usize = 4;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Islands {
    /// The methods of all but the first lane.
    methods: Vec<Method>,
    /// For each lane, how its latest batch did.
    standings: Vec<Rank>,
}

impl Islands {
    /// Lanes share a method that can have several batches out.
    pub(super) fn method<'a>(&'a mut self, lane: usize, first: &'a mut Method) -> &'a mut Method {
        lane.checked_sub(1).and_then(|at| self.methods.get_mut(at)).unwrap_or(first)
    }

    /// Founds the lane's island, or moves it, before it proposes a batch.
    pub(super) fn prepare(&mut self, job: &Problem, lane: usize, first: &Method, rng: &mut Rng) {
        if !job.approach.has_islands() || lane == 0 {
            return;
        }
        if lane > self.methods.len() {
            self.methods.push(Method::new(job, rng));
        }

        let leader = self.leader();
        let is_behind = self.standing(leader) > self.standing(lane);
        if is_behind && !lane.is_multiple_of(ONE_INDEPENDENT_IN) {
            self.methods[lane - 1] = self.at(leader, first).clone();
        }
    }

    /// `standing` is high if the batch's method is in a good place.
    pub(super) fn record(&mut self, lane: usize, standing: Rank) {
        self.standings.resize(self.standings.len().max(lane + 1), None);
        self.standings[lane] = standing;
    }

    /// The method whose latest batch did best.
    pub(super) fn leading<'a>(&'a self, first: &'a Method) -> &'a Method {
        self.at(self.leader(), first)
    }

    fn leader(&self) -> usize {
        let better =
            |best, lane| if self.standing(lane) > self.standing(best) { lane } else { best };
        (0..self.standings.len()).fold(0, better)
    }

    fn standing(&self, lane: usize) -> Rank {
        self.standings.get(lane).copied().flatten()
    }

    fn at<'a>(&'a self, lane: usize, first: &'a Method) -> &'a Method {
        lane.checked_sub(1).map_or(first, |at| &self.methods[at])
    }
}
