//! What follows the search: each result and its naive players on new seeds, and then a replay.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::controller::Controller;
use crate::design::{Ancestor, CERTIFIED_GAP};
use crate::learn::Point;
use crate::play::{Play, Played, Player, interleave};
use crate::problem::Problem;
use crate::spaces::Spaces;
use crate::tally::Tally;

/// Where there are no wins, a naive player stops after this many episodes if it is plainly behind.
const FIRST_NAIVE_EPISODES: u32 = 4;
/// A round is cut into about this many tasks for each sort of player, over all the results.
const SHARES: usize = 50;

/// A controller and its design, as they are reported.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Finalist {
    pub(crate) genes: Vec<f64>,
    pub(crate) spaces: Spaces,
    pub(crate) controller: Arc<Controller>,
    pub(crate) fitness: f64,
    pub(crate) descriptors: Vec<f64>,
    pub(crate) curve: Vec<Point>,
    pub(crate) line: Vec<Ancestor>,
    pub(crate) certificate: Certificate,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Certificate {
    /// The controller's, and then each naive player's. Empty until they have played.
    pub(crate) records: Vec<Record>,
    /// The seed and the steps of an episode that is typical of the controller.
    typical: Option<[u32; 2]>,
    /// An animated PNG, in base64.
    pub(crate) replay: Option<String>,
    /// Why the game gave no replay, if it tried.
    pub(crate) replay_fault: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Record {
    pub(crate) name: String,
    pub(crate) tally: Tally,
    /// Its episodes so far, with any that were lost to a fault of the game.
    pub(crate) asked: u32,
}

/// Which of the finalists a certificate's task is for, and which of its players.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Place {
    pub(crate) finalist: usize,
    pub(crate) player: usize,
}

impl Certificate {
    fn controller(&self) -> Option<&Record> {
        self.records.first().filter(|record| record.tally.samples() > 0)
    }

    pub(crate) fn knows_wins(&self) -> bool {
        self.records.iter().any(|record| record.tally.knows_wins())
    }

    /// An episode that was lost to a fault counts as not won.
    pub(crate) fn win_rate(&self) -> Option<f64> {
        let record = self.controller().filter(|_| self.knows_wins())?;
        Some(f64::from(record.tally.wins()) / f64::from(record.asked))
    }

    pub(crate) fn skill_gap(&self) -> Option<f64> {
        let naive = self.records.iter().skip(1).map(|record| record.tally.win_rate());
        let gap = self.win_rate()? - naive.fold(0.0, f64::max);
        // So that 0.57 less 0.07 is 0.5.
        Some((gap * 1e9).round() / 1e9)
    }

    pub(crate) fn is_certified(&self) -> bool {
        self.skill_gap().is_some_and(|gap| gap >= CERTIFIED_GAP)
    }

    pub(crate) fn checked(&self) -> Option<ludoforge_kind::Checked> {
        self.controller()?.tally.checked()
    }

    /// The naive player with the highest mean return.
    pub(crate) fn best_naive(&self) -> Option<&Record> {
        let played = self.records.iter().skip(1).filter(|record| record.tally.samples() > 0);
        played.max_by(|a, b| a.tally.mean().total_cmp(&b.tally.mean()))
    }

    /// How many episodes a player should have by the end of the next round.
    fn due(&self, player: usize, all: u32, expects_wins: bool) -> u32 {
        let record = &self.records[player];
        let is_behind = || {
            let intervals = record.tally.checked().zip(self.checked());
            intervals.is_some_and(|(naive, controller)| naive.high < controller.low)
        };
        match record.asked {
            _ if player == 0 || expects_wins || self.knows_wins() => all,
            0 => FIRST_NAIVE_EPISODES,
            asked if is_behind() => asked,
            _ => all,
        }
    }
}

impl Finalist {
    fn players(&self) -> Vec<Player> {
        let controller = Player::Controller(Arc::clone(&self.controller));
        [vec![controller], Player::naive(&self.spaces)].concat()
    }

    /// The episode to record, and its steps.
    pub(crate) fn replay(&self, problem: &Problem) -> Option<(Play, u32)> {
        let [seed, steps] = self.certificate.typical?;
        let play = Play::new(Player::Controller(Arc::clone(&self.controller)), seed, 1);
        Some((play.with_slip(problem.method.slip), steps))
    }
}

/// The episodes that the certificates still need. It is empty once they are whole.
pub(crate) fn ask(
    problem: &Problem,
    finalists: &mut [Finalist],
    expects_wins: bool,
) -> Vec<(Place, Play)> {
    let shares = SHARES / finalists.len().max(1);
    let mut plays = Vec::new();
    for (at, finalist) in finalists.iter_mut().enumerate() {
        let players = finalist.players();
        let certificate = &mut finalist.certificate;
        let blank =
            |player: &Player| Record { name: player.name(), tally: Tally::default(), asked: 0 };
        certificate.records.extend(players.iter().skip(certificate.records.len()).map(blank));

        let mut own = Vec::new();
        for (index, player) in players.into_iter().enumerate() {
            let due = certificate.due(index, problem.settings.certificate_episodes, expects_wins);
            let done = std::mem::replace(&mut certificate.records[index].asked, due);
            let slip = if index == 0 { problem.method.slip } else { 0.0 };
            let play =
                Play::new(player, problem.certificate_seed + done, due - done).with_slip(slip);
            own.push(
                play.shares(shares).map(|it| (Place { finalist: at, player: index }, it)).collect(),
            );
        }
        plays.extend(interleave(own));
    }

    plays
}

/// Takes the episodes that were played without a fault.
pub(crate) fn tell(finalists: &mut [Finalist], results: Vec<(Place, Play, Played)>) {
    let mut episodes = vec![Vec::new(); finalists.len()];
    for (place, play, played) in results {
        finalists[place.finalist].certificate.records[place.player].tally.add(&played.episodes);
        if place.player == 0 {
            episodes[place.finalist].extend(played.episodes.into_iter().zip(play.first_seed..));
        }
    }

    // A win of middling return, if there was a win.
    for (finalist, mut own) in finalists.iter_mut().zip(episodes) {
        let has_won = own.iter().any(|(episode, _)| episode.is_won == Some(true));
        own.retain(|(episode, _)| !has_won || episode.is_won == Some(true));
        own.sort_by(|a, b| a.0.total.total_cmp(&b.0.total));
        if let Some((episode, seed)) = own.get(own.len() / 2) {
            finalist.certificate.typical = Some([*seed, episode.steps]);
        }
    }
}
