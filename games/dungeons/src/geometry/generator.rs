//! Random trees, and their mutations. Whatever leaves here can be laid out.

use std::cmp::Ordering;

use ludoforge_kind::{Rng, Seed};
use rand::RngExt;

use super::{Geometry, Layout, Node, Templates};

/// How many new shapes an offer has, beside the last one played.
pub(crate) const CHILDREN: usize = 7;
const MIN_PATH: usize = 2;
const MAX_RANDOM_PATH: usize = 7;
/// The chance of a branch at a free door, and the share of it that is left one room further on.
const BRANCHING: f64 = 0.8;
const SWAP_SHARE: f64 = 0.3;
const TRIES: usize = 2000;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Mutation {
    Add,
    Remove,
    Swap,
}

/// Makes random geometries, and mutates them.
pub(crate) struct Generator {
    pub(crate) templates: Templates,
    max_rooms: usize,
    /// Stands in for a random tree when the templates fit together so seldom that none turns up.
    reserve: Geometry,
}

impl Generator {
    /// Nothing if no dungeon can be made of the templates.
    pub(crate) fn new(templates: Templates, max_rooms: usize) -> Option<Self> {
        let rng = &mut Seed(0).rng();
        let reserve = Geometry { first: exit(&templates, rng) };
        let generator = Self { templates, max_rooms, reserve };
        Some(Self { reserve: generator.try_random(rng)?, ..generator })
    }

    pub(crate) fn random(&self, rng: &mut Rng) -> Geometry {
        self.try_random(rng).unwrap_or_else(|| self.reserve.clone())
    }

    /// The `index`th child of an offer. Each aims at a room count of its own, near the parent's.
    pub(crate) fn child(&self, parent: &Geometry, index: usize, rng: &mut Rng) -> Geometry {
        let rooms = parent.rooms();
        let fewest = rooms.saturating_sub(CHILDREN / 2).clamp(MIN_PATH, self.max_rooms - CHILDREN);
        let target = fewest + index + usize::from(fewest + index >= rooms);

        let mut child = parent.clone();
        for _ in 0..TRIES {
            let mutation = match child.rooms().cmp(&target) {
                Ordering::Equal => break,
                _ if rng.random_bool(SWAP_SHARE) => Mutation::Swap,
                Ordering::Less => Mutation::Add,
                Ordering::Greater => Mutation::Remove,
            };
            let gap = |geometry: &Geometry| geometry.rooms().abs_diff(target);
            let nearer = self.mutate(&child, mutation, rng).filter(|next| gap(next) <= gap(&child));
            child = nearer.unwrap_or(child);
        }
        child
    }

    /// Nothing if this try gave no valid dungeon.
    pub(crate) fn mutate(
        &self,
        parent: &Geometry,
        mutation: Mutation,
        rng: &mut Rng,
    ) -> Option<Geometry> {
        let mut child = parent.clone();
        let node = child.first.nth(&mut rng.random_range(0..=parent.rooms()))?;
        match mutation {
            Mutation::Add => self.add(node, rng),
            Mutation::Remove => remove(node, rng)?,
            Mutation::Swap => {
                let fresh = node.room.map(|_| self.room(rng));
                let fresh = fresh.unwrap_or_else(|| exit(&self.templates, rng));
                *node = Node { children: std::mem::take(&mut node.children), ..fresh };
            }
        }
        Some(child).filter(|child| child != parent && self.is_valid(child))
    }

    fn is_valid(&self, geometry: &Geometry) -> bool {
        geometry.rooms() <= self.max_rooms
            && geometry.path_rooms() >= MIN_PATH
            && Layout::of(geometry, &self.templates).is_some()
    }

    fn try_random(&self, rng: &mut Rng) -> Option<Geometry> {
        let draw = |_| {
            let mut first = exit(&self.templates, rng);
            for _ in 0..rng.random_range(MIN_PATH..=MAX_RANDOM_PATH) {
                first = self.room_before(first, rng);
            }
            Geometry { first }
        };
        (0..TRIES).map(draw).find(|geometry| self.is_valid(geometry))
    }

    /// Opens a door of `node` onto a new branch, or if that door is in use, puts a room before it.
    fn add(&self, node: &mut Node, rng: &mut Rng) {
        let slot = node.room.map(|_| rng.random_range(0..self.slots(node)));
        match slot.filter(|&slot| node.children[slot].is_none()) {
            Some(slot) => {
                let branch = self.branch(self.room(rng), BRANCHING * BRANCHING, rng);
                node.children[slot] = Some(Box::new(branch));
            }
            None => *node = self.room_before(node.clone(), rng),
        }
    }

    fn room_before(&self, next: Node, rng: &mut Rng) -> Node {
        let mut room = self.room(rng);
        let slot = rng.random_range(0..self.slots(&room));
        room.children[slot] = Some(Box::new(next));
        self.branch(room, BRANCHING, rng)
    }

    fn branch(&self, mut node: Node, chance: f64, rng: &mut Rng) -> Node {
        let slots = self.slots(&node);
        for child in node.children[..slots].iter_mut().filter(|child| child.is_none()) {
            if rng.random_bool(chance) {
                *child = Some(Box::new(self.branch(self.room(rng), chance * BRANCHING, rng)));
            }
        }
        node
    }

    fn room(&self, rng: &mut Rng) -> Node {
        let room = rng.random_range(0..self.templates.rooms.len());
        let entry = rng.random_range(0..self.templates.rooms[room].doors.len());
        Node { room: Some(room), entry, ..exit(&self.templates, rng) }
    }

    fn slots(&self, node: &Node) -> usize {
        node.room.map_or(0, |room| self.templates.rooms[room].doors.len() - 1)
    }
}

fn exit(templates: &Templates, rng: &mut Rng) -> Node {
    Node {
        corridor: rng.random_range(0..templates.corridors.len()),
        corridor_entry: rng.random_range(0..2),
        room: None,
        entry: 0,
        children: Default::default(),
    }
}

/// Takes away a child of `node`, with all behind it that does not lead to the exit.
fn remove(node: &mut Node, rng: &mut Rng) -> Option<()> {
    let child = &mut node.children[rng.random_range(0..3)];
    let removed = child.take().filter(|removed| removed.room.is_some())?;
    *child = removed.towards_exit().cloned().map(Box::new);
    Some(())
}

impl Node {
    /// The node that comes after `skipped` others, depth first.
    fn nth(&mut self, skipped: &mut usize) -> Option<&mut Self> {
        let Some(fewer) = skipped.checked_sub(1) else { return Some(self) };
        *skipped = fewer;
        self.children.iter_mut().flatten().find_map(|child| child.nth(skipped))
    }
}
