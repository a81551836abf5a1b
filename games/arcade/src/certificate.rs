//! The check behind every reported game: its controller against players that learn nothing.

use ludoforge_kind::Seed;
use serde::{Deserialize, Serialize};

use super::engine::{Engine, Series};

use super::outcome::Record;
use super::players::scripted::Naive;
use super::players::{Controller, Players};
use super::rules::{Game, Piece};

/// The lead over the best naive player that certifies a game.
pub(super) const CERTIFIED_GAP: f64 = 0.5;
/// The lead over the best chaser that makes a certified game deep.
pub(super) const DEEP_GAP: f64 = 0.2;

/// How every player did on the same deals of one game.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Certificate {
    pub(super) seed: Seed,
    pub(super) games: u32,
    naive: [Record; 6],
    chasers: [Record; 3],
    controller: Option<Record>,
}

/// What a certificate says of a game and its controller.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// The controller's win rate minus the best naive player's.
    pub skill_gap: f64,
    /// Whether the skill gap is 0.5 or more.
    pub certified: bool,
    /// The controller's win rate minus the best chaser's.
    pub chaser_gap: f64,
    /// Whether the game is certified, and its chaser gap is 0.2 or more.
    pub deep: bool,
}

impl Certificate {
    /// The playouts for each player, in the certificate of a reported game.
    pub const GAMES: u32 = 1000;

    /// Has each player play the first `games` deals of `seed`. There must be at least one.
    pub fn new(
        engine: &dyn Engine,
        game: &Game,
        controller: Option<&Controller>,
        games: u32,
        seed: Seed,
    ) -> Self {
        let record = |players: Players| {
            Record::of(&Series::new(game, players, games as usize, seed).play_on(engine), game)
        };

        let naive = Naive::ALL.map(|player| record(Players::Naive(&[player])));
        // With nothing to chase, a chaser is the player that holds up.
        let chaser = |colour| match game.rules.herd(colour).count {
            0 => naive[2],
            _ => record(Players::Chaser(colour)),
        };

        Self {
            seed,
            games,
            naive,
            chasers: Piece::COLOURS.map(chaser),
            controller: controller.map(|controller| record(controller.as_players())),
        }
    }

    /// The six naive players, by name.
    pub fn naive(&self) -> impl Iterator<Item = (&'static str, Record)> {
        Naive::ALL.map(|player| player.name).into_iter().zip(self.naive)
    }

    /// The three chasers, by the colour that each goes for.
    pub fn chasers(&self) -> impl Iterator<Item = (&'static str, Record)> {
        Piece::COLOURS.map(Piece::name).into_iter().zip(self.chasers)
    }

    /// The controller, if one played.
    pub fn controller(&self) -> Option<Record> {
        self.controller
    }

    /// There is a verdict only if a controller played.
    pub fn verdict(&self) -> Option<Verdict> {
        let win_rate = self.controller?.win_rate;
        let games = f64::from(self.games);
        // Whole wins are subtracted, or 0.7 - 0.2 would fall short of 0.5.
        let lead =
            |(_, rival): (_, Record)| ((win_rate - rival.win_rate) * games).round() / games + 0.0;
        let skill_gap = lead(strongest(self.naive()));
        let chaser_gap = lead(strongest(self.chasers()));
        let certified = skill_gap >= CERTIFIED_GAP;
        Some(Verdict {
            skill_gap,
            certified,
            chaser_gap,
            deep: certified && chaser_gap >= DEEP_GAP,
        })
    }

    /// Whether it is a full certificate, and its numbers are ones that playouts can give.
    pub(super) fn is_sound(&self) -> bool {
        let sound = |record: &Record| {
            let rates = [record.win_rate, record.death_rate];
            record.mean_fitness.is_finite() && rates.iter().all(|rate| (0.0..=1.0).contains(rate))
        };
        self.games == Self::GAMES
            && self.controller.as_ref().is_some_and(sound)
            && self.naive.iter().chain(&self.chasers).all(sound)
    }
}

/// The first of the players who won most.
pub(super) fn strongest(
    players: impl Iterator<Item = (&'static str, Record)>,
) -> (&'static str, Record) {
    let strongest = players.min_by(|(_, a), (_, b)| b.win_rate.total_cmp(&a.win_rate));
    strongest.expect("every group has players")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict(controller: f64, naive: f64, chaser: f64) -> Verdict {
        let record = |win_rate| Record { win_rate, death_rate: 0.0, mean_fitness: 0.0 };
        let certificate = Certificate {
            seed: Seed(0),
            games: 1000,
            naive: [0.0, 0.0, 0.0, naive, 0.0, 0.0].map(record),
            chasers: [0.0, chaser, 0.0].map(record),
            controller: Some(record(controller)),
        };
        certificate.verdict().unwrap()
    }

    #[test]
    fn thresholds_are_met_exactly_and_only_certified_games_are_deep() {
        let flags = |verdict: Verdict| (verdict.certified, verdict.deep);
        assert_eq!(flags(verdict(0.7, 0.2, 0.5)), (true, true));
        assert_eq!(flags(verdict(0.7, 0.2, 0.501)), (true, false));
        assert_eq!(flags(verdict(0.7, 0.201, 0.0)), (false, false));
    }
}
