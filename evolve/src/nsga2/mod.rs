//! NSGA-II (Deb, Pratap, Agarwal and Meyarivan 2002): several objectives at once.
//!
//! With one objective it is a plain elitist genetic algorithm.

mod fronts;

use serde::{Deserialize, Serialize};

use self::fronts::sort_into_fronts;
use crate::interrupt;
use crate::population::{Population, Variation, ordered_pair};
use crate::random::Rng;

/// A genome's scores. Higher is better on each, and every genome has equally many.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Objectives(pub Vec<f64>);

impl Objectives {
    /// Whether these are as good as `other` on every objective, and better on one.
    pub fn dominate(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(ours, theirs)| ours >= theirs) && self != other
    }
}

impl From<f64> for Objectives {
    fn from(fitness: f64) -> Self {
        Self(vec![fitness])
    }
}

/// A population ranked by Pareto front, and within a front by distance from its neighbours.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Nsga2<G> {
    size: usize,
    /// Best first.
    members: Vec<(G, Objectives)>,
    front_size: usize,
}

impl<G> Nsga2<G> {
    /// An empty population that will keep at most `size` members.
    pub fn new(size: usize) -> Self {
        Self { size: size.max(1), members: Vec::new(), front_size: 0 }
    }

    /// Every member, best first.
    pub fn members(&self) -> impl ExactSizeIterator<Item = &(G, Objectives)> {
        self.members.iter()
    }

    /// The members that no other dominates, the extremes and the most isolated first.
    pub fn front(&self) -> impl ExactSizeIterator<Item = &(G, Objectives)> {
        self.members().take(self.front_size)
    }

    /// Takes out the first member that `is_it` accepts, and says whether there was one. Those that
    /// it alone dominated join the front at the next [`admit`](Population::admit).
    pub fn remove(&mut self, is_it: impl Fn(&G) -> bool) -> bool {
        let Some(at) = self.members.iter().position(|(genome, _)| is_it(genome)) else {
            return false;
        };
        self.members.remove(at);
        self.front_size -= usize::from(at < self.front_size);
        true
    }
}

impl<V: Variation> Population<V> for Nsga2<V::Genome> {
    type Score = Objectives;

    fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    fn breed(&self, variation: &V, count: usize, rng: &mut Rng) -> Vec<V::Genome> {
        let child = |_| {
            interrupt::check();
            if self.members.is_empty() {
                return variation.create(rng);
            }
            let [a, b] = [(); 2].map(|()| ordered_pair(self.members.len(), rng)[0]);
            variation.mate(&self.members[a.min(b)].0, &self.members[a.max(b)].0, rng)
        };
        (0..count).map(child).collect()
    }

    fn admit(&mut self, _: &V, mut pool: Vec<(V::Genome, Objectives)>) {
        pool.retain(|(_, scores)| scores.0.iter().all(|score| score.is_finite()));
        let Some((_, first)) = self.members.first().or(pool.first()) else { return };
        let objectives = first.0.len();
        pool.retain(|(_, scores)| scores.0.len() == objectives);
        pool.append(&mut self.members);
        let scores: Vec<&Objectives> = pool.iter().map(|(_, scores)| scores).collect();
        let mut fronts = sort_into_fronts(&scores);
        self.front_size = fronts[0].len().min(self.size);
        fronts.iter_mut().for_each(|front| sort_by_isolation(front, &scores));
        let mut pool: Vec<_> = pool.into_iter().map(Some).collect();
        let kept = fronts.into_iter().flatten().take(self.size);
        self.members = kept.filter_map(|index| pool[index].take()).collect();
    }
}

/// Orders a front by falling crowding distance.
fn sort_by_isolation(front: &mut Vec<usize>, scores: &[&Objectives]) {
    let mut entries: Vec<(usize, f64)> = front.iter().map(|&index| (index, 0.0)).collect();
    let last = entries.len() - 1;

    for objective in 0..scores[front[0]].0.len() {
        interrupt::check();
        // Halved, so that no difference overflows.
        let value = |(index, _): (usize, f64)| scores[index].0[objective] / 2.0;
        entries.sort_by(|&a, &b| value(a).total_cmp(&value(b)));
        let span = value(entries[last]) - value(entries[0]);
        if span > 0.0 {
            entries[0].1 = f64::INFINITY;
            entries[last].1 = f64::INFINITY;
            for at in 1..last {
                entries[at].1 += (value(entries[at + 1]) - value(entries[at - 1])) / span;
            }
        }
    }

    entries.sort_by(|a, b| b.1.total_cmp(&a.1));
    *front = entries.into_iter().map(|(index, _)| index).collect();
}

#[cfg(test)]
pub(crate) mod tests {
    use rand::RngExt;

    use super::*;
    use crate::random::{Seed, normal};

    /// Vectors of this many numbers in 0..1.
    pub(crate) struct Reals(pub(crate) usize);

    impl Variation for Reals {
        type Genome = Vec<f64>;

        fn create(&self, rng: &mut Rng) -> Vec<f64> {
            (0..self.0).map(|_| rng.random()).collect()
        }

        fn mutate(&self, parent: &Vec<f64>, rng: &mut Rng) -> Vec<f64> {
            let mut child = parent.clone();
            let gene = &mut child[rng.random_range(0..self.0)];
            let step = [0.2, 0.02, 0.002][rng.random_range(0..3)];
            *gene = (*gene + step * normal(rng)).clamp(0.0, 1.0);
            child
        }

        fn mate(&self, fitter: &Vec<f64>, other: &Vec<f64>, rng: &mut Rng) -> Vec<f64> {
            let pick = |(&a, &b)| if rng.random() { a } else { b };
            let child = fitter.iter().zip(other).map(pick).collect();
            self.mutate(&child, rng)
        }
    }

    #[test]
    fn it_reaches_the_whole_front_of_zdt1() {
        let reals = Reals(10);
        let mut rng = Seed(2).rng();
        let mut search = Nsga2::new(60);
        for _ in 0..200 {
            let score = |x: Vec<f64>| {
                let g = 1.0 + x[1..].iter().sum::<f64>();
                let scores = Objectives(vec![-x[0], -g * (1.0 - (x[0] / g).sqrt())]);
                (x, scores)
            };
            let children = search.breed(&reals, 60, &mut rng);
            search.admit(&reals, children.into_iter().map(score).collect());
            assert!(search.members().len() <= 60);
        }
        for (x, scores) in search.front() {
            assert!((-scores.0[1] - (1.0 - x[0].sqrt())).abs() < 0.05, "{scores:?}");
        }
        let mut along: Vec<f64> = search.front().map(|(x, _)| x[0]).chain([0.0, 1.0]).collect();
        along.sort_by(f64::total_cmp);
        assert!(along.windows(2).all(|pair| pair[1] - pair[0] < 0.08), "{along:?}");
    }

    #[test]
    fn scores_that_cannot_be_ranked_are_dropped() {
        let mut search = Nsga2::new(5);
        let scores = [vec![f64::NAN, 9.0], vec![1.0, 1.0], vec![f64::INFINITY, 0.0], vec![7.0]];
        search.admit(&Reals(1), scores.map(|scores| (vec![0.0], Objectives(scores))).into());
        assert_eq!(search.members().collect::<Vec<_>>(), [&(vec![0.0], Objectives(vec![1.0; 2]))]);
    }
}
