//! What a worker does with one design: screens it, trains a controller on it, and measures that.

use std::sync::Arc;

use ludoforge_kind::{Rng, finite};
use serde::{Deserialize, Serialize};

use super::brief::Brief;
use crate::controller::{Controller, Moments};
use crate::learn::{Method, Point, Training};
use crate::play::{Episode, Play, Player, Table};
use crate::seeds;
use crate::settings::Shortcut;
use crate::spaces::Spaces;
use crate::tally::{Tally, mean};

/// Each naive player's first episodes, and the further ones of those that may be the best.
const NAIVE_EPISODES: [u32; 2] = [6, 34];
/// The trained controller's episodes: at first, and again for a design near the wanted difficulty.
const MEASURING_EPISODES: [u32; 2] = [40, 200];
/// Such a design gets this many times the usual training.
const THOROUGHNESS: u64 = 8;
const LEAST_IDLE_ROUNDS: u32 = 5;
const CURVE_POINTS: usize = 32;

/// A design to try.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Trial {
    pub(crate) genes: Vec<f64>,
    /// The id of the design that it came from, or is nearest to, and that one's controller.
    pub(crate) parent: Option<u64>,
    pub(crate) inheritance: Option<Arc<Controller>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Verdict {
    /// The best of the naive players' win rates, and of their mean returns.
    pub(crate) naive_win_rate: f64,
    pub(crate) naive_return: f64,
    /// Whether any episode said if it was won.
    pub(crate) knows_wins: bool,
    /// Nothing if the naive players won too often.
    pub(crate) trained: Option<Trained>,
    /// All that it took.
    pub(crate) episodes: u64,
    pub(crate) steps: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Trained {
    pub(crate) spaces: Spaces,
    pub(crate) controller: Arc<Controller>,
    /// On seeds that its training never saw.
    pub(crate) win_rate: f64,
    pub(crate) mean_return: f64,
    /// The mean of each number that the descriptors name in the last `info`.
    pub(crate) numbers: Vec<f64>,
    pub(crate) curve: Vec<Point>,
}

impl Trial {
    pub(crate) fn run(
        &self,
        brief: &Brief,
        method: &Method,
        table: &mut Table,
        rng: &mut Rng,
    ) -> Result<Verdict, String> {
        method.check(table.spaces.sizes())?;
        let (mut verdict, moments) = screen(table, rng)?;
        if brief.takes(Shortcut::Screen) && verdict.naive_win_rate > brief.most_naive_wins() {
            return Ok(verdict);
        }

        let parent = self.inheritance.as_ref();
        let mut training = Training::new(method, &table.spaces, moments, parent, rng);
        let [first, further] = MEASURING_EPISODES;
        let mut budget = brief.training_episodes;
        let mut controller = train(&mut training, budget, brief, method, table, rng)?;
        let mut episodes = measure(&controller, first, method, table, rng)?;

        // The search would otherwise pick easy designs on which training happened to go badly.
        if brief.may_reach_target(Tally::of(&episodes).win_rate()) {
            verdict.count(&episodes);
            budget *= THOROUGHNESS;
            controller = train(&mut training, budget, brief, method, table, rng)?;
            episodes = measure(&controller, further, method, table, rng)?;
        }

        let tally = verdict.count(&episodes);
        verdict.episodes += training.episodes;
        verdict.steps += training.steps;
        if brief.target.is_some() && !verdict.knows_wins {
            return Err("goal = \"difficulty\" needs wins, and the game's last `info` has no \
                        `is_success`; put it there, won or lost, or set `environment.win_return`"
                .to_owned());
        }

        let mean_of = |at: usize| mean(episodes.iter().map(|episode| episode.numbers[at]));
        let numbers = episodes.iter().map(|episode| episode.numbers.len()).min().unwrap_or(0);
        let stride = training.curve.len().div_ceil(CURVE_POINTS);
        verdict.trained = Some(Trained {
            spaces: table.spaces.clone(),
            controller,
            win_rate: tally.win_rate(),
            mean_return: tally.mean(),
            numbers: (0..numbers).map(mean_of).collect(),
            curve: training.curve.chunks(stride).map(|part| part[part.len() - 1]).collect(),
        });
        Ok(verdict)
    }
}

/// Trains until it has played `budget` episodes in all, or sooner, and returns the champion.
fn train(
    training: &mut Training,
    budget: u64,
    brief: &Brief,
    method: &Method,
    table: &mut Table,
    rng: &mut Rng,
) -> Result<Arc<Controller>, String> {
    let mut play = |round: Vec<(_, Play)>| {
        let played = table.play_all(round.iter().map(|(_, play)| play))?;
        let told = round.into_iter().zip(played).map(|((role, play), it)| (role, play, Some(it)));
        Ok::<Vec<_>, String>(told.collect())
    };
    let gives_up =
        |training: &Training| brief.takes(Shortcut::StopEarly) && is_hopeless(training, brief);

    while training.episodes < budget && !training.has_enough(method) && !gives_up(training) {
        let round = play(training.ask(method, rng))?;
        training.tell(method, &round);
    }
    if !gives_up(training) {
        let round = play(training.ask_final(method))?;
        training.tell_final(&round);
    }

    let champion = training.champion().ok_or("its training ended with no controller")?;
    Ok(Arc::clone(&champion.controller))
}

/// Whether it has gone long without a new champion. One that has never won gets less time.
fn is_hopeless(training: &Training, brief: &Brief) -> bool {
    let patience = match (training.has_won, brief.target) {
        (false, _) => brief.training_episodes / 20,
        (true, None) => brief.training_episodes / 10,
        // A player that is left half trained would make an easy design look hard.
        (true, Some(_)) => return false,
    };
    let has_waited = training.episodes - training.promoted_at > patience;
    has_waited && training.rounds_since_promotion >= LEAST_IDLE_ROUNDS
}

/// Plays the naive players, and sums up what they see.
fn screen(table: &mut Table, rng: &mut Rng) -> Result<(Verdict, Moments), String> {
    let [first, further] = NAIVE_EPISODES;
    let first_seed = seeds::fresh(rng);
    let mut verdict = Verdict {
        naive_win_rate: 0.0,
        naive_return: f64::MIN,
        knows_wins: false,
        trained: None,
        episodes: 0,
        steps: 0,
    };

    let observed = |player| Play { is_observed: true, ..Play::new(player, first_seed, first) };
    let plays: Vec<Play> = Player::naive(&table.spaces).into_iter().map(observed).collect();
    let played = table.play_all(&plays)?;
    let mut moments = Moments::new(table.spaces.senses.inputs);
    played.iter().flat_map(|it| &it.moments).for_each(|more| moments.merge(more));

    let mut tallies: Vec<Tally> = played.iter().map(|it| verdict.count(&it.episodes)).collect();
    let by_return =
        (0..plays.len()).max_by(|&a, &b| tallies[a].mean().total_cmp(&tallies[b].mean()));
    let may_be_best = |at: &usize| match verdict.knows_wins {
        true => tallies[*at].wins() > 0,
        false => Some(*at) == by_return,
    };
    let rivals: Vec<usize> = (0..plays.len()).filter(may_be_best).collect();
    let again = |&at: &usize| Play::new(plays[at].player.clone(), first_seed + first, further);
    let further_plays: Vec<Play> = rivals.iter().map(again).collect();
    for (at, played) in rivals.into_iter().zip(table.play_all(&further_plays)?) {
        verdict.count(&played.episodes);
        tallies[at].add(&played.episodes);
    }

    verdict.naive_win_rate = tallies.iter().map(Tally::win_rate).fold(0.0, f64::max);
    verdict.naive_return = tallies.iter().map(Tally::mean).fold(f64::MIN, f64::max);
    Ok((verdict, moments))
}

fn measure(
    controller: &Arc<Controller>,
    episodes: u32,
    method: &Method,
    table: &mut Table,
    rng: &mut Rng,
) -> Result<Vec<Episode>, String> {
    let player = Player::Controller(Arc::clone(controller));
    let play = Play::new(player, seeds::fresh(rng), episodes).with_slip(method.slip);
    table.play_one(&play).map(|played| played.episodes)
}

impl Verdict {
    /// Adds some episodes to what it took, and returns their tally.
    fn count(&mut self, episodes: &[Episode]) -> Tally {
        let tally = Tally::of(episodes);
        self.episodes += episodes.len() as u64;
        self.steps += episodes.iter().map(|episode| u64::from(episode.steps)).sum::<u64>();
        self.knows_wins |= tally.knows_wins();
        tally
    }

    pub(crate) fn check(&self) -> Result<(), String> {
        let trained = self.trained.iter();
        let own = trained.flat_map(|it| it.numbers.iter().chain([&it.win_rate, &it.mean_return]));
        own.chain([&self.naive_win_rate, &self.naive_return])
            .try_for_each(|&it| finite("score", it))
    }
}
