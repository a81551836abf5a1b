//! The archive of MAP-Elites (Mouret and Clune, 2015): the best individual of every niche.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::population::{Population, Variation};
use crate::random::Rng;

/// The holder of a niche.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Elite<Niche, T> {
    /// What sets it apart from the other elites.
    pub niche: Niche,
    /// Higher is better.
    pub fitness: f64,
    /// The individual.
    pub value: T,
}

/// One elite for each niche that has been reached. A niche is any value that can be ordered.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Archive<Niche, T> {
    /// In order of niche.
    elites: Vec<Elite<Niche, T>>,
}

impl<Niche, T> Default for Archive<Niche, T> {
    fn default() -> Self {
        Self { elites: Vec::new() }
    }
}

impl<Niche: Ord, T> Archive<Niche, T> {
    /// Keeps `value` if its niche is empty or holds something less fit, and says whether it did.
    pub fn offer(&mut self, niche: Niche, fitness: f64, value: T) -> bool {
        let place = self.place(&niche);
        let elite = Elite { niche, fitness, value };
        match place {
            _ if fitness.is_nan() => return false,
            Ok(index) if self.elites[index].fitness >= fitness => return false,
            Ok(index) => self.elites[index] = elite,
            Err(index) => self.elites.insert(index, elite),
        }
        true
    }

    /// Offers a generation. One that ties with an older holder replaces it, so that a niche can
    /// drift across a plateau.
    pub fn admit_replacing_ties(&mut self, children: Vec<(T, (Niche, f64))>) {
        self.admit_all(children, true);
    }

    fn admit_all(&mut self, children: Vec<(T, (Niche, f64))>, replaces_ties: bool) {
        let mut newcomers = Vec::new();
        for (value, (niche, fitness)) in children {
            if !fitness.is_finite() {
                continue;
            }
            match self.place(&niche) {
                Ok(at) if replaces_ties && self.elites[at].fitness == fitness => {
                    self.elites[at].value = value
                }
                Ok(_) => _ = self.offer(niche, fitness, value),
                Err(_) => newcomers.push(Elite { niche, fitness, value }),
            }
        }
        if newcomers.is_empty() {
            return;
        }

        // Inserting each in turn would move the whole archive each time. The sort is stable, so
        // the first of equals wins, as it does in `offer`.
        self.elites.append(&mut newcomers);
        self.elites.sort_by(|a, b| {
            let fitter_first = || b.fitness.partial_cmp(&a.fitness).expect("they are finite");
            a.niche.cmp(&b.niche).then_with(fitter_first)
        });
        self.elites.dedup_by(|later, kept| later.niche == kept.niche);
    }

    /// Empties a niche.
    pub fn remove(&mut self, niche: &Niche) -> Option<Elite<Niche, T>> {
        self.place(niche).ok().map(|index| self.elites.remove(index))
    }

    /// The holder of `niche`.
    pub fn get(&self, niche: &Niche) -> Option<&Elite<Niche, T>> {
        self.place(niche).ok().map(|index| &self.elites[index])
    }

    /// The fittest of `contestants` elites drawn at random. One contestant is a uniform choice.
    pub fn pick(&self, contestants: usize, rng: &mut Rng) -> Option<&Elite<Niche, T>> {
        let contestants = if self.elites.is_empty() { 0 } else { contestants };
        (0..contestants)
            .map(|_| &self.elites[rng.random_range(0..self.elites.len())])
            .max_by(|a, b| a.fitness.total_cmp(&b.fitness))
    }

    /// Every elite, in order of niche.
    pub fn elites(&self) -> &[Elite<Niche, T>] {
        &self.elites
    }

    /// Every elite, the fittest first.
    pub fn ranked(&self) -> Vec<&Elite<Niche, T>> {
        let mut ranked: Vec<_> = self.elites.iter().collect();
        ranked.sort_by(|a, b| b.fitness.total_cmp(&a.fitness));
        ranked
    }

    fn place(&self, niche: &Niche) -> Result<usize, usize> {
        self.elites.binary_search_by(|elite| elite.niche.cmp(niche))
    }
}

impl<Niche: Ord, V: Variation> Population<V> for Archive<Niche, V::Genome> {
    /// A child's niche and its fitness.
    type Score = (Niche, f64);

    fn is_empty(&self) -> bool {
        self.elites.is_empty()
    }

    /// Parents are drawn without regard to fitness, so that every niche is built on equally.
    fn breed(&self, variation: &V, count: usize, rng: &mut Rng) -> Vec<V::Genome> {
        let child = |_| match self.pick(1, rng).zip(self.pick(1, rng)) {
            Some((one, other)) => variation.mate(&one.value, &other.value, rng),
            None => variation.create(rng),
        };
        (0..count).map(child).collect()
    }

    fn admit(&mut self, _: &V, children: Vec<(V::Genome, Self::Score)>) {
        self.admit_all(children, false);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Seed;

    #[test]
    fn each_niche_keeps_only_its_fittest() {
        let mut archive = Archive::default();
        assert!(archive.offer('b', 1.0, "first"));
        assert!(archive.offer('a', -3.0, "alone"));
        assert!(!archive.offer('b', 1.0, "tie"));
        assert!(!archive.offer('b', f64::NAN, "broken"));
        assert!(archive.offer('b', 2.0, "better"));
        let ranked: Vec<_> = archive.ranked().iter().map(|elite| elite.value).collect();
        assert_eq!(ranked, ["better", "alone"]);
        assert_eq!(archive.get(&'a').map(|elite| elite.fitness), Some(-3.0));
        assert_eq!(archive.get(&'c'), None);
    }

    #[test]
    fn admitting_a_generation_is_offering_each_child_in_turn() {
        let mut rng = Seed(1).rng();
        let (mut together, mut in_turn) = (Archive::default(), Archive::default());
        for _ in 0..20 {
            let child = |_| {
                let score = (rng.random_range(0..60_u8), f64::from(rng.random_range(0..3)));
                (vec![rng.random::<f64>()], score)
            };
            let children: Vec<_> = (0..30).map(child).collect();
            for (genome, (niche, fitness)) in children.clone() {
                in_turn.offer(niche, fitness, genome);
            }
            together.admit(&crate::nsga2::tests::Reals(1), children);
            assert_eq!(together, in_turn);
        }
    }

    #[test]
    fn more_contestants_favour_the_fit() {
        let mut archive = Archive::default();
        let mut rng = Seed(1).rng();
        assert_eq!(archive.pick(3, &mut rng), None);
        archive.offer(0, 0.0, ());
        archive.offer(1, 1.0, ());
        let mut fit_share = |contestants| {
            (0..4000).map(|_| archive.pick(contestants, &mut rng).unwrap().fitness).sum::<f64>()
                / 4e3
        };
        assert!((fit_share(1) - 0.5).abs() < 0.03);
        assert!((fit_share(3) - 0.875).abs() < 0.03);
    }
}
