//! What the real physics allows: whether a game can be won, with what, and where it cannot.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::cell::Cell;
use crate::keys::Recording;
use crate::level::{Held, Level};
use crate::play::{HEARTS, Play};
use crate::player::Ending;
use crate::quickest::quickest_keys;
use crate::reach::{Place, Question, Reach};
use crate::route::{Route, enemies_met, played_waypoints};
use crate::solution::{KeysWanted, best_keys, wins_with_enemies};

/// Whether a game can be won.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub enum Verdict {
    /// Key presses were found, and they won when replayed.
    #[serde(rename = "solvable")]
    Solvable,
    /// Every state that the player can get into was searched.
    #[serde(rename = "not solvable")]
    NotSolvable,
    /// The budget ran out.
    #[serde(rename = "unknown")]
    Unknown,
}

/// The findings on one game. Only the solution heeds the enemies. Whatever the budget did not cover is `None`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Proof {
    /// Key presses that win. They win with the enemies in too, if any such were found.
    pub solution: Option<Recording>,
    /// The fewest power-ups that can be left in the map for it still to be won.
    pub required_powerups: Option<u32>,
    /// The numbers of the power-ups that could each be removed from a game that can be won.
    pub skippable_powerups: Option<Vec<usize>>,
    /// The cells of a game that can be won where the player can stand with no way left to win.
    pub stuck: Option<Vec<Cell>>,
    /// Whether the player can fall out of the map.
    pub can_fall_out: Option<bool>,
    /// The quickest way to the exit, to the frame.
    #[serde(default)]
    pub quickest: Option<Route>,
    impossible: bool,
}

impl Proof {
    /// Searches the game's frames.
    pub fn of(level: &Level, budget: u64) -> Self {
        Self::with_keys(level, budget, KeysWanted::Quickest)
    }

    pub(crate) fn with_keys(level: &Level, budget: u64, wanted: KeysWanted) -> Self {
        let reach = Reach::exact(level, Question::everything(level), &mut { budget });
        let can_fall_out = (reach.complete || reach.falls_out).then_some(reach.falls_out);
        let impossible = reach.can_win() == Some(false);
        let quickest = if impossible { None } else { quickest_keys(level, budget) };
        let Some(solution) = best_keys(level, &reach, quickest.as_deref(), wanted, budget) else {
            return Self { can_fall_out, impossible, ..Self::default() };
        };

        let quickest = quickest.filter(|_| reach.complete);
        let waypoints = quickest.map(|keys| played_waypoints(level, keys.into_iter()));
        Self {
            solution: Some(solution),
            quickest: waypoints.and_then(|waypoints| Route::of(level, &reach, &waypoints)),
            required_powerups: required_powerups(level, budget),
            skippable_powerups: skippable_powerups(level, budget),
            stuck: reach.complete.then(|| stuck_cells(level, &reach)),
            can_fall_out,
            impossible: false,
        }
    }

    /// Whether the game can be won.
    pub fn verdict(&self) -> Verdict {
        match self.solution {
            Some(_) => Verdict::Solvable,
            None if self.impossible => Verdict::NotSolvable,
            None => Verdict::Unknown,
        }
    }

    /// The verdict as a yes or a no, unless it is unknown.
    pub fn solvable(&self) -> Option<bool> {
        (self.verdict() != Verdict::Unknown).then_some(self.solution.is_some())
    }

    /// Whether there is a solution, and it wins when replayed with the enemies in.
    pub fn wins_with_enemies(&self, level: &Level) -> bool {
        self.solution.as_ref().is_some_and(|keys| wins_with_enemies(level, keys))
    }

    /// How many enemies begin within three cells of the solution's route, with no wall between.
    pub fn enemies_met(&self, level: &Level) -> Option<usize> {
        Some(enemies_met(level, &played_waypoints(level, self.solution.as_ref()?.frames())))
    }

