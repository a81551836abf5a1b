//! The map species, as walled rooms that passages join. Every room can always be got to, gates aside.

mod drawing;
mod script;

use ludoforge_kind::Rng;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use serde::{Deserialize, Serialize};

use self::drawing::{FURNITURE, Gate, PLACES, Passage, WALLS, mirrored};
pub(super) use self::script::{Script, lock_and_key};
use super::settings::Settings;
use super::templates::{Block, paint};
use super::{Genome, below};
use crate::level::{AIR, BLUE_DOOR, RED_DOOR};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Furnishing {
    template: u8,
    is_mirrored: bool,
}

/// A wall or a floor that two rooms share. Rooms count row by row from the top.
#[derive(Clone, Copy)]
struct Partition {
    /// The left or the upper one first.
    rooms: [usize; 2],
    is_floor: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Rooms {
    furnishings: Vec<Furnishing>,
    /// For each of the [`partitions`].
    passages: Vec<Option<Passage>>,
}

fn partitions(settings: &Settings) -> Vec<Partition> {
    let columns = settings.columns as usize;
    let count = columns * settings.rows as usize;
    let with_wall = (0..count).filter(|room| (room + 1) % columns != 0);
    let walls = with_wall.map(|room| Partition { rooms: [room, room + 1], is_floor: false });
    let floors =
        (columns..count).map(|room| Partition { rooms: [room - columns, room], is_floor: true });
    walls.chain(floors).collect()
}

fn open_passage(rng: &mut Rng) -> Passage {
    Passage { gate: Gate::Open, place: rng.random_range(0..PLACES) }
}

fn any_gate(rng: &mut Rng) -> Gate {
    match below(8, rng) {
        0..3 => Gate::Open,
        3..6 => Gate::Door(rng.random_range(RED_DOOR..=BLUE_DOOR)),
        6 => Gate::High,
        _ => Gate::Higher,
    }
}

impl Genome for Rooms {
    /// A maze with no gates. Furniture is dealt from a shuffled deck, so that rooms differ.
    fn random(settings: &Settings, rng: &mut Rng) -> Self {
        let count = (settings.columns * settings.rows) as usize;
        let mut deck = Vec::from_iter(
            (0..FURNITURE.len() as u8).cycle().take(count.next_multiple_of(FURNITURE.len())),
        );
        deck.shuffle(rng);
        let deal = |&template: &u8| Furnishing { template, is_mirrored: rng.random() };
        let furnishings = deck[..count].iter().map(deal).collect();

        // Kruskal's algorithm, on partitions in a random order.
        let partitions = partitions(settings);
        let mut order = Vec::from_iter(0..partitions.len());
        order.shuffle(rng);
        let mut passages = vec![None; partitions.len()];
        let mut regions = Vec::from_iter(0..count);
        for at in order {
            let [kept, merged] = partitions[at].rooms.map(|room| regions[room]);
            if kept != merged {
                passages[at] = Some(open_passage(rng));
                regions.iter_mut().filter(|region| **region == merged).for_each(|it| *it = kept);
            }
        }
        Self { furnishings, passages }
    }

    /// Halves of two mazes do not join up, so one parent gives the passages and the other the furniture.
    fn cross(&self, other: &Self, _: &Settings, _: &mut Rng) -> Self {
        Self { passages: self.passages.clone(), furnishings: other.furnishings.clone() }
    }

    fn mutate(&mut self, settings: &Settings, rng: &mut Rng) {
        let partitions = partitions(settings);
        loop {
            self.change(&partitions, rng);
            if rng.random_bool(0.6) {
                break;
            }
        }
    }
}

impl Rooms {
    fn change(&mut self, partitions: &[Partition], rng: &mut Rng) {
        let (open, shut): (Vec<usize>, Vec<usize>) =
            (0..partitions.len()).partition(|&at| self.passages[at].is_some());
        let rooms = [(); 2].map(|()| below(self.furnishings.len(), rng));

        match (below(10, rng), open.choose(rng).copied(), shut.choose(rng).copied()) {
            // Another way round, which takes over the gate of the passage that it replaces.
            (0..3, _, Some(opened)) => {
                let way = self.way(partitions, partitions[opened].rooms, |_| true);
                if let Some(&closed) = way.unwrap_or_default().choose(rng) {
                    self.passages.swap(opened, closed);
                }
            }
            // A loop, which its gate may make a short cut for later.
            (3, _, Some(opened)) => {
                self.passages[opened] = Some(Passage { gate: any_gate(rng), ..open_passage(rng) });
            }
            (4, Some(closed), _) => {
                if self.way(partitions, partitions[closed].rooms, |at| at != closed).is_some() {
                    self.passages[closed] = None;
                }
            }
            (5, Some(at), _) => self.passages[at].iter_mut().for_each(|it| it.gate = any_gate(rng)),
            (6, Some(at), _) => self.passages.swap(at, open[below(open.len(), rng)]),
            (7, Some(at), _) => {
                self.passages[at].iter_mut().for_each(|it| it.place = rng.random_range(0..PLACES));
            }
            (8, ..) => self.furnishings[rooms[0]].is_mirrored ^= true,
            _ => self.furnishings.swap(rooms[0], rooms[1]),
        }
    }

    /// For each room that `usable` passages lead to, those that a shortest way there goes through.
    fn ways_from(
        &self,
        partitions: &[Partition],
        from: usize,
        usable: impl Fn(usize) -> bool,
    ) -> Vec<Option<Vec<usize>>> {
        let mut ways = vec![None; self.furnishings.len()];
        ways[from] = Some(Vec::new());
        let mut queue = std::collections::VecDeque::from([(from, Vec::new())]);
        while let Some((room, way)) = queue.pop_front() {
            for (at, &Partition { rooms: [a, b], .. }) in partitions.iter().enumerate() {
                let other = if a == room { b } else { a };
                let leads_on = [a, b].contains(&room) && self.passages[at].is_some() && usable(at);
                if leads_on && ways[other].is_none() {
                    let longer = [&way[..], &[at]].concat();
                    ways[other] = Some(longer.clone());
                    queue.push_back((other, longer));
                }
            }
        }
        ways
    }

    fn way(
        &self,
        partitions: &[Partition],
        [from, to]: [usize; 2],
        usable: impl Fn(usize) -> bool,
    ) -> Option<Vec<usize>> {
        self.ways_from(partitions, from, usable).swap_remove(to)
    }

    pub(super) fn cells(&self, settings: &Settings) -> Vec<u8> {
        let [width, height] = settings.size();
        let mut cells = vec![AIR; (width * height) as usize];
        let mut fill = |room: usize, block: Block| paint(&mut cells, settings, room as u32, block);

        for (room, furnishing) in self.furnishings.iter().enumerate() {
            for &block in FURNITURE[usize::from(furnishing.template)] {
                fill(room, if furnishing.is_mirrored { mirrored(block) } else { block });
            }
            WALLS.into_iter().for_each(|wall| fill(room, wall));
        }

        for (partition, passage) in partitions(settings).into_iter().zip(&self.passages) {
            let Some(passage) = passage else { continue };
            let [first, second] = partition.rooms;
            if partition.is_floor {
                passage.hole(|block| fill(first, block));
                passage.ladder(|block| fill(second, block));
            } else {
                passage.doorway(|block| fill(first, block));
                passage.doorway(|block| fill(second, mirrored(block)));
            }
        }
        cells
    }
}
