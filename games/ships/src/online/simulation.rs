//! Simulated players, to measure whether the online mode follows a taste.

use ludoforge_evolve::cppn::Genome;
use ludoforge_evolve::random::normal;
use ludoforge_kind::{Rng, Seed};
use rand::RngExt;
use rand::seq::SliceRandom;

use super::learning::{Choice, normalise};
use super::{Request, Round, opening, preference};
use crate::Ships;
use crate::taste::weighted_sum;

/// What a simulated player is like.
#[derive(Clone, Copy, Debug)]
pub struct Player {
    likes: usize,
    noise: f64,
}

impl Player {
    /// One who cares about `likes` properties of the pool, and who misjudges each hull's F by a
    /// normal error with the standard deviation `noise`.
    pub fn new(likes: usize, noise: f64) -> Self {
        Self { likes, noise }
    }
}

impl Default for Player {
    /// One who cares about three properties, and never errs.
    fn default() -> Self {
        Self::new(3, 0.0)
    }
}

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
    /// The same share for equal weights, which is no learning at all.
    pub agreement_of_equal_weights: f64,
    /// The same share for the preference model, fitted to this session's choices whatever its rule.
    pub agreement_of_model: f64,
}

/// Draws hidden weights and an opening from `seed`, and plays both sessions for `choices` choices.
pub fn trial(ships: &Ships, choices: u32, seed: Seed) -> Result<Trial, String> {
    let study = Study::new(ships, seed)?;
    let player = study.session(ships, Player::default(), choices)?;

    let mut rng = seed.child(2).rng();
    let hidden = hidden_weights(ships, Player::default(), &mut rng);
    let random =
        study.play(ships, &hidden, choices, |likings| rng.random_range(0..likings.len()))?;
    Ok(Trial { player, random })
}

/// Hulls to start from and hulls to be tested on, which many sessions can share.
#[derive(Clone, Debug)]
pub struct Study {
    seed: Seed,
    opening: Round,
    /// The opening of another seed.
    unseen: Vec<Genome>,
}

impl Study {
    /// Makes both sets of hulls as a job would.
    pub fn new(ships: &Ships, seed: Seed) -> Result<Self, String> {
        let opening = Ships { seed: seed.child(0), ..ships.clone() }.open()?;
        let shown = ships.settings.online.shown as usize;
        let unseen = opening::hulls(ships, shown, &mut seed.child(1).rng())?;
        Ok(Self { seed, opening, unseen })
    }

    /// Draws the player's hidden weights, and has them make some choices. Only its rule may set
    /// `ships` apart from the job that the study was made with.
    pub fn session(&self, ships: &Ships, player: Player, choices: u32) -> Result<Outcome, String> {
        let mut rng = self.seed.child(2).rng();
        let hidden = hidden_weights(ships, player, &mut rng);
        self.play(ships, &hidden, choices, |likings| {
            let misjudged = likings.iter().map(|liking| liking + player.noise * normal(&mut rng));
            favourite(&Vec::from_iter(misjudged))
        })
    }

    /// `choose` is given F by the hidden weights, for each hull of a round.
    fn play(
        &self,
        ships: &Ships,
        hidden: &[f64],
        count: u32,
        mut choose: impl FnMut(&[f64]) -> usize,
    ) -> Result<Outcome, String> {
        let mut round = self.opening.clone();
        let mut choices = Vec::new();
        for index in 0..count {
            let chosen = choose(&likings(ships, hidden, &round.hulls));
            let scores = round.hulls.iter().map(|genome| ships.scores(genome)).collect();
            choices.push(Choice { scores, chosen });

            let seed = self.seed.child(3).child(index.into());
            round = ships.play(&Request::After { round, chosen }, seed)?;
        }

        let equal = self.opening.judge(ships).taste.weights;
        let mut rng = self.seed.child(4).rng();
        let fitted =
            (count > 0).then(|| preference::estimate(&preference::infer(&choices, &mut rng)));

        let truth = likings(ships, hidden, &self.unseen);
        let agreement_of =
            |weights: &[f64]| agreement(&truth, &likings(ships, weights, &self.unseen));
        let last = likings(ships, hidden, &round.hulls);
        Ok(Outcome {
            best: last[favourite(&last)],
            mean: last.iter().sum::<f64>() / last.len() as f64,
            agreement: agreement_of(&round.judge(ships).taste.weights),
            agreement_of_equal_weights: agreement_of(&equal),
            agreement_of_model: agreement_of(fitted.as_ref().unwrap_or(&equal)),
        })
    }
}

fn hidden_weights(ships: &Ships, player: Player, rng: &mut Rng) -> Vec<f64> {
    let mut weights = vec![0.0; ships.judge.taste.pool.len()];
    let likes = player.likes.clamp(1, weights.len());
    weights[..likes].fill_with(|| rng.random_range(0.5..1.5));
    weights.shuffle(rng);
    normalise(&mut weights);
    weights
}

fn likings(ships: &Ships, weights: &[f64], genomes: &[Genome]) -> Vec<f64> {
    genomes.iter().map(|genome| weighted_sum(weights, &ships.scores(genome))).collect()
}

fn favourite(likings: &[f64]) -> usize {
    (0..likings.len()).max_by(|&a, &b| likings[a].total_cmp(&likings[b])).unwrap_or(0)
}

fn agreement(a: &[f64], b: &[f64]) -> f64 {
    let pairs = (0..a.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
    let alike = pairs.clone().filter(|&(i, j)| (a[i] > a[j]) == (b[i] > b[j]));
    alike.count() as f64 / pairs.count() as f64
}
