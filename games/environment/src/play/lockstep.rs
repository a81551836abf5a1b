//! Plays many episodes side by side, one on each copy of a game.
//!
//! Each message steps every copy that is in play, and resets those whose episodes ended in the last.
//! No episode depends on the others, so it does not matter which are played together.

use super::actor::Actor;
use super::request::{Episode, Play, Played, Player};
use crate::controller::Moments;
use crate::game::{About, Copies, Design, Info, News, Orders};
use crate::spaces::Spaces;

/// An episode that is this long has no end, unless the game or the job allows longer.
const ENDLESS_STEPS: u32 = 20_000;
/// Of a play that is observed, only so many episodes are.
const OBSERVED_EPISODES: usize = 2;
/// A return beyond this could overflow the sums and squares that are made of it.
const LARGEST_RETURN: f64 = 1e100;

/// What a job says of every episode.
#[derive(Clone, Default)]
pub(crate) struct Rules {
    pub(crate) copies: u32,
    pub(crate) max_steps: Option<u32>,
    pub(crate) win_return: Option<f64>,
    /// The numbers to keep of each last `info`.
    pub(crate) numbers: Vec<String>,
}

/// A game that is open at one design.
pub(crate) struct Table<'a> {
    game: &'a mut dyn Copies,
    rules: &'a Rules,
    pub(crate) spaces: Spaces,
    copies: usize,
    /// The step at which an episode is cut, or found to be endless.
    last_step: u32,
}

/// One copy's episode.
struct Seat<'p> {
    play: usize,
    index: usize,
    actor: Actor<'p>,
    total: f64,
    steps: u32,
    moments: Option<Moments>,
    /// What the game has just said, if the episode is over.
    end: Option<Result<Info, String>>,
}

/// What is kept of an episode until all have been played.
type Outcome = Result<(Episode, Option<Moments>), String>;

impl<'a> Table<'a> {
    pub(crate) fn open(
        game: &'a mut dyn Copies,
        rules: &'a Rules,
        design: &Design,
        will_render: bool,
    ) -> Result<Self, String> {
        let About { spaces, max_steps, copies } = game.open(design, will_render)?;
        let copies = copies.unwrap_or(u32::MAX).min(rules.copies).max(1) as usize;
        let endless = max_steps.unwrap_or(0).saturating_add(1).max(ENDLESS_STEPS);
        Ok(Self { game, rules, spaces, copies, last_step: rules.max_steps.unwrap_or(endless) })
    }

    /// Plays them all. The outer error is a fault of all the copies.
    pub(crate) fn play(&mut self, plays: &[&Play]) -> Result<Vec<Result<Played, String>>, String> {
        self.play_watched(plays, |_| Ok(()))
    }

