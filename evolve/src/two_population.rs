//! Feasible-infeasible search (Kimbrough, Koehler, Lu and Wood 2008).
//!
//! Genomes that keep the constraints compete on the objective. The others compete among
//! themselves on how nearly they keep them, which holds them along the border, where the best
//! solutions tend to lie. A child joins whichever side its own score puts it on.

use serde::{Deserialize, Serialize};

use crate::population::{Population, Variation};
use crate::random::Rng;

/// However few children are feasible, feasible parents breed at least this share of the next.
const MIN_FEASIBLE_SHARE: f64 = 0.5;

/// How a genome did under constraints.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Verdict<Score> {
    /// It keeps them all, and has this score.
    Feasible(Score),
    /// It is this far from keeping them.
    Infeasible(f64),
}

/// A population of feasible genomes, and one of infeasible genomes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TwoPopulations<F, I> {
    feasible: F,
    infeasible: I,
    feasible_share: f64,
}

impl<F, I> TwoPopulations<F, I> {
    /// Joins two populations, which need not be of one type.
    pub fn new(feasible: F, infeasible: I) -> Self {
        Self { feasible, infeasible, feasible_share: 0.0 }
    }

    /// The population that keeps the constraints.
    pub fn feasible(&self) -> &F {
        &self.feasible
    }

    /// The same, to take members out of.
    pub fn feasible_mut(&mut self) -> &mut F {
        &mut self.feasible
    }

    /// The other population. Its fitness is minus the distance from feasibility.
    pub fn infeasible(&self) -> &I {
        &self.infeasible
    }

    /// The share of the latest children that were feasible.
    pub fn feasible_share(&self) -> f64 {
        self.feasible_share
    }
}

impl<V, F, I> Population<V> for TwoPopulations<F, I>
where
    V: Variation,
    F: Population<V>,
    I: Population<V, Score: From<f64>>,
{
    type Score = Verdict<F::Score>;

    fn is_empty(&self) -> bool {
        self.feasible.is_empty() && self.infeasible.is_empty()
    }

    fn breed(&self, variation: &V, count: usize, rng: &mut Rng) -> Vec<V::Genome> {
        let share = match (self.feasible.is_empty(), self.infeasible.is_empty()) {
            (true, _) => 0.0,
            (false, true) => 1.0,
            (false, false) => self.feasible_share.clamp(MIN_FEASIBLE_SHARE, 1.0),
        };
        let from_feasible = (share * count as f64).ceil() as usize;
        let mut children = self.feasible.breed(variation, from_feasible, rng);
        children.extend(self.infeasible.breed(variation, count - from_feasible, rng));
        children
    }

    fn admit(&mut self, variation: &V, children: Vec<(V::Genome, Self::Score)>) {
        let count = children.len().max(1);
        let mut feasible = Vec::with_capacity(count);
        let mut infeasible = Vec::new();
        for (genome, verdict) in children {
            match verdict {
                Verdict::Feasible(score) => feasible.push((genome, score)),
                Verdict::Infeasible(distance) => infeasible.push((genome, (-distance).into())),
            }
        }
        self.feasible_share = feasible.len() as f64 / count as f64;
        self.feasible.admit(variation, feasible);
        self.infeasible.admit(variation, infeasible);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nsga2::tests::Reals;
    use crate::nsga2::{Nsga2, Objectives};
    use crate::random::Seed;

    /// Maximise x + y inside a disc that covers one 4,000th of the space.
    fn judge(point: &[f64]) -> Verdict<Objectives> {
        let x = point[0] - 0.3;
        let y = point[1] - 0.6;
        match (x * x + y * y).sqrt() - 0.009 {
            outside if outside > 0.0 => Verdict::Infeasible(outside),
            _ => Verdict::Feasible((point[0] + point[1]).into()),
        }
    }

    #[test]
    fn it_finds_a_tiny_feasible_region_and_the_optimum_on_its_border() {
        let reals = Reals(2);
        let mut rng = Seed(1).rng();
        let mut search = TwoPopulations::new(Nsga2::new(20), Nsga2::new(20));
        for generation in 0..150 {
            let children = search.breed(&reals, 31, &mut rng);
            assert_eq!(children.len(), 31);
            search.admit(&reals, children.into_iter().map(|c| (c.clone(), judge(&c))).collect());
            assert!(generation > 0 || search.feasible_share() == 0.0, "the start is too easy");
        }
        let is_feasible = |point: &[f64]| matches!(judge(point), Verdict::Feasible(_));
        assert!(search.feasible().members().all(|(point, _)| is_feasible(point)));
        assert!(search.infeasible().members().all(|(point, _)| !is_feasible(point)));
        let best = search.feasible().front().next().unwrap().1.0[0];
        assert!((best - (0.9 + 0.009 * 2.0_f64.sqrt())).abs() < 3e-4, "{best}");
    }
}
