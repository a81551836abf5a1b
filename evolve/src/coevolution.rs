//! Cooperative coevolution (Potter and De Jong 1994): a solution in parts, with a species for each.
//!
//! A member is scored in a team with the other species' partners, who are their fittest members.
//! Survivors are scored afresh in every generation, because their team changes.

use serde::{Deserialize, Serialize};

use crate::interrupt;
use crate::population::{Variation, ordered_pair};
use crate::random::Rng;

/// Whose partner changes after a generation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Adoption {
    /// Every species' at once. It moves fastest, but two parts may both mend the same flaw.
    Every,
    /// Only that of the species with the best team, so that the partners never get worse together.
    BestOnly,
}

/// The species. They share one type of genome, so parts of different sorts go in an enum.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Coevolution<G> {
    species: Vec<Vec<G>>,
    partners: Vec<G>,
}

impl<G: Clone> Coevolution<G> {
    /// Starts from each species' members, of which the first is its partner. None may be empty.
    pub fn new(species: Vec<Vec<G>>) -> Self {
        Self { partners: species.iter().map(|members| members[0].clone()).collect(), species }
    }

    /// Each species' members, which are what this generation must score.
    pub fn species(&self) -> &[Vec<G>] {
        &self.species
    }

    /// The member that stands for each species in the others' teams.
    pub fn partners(&self) -> &[G] {
        &self.partners
    }

    /// A team for every member, species by species, with a part from each species.
    pub fn teams(&self) -> impl Iterator<Item = Vec<G>> {
        let members = self
            .species
            .iter()
            .enumerate()
            .flat_map(|(at, all)| all.iter().map(move |one| (at, one)));
        members.map(|(at, member)| {
            let part = |(other, partner)| G::clone(if other == at { member } else { partner });
            self.partners.iter().enumerate().map(part).collect()
        })
    }

    /// Takes a score for each of [`teams`](Self::teams), and breeds the next generation.
    ///
    /// The best `survivors` of each species stay and breed. Higher scores are better, and none may
    /// be NaN; `Option<f64>` ranks a failure last.
    pub fn advance<V: Variation<Genome = G>, S: PartialOrd>(
        &mut self,
        variations: &[V],
        scores: impl IntoIterator<Item = S>,
        survivors: usize,
        adoption: Adoption,
        rng: &mut Rng,
    ) {
        let mut scores = scores.into_iter();
        let best_first = |a: &S, b: &S| b.partial_cmp(a).unwrap_or(std::cmp::Ordering::Equal);

        let mut tops = Vec::new();
        for members in &mut self.species {
            let mut ranked: Vec<(G, S)> = members.drain(..).zip(&mut scores).collect();
            ranked.sort_by(|a, b| best_first(&a.1, &b.1));
            let ranked_scores: Vec<S>;
            (*members, ranked_scores) = ranked.into_iter().unzip();
            tops.extend(ranked_scores.into_iter().next());
        }

        let leader = (0..tops.len()).min_by(|&a, &b| best_first(&tops[a], &tops[b]));
        for (at, (members, variation)) in self.species.iter_mut().zip(variations).enumerate() {
            let size = members.len();
            let parents = survivors.clamp(1, members.len());
            members.truncate(parents);
            if adoption == Adoption::Every || leader == Some(at) {
                self.partners[at] = members[0].clone();
            } else if parents < size {
                // A partner that stays must be scored again, or a worse member could replace it.
                members.push(self.partners[at].clone());
            }
            while members.len() < size {
                interrupt::check();
                let [fitter, other] = ordered_pair(parents, rng);
                members.push(variation.mate(&members[fitter], &members[other], rng));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Seed;
    use crate::vectors::{Noise, Reals};

    /// The partners' fitness in each generation.
    fn history(adoption: Adoption, fitness: fn(f64, f64) -> f64) -> Vec<f64> {
        let reals = Reals::new(vec![[-1.0, 1.0]], Noise::Sparse(0.3));
        let mut rng = Seed(1).rng();
        let mut search = Coevolution::new(
            (0..2).map(|_| (0..20).map(|_| reals.create(&mut rng)).collect()).collect(),
        );
        let of_team = |team: &[Vec<f64>]| fitness(team[0][0], team[1][0]);
        let generation = |_| {
            let scores: Vec<f64> = search.teams().map(|team| of_team(&team)).collect();
            assert_eq!(scores.len(), 40);
            search.advance(&[reals.clone(), reals.clone()], scores, 4, adoption, &mut rng);
            of_team(search.partners())
        };
        (0..60).map(generation).collect()
    }

    #[test]
    fn each_species_finds_its_own_part() {
        for adoption in [Adoption::Every, Adoption::BestOnly] {
            assert!(history(adoption, |a, b| -(a - 0.3).abs() - (b + 0.6).abs())[59] > -1e-3);
        }
    }

    #[test]
    fn adopting_only_the_best_never_loses_ground_when_the_parts_interact() {
        let interacting = |a: f64, b: f64| -(a + b - 0.5).abs();
        assert!(history(Adoption::BestOnly, interacting).is_sorted());
        assert!(!history(Adoption::Every, interacting).is_sorted());
    }
}
