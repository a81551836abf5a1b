//! Finds out whether a game's episodes follow from their seeds.

use crate::controller::Moments;
use crate::play::{Play, Player, Table};

/// The episodes that are played side by side.
const SEEDS: u32 = 3;
/// If this many seeds give the same episode, they all do.
const MOST_SEEDS: usize = 20;
/// Only this much of each episode is compared.
pub(crate) const STEPS: u32 = 50;
const CONSEQUENCE: &str = "The job carries on, but it will not give the same results twice";

/// What tells one episode from another: its return, its length and what the player saw.
type Trace = (f64, u32, Option<Moments>);

/// Whether different seeds give different episodes. It is an error if one seed does.
pub(crate) fn run(table: &mut Table, first_seed: u32) -> Result<bool, String> {
    let mut traces = |player: &Player, seeds: &[u32]| -> Result<Vec<Trace>, String> {
        let play = |&seed| Play { is_observed: true, ..Play::new(player.clone(), seed, 1) };
        let played = table.play_all(&Vec::from_iter(seeds.iter().map(play)))?.into_iter();
        Ok(played.map(|it| (it.episodes[0].total, it.episodes[0].steps, it.moments)).collect())
    };
    let seeds = Vec::from_iter(first_seed..first_seed + SEEDS);

    let alone = traces(&Player::Random, &[first_seed])?;
    if traces(&Player::Random, &[first_seed])? != alone {
        return Err(format!(
            "the game ignores its seed: seed {first_seed} and the same actions gave two different \
             episodes. Draw all of its chances from the seed that `reset` is given, and keep nothing \
             from the episode before. {CONSEQUENCE}"
        ));
    }

    let together = traces(&Player::Random, &seeds)?;
    if together[0] != alone[0] {
        return Err(format!(
            "the game's copies share something, such as a global generator: seed {first_seed} gave \
             another episode when other copies played beside it. Give each copy its own, or set \
             `environment.copies = 1`. {CONSEQUENCE}"
        ));
    }

    // The same actions on other seeds. Most games show a difference at once.
    for seed in (first_seed + 1..).take(MOST_SEEDS) {
        if traces(&Player::RandomAs(first_seed), &[seed])? != alone {
            return Ok(true);
        }
    }
    Ok(false)
}
