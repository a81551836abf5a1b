//! Simulated players, to measure whether the online mode follows a taste.

use ludoforge_evolve::cppn::Genome;
use ludoforge_kind::{Rng, Seed};
use rand::RngExt;
use rand::seq::SliceRandom;

use super::learning::normalise;
use super::{Request, Round};
use crate::{Judge, Ships};

/// How many properties of the pool a simulated player cares about.
const LIKES: usize = 3;

/// How two sessions from one opening ended, by a simulated player's hidden weights.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Trial {
    /// The player's own, in which it always chose the hull that it liked best.
    pub player: Outcome,
    /// That of a chooser who picked at random.
    pub random: Outcome,
}

/// The end of one session.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// F by the hidden weights, for the best hull of the last round.
    pub best: f64,
    /// The mean of that over the last round.
    pub mean: f64,
    /// The share of pairs of unseen hulls that the learnt taste orders as the hidden one does.
    pub agreement: f64,
}

/// Draws hidden weights and an opening from `seed`, and plays both sessions for `choices` choices.
pub fn trial(ships: &Ships, choices: u32, seed: Seed) -> Result<Trial, String> {
    let open = |seed| Ships { seed, ..ships.clone() }.play(&Request::Opening, seed);
    let opening = open(seed.child(0))?;
    let unseen = open(seed.child(1))?.hulls;

    let mut rng = seed.child(2).rng();
    let hidden = hidden_taste(ships, &mut rng);

    let session = |choose: &mut dyn FnMut(&Round) -> usize| {
        let mut round = opening.clone();
        for choice in 0..choices {
            let chosen = choose(&round);
            let seed = seed.child(3).child(choice.into());
            round = ships.play(&Request::After { round, chosen }, seed)?;
        }
        let last = likings(&hidden, &round.hulls);
        Ok::<_, String>(Outcome {
            best: last[favourite(&last)],
            mean: last.iter().sum::<f64>() / last.len() as f64,
            agreement: agreement(
                &likings(&hidden, &unseen),
                &likings(&round.judge(ships), &unseen),
            ),
        })
    };

    let player = session(&mut |round| favourite(&likings(&hidden, &round.hulls)))?;
    Ok(Trial { player, random: session(&mut |round| rng.random_range(0..round.hulls.len()))? })
}

fn hidden_taste(ships: &Ships, rng: &mut Rng) -> Judge {
    let mut weights = vec![0.0; ships.judge.taste.pool.len()];
    weights[..LIKES].fill_with(|| rng.random_range(0.5..1.5));
    weights.shuffle(rng);
    normalise(&mut weights);
    ships.judge.with_taste(ships.judge.taste.reweighted(weights))
}

fn likings(judge: &Judge, genomes: &[Genome]) -> Vec<f64> {
    genomes.iter().map(|genome| judge.assess(&judge.grow(genome)).fitness.unwrap_or(0.0)).collect()
}

fn favourite(likings: &[f64]) -> usize {
    (0..likings.len()).max_by(|&a, &b| likings[a].total_cmp(&likings[b])).unwrap_or(0)
}

fn agreement(a: &[f64], b: &[f64]) -> f64 {
    let pairs = (0..a.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
    let alike = pairs.clone().filter(|&(i, j)| (a[i] > a[j]) == (b[i] > b[j]));
    alike.count() as f64 / pairs.count() as f64
}
