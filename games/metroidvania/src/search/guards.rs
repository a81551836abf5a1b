//! Puts enemies where the route meets them, with a fiercer kind in each stage.

use std::collections::BTreeSet;

use crate::archetype::{Archetype, Movement};
use crate::cell::Cell;
use crate::level::{Enemy, Level, VINE};
use crate::route::Waypoint;

/// Enemies see 10 cells, so none can shoot at a player who has not yet moved.
const CALM_AT_START: u8 = 11;
/// The cells that are kept between two enemies, and between an enemy and a power-up or the exit.
const ELBOW_ROOM: u8 = 3;
/// How far above an enemy the route may go.
const LOW_PASS: u8 = 2;

fn distance(a: Cell, b: Cell) -> u8 {
    a.x.abs_diff(b.x).max(a.y.abs_diff(b.y))
}

/// From the gentlest to the fiercest. The first has no action, the last up to two, and the others one.
/// The player has five hearts for the whole game, and nothing heals.
fn graded(archetypes: &[Archetype]) -> Vec<Archetype> {
    let mut archetypes = archetypes.to_vec();
    archetypes.sort_by_key(|archetype| archetype.actions.iter().filter(|&&has| has).count());

    let last = archetypes.len() - 1;
    for (rank, archetype) in archetypes.iter_mut().enumerate() {
        let most = usize::from(rank > 0) + usize::from(rank == last);
        // Each rank keeps another action first, so that the kinds differ.
        archetype.actions.rotate_left(rank % 3);
        archetype.actions.iter_mut().filter(|has| **has).skip(most).for_each(|has| *has = false);
        archetype.actions.rotate_right(rank % 3);
    }
    archetypes
}

/// The floor just under the route, in the order that it first passes.
fn posts(level: &Level, route: &[Waypoint]) -> Vec<Waypoint> {
    let is_floor = |x: i32, y: i32| !level.is_solid(x, y, VINE) && level.is_solid(x, y + 1, VINE);
    let lowered = |waypoint: &Waypoint| {
        let Cell { x, y } = waypoint.cell;
        let y = (y..=y.saturating_add(LOW_PASS)).find(|&y| is_floor(x.into(), y.into()))?;
        Some(Waypoint { cell: Cell { x, y }, ..*waypoint })
    };

    let mut passed = BTreeSet::new();
    let is_post = |&Waypoint { cell, .. }: &Waypoint| {
        let mut items = level.powerups.iter().map(|it| it.at).chain([level.exit]);
        // An enemy must not take up the whole of a rung.
        [-1, 1].into_iter().all(|side| is_floor(i32::from(cell.x) + side, cell.y.into()))
            && distance(cell, level.start) >= CALM_AT_START
            && items.all(|item| distance(item, cell) >= ELBOW_ROOM)
            && passed.insert(cell)
    };
    route.iter().filter_map(lowered).filter(is_post).collect()
}

/// Up to `count` of the posts, in their order. Each is as far as it can be from those chosen before.
fn spread(posts: Vec<Waypoint>, count: usize) -> impl Iterator<Item = Waypoint> {
    // From each post to the nearest chosen one, which is 0 for a chosen one itself.
    let mut gaps = vec![u8::MAX; posts.len()];
    for _ in 0..count {
        let roomy = (0..posts.len()).filter(|&at| gaps[at] >= ELBOW_ROOM);
        let Some(chosen) = roomy.max_by_key(|&at| gaps[at]) else { break };
        for (gap, post) in gaps.iter_mut().zip(&posts) {
            *gap = distance(post.cell, posts[chosen].cell).min(*gap);
        }
    }
    posts.into_iter().zip(gaps).filter(|&(_, gap)| gap == 0).map(|(post, _)| post)
}

/// Up to `count` enemies, spread along the route.
pub(super) fn post(
    level: &Level,
    route: &[Waypoint],
    archetypes: &[Archetype],
    count: usize,
) -> Vec<Enemy> {
    let archetypes = graded(archetypes);
    let enemy = |(number, post): (usize, Waypoint)| {
        // Every other enemy is of the stage's own kind, and the rest are of all the kinds so far.
        let stage = post.held.count_ones() as usize;
        let kinds = ((stage + 1) * archetypes.len()).div_ceil(level.powerups.len() + 1);
        let archetype = archetypes[if number % 2 == 0 { kinds - 1 } else { number / 2 % kinds }];

        let above = Cell { y: post.cell.y.saturating_sub(1), ..post.cell };
        let hovers = archetype.movement == Movement::Flies && !level.is_walled_in(above);
        Enemy { at: if hovers { above } else { post.cell }, archetype }
    };
    spread(posts(level, route), count).enumerate().map(enemy).collect()
}
