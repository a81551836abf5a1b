//! Episodes to play, and how they went.

use std::sync::Arc;

use ludoforge_kind::{Seed, finite};
use serde::{Deserialize, Serialize};

use crate::controller::{Controller, Moments};
use crate::spaces::Spaces;

/// The tasks of one round may hold about this many bytes of copies of one controller.
const BYTES_A_ROUND: usize = 1 << 20;
/// However large a controller is, its episodes may be shared out this far.
const FEWEST_SHARES: usize = 8;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Player {
    Random,
    /// On any seed, it takes the actions that `Random` takes on this one.
    RandomAs(u32),
    /// It holds each random action for a while.
    HeldRandom,
    Constant(Vec<f32>),
    Controller(Arc<Controller>),
    /// For each direction, the controller that lies `sigma` ahead along it and the one behind.
    Pairs {
        centre: Arc<Controller>,
        sigma: f32,
        directions: Vec<Seed>,
    },
}

impl Player {
    /// The players that a controller is set against.
    pub(crate) fn naive(spaces: &Spaces) -> Vec<Self> {
        let constants = spaces.controls.constants().into_iter().map(Self::Constant);
        [Self::Random, Self::HeldRandom].into_iter().chain(constants).collect()
    }

    pub(crate) fn name(&self) -> String {
        match self {
            Self::Random | Self::RandomAs(_) => "random".to_owned(),
            Self::HeldRandom => "held random".to_owned(),
            Self::Constant(action) => {
                format!("always {}", Vec::from_iter(action.iter().map(f32::to_string)).join(" "))
            }
            Self::Controller(_) | Self::Pairs { .. } => "controller".to_owned(),
        }
    }

    pub(crate) fn controller(&self) -> Option<&Arc<Controller>> {
        match self {
            Self::Controller(controller) | Self::Pairs { centre: controller, .. } => {
                Some(controller)
            }
            _ => None,
        }
    }

    /// Into how many tasks its episodes may be cut.
    pub(crate) fn most_shares(&self) -> usize {
        let bytes = self.controller().map_or(1, |controller| controller.bytes());
        (BYTES_A_ROUND / bytes).max(FEWEST_SHARES)
    }
}

/// Episodes on successive seeds. Of [`Player::Pairs`], each pair has seeds of its own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Play {
    pub(crate) player: Player,
    pub(crate) first_seed: u32,
    /// For each controller.
    pub(crate) episodes: u32,
    /// The chance that an action is replaced by a random one.
    pub(crate) slip: f64,
    /// Whether to sum up what the player sees.
    pub(crate) is_observed: bool,
}

impl Play {
    pub(crate) fn new(player: Player, first_seed: u32, episodes: u32) -> Self {
        Self { player, first_seed, episodes, slip: 0.0, is_observed: false }
    }

    pub(crate) fn with_slip(self, slip: f64) -> Self {
        Self { slip, ..self }
    }

    pub(crate) fn total_episodes(&self) -> usize {
        match &self.player {
            Player::Pairs { directions, .. } => 2 * directions.len() * self.episodes as usize,
            _ => self.episodes as usize,
        }
    }

    /// The seed of one of all its episodes.
    pub(super) fn seed(&self, index: usize) -> u32 {
        let index = index as u32;
        let pair = index / (2 * self.episodes);
        self.first_seed + pair * self.episodes + index % self.episodes
    }

    /// One player's episodes, as up to `most` plays that workers can share.
    pub(crate) fn shares(self, most: usize) -> impl Iterator<Item = Self> {
        let each = (self.episodes as usize).div_ceil(most.min(self.player.most_shares()).max(1));
        (0..self.episodes).step_by(each.max(1)).map(move |done| Self {
            first_seed: self.first_seed + done,
            episodes: (self.episodes - done).min(each as u32),
            ..self.clone()
        })
    }
}

/// Mixes lists evenly, each in its own order, so that each worker's share takes about as long.
pub(crate) fn interleave<T>(lists: Vec<Vec<T>>) -> Vec<T> {
    let placed = |items: Vec<T>| {
        let count = items.len() as f64;
        items.into_iter().zip(0..).map(move |(item, at)| ((f64::from(at) + 0.5) / count, item))
    };
    let mut all: Vec<(f64, T)> = lists.into_iter().flat_map(placed).collect();
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    all.into_iter().map(|(_, item)| item).collect()
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Episode {
    /// Its return: the sum of its rewards.
    pub(crate) total: f64,
    pub(crate) steps: u32,
    /// Nothing if the game and the job do not say.
    pub(crate) is_won: Option<bool>,
    /// The numbers of its last `info` that the job's descriptors name.
    pub(crate) numbers: Vec<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Played {
    pub(crate) episodes: Vec<Episode>,
    pub(crate) moments: Option<Moments>,
}

impl Played {
    pub(crate) fn check(&self) -> Result<(), String> {
        if self.moments.as_ref().is_some_and(|moments| !moments.is_finite()) {
            return Err("its sums of observations are not finite".to_owned());
        }
        self.episodes.iter().try_for_each(|episode| finite("return", episode.total))
    }
}
