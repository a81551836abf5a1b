//! Species by k-means, with a genome as a vector of weights that has one axis for each marking.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::hint::select_unpredictable;
use std::ops::Range;

use crate::cppn::Genome;
use crate::interrupt;

/// Each generation starts from the last one's species, so a few rounds are enough.
const ROUNDS: usize = 2;
/// A low guess at how many genomes share a marking, by which the table of axes seldom has to grow.
const USES_OF_AN_AXIS: usize = 8;

/// Gives each genome a species below `count`. Those that have one already place the first centres,
/// and a species that has none starts at the genome that is farthest from every centre.
pub(super) fn divide(genomes: &[(&Genome, Option<usize>)], count: usize) -> Vec<usize> {
    let space = Space::new(genomes.iter().map(|(genome, _)| *genome));
    let mut labels: Vec<Option<usize>> = genomes.iter().map(|(_, label)| *label).collect();
    let mut centres = Centres::of(&space, &labels, count);
    centres.fill_vacancies(&space);
    for round in 1..=ROUNDS {
        labels = space.vectors().map(|vector| Some(centres.nearest(vector).0)).collect();
        if round < ROUNDS {
            centres = Centres::of(&space, &labels, count);
        }
    }
    labels.into_iter().flatten().collect()
}

/// The genomes as sparse vectors, with their markings renumbered from 0.
struct Space {
    axes: usize,
    /// An axis and a weight for each link of each genome.
    entries: Vec<(u32, f32)>,
    /// Where each genome's entries start, and where the last one's end.
    bounds: Vec<usize>,
}

impl Space {
    fn new<'a>(genomes: impl Iterator<Item = &'a Genome> + Clone) -> Self {
        let links = genomes.clone().map(|genome| genome.genes().len()).sum();
        // Only ever looked up, so its order cannot reach a result.
        let mut axes: HashMap<u64, u32, BuildHasherDefault<AlreadyHashed>> =
            HashMap::with_capacity_and_hasher(links / USES_OF_AN_AXIS, Default::default());
        let mut entries = Vec::with_capacity(links);
        let mut bounds = vec![0];

        for genome in genomes {
            entries.extend(genome.genes().iter().map(|gene| {
                let axis = axes.get(&gene.marking).copied().unwrap_or_else(|| {
                    let next = axes.len() as u32;
                    axes.insert(gene.marking, next);
                    next
                });
                (axis, gene.weight)
            }));
            bounds.push(entries.len());
        }

        Self { axes: axes.len(), entries, bounds }
    }

    fn vectors(&self) -> impl Iterator<Item = &[(u32, f32)]> {
        self.bounds.windows(2).map(|bounds| &self.entries[bounds[0]..bounds[1]])
    }
}

#[derive(Default)]
struct AlreadyHashed(u64);

impl Hasher for AlreadyHashed {
    fn write(&mut self, _: &[u8]) {
        unreachable!("only markings are hashed");
    }

    fn write_u64(&mut self, marking: u64) {
        self.0 = marking;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// Species whose distances are computed together, in vector registers.
pub(super) const GROUP: usize = 16;

struct Centres {
    /// For each group of species, for each axis, the coordinate of each centre.
    coordinates: Vec<Vec<[f32; GROUP]>>,
    /// Infinite for a species with no centre, so that nothing is near it.
    squared_lengths: Vec<f32>,
}

impl Centres {
    fn of(space: &Space, labels: &[Option<usize>], count: usize) -> Self {
        let mut sizes = vec![0.0_f32; count];
        labels.iter().flatten().for_each(|&species| sizes[species] += 1.0);

        let mut coordinates = vec![vec![[0.0; GROUP]; space.axes]; count.div_ceil(GROUP)];
        for (vector, label) in space.vectors().zip(labels) {
            let Some(species) = *label else { continue };
            let rows = &mut coordinates[species / GROUP];
            let share = sizes[species].recip();
            for &(axis, weight) in vector {
                rows[axis as usize][species % GROUP] += weight * share;
            }
        }

        let squares = |rows: &Vec<[f32; GROUP]>| {
            let add = |sums: [f32; GROUP], row: &[f32; GROUP]| {
                std::array::from_fn(|lane| sums[lane] + row[lane] * row[lane])
            };
            rows.iter().fold([0.0; GROUP], add)
        };
        let squared_lengths = (coordinates.iter().flat_map(squares).zip(sizes))
            .map(|(square, size)| if size > 0.0 { square } else { f32::INFINITY })
            .collect();
        Self { coordinates, squared_lengths }
    }

    fn fill_vacancies(&mut self, space: &Space) {
        if self.squared_lengths.iter().all(|square| square.is_finite()) {
            return;
        }
        let mut gaps: Vec<f32> = space.vectors().map(|vector| self.nearest(vector).1).collect();
        for species in 0..self.squared_lengths.len() {
            if self.squared_lengths[species].is_finite() {
                continue;
            }
            let measured = |(vector, gap)| (vector, gap + squared_length(vector));
            let measured = space.vectors().zip(&gaps).map(measured);
            let Some((vector, _)) = measured.max_by(|a, b| a.1.total_cmp(&b.1)) else { return };
            for &(axis, weight) in vector {
                self.coordinates[species / GROUP][axis as usize][species % GROUP] = weight;
            }
            self.squared_lengths[species] = squared_length(vector);

            // Only the new centre can have come nearer.
            let group = species / GROUP;
            for (vector, gap) in space.vectors().zip(&mut gaps) {
                *gap = gap.min(self.nearest_among(group..group + 1, vector).1);
            }
        }
    }

    /// The nearest centre, and the square of the distance to it less that of the vector's length.
    fn nearest(&self, vector: &[(u32, f32)]) -> (usize, f32) {
        self.nearest_among(0..self.coordinates.len(), vector)
    }

    fn nearest_among(&self, groups: Range<usize>, vector: &[(u32, f32)]) -> (usize, f32) {
        interrupt::check();

        let mut nearest = (0, f32::INFINITY);
        let all = self.coordinates.iter().zip(self.squared_lengths.chunks(GROUP)).enumerate();
        for (group, (rows, squares)) in all.take(groups.end).skip(groups.start) {
            let mut dots = [0.0; GROUP];
            for &(axis, weight) in vector {
                let row = &rows[axis as usize];
                dots = std::array::from_fn(|lane| dots[lane] + weight * row[lane]);
            }
            for (lane, (square, dot)) in squares.iter().zip(dots).enumerate() {
                let other = (group * GROUP + lane, square - 2.0 * dot);
                nearest = select_unpredictable(other.1 < nearest.1, other, nearest);
            }
        }
        nearest
    }
}

fn squared_length(vector: &[(u32, f32)]) -> f32 {
    vector.iter().map(|(_, weight)| weight * weight).sum()
}
