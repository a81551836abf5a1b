//! The layout species: the start, the exit, the kinds of enemy and where each enemy is.

use ludoforge_kind::Rng;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::settings::Settings;
use super::{Genome, below, either, moved, somewhere};
use crate::archetype::{Archetype, Movement};
use crate::cell::Cell;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Layout {
    pub(super) start: Cell,
    pub(super) exit: Cell,
    pub(super) archetypes: Vec<Archetype>,
    /// Each with the number of its archetype.
    pub(super) enemies: Vec<(Cell, u8)>,
}

fn movement(rng: &mut Rng) -> Movement {
    Movement::ALL[below(Movement::ALL.len(), rng)]
}

impl Genome for Layout {
    fn random(settings: &Settings, rng: &mut Rng) -> Self {
        let archetype = |_| Archetype { movement: movement(rng), actions: rng.random() };
        let archetypes: Vec<_> = (0..settings.archetypes).map(archetype).collect();
        let enemy = |_| (somewhere(settings, rng), below(archetypes.len(), rng) as u8);
        let enemies = (0..settings.enemies).map(enemy).collect();
        Self {
            start: somewhere(settings, rng),
            exit: somewhere(settings, rng),
            archetypes,
            enemies,
        }
    }

    /// Enemies are exchanged one by one, or by the row, the column or the tile that they are in.
    fn cross(&self, other: &Self, settings: &Settings, rng: &mut Rng) -> Self {
        let tile_of = |at: Cell| {
            [u32::from(at.x) / settings.tile_width, u32::from(at.y) / settings.tile_height]
        };
        let chosen = tile_of(somewhere(settings, rng));
        let rule = below(4, rng);

        let pairs = self.enemies.iter().zip(&other.enemies);
        let enemies = match rule {
            0 => pairs.map(|(&own, &other)| either(own, other, rng)).collect(),
            _ => {
                let is_swapped = |&&(at, _): &&(Cell, u8)| match (rule, tile_of(at)) {
                    (1, [column, _]) => column % 2 == chosen[0] % 2,
                    (2, [_, row]) => row % 2 == chosen[1] % 2,
                    (_, tile) => tile == chosen,
                };
                // The child has as many enemies as its parents, so displaced ones fill any gap.
                let (displaced, kept): (Vec<_>, Vec<_>) = self.enemies.iter().partition(is_swapped);
                let all = other.enemies.iter().filter(is_swapped).chain(kept).chain(displaced);
                all.copied().take(self.enemies.len()).collect()
            }
        };

        let designs = self.archetypes.iter().zip(&other.archetypes);
        Self {
            archetypes: designs.map(|(&own, &other)| either(own, other, rng)).collect(),
            start: either(self.start, other.start, rng),
            exit: either(self.exit, other.exit, rng),
            enemies,
        }
    }

    fn mutate(&mut self, settings: &Settings, rng: &mut Rng) {
        if rng.random_bool(0.3) {
            self.start = moved(self.start, settings, rng);
        }
        if rng.random_bool(0.5) {
            self.exit = moved(self.exit, settings, rng);
        }
        if !self.enemies.is_empty() && rng.random_bool(0.6) {
            let at = below(self.enemies.len(), rng);
            self.enemies[at].0 = moved(self.enemies[at].0, settings, rng);
        }

        let at = below(self.archetypes.len(), rng);
        match below(8, rng) {
            0 => self.archetypes[at].movement = movement(rng),
            1 => self.archetypes[at].actions[below(Archetype::ACTIONS.len(), rng)] ^= true,
            _ => {}
        }
    }
}
