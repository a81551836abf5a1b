//! One controller's training: its generations, its checks, and what it does when it stalls.

use std::sync::Arc;

use ludoforge_kind::{Rng, Seed};
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::contest::{Contender, Contest};
use super::effort::{Effort, Stall};
use super::learner::{Learner, Rated};
use super::method::Method;
use crate::controller::{Controller, Dense, Moments, Network, Normaliser, Sort};
use crate::play::{Play, Played, Player, interleave};
use crate::seeds;
use crate::spaces::Spaces;
use crate::tally::mean;

/// Step sizes, by how much they change a network's outputs: at first, and after a stall. Bold steps
/// reach the all-or-nothing actions that many games want.
const FIRST_STEP: f64 = 2.0;
const BOLD_STEP: f64 = 6.0;
/// For so many generations after a stall, the best candidate is a challenger too.
const EARLY_GENERATIONS: usize = 5;
/// So many of a generation's candidates add what they see to the normaliser.
const OBSERVED: usize = 2;
const FINAL_EPISODES: u32 = 32;
const MAX_CURVE_POINTS: usize = 128;

/// Why an episode is played.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Role {
    Candidate,
    Contender(usize),
}

/// A point of a learning curve.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Point {
    pub(crate) episodes: u64,
    /// The champion's mean return on new seeds.
    pub(crate) mean: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Training {
    sizes: [usize; 2],
    /// Nothing if it may go from linear to hidden layers.
    sort: Option<Sort>,
    moments: Moments,
    /// It changes only at a stall, so that the learner's ground does not shift under it.
    normaliser: Normaliser,
    learner: Learner,
    contest: Contest,
    effort: Effort,
    /// For what is drawn while it is told.
    seed: Seed,
    pub(crate) episodes: u64,
    pub(crate) steps: u64,
    pub(crate) has_won: bool,
    /// Its episodes when the champion last changed, and its rounds since.
    pub(crate) promoted_at: u64,
    pub(crate) rounds_since_promotion: u32,
    pub(crate) curve: Vec<Point>,
}

impl Training {
    /// `moments` are of some random play. A `parent` is tried first, and then varied.
    pub(crate) fn new(
        method: &Method,
        spaces: &Spaces,
        moments: Moments,
        parent: Option<&Arc<Controller>>,
        rng: &mut Rng,
    ) -> Self {
        let sizes = spaces.sizes();
        let sort = method.sort.or(spaces.senses.is_one_choice().then_some(Sort::Linear));
        let parent = parent.filter(|parent| parent.sizes() == sizes);
        let mut contest = Contest::default();
        parent.into_iter().for_each(|parent| contest.nominate(Arc::clone(parent)));

        let learner = match parent.map(|parent| &parent.network) {
            Some(Network::Dense(dense)) => {
                Learner::around(dense.clone(), FIRST_STEP / moments.input_length())
            }
            Some(Network::Neat(genome)) => {
                Learner::Neat { sizes, members: vec![genome.clone()], species: 0 }
            }
            None => {
                let sort = sort.unwrap_or(Sort::Linear);
                fresh_learner(method, sort, sizes, &moments, FIRST_STEP, rng)
            }
        };
        Self {
            sizes,
            sort,
            normaliser: parent.map_or_else(|| moments.normaliser(), |it| it.normaliser.clone()),
            moments,
            learner,
            contest,
            effort: Effort::default(),
            seed: Seed(0),
            episodes: 0,
            steps: 0,
            has_won: false,
            promoted_at: 0,
            rounds_since_promotion: 0,
            curve: Vec::new(),
        }
    }

    pub(crate) fn champion(&self) -> Option<&Contender> {
        self.contest.champion()
    }

    /// Nothing unless it learns by NEAT.
    pub(crate) fn species_count(&self) -> Option<usize> {
        if let Learner::Neat { species, .. } = self.learner { Some(species) } else { None }
    }

    pub(crate) fn has_enough(&self, method: &Method) -> bool {
        self.contest.is_won(method.enough)
    }

