//! The paper's fitness terms, all taken from the estimate of where the player can go.

use std::collections::BTreeMap;

use crate::level::{BLUE_DOOR, Held, Level};
use crate::physics::CELL;
use crate::reach::{Area, EXIT, Reach, Touches};
use crate::terms::Terms;

/// What the search makes of a game, without playing it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The weighted sum of the terms.
    pub fitness: f64,
    /// Each term's score.
    pub terms: Terms,
    /// The fewest power-ups on a way to the exit, if there seems to be one.
    pub required_powerups: Option<u32>,
    pub(crate) by_species: [f64; 3],
}

impl Estimate {
    /// Scores a game.
    pub fn of(level: &Level) -> Self {
        Self::of_reach(level, &Reach::estimate(level))
    }

    pub(crate) fn of_reach(level: &Level, reach: &Reach) -> Self {
        let stages = Stages::of(level, reach);
        let prospects = reach.prospects();
        let traces = legitimate_traces(level, reach, &prospects);

        let powerups = level.powerups.len().max(1) as f64;
        let span = f64::from(level.width + level.height) * f64::from(CELL);
        let if_won = |score: f64| if reach.win.is_some() { score } else { 0.0 };

        let terms = Terms {
            in_bounds: 1.0 - saturate(edge_cells(level, &stages.whole), 16.0),
            staged_growth: stages.growth(level.powerups.len()),
            path_length: reach.win.map_or(0.0, |(_, length)| saturate(length as f64, span)),
            // The root makes the last small pit worth filling.
            dead_ends: if_won(1.0 - reach.trapped_share(&prospects).sqrt()),
            valid_placement: valid_placement(level),
            reachable_exit: if_won(1.0),
            gradual_enemies: gradual_enemies(level, &stages.areas),
            powerup_gain: stages.gains[1..].iter().map(|gain| (gain / powerups).sqrt()).sum(),
            legitimate_traces: traces.map_or(0.0, |(count, shortest)| {
                f64::from(shortest) / powerups * (1.0 - 0.25 / f64::from(count))
            }),
            powerup_distance: saturate(powerup_distance(reach), span / 4.0),
        };

        // An empty sum is minus zero, which would print.
        let terms = Terms { powerup_gain: terms.powerup_gain.abs(), ..terms };
        let by_species = terms.by_species(level.weights);
        let required_powerups = traces.map(|(_, shortest)| shortest);
        Self { fitness: by_species.iter().sum(), terms, required_powerups, by_species }
    }
}

/// Rises from 0 toward 1, and is a half at `half`.
fn saturate(value: f64, half: f64) -> f64 {
    value / (value + half)
}

/// The game of a player who always takes the power-up that opens the most.
struct Stages<'a> {
    areas: Vec<&'a Area>,
    /// The share of the map's open cells that is new in each stage.
    gains: Vec<f64>,
    whole: Area,
}

impl<'a> Stages<'a> {
    fn of(level: &Level, reach: &'a Reach) -> Self {
        let open_in =
            |row: &[u8]| row.iter().map(|&cell| u16::from(cell <= BLUE_DOOR)).sum::<u16>();
        let open = level.rows().map(|row| u32::from(open_in(row))).sum::<u32>().max(1);
        let share = |cells: u32| (f64::from(cells) / f64::from(open)).min(1.0);

        let first = &reach.areas[&0];
        let mut held = 0;
        let mut stages =
            Self { areas: vec![first], gains: vec![share(first.size())], whole: first.clone() };

        loop {
            let choices = level.members(!held).map(|taken| (held | 1 << taken, taken));
            let choices = choices.filter(|choice| reach.beginnings.contains_key(choice));
            let gain = |next: Held| reach.areas[&next].size_outside(&stages.whole);
            let Some((gain, next)) = choices.map(|(next, _)| (gain(next), next)).max() else {
                return stages;
            };
            held = next;
            stages.whole.add(&reach.areas[&held]);
            stages.areas.push(&reach.areas[&held]);
            stages.gains.push(share(gain));
        }
    }

    /// The paper's discounted sum. Its list of stages ends with the exit, which opens nothing.
    fn growth(&self, powerups: usize) -> f64 {
        let exit = powerups + 1;
        let discount = |stage: usize| (1 + stage.min(exit - stage)) as f64 / (1 + exit / 2) as f64;
        self.gains.iter().enumerate().map(|(stage, gain)| discount(stage) * gain).sum()
    }
}

fn edge_cells(level: &Level, area: &Area) -> f64 {
    let right = level.width - 1;
    let bottom = level.height - 1;
    let across = (0..=right).flat_map(|x| [(x, 0), (x, bottom)]);
    let down = (1..bottom).flat_map(|y| [(0, y), (right, y)]);
    across.chain(down).filter(|&(x, y)| area.contains(x, y)).count() as f64
}

fn valid_placement(level: &Level) -> f64 {
    if level.is_walled_in(level.start) || level.is_walled_in(level.exit) {
        return 0.0;
    }
    let things = level.enemies.iter().map(|it| it.at).chain(level.powerups.iter().map(|it| it.at));
    1.0 - saturate(things.filter(|&at| level.is_walled_in(at)).count() as f64, 3.0)
}

/// The share of the stages in which the player meets some kind of enemy for the first time.
fn gradual_enemies(level: &Level, areas: &[&Area]) -> f64 {
    let mut met = Vec::new();
    let brings_news = |area: &&&Area| {
        let before = met.len();
        for enemy in &level.enemies {
            let is_here = area.contains(enemy.at.x.into(), enemy.at.y.into());
            if is_here && !met.contains(&enemy.archetype) {
                met.push(enemy.archetype);
            }
        }
        met.len() > before
    };
    areas.iter().filter(brings_news).count() as f64 / (level.powerups.len() + 1) as f64
}

/// The number of orders of power-ups that reach the exit with none to spare, and the length of
/// the shortest.
pub(crate) fn legitimate_traces(
    level: &Level,
    reach: &Reach,
    prospects: &[Touches],
) -> Option<(u32, u32)> {
    // A set sorts after its subsets, so each count is final by the time that it is first.
    let mut orders = BTreeMap::<(Held, usize), u32>::from([((0, 0), 1)]);
    let mut winning = Vec::<Held>::new();
    let mut total = 0;

    while let Some(((held, place), count)) = orders.pop_first() {
        let touches = prospects[place];
        if winning.iter().any(|&fewer| fewer != held && fewer & held == fewer) {
            continue;
        }
        if touches & EXIT != 0 {
            winning.push(held);
            total += count;
        }
        for taken in level.members(touches as Held) {
            let held = held | 1 << taken;
            *orders.entry((held, reach.beginnings[&(held, taken)])).or_default() += count;
        }
    }

    Some((total, winning.iter().map(|held| held.count_ones()).min()?))
}

/// The mean length of the shortest route's legs from one power-up to the next.
fn powerup_distance(reach: &Reach) -> f64 {
    let mut beginnings = reach.route();
    beginnings.dedup_by_key(|place| place.held);
    match &beginnings[..] {
        [_, first, .., last] => {
            (last.distance - first.distance) as f64 / (beginnings.len() - 2) as f64
        }
        _ => 0.0,
    }
}
