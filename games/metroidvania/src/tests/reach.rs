//! Both bit-parallel searches against plain ones that visit one state at a time.

use std::collections::BTreeSet;

use ludoforge_kind::Seed;
use rand::RngExt;
use rustc_hash::{FxHashMap, FxHashSet};

use super::IDLE;
use crate::cell::Cell;
use crate::keys::Keys;
use crate::level::{Held, Level};
use crate::physics::{CELL, Physics, accelerate, covered, speed};
use crate::player::{Ending, Player};
use crate::reach::{Place, Question, Reach};
use crate::search::{Design, Settings};
use crate::{DEFAULT_BUDGET, Proof, Verdict, study};

/// The power-ups held, a row and a lane.
type Spot = (Held, i32, i32);

fn spots<'a>(places: impl IntoIterator<Item = &'a Place>) -> BTreeSet<Spot> {
    let lanes = |it: &'a Place| (it.ends[0]..=it.ends[1]).map(move |lane| (it.held, it.row, lane));
    places.into_iter().filter(|place| place.is_platform).flat_map(lanes).collect()
}

/// Games with all sorts of physics, and with some things left in mid-air.
pub(super) fn games(seed: u64, sizes: &[[u32; 4]], count: usize) -> impl Iterator<Item = Level> {
    let mut rng = Seed(seed).rng();
    sizes.iter().cycle().take(count).map(move |&[columns, rows, tile_width, tile_height]| {
        let [run, gravity, jump] =
            [40..=240, 300..=900, 140..=260].map(|all| rng.random_range(all));
        let physics =
            if rng.random() { Physics { run, gravity, jump } } else { Physics::default() };
        let settings =
            Settings { columns, rows, tile_width, tile_height, physics, ..Settings::default() };
        let mut level = Design::random(&settings, &mut rng).level(&settings);
        for at in [&mut level.start, &mut level.exit, &mut level.powerups[0].at] {
            at.y = at.y.saturating_sub(rng.random_range(0..3));
        }
        level
    })
}

/// The estimate, one column and one frame at a time: where the player stands, and any win.
fn plain_estimate(level: &Level) -> (BTreeSet<Spot>, bool) {
    let beat = (CELL as u32).div_ceil(speed(level.physics.run) as u32);
    let at_rest =
        |held: Held, cell: Cell| (held, i32::from(cell.x), i32::from(cell.y) * CELL, 0, true);
    let mut open = vec![at_rest(0, level.start)];
    let mut seen = FxHashSet::default();
    let mut standing = BTreeSet::new();
    let mut won = false;
    while let Some(state @ (held, x, y, fall, resting)) = open.pop() {
        let abilities = level.abilities(held);
        let solid = |x, y| level.is_solid(x, y, abilities.collision_index);
        if !seen.insert(state) || covered(y, CELL).any(|row| solid(x, row)) {
            continue;
        }
        let mut touched = Vec::new();
        let mut flights = vec![(x, fall, true)];
        if resting {
            touched.push((x, y / CELL));
        }
        if resting && solid(x, y / CELL + 1) {
            standing.insert((held, y / CELL, x));
            flights = vec![(x, -speed(abilities.jump), true)];
            for side in [x - 1, x + 1].into_iter().filter(|&side| !solid(side, y / CELL)) {
                flights.push((side, 0, false));
            }
        }
        for (from, fall, may_steer) in flights {
            let frames: Vec<(i32, i32)> = std::iter::successors(Some((y, fall)), |&(y, fall)| {
                Some(accelerate(fall, abilities.gravity)).map(|fall| (y + fall, fall))
            })
            .take(beat as usize + 1)
            .collect();
            let swept = frames[..beat as usize].iter().flat_map(|&(y, _)| covered(y, CELL));
            let fits = |x| swept.clone().all(|row| row < level.height && !solid(x, row));
            let choices =
                [from - 1, from + 1].map(|to| (may_steer && fits(from) && fits(to)).then_some(to));
            'flight: for x in choices.into_iter().flatten().chain([from]) {
                for pair in frames.windows(2) {
                    let before = covered(pair[0].0, CELL);
                    let (y, fall) = pair[1];
                    for row in covered(y, CELL).filter(|row| !before.contains(row)) {
                        if solid(x, row) {
                            open.push((held, x, (row - fall.signum()) * CELL, 0, true));
                        }
                        if solid(x, row) || row >= level.height {
                            continue 'flight;
                        }
                        touched.push((x, row));
                    }
                }
                open.push((held, x, frames[beat as usize].0, frames[beat as usize].1, false));
            }
        }
        let is_touched = |cell: Cell| touched.contains(&(cell.x.into(), cell.y.into()));
        won |= is_touched(level.exit);
        for taken in level.members(!held).filter(|&taken| is_touched(level.powerups[taken].at)) {
            open.push(at_rest(held | 1 << taken, level.powerups[taken].at));
        }
    }
    (standing, won)
}