    /// The findings, in sentences.
    pub fn describe(&self, level: &Level) -> Vec<String> {
        let Some(solution) = &self.solution else {
            let sentence = match self.verdict() {
                Verdict::NotSolvable => "The game is not solvable: no key presses reach the exit.",
                _ => "Whether the game can be won is unknown: the proof ran out of its budget.",
            };
            return vec![sentence.into()];
        };

        let seconds = Play::without_enemies(level).replay(solution).seconds();
        let mut lines =
            vec![format!("The game is solvable: key presses win it in {seconds:.1} seconds.")];

        let fought = Play::new(level).replay(solution);
        if !level.enemies.is_empty() {
            lines.push(match fought.ending() {
                Some(Ending::Won) => format!(
                    "They meet {} of the {} enemies, and end with {} of the {HEARTS} hearts.",
                    self.enemies_met(level).unwrap_or(0),
                    level.enemies.len(),
                    fought.hearts(),
                ),
                _ => "They leave the enemies out: no keys that survive those were found.".into(),
            });
        }
        lines.extend(self.quickest.iter().map(Route::describe));

        let unknown = |what: &str| format!("{what} is unknown: the proof ran out of its budget.");
        lines.push(match self.required_powerups {
            Some(count) => format!("Power-ups needed: {count} of {}.", level.powerups.len()),
            None => unknown("How many power-ups it needs"),
        });

        let skipped = self.skippable_powerups.iter().flatten();
        let skipped = skipped.filter_map(|&index| level.powerups.get(index));
        lines.extend(skipped.map(|it| format!("The exit was reached without the power-up {it}.")));

        lines.push(match self.stuck.as_deref() {
            Some([]) => "There is nowhere to get stuck for good.".into(),
            Some([only]) => format!("A player can get stuck for good at {only}."),
            Some(all @ [first, ..]) => {
                format!("A player can get stuck for good in {} cells, such as {first}.", all.len())
            }
            None => unknown("Whether a player can get stuck"),
        });
        lines.extend(
            (self.can_fall_out == Some(true)).then(|| "A player can fall out of the map.".into()),
        );

        lines
    }
}

/// Looks for the exit with only these power-ups in the game.
fn search_with(level: &Level, present: Held, budget: &mut u64) -> Reach {
    Reach::exact(level, Question { present, stop_at_exit: true }, budget)
}

/// For a game that can be won. The others are removed, not just avoided, so a useless power-up
/// does not count by lying in the player's way.
pub(crate) fn required_powerups(level: &Level, budget: u64) -> Option<u32> {
    fewest_powerups_below(level, level.every_powerup().count_ones(), budget)
}

/// The fewest power-ups that win the game, or `limit` if no fewer than that do.
pub(crate) fn fewest_powerups_below(level: &Level, limit: u32, mut budget: u64) -> Option<u32> {
    let all = level.every_powerup();
    let mut subsets: Vec<Held> = (0..all).filter(|subset| subset.count_ones() < limit).collect();
    subsets.sort_by_key(|subset| subset.count_ones());

    // For each subset that loses, the power-ups whose cells the player gets to.
    let mut passed: Vec<Held> = vec![0; all.into()];
    for subset in subsets {
        // Adding a power-up where the player never gets to changes nothing.
        let same_game = level.members(subset).find_map(|added| {
            Some(passed[usize::from(subset & !(1 << added))]).filter(|it| it >> added & 1 == 0)
        });
        passed[usize::from(subset)] = match same_game {
            Some(known) => known,
            None => {
                let reach = search_with(level, subset, &mut budget);
                if reach.can_win()? {
                    return Some(subset.count_ones());
                }
                powerups_passed(level, &reach)
            }
        };
    }
    Some(limit)
}

/// The power-ups, in the map or not, whose cells the player can overlap.
fn powerups_passed(level: &Level, reach: &Reach) -> Held {
    let is_passed = |&index: &usize| {
        let Cell { x, y } = level.powerups[index].at;
        let [left, right] = level.physics.lanes().touching(x.into());
        reach.areas.values().any(|area| (left..=right).any(|lane| area.contains(lane, y.into())))
    };
    level.members(level.every_powerup()).filter(is_passed).fold(0, |set, index| set | 1 << index)
}

fn skippable_powerups(level: &Level, mut budget: u64) -> Option<Vec<usize>> {
    let all = level.every_powerup();
    let mut skippable = Vec::new();
    for index in level.members(all) {
        if search_with(level, all & !(1 << index), &mut budget).can_win()? {
            skippable.push(index);
        }
    }
    Some(skippable)
}

fn stuck_cells(level: &Level, reach: &Reach) -> Vec<Cell> {
    let lanes = level.physics.lanes();
    let mut cells = BTreeSet::new();
    for &Place { ends: [left, right], row, held, .. } in reach.traps(&reach.prospects()) {
        let index = level.abilities(held).collision_index;
        let columns = *lanes.columns(left).start()..=*lanes.columns(right).end();
        let floored = columns.filter(|&x| level.is_solid(x, row + 1, index));
        cells.extend(floored.map(|x| Cell { x: x as u8, y: row as u8 }));
    }
    cells.into_iter().collect()
}