    /// Plays them all, and gives up at any fault.
    pub(crate) fn play_all<'p>(
        &mut self,
        plays: impl IntoIterator<Item = &'p Play>,
    ) -> Result<Vec<Played>, String> {
        self.play(&Vec::from_iter(plays))?.into_iter().collect()
    }

    pub(crate) fn play_one(&mut self, play: &Play) -> Result<Played, String> {
        self.play(&[play])?.remove(0)
    }

    /// Like [`play`](Self::play), and calls `watch` after each message.
    pub(crate) fn play_watched(
        &mut self,
        plays: &[&Play],
        mut watch: impl FnMut(&mut dyn Copies) -> Result<(), String>,
    ) -> Result<Vec<Result<Played, String>>, String> {
        plays.iter().try_for_each(|play| self.check_fit(&play.player))?;

        let spaces = self.spaces.clone();
        let mut waiting = (plays.iter().enumerate())
            .flat_map(|(at, play)| (0..play.total_episodes()).map(move |index| (at, index)))
            .map(|(at, index)| Seat::new(plays[at], at, index, spaces.senses.inputs));
        let mut seats: Vec<Seat> = waiting.by_ref().take(self.copies).collect();
        let seed_of = |seat: &Seat| plays[seat.play].seed(seat.index);

        let mut outcomes: Vec<Vec<Option<Outcome>>> =
            plays.iter().map(|play| vec![None; play.total_episodes()]).collect();
        let [mut orders, mut next] = [&mut Orders::default(), &mut Orders::default()];
        let mut news = News::default();
        let mut scratch = Vec::new();
        orders.resets.extend((0..).zip(&seats).map(|(copy, seat)| [copy, seed_of(seat)]));

        while orders.rows() > 0 {
            self.game.advance(orders, &mut news)?;
            watch(self.game)?;
            while let Some((copy, end)) = news.ended.pop() {
                let seat = seats.get_mut(copy as usize);
                seat.ok_or("the game ended a copy that is not in play")?.end = Some(end);
            }

            for row in 0..orders.rows() {
                let stepped = orders.stepped.get(row).copied();
                let copy = stepped.unwrap_or_else(|| orders.resets[row - orders.stepped.len()][0]);
                let seat = &mut seats[copy as usize];
                let size = spaces.senses.size;
                let senses =
                    spaces.senses.read(&news.observations[row * size..][..size], &mut scratch);

                let is_over = seat.take_reward(news.rewards.get(row).copied(), self.last_step);
                match senses {
                    Ok(senses) if !is_over => {
                        seat.moments.iter_mut().for_each(|moments| moments.add(senses));
                        seat.actor.act(senses, &spaces.controls, &mut next.actions);
                        next.stepped.push(copy);
                        if Some(seat.steps + 1) == self.rules.max_steps {
                            next.last.push(copy);
                        }
                    }
                    senses => {
                        let outcome = self.finish(seat, senses.err(), plays[seat.play]);
                        outcomes[seat.play][seat.index] = Some(outcome);
                        if let Some(newcomer) = waiting.next() {
                            next.resets.push([copy, seed_of(&newcomer)]);
                            *seat = newcomer;
                        }
                    }
                }
            }
            std::mem::swap(&mut orders, &mut next);
            next.clear();
        }
        Ok(outcomes.into_iter().map(gather).collect())
    }

    fn check_fit(&self, player: &Player) -> Result<(), String> {
        let fits = match (player, player.controller()) {
            (_, Some(controller)) => controller.sizes() == self.spaces.sizes(),
            (Player::Constant(action), _) => action.len() == self.spaces.controls.size(),
            _ => true,
        };
        let cure = "the game's spaces are not what they were; give every worker the same game";
        fits.then_some(()).ok_or_else(|| cure.to_owned())
    }

    #[cold]
    fn finish(&self, seat: &mut Seat, unreadable: Option<String>, play: &Play) -> Outcome {
        let info = match (seat.end.take(), unreadable) {
            (Some(Err(fault)), _) | (_, Some(fault)) => Err(fault),
            _ if !seat.has_sound_return() => Err(format!(
                "the game's reward made a return of {:e}; give finite rewards of a moderate size",
                seat.total
            )),
            (Some(Ok(info)), None) => Ok(Some(info)),
            (None, None) if self.rules.max_steps.is_some() => Ok(None),
            (None, None) => Err("the game never ends its episode; end it in the game, or set \
                                 `environment.max_steps` to cut every episode short"
                .to_owned()),
        };

        let episode = info.and_then(|info| self.episode(seat, info)).map_err(|fault| {
            format!("{fault} (at step {} of seed {})", seat.steps, play.seed(seat.index))
        })?;
        Ok((episode, seat.moments.take()))
    }

    /// An episode that was cut short has no `info` if the game did not heed `last`.
    fn episode(&self, seat: &Seat, info: Option<Info>) -> Result<Episode, String> {
        let by_info = info.as_ref().and_then(|info| info.is_success);
        let by_return = self.rules.win_return.map(|enough| seat.total >= enough);
        let numbers = match &info {
            Some(info) => self.rules.numbers.iter().map(|name| number_in(info, name)).collect(),
            None => Ok(Vec::new()),
        };
        let is_won = by_info.max(by_return);
        Ok(Episode { total: seat.total, steps: seat.steps, is_won, numbers: numbers? })
    }
}

impl<'p> Seat<'p> {
    fn new(play: &'p Play, at: usize, index: usize, inputs: usize) -> Self {
        Self {
            play: at,
            index,
            actor: Actor::new(play, index),
            total: 0.0,
            steps: 0,
            moments: (play.is_observed && index < OBSERVED_EPISODES).then(|| Moments::new(inputs)),
            end: None,
        }
    }

    /// Takes a step's reward, or none after a reset. Returns whether the episode is over.
    #[inline]
    fn take_reward(&mut self, reward: Option<f64>, last_step: u32) -> bool {
        if let Some(reward) = reward {
            self.total += reward;
            self.steps += 1;
        }
        self.end.is_some() || self.steps >= last_step || !self.has_sound_return()
    }

    fn has_sound_return(&self) -> bool {
        self.total.abs() <= LARGEST_RETURN
    }
}

fn number_in(info: &Info, name: &str) -> Result<f64, String> {
    let found =
        info.numbers.iter().find(|(key, value)| key == name && value.abs() <= LARGEST_RETURN);
    found.map(|&(_, value)| value).ok_or_else(|| {
        let names = Vec::from_iter(info.numbers.iter().map(|(key, _)| key).take(20));
        format!(
            "the descriptor `{name}` is neither a design parameter nor a finite number in the \
             game's last `info`, which has {names:?}; add it there, or name another"
        )
    })
}

fn gather(outcomes: Vec<Option<Outcome>>) -> Result<Played, String> {
    let mut played = Played::default();
    for outcome in outcomes {
        let (episode, moments) = outcome.expect("every episode has been played")?;
        played.episodes.push(episode);
        match (&mut played.moments, moments) {
            (Some(sums), Some(more)) => sums.merge(&more),
            (sums @ None, moments) => *sums = moments,
            (Some(_), None) => {}
        }
    }
    Ok(played)
}