#[test]
fn the_estimate_agrees_with_a_plain_one() {
    let mut wins = 0;
    for level in games(1, &[[3, 3, 16, 16], [2, 2, 13, 9], [6, 1, 16, 12], [9, 1, 15, 16]], 1200) {
        let reach = Reach::estimate(&level);
        let found = (spots(&reach.places), reach.win.is_some());
        assert_eq!(found, plain_estimate(&level), "{}", level.to_tiled());
        wins += u32::from(found.1);
    }
    assert!(wins > 50, "{wins}");
}

/// Every state of the real game: where the player stands, where that is hopeless, and any fall.
fn plain_search(level: &Level) -> (BTreeSet<Spot>, BTreeSet<Spot>, bool) {
    let mut states = vec![Player::new(level)];
    let mut numbers = FxHashMap::default();
    let mut sources = vec![Vec::new()];
    let mut at = 0;
    while let Some(&state) = states.get(at) {
        let choices = if state.ending.is_some() { 0 } else { 6 };
        for choice in 0..choices {
            let keys = Keys {
                left: choice % 3 == 1,
                right: choice % 3 == 2,
                jump: choice > 2,
                fire: false,
            };
            let next = state.step(level, keys);
            let number = *numbers.entry(next).or_insert_with(|| {
                states.push(next);
                sources.push(Vec::new());
                states.len() - 1
            });
            sources[number].push(at);
        }
        at += 1;
    }
    let mut hopeful = vec![false; states.len()];
    let mut open: Vec<usize> =
        (0..at).filter(|&at| states[at].ending == Some(Ending::Won)).collect();
    while let Some(at) = open.pop() {
        if !std::mem::replace(&mut hopeful[at], true) {
            open.extend(&sources[at]);
        }
    }
    let is_still = |state: Player| state.ending.is_none() && state.step(level, IDLE) == state;
    let standing = (0..at).filter(|&at| is_still(states[at]));
    let spot = |at: usize| (states[at].held, states[at].y / CELL, states[at].lane);
    let hopeless = standing.clone().filter(|&at| !hopeful[at]).map(spot).collect();
    let fell = states.iter().any(|state| state.ending == Some(Ending::Fell));
    (standing.map(spot).collect(), hopeless, fell)
}

#[test]
fn the_exact_search_agrees_with_playing_every_frame() {
    let mut wins = 0;
    let mut traps = 0;
    for level in games(2, &[[2, 2, 10, 10], [1, 2, 16, 16], [2, 1, 13, 16], [7, 1, 9, 8]], 160) {
        let reach = Reach::exact(&level, Question::everything(&level), &mut { DEFAULT_BUDGET });
        let found = (spots(&reach.places), spots(reach.traps(&reach.prospects())), reach.falls_out);
        assert_eq!(found, plain_search(&level), "{}", level.to_tiled());
        wins += u32::from(reach.win.is_some());
        traps += u32::from(reach.win.is_some() && !found.1.is_empty());
    }
    assert!(wins > 15 && traps > 0, "{wins} and {traps}");
}

#[test]
fn keys_are_found_whenever_the_exact_search_wins() {
    let verdicts = games(3, &[[3, 3, 16, 16], [8, 1, 16, 16]], 400)
        .map(|level| Proof::of(&level, DEFAULT_BUDGET).verdict())
        .collect::<Vec<_>>();
    assert!(verdicts.contains(&Verdict::Solvable) && !verdicts.contains(&Verdict::Unknown));
}

#[test]
fn the_estimate_seldom_claims_an_exit_that_the_physics_denies() {
    let opinions = study::random_games(Seed(1)).take(1000).map(|level| study::opinions(&level));
    let claims: Vec<_> = opinions.filter(|(claimed, _)| *claimed).collect();
    let wrong = claims.iter().filter(|(_, real)| *real != Some(true)).count();
    assert!(claims.len() > 50 && 100 * wrong < claims.len(), "{wrong} of {}", claims.len());
}
