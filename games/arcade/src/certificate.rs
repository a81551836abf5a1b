//! The check behind every reported game: its controller against players that learn nothing.

use ludoforge_kind::Seed;
use serde::{Deserialize, Serialize};

use super::engine::{Engine, Series};
use super::outcome::Record;
use super::players::naive::Naive;
use super::players::script::Script;
use super::players::{Controller, Players};
use super::rivals::{best_scripts, key_rule};
use super::rules::{Game, Piece};

/// The lead over the best naive player that certifies a game.
pub(super) const CERTIFIED_GAP: f64 = 0.5;
/// The lead over the best chaser that makes a certified game deep.
pub(super) const DEEP_GAP: f64 = 0.2;
/// The lead over every player that learns nothing that makes a certified game strategic.
pub(super) const STRATEGIC_GAP: f64 = 0.2;
/// The change in the controller's win rate that shows a rule between things to matter.
pub(super) const TELLING_EFFECT: f64 = 0.2;
/// The scripts that win their heats and play the certificate's deals.
const FINALISTS: usize = 2;
/// The deals of the scripts' first heat.
const HEAT_DEALS: usize = 16;
/// The deals on which the key rule is chosen.
const RULE_DEALS: usize = 64;
/// The branch of a certificate's seed that makes those choices. No deal has this number.
const CHOOSING: u64 = u64::MAX - 1;

/// How every player did on the same deals of one game.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Certificate {
    pub(super) seed: Seed,
    pub(super) games: u32,
    naive: [Record; 6],
    chasers: [Record; 3],
    controller: Option<Record>,
    /// Release 0.1.0 stored certificates with neither of these.
    #[serde(default)]
    scripts: Vec<(Script, Record)>,
    /// The key rule's pair, and how the controller did without that rule.
    #[serde(default)]
    without_key_rule: Option<([Piece; 2], Record)>,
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
    /// The controller's win rate minus the best of every script, chaser and naive player.
    /// A certificate that release 0.1.0 stored has none.
    pub script_gap: Option<f64>,
    /// Whether the game is certified, and its script gap is 0.2 or more.
    pub strategic: bool,
    /// The two colours of the rule between things that matters most, if there is such a rule.
    pub key_rule: Option<[Piece; 2]>,
    /// The controller's win rate minus its win rate without the key rule.
    pub key_rule_effect: Option<f64>,
}

impl Verdict {
    /// Whether removing the key rule changes the controller's win rate by 0.2 or more, either way.
    pub fn hangs_on_key_rule(&self) -> bool {
        self.key_rule_effect.is_some_and(|effect| effect.abs() >= TELLING_EFFECT)
    }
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
        let record_in = |game: &Game, players: Players| {
            Record::of(&Series::new(game, players, games as usize, seed).play_on(engine), game)
        };
        let record = |players: Players| record_in(game, players);

        let naive = Naive::ALL.map(|player| record(Players::Naive(&[player])));
        // With nothing to chase, a chaser is the player that holds up.
        let chaser = |colour| match game.rules.herd(colour).count {
            0 => naive[2],
            _ => record(Players::Chaser(colour)),
        };

        let choosing = seed.child(CHOOSING);
        let finalists = best_scripts(engine, game, FINALISTS, HEAT_DEALS, choosing);
        let script = |script| (script, record(Players::Scripts(&[script])));

        let without_key_rule = controller.and_then(|controller| {
            let (a, b) = key_rule(engine, game, controller, RULE_DEALS, choosing)?;
            let without = game.with_rules(game.rules.without((a, b)));
            Some(([a, b], record_in(&without, controller.as_players())))
        });

        Self {
            seed,
            games,
            naive,
            chasers: Piece::COLOURS.map(chaser),
            controller: controller.map(|controller| record(controller.as_players())),
            scripts: finalists.into_iter().map(script).collect(),
            without_key_rule,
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

    /// The rule-reading scripts that won their heats, each by what it does. There are one or two.
    pub fn scripts(&self) -> impl Iterator<Item = (String, Record)> {
        self.scripts.iter().map(|(script, record)| (script.to_string(), *record))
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
        let lead = |rival: &Record| ((win_rate - rival.win_rate) * games).round() / games + 0.0;

        let skill_gap = lead(&strongest(self.naive()).1);
        let chaser_gap = lead(&strongest(self.chasers()).1);
        let script_gap = self.scripts.iter().map(|(_, record)| lead(record)).reduce(f64::min);
        let script_gap = script_gap.map(|gap| gap.min(skill_gap).min(chaser_gap));
        let certified = skill_gap >= CERTIFIED_GAP;

        Some(Verdict {
            skill_gap,
            certified,
            chaser_gap,
            deep: certified && chaser_gap >= DEEP_GAP,
            script_gap,
            strategic: certified && script_gap.is_some_and(|gap| gap >= STRATEGIC_GAP),
            key_rule: self.without_key_rule.map(|(pair, _)| pair),
            key_rule_effect: self.without_key_rule.map(|(_, record)| lead(&record)),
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
            && self.scripts.iter().all(|(_, record)| sound(record))
            && self.without_key_rule.is_none_or(|(_, record)| sound(&record))
    }
}

/// The first of the players who won most.
pub(super) fn strongest<Name>(players: impl Iterator<Item = (Name, Record)>) -> (Name, Record) {
    let strongest = players.min_by(|(_, a), (_, b)| b.win_rate.total_cmp(&a.win_rate));
    strongest.expect("every group has players")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict(controller: f64, naive: f64, chaser: f64, script: Option<f64>) -> Verdict {
        let record = |win_rate| Record { win_rate, death_rate: 0.0, mean_fitness: 0.0 };
        let wanderer = Script::all(&Default::default())[0];
        let certificate = Certificate {
            seed: Seed(0),
            games: 1000,
            naive: [0.0, 0.0, 0.0, naive, 0.0, 0.0].map(record),
            chasers: [0.0, chaser, 0.0].map(record),
            controller: Some(record(controller)),
            scripts: Vec::from_iter(script.map(|win_rate| (wanderer, record(win_rate)))),
            without_key_rule: None,
        };
        certificate.verdict().unwrap()
    }

    #[test]
    fn thresholds_are_met_exactly_and_only_certified_games_are_deep() {
        let flags = |verdict: Verdict| (verdict.certified, verdict.deep);
        assert_eq!(flags(verdict(0.7, 0.2, 0.5, None)), (true, true));
        assert_eq!(flags(verdict(0.7, 0.2, 0.501, None)), (true, false));
        assert_eq!(flags(verdict(0.7, 0.201, 0.0, None)), (false, false));
    }

    #[test]
    fn the_script_gap_is_the_lead_over_whoever_is_best_and_is_not_made_up_for_old_certificates() {
        let lead = |verdict: Verdict| (verdict.script_gap, verdict.strategic);
        assert_eq!(lead(verdict(0.7, 0.2, 0.0, Some(0.5))), (Some(0.2), true));
        assert_eq!(lead(verdict(0.7, 0.2, 0.0, Some(0.501))), (Some(0.199), false));
        assert_eq!(lead(verdict(0.7, 0.2, 0.6, Some(0.0))), (Some(0.1), false));
        assert_eq!(lead(verdict(0.7, 0.3, 0.0, Some(0.0))), (Some(0.4), false));
        assert_eq!(lead(verdict(0.7, 0.0, 0.0, None)), (None, false));
    }
}