    /// The next round. Its candidates are in order.
    pub(crate) fn ask(&mut self, method: &Method, rng: &mut Rng) -> Vec<(Role, Play)> {
        self.seed = Seed(rng.random());
        let is_parent_untried = self.episodes == 0 && !self.contest.contenders().is_empty();
        let favourite =
            self.contest.favourite(method.enough).or(is_parent_untried.then_some((0, 4)));
        if let Some(entry) = favourite {
            return self.checks(method, vec![entry], rng);
        }

        let episodes = self.effort.episodes_each();
        let count = self.effort.candidates(method.population);

        // Candidates that are compared share their seeds, so that luck cancels.
        let mut first_seed = seeds::fresh(rng);
        let mut round = Vec::new();
        for (at, player) in self.learner.ask(&self.normaliser, count, rng).into_iter().enumerate() {
            let play = Play {
                is_observed: at < OBSERVED,
                ..Play::new(player, first_seed, episodes).with_slip(method.slip)
            };
            if matches!(play.player, Player::Pairs { .. }) {
                first_seed += play.total_episodes() as u32 / 2;
            }
            round.push((Role::Candidate, play));
        }

        let total: usize = round.iter().map(|(_, play)| play.total_episodes()).sum();
        let entries = self.contest.entries(method.enough, (total as u32 / 16).clamp(2, 32));
        interleave(vec![round, self.checks(method, entries, rng)])
    }

    /// A last round, in which the latest centre meets the other contenders.
    pub(crate) fn ask_final(&mut self, method: &Method) -> Vec<(Role, Play)> {
        let is_unopposed = self.champion().is_some() && self.contest.contenders().len() == 1;
        if is_unopposed || self.has_enough(method) {
            return Vec::new();
        }
        let entries = (0..self.contest.contenders().len()).map(|at| (at, FINAL_EPISODES));
        self.checks(method, entries.collect(), &mut self.seed.child(0).rng())
    }

    fn checks(
        &self,
        method: &Method,
        entries: Vec<(usize, u32)>,
        rng: &mut Rng,
    ) -> Vec<(Role, Play)> {
        let first_seed = seeds::fresh(rng);
        let shares = |(at, episodes): (usize, u32)| {
            let player = Player::Controller(Arc::clone(&self.contest.contenders()[at].controller));
            let play = Play::new(player, first_seed, episodes).with_slip(method.slip);
            play.shares(method.population).map(move |share| (Role::Contender(at), share))
        };
        entries.into_iter().flat_map(shares).collect()
    }

    /// Takes the round that was asked. Returns its candidates' mean score, if it had any.
    pub(crate) fn tell(
        &mut self,
        method: &Method,
        round: &[(Role, Play, Option<Played>)],
    ) -> Option<f64> {
        let rated = self.record(round);
        self.rounds_since_promotion += 1;
        if self.contest.judge(method.enough) {
            self.rounds_since_promotion = 0;
            self.promoted_at = self.episodes;
        }
        self.extend_curve();

        let scores: Vec<f64> =
            rated.iter().flat_map(|it| it.scores.iter().flatten()).copied().collect();
        if scores.is_empty() {
            return None;
        }
        let mut rng = self.seed.rng();
        self.learner.tell(&rated, &mut rng);
        self.nominate(&rated);

        let weights = self.champion().map_or(0, |champion| champion.controller.weight_count());
        match self.effort.record(&scores, weights) {
            Some(Stall::CarryOn) => self.refit(method, &mut rng),
            Some(Stall::Restart) => self.restart(method, &mut rng),
            None => {}
        }
        Some(mean(scores.into_iter()))
    }

    pub(crate) fn tell_final(&mut self, round: &[(Role, Play, Option<Played>)]) {
        self.record(round);
        self.contest.settle();
        self.extend_curve();
    }

