//! How a player has done over some episodes.

use ludoforge_kind::Checked;
use serde::{Deserialize, Serialize};

use crate::play::Episode;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tally {
    returns: Vec<f64>,
    wins: u32,
    /// Whether any episode said if it was won.
    knows_wins: bool,
}

impl Tally {
    pub(crate) fn of(episodes: &[Episode]) -> Self {
        let mut tally = Self::default();
        tally.add(episodes);
        tally
    }

    pub(crate) fn add(&mut self, episodes: &[Episode]) {
        for episode in episodes {
            self.returns.push(episode.total);
            self.wins += u32::from(episode.is_won == Some(true));
            self.knows_wins |= episode.is_won.is_some();
        }
    }

    pub(crate) fn samples(&self) -> u32 {
        self.returns.len() as u32
    }

    /// The mean return.
    pub(crate) fn mean(&self) -> f64 {
        mean(self.returns.iter().copied())
    }

    pub(crate) fn checked(&self) -> Option<Checked> {
        Checked::of(&self.returns)
    }

    pub(crate) fn knows_wins(&self) -> bool {
        self.knows_wins
    }

    pub(crate) fn wins(&self) -> u32 {
        self.wins
    }

    pub(crate) fn win_rate(&self) -> f64 {
        f64::from(self.wins) / f64::from(self.samples().max(1))
    }
}

/// The mean, or 0 of nothing.
pub(crate) fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len().max(1);
    values.sum::<f64>() / count as f64 + 0.0
}
