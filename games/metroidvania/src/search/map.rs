//! The map species: a grid of tiles.

use ludoforge_kind::Rng;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::settings::Settings;
use super::templates::{self, BORDERS, INSIDES};
use super::{Genome, below};
use crate::level::AIR;

const MAX_REPLACEMENTS: u32 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Tile {
    border: u8,
    inside: u8,
}

impl Tile {
    fn random(rng: &mut Rng) -> Self {
        Self { border: rng.random_range(0..BORDERS), inside: below(INSIDES.len(), rng) as u8 }
    }

    /// With another inside, or with one side opened or closed.
    fn retouched(self, rng: &mut Rng) -> Self {
        let border = self.border ^ 1 << below(4, rng);
        if border < BORDERS && rng.random_bool(0.5) {
            Self { border, ..self }
        } else {
            Self { border: self.border, ..Self::random(rng) }
        }
    }
}

/// Row by row from the top.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Map(Vec<Tile>);

impl Genome for Map {
    fn random(settings: &Settings, rng: &mut Rng) -> Self {
        Self((0..settings.columns * settings.rows).map(|_| Tile::random(rng)).collect())
    }

    /// Takes alternate rows, or alternate columns.
    fn cross(&self, other: &Self, settings: &Settings, rng: &mut Rng) -> Self {
        let by_rows = rng.random_bool(0.5);
        let parity = rng.random_range(0..2_u32);
        let pick = |(at, (&own, &other)): (u32, (&Tile, &Tile))| {
            let line = if by_rows { at / settings.columns } else { at % settings.columns };
            if line % 2 == parity { own } else { other }
        };
        Self((0..).zip(self.0.iter().zip(&other.0)).map(pick).collect())
    }

    fn mutate(&mut self, settings: &Settings, rng: &mut Rng) {
        let [a, b] = [(); 2].map(|()| rng.random_range(1..=MAX_REPLACEMENTS));
        for _ in 0..a.min(b) {
            let at = below(self.0.len(), rng);
            let retouch = settings.has_extra_mutations() && rng.random_bool(0.7);
            self.0[at] = if retouch { self.0[at].retouched(rng) } else { Tile::random(rng) };
        }
    }
}

impl Map {
    pub(super) fn cells(&self, settings: &Settings) -> Vec<u8> {
        let [width, height] = settings.size();
        let mut cells = vec![AIR; (width * height) as usize];
        for (at, tile) in (0..).zip(&self.0) {
            templates::draw(&mut cells, settings, at, tile.border, tile.inside);
        }
        cells
    }
}

#[cfg(test)]
mod tests {
    use ludoforge_kind::Seed;

    use super::*;

    #[test]
    fn children_take_alternate_lines_and_at_most_four_new_tiles() {
        let settings = Settings::default();
        let mut rng = Seed(1).rng();
        let [a, b] = [0, 1].map(|inside| Map(vec![Tile { border: 0, inside }; 9]));
        let mut patterns = std::collections::BTreeSet::new();
        let mut most = 0;
        for _ in 0..500 {
            let child = a.cross(&b, &settings, &mut rng);
            patterns.insert(child.0.iter().map(|tile| tile.inside.to_string()).collect::<String>());
            let mut mutant = a.clone();
            mutant.mutate(&settings, &mut rng);
            most = most.max(mutant.0.iter().filter(|&&tile| tile != a.0[0]).count());
        }
        assert!(patterns.iter().eq(["000111000", "010010010", "101101101", "111000111"]));
        assert_eq!(most, 4);
    }

    #[test]
    fn tiles_stay_distinct_at_every_size() {
        for (tile_width, tile_height) in [(8, 8), (9, 13), (16, 16), (64, 31)] {
            let settings =
                Settings { columns: 1, rows: 1, tile_width, tile_height, ..Settings::default() };
            let tiles = (0..BORDERS).flat_map(|border| (0..12).map(move |inside| (border, inside)));
            let drawn = tiles.map(|(border, inside)| Map(vec![Tile { border, inside }]));
            let distinct: std::collections::BTreeSet<_> =
                drawn.map(|map| map.cells(&settings)).collect();
            // A gate's own floor hides a closed bottom.
            assert!(distinct.len() >= 165, "{}", distinct.len());
        }
    }
}
