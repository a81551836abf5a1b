//! Finds the best controller so far, by episodes that no learner has seen.
//!
//! A learner's own scores favour whatever got lucky. So it only nominates *challengers*. Each plays
//! new seeds, twice as many each round, until it falls behind the *champion* or takes its place.

use std::sync::Arc;

use ludoforge_evolve::math::ln;
use serde::{Deserialize, Serialize};

use crate::controller::Controller;
use crate::play::Episode;
use crate::tally::Tally;

const MAX_CHALLENGERS: usize = 3;
/// A challenger takes over once it is plainly ahead after the first of these counts of episodes, or
/// ahead at all after as many as the champion has played, up to the second.
const PROMOTION_SAMPLES: [u32; 2] = [8, 128];
const MAX_SAMPLES: u32 = 1000;
/// A mean return is confirmed by no fewer episodes than this, and a win rate by no fewer than that.
const RETURN_SAMPLES: u32 = 50;
const WIN_SAMPLES: u32 = 20;

/// When a controller is good enough.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Enough {
    Never,
    /// A certificate of so many episodes would very likely show this mean return.
    Return {
        wanted: f64,
        episodes: u32,
    },
    WinRate(f64),
}

impl Enough {
    fn is_in_sight(self, tally: &Tally) -> bool {
        tally.samples() > 0
            && match self {
                Self::Never => false,
                Self::Return { wanted, .. } => tally.mean() >= wanted,
                Self::WinRate(wanted) => tally.win_rate() >= wanted,
            }
    }

    fn least_samples(self) -> u32 {
        if matches!(self, Self::Return { .. }) { RETURN_SAMPLES } else { WIN_SAMPLES }
    }

    /// The best of many `tries` is lucky by about the root of their logarithm, so it needs more margin.
    fn is_met(self, tally: &Tally, tries: u32) -> bool {
        let is_sure = || match (self, tally.checked()) {
            (Self::Return { wanted, episodes }, Some(it)) => {
                let own_luck = 1.0 + ln(tries.max(1).into()) / 2.0;
                let certificates_luck = f64::from(it.samples) / f64::from(episodes);
                let widening = (own_luck + certificates_luck).sqrt();
                it.mean - widening * (it.mean - it.low) >= wanted
            }
            _ => true,
        };
        tally.samples() >= self.least_samples() && self.is_in_sight(tally) && is_sure()
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Contender {
    pub(crate) controller: Arc<Controller>,
    pub(crate) tally: Tally,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Contest {
    /// The champion, and then the challengers.
    contenders: Vec<Contender>,
    /// How many there have ever been.
    nominated: u32,
    /// The champion has just beaten a challenger, perhaps by a luck that more episodes would undo.
    is_champion_due: bool,
}

impl Contest {
    pub(crate) fn champion(&self) -> Option<&Contender> {
        self.contenders.first().filter(|first| first.tally.samples() > 0)
    }

    pub(crate) fn is_won(&self, enough: Enough) -> bool {
        self.champion().is_some_and(|champion| enough.is_met(&champion.tally, self.nominated))
    }

    pub(crate) fn nominate(&mut self, controller: Arc<Controller>) {
        if self.contenders.len() <= MAX_CHALLENGERS {
            self.nominated = self.nominated.saturating_add(1);
            self.contenders.push(Contender { controller, tally: Tally::default() });
        }
    }

    pub(crate) fn contenders(&self) -> &[Contender] {
        &self.contenders
    }

    /// The contender that may already be good enough, with its next episodes. Learning waits for it.
    pub(crate) fn favourite(&self, enough: Enough) -> Option<(usize, u32)> {
        let is_favourite = |it: &Contender| {
            enough.is_in_sight(&it.tally) && it.tally.samples() < enough.least_samples()
        };
        let at = self.contenders.iter().position(is_favourite)?;
        let samples = self.contenders[at].tally.samples();
        Some((at, (3 * samples).min(enough.least_samples() - samples)))
    }

    /// Each contender that plays beside this generation, with its episodes. `least` is a newcomer's.
    pub(crate) fn entries(&self, enough: Enough, least: u32) -> Vec<(usize, u32)> {
        let episodes = |at: usize, tally: &Tally| match (at, tally.samples()) {
            (_, 0) => least,
            (0, MAX_SAMPLES..) => 0,
            (0, samples) if enough.is_in_sight(tally) => samples.min(4 * least),
            (0, _) => least * u32::from(self.is_champion_due),
            (_, samples) => samples,
        };
        let all = self.contenders.iter().enumerate().map(|(at, it)| (at, episodes(at, &it.tally)));
        all.filter(|&(_, episodes)| episodes > 0).collect()
    }

    pub(crate) fn record(&mut self, contender: usize, episodes: &[Episode]) {
        if let Some(contender) = self.contenders.get_mut(contender) {
            contender.tally.add(episodes);
        }
    }

    /// Drops those that are behind, or whose episodes all failed. Returns whether there is a new champion.
    pub(crate) fn judge(&mut self, enough: Enough) -> bool {
        let mut played = std::mem::take(&mut self.contenders);
        played.retain(|it| it.tally.samples() > 0);
        let mut played = played.into_iter();
        let Some(mut champion) = played.next() else { return false };

        let mut is_new = false;
        self.is_champion_due = false;
        for challenger in played {
            let is_ahead = challenger.tally.mean() > champion.tally.mean();
            let has_won = is_ahead && is_lead_sure(&challenger.tally, &champion.tally);
            if enough.is_met(&champion.tally, self.nominated) {
                break;
            } else if has_won || enough.is_met(&challenger.tally, self.nominated) {
                champion = challenger;
                is_new = true;
            } else if is_ahead {
                self.contenders.push(challenger);
            } else {
                self.is_champion_due = true;
            }
        }
        self.contenders.insert(0, champion);
        is_new
    }

    /// Ends the contest, for the one with the best mean.
    pub(crate) fn settle(&mut self) {
        self.contenders.retain(|it| it.tally.samples() > 0);
        self.contenders.sort_by(|a, b| b.tally.mean().total_cmp(&a.tally.mean()));
        self.contenders.truncate(1);
    }
}

fn is_lead_sure(challenger: &Tally, champion: &Tally) -> bool {
    let [least, most] = PROMOTION_SAMPLES;
    let is_plain =
        challenger.checked().is_some_and(|it| it.samples >= least && it.low > champion.mean());
    is_plain || challenger.samples() >= champion.samples().min(most)
}