    /// Counts a round's episodes, credits the contenders with theirs, and returns the candidates.
    fn record<'r>(&mut self, round: &'r [(Role, Play, Option<Played>)]) -> Vec<Rated<'r>> {
        let mut rated = Vec::new();
        for (role, play, played) in round {
            let played = played.as_ref().filter(|it| it.episodes.len() == play.total_episodes());
            let episodes = played.map_or(&[][..], |played| &played.episodes);
            self.episodes += play.total_episodes() as u64;
            self.steps += episodes.iter().map(|episode| u64::from(episode.steps)).sum::<u64>();
            self.has_won |= episodes.iter().any(|episode| episode.is_won == Some(true));
            played.iter().flat_map(|it| &it.moments).for_each(|it| self.moments.merge(it));

            match *role {
                Role::Contender(at) => self.contest.record(at, episodes),
                Role::Candidate => {
                    let each = episodes.chunks(play.episodes as usize);
                    let scores = each.map(|own| mean(own.iter().map(|episode| episode.total)));
                    rated.push(Rated {
                        player: &play.player,
                        scores: played.map(|_| scores.collect()),
                    });
                }
            }
        }
        rated
    }

    /// The centre is the better guess, except in the first generations, when one candidate may be far ahead.
    fn nominate(&mut self, rated: &[Rated]) {
        let centre = self.learner.centre();
        let best = rated.iter().rev().max_by(|a, b| a.first_score().total_cmp(&b.first_score()));
        let to_beat = self.champion().map_or(f64::NEG_INFINITY, |champion| champion.tally.mean());

        if let Some(best @ Rated { player: Player::Controller(controller), .. }) = best
            && (centre.is_none() || self.effort.generations_since_stall() < EARLY_GENERATIONS)
            && best.first_score() > to_beat
        {
            self.contest.nominate(Arc::clone(controller));
        }
        if let Some(network) = centre {
            self.contest
                .nominate(Arc::new(Controller { normaliser: self.normaliser.clone(), network }));
        }
    }

    fn restart(&mut self, method: &Method, rng: &mut Rng) {
        let sort = self.sort.unwrap_or(Sort::Mlp);
        self.normaliser = self.moments.normaliser();
        self.learner = fresh_learner(method, sort, self.sizes, &self.moments, BOLD_STEP, rng);
    }

    /// Gives a linear network its hidden layers, if it may have them, and a normaliser that suits
    /// what the game has shown since.
    fn refit(&mut self, method: &Method, rng: &mut Rng) {
        let Some(Network::Dense(mut centre)) = self.learner.centre() else { return };
        let latest = self.moments.normaliser();
        let should_grow = self.sort.is_none() && centre.shape.hidden.is_empty();
        if !should_grow && !self.normaliser.is_far_from(&latest) {
            return;
        }

        let length = self.moments.input_length();
        centre.renormalise(&self.normaliser, &latest);
        if should_grow {
            centre = centre.with_hidden(&method.hidden, length, rng);
        }
        self.normaliser = latest;
        self.learner = Learner::around(centre, BOLD_STEP / length);
    }

    fn extend_curve(&mut self) {
        let Some(champion) = self.contest.champion() else { return };
        let point = Point { episodes: self.episodes, mean: champion.tally.mean() };

        // The last point is always the latest. The others are spread evenly.
        let spacing = self.episodes / MAX_CURVE_POINTS as u64;
        if matches!(self.curve[..], [.., before, last] if last.episodes - before.episodes < spacing)
        {
            self.curve.pop();
        }
        self.curve.push(point);
    }
}

fn fresh_learner(
    method: &Method,
    sort: Sort,
    sizes: [usize; 2],
    moments: &Moments,
    step: f64,
    rng: &mut Rng,
) -> Learner {
    let length = moments.input_length();
    let sigma = step / length;
    match sort {
        Sort::Linear => Learner::around(Dense::zero(sizes), sigma),
        Sort::Mlp => {
            Learner::around(Dense::zero(sizes).with_hidden(&method.hidden, length, rng), sigma)
        }
        Sort::Neat => Learner::Neat { sizes, members: Vec::new(), species: 0 },
    }
}
