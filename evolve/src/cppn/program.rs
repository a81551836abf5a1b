//! A genome compiled to a flat list of steps, and the loop that runs it over many points.
#![allow(unsafe_code)]

use super::float::Float;
use super::{Activation, Genome, Shape};
use crate::simd::Simd;

/// Points that go through a step together: enough to fill eight AVX-512 registers, so that the
/// processor always has independent work. Leftover points go in smaller blocks.
#[cfg(target_arch = "x86_64")]
const WIDE: usize = 128;
const MEDIUM: usize = 64;
const NARROW: usize = 16;
const CACHE_LINE_BYTES: usize = 64;

#[cfg(target_arch = "x86_64")]
type Fused = super::float::Scalar<true>;
#[cfg(target_arch = "x86_64")]
type Portable = super::sse2::Sse2;
#[cfg(not(target_arch = "x86_64"))]
type Portable = super::float::Portable;

/// A network, ready to run. Every vector path gives the same bits.
#[derive(Clone, Debug)]
pub struct Program {
    shape: Shape,
    steps: Vec<Step>,
    terms: Vec<Term>,
    output_slots: Vec<u16>,
    /// A block of values for each slot, kept between calls.
    scratch: Vec<f32>,
}

/// One node: add up its run of terms, then apply its activation.
#[derive(Clone, Copy, Debug)]
struct Step {
    first_term: u32,
    end_term: u32,
    activation: Activation,
}

#[derive(Clone, Copy, Debug, Default)]
struct Term {
    slot: u16,
    weight: f32,
}

impl Program {
    /// Compiles a genome.
    pub fn new(genome: &Genome) -> Self {
        let shape = genome.shape;
        let step_of = |slot: u16| usize::from(slot - shape.inputs);
        let mut steps: Vec<Step> = (genome.nodes.iter())
            .map(|node| Step { first_term: 0, end_term: 0, activation: node.activation })
            .collect();

        // A counting sort of the links by their target.
        genome.genes.iter().for_each(|gene| steps[step_of(gene.to_slot)].end_term += 1);
        let mut total = 0;
        for step in &mut steps {
            let count = step.end_term;
            step.first_term = total;
            step.end_term = total;
            total += count;
        }

        let mut terms = vec![Term::default(); genome.genes.len()];
        for gene in &genome.genes {
            let step = &mut steps[step_of(gene.to_slot)];
            terms[step.end_term as usize] = Term { slot: gene.from_slot, weight: gene.weight };
            step.end_term += 1;
        }

        let mut output_slots = vec![0; shape.outputs.into()];
        for (slot, node) in (shape.inputs..).zip(&genome.nodes) {
            if shape.output_ids().contains(&node.id) {
                output_slots[step_of(node.id as u16)] = slot;
            }
        }

        Self { shape, steps, terms, output_slots, scratch: Vec::new() }
    }

    /// Runs the network at many points. The inputs must be finite.
    ///
    /// Both slices are in columns: the first value of every point, then the second, and so on.
    ///
    /// # Panics
    ///
    /// If the slices do not hold the same whole number of points.
    pub fn activate(&mut self, inputs: &[f32], outputs: &mut [f32]) {
        self.activate_on(Simd::best(), inputs, outputs);
    }

    /// Like [`activate`](Self::activate), on a vector path of the caller's choice.
    pub fn activate_on(&mut self, simd: Simd, inputs: &[f32], outputs: &mut [f32]) {
        let points = inputs.len() / usize::from(self.shape.inputs);
        assert_eq!(inputs.len(), points * usize::from(self.shape.inputs), "a ragged column");
        assert_eq!(outputs.len(), points * usize::from(self.shape.outputs), "no room for outputs");
        let batch = Batch { inputs, outputs, points, done: 0 };
        match simd.level() {
            // SAFETY: a `Simd` has this level only if the processor has these instructions.
            #[cfg(target_arch = "x86_64")]
            crate::simd::Level::Avx512 => unsafe { self.run_avx512(batch) },
            // SAFETY: likewise.
            #[cfg(target_arch = "x86_64")]
            crate::simd::Level::Avx2 => unsafe { self.run_avx2(batch) },
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            _ if simd.is_neon() => self.run::<super::neon::Neon>(batch),
            _ => self.run::<Portable>(batch),
        }
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx512f,avx512dq,avx512vl,fma")]
    fn run_avx512(&mut self, mut batch: Batch) {
        self.run_blocks::<Fused, WIDE>(&mut batch, WIDE);
        self.run::<Fused>(batch);
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2,fma")]
    fn run_avx2(&mut self, batch: Batch) {
        self.run::<Fused>(batch);
    }

    #[inline(always)]
    fn run<F: Float>(&mut self, mut batch: Batch) {
        self.run_blocks::<F, MEDIUM>(&mut batch, MEDIUM);
        self.run_blocks::<F, NARROW>(&mut batch, 1);
    }

    /// Runs blocks of `N` points for as long as at least `fewest` points are left.
    #[inline(always)]
    fn run_blocks<F: Float, const N: usize>(&mut self, batch: &mut Batch, fewest: usize) {
        if batch.points - batch.done < fewest {
            return;
        }

        let inputs = usize::from(self.shape.inputs);
        let values = aligned_blocks::<N>(&mut self.scratch, inputs + self.steps.len());

        while batch.points - batch.done >= fewest {
            let block = batch.done..batch.points.min(batch.done + N);
            for (value, column) in values.iter_mut().zip(batch.inputs.chunks(batch.points)) {
                copy::<N>(&mut value[..block.len()], &column[block.clone()]);
            }
            for (index, step) in self.steps.iter().enumerate() {
                let mut sums = [0.0; N];
                for term in &self.terms[step.first_term as usize..step.end_term as usize] {
                    let source = &values[usize::from(term.slot)];
                    let weight = F::splat(term.weight);
                    for vector in 0..N / F::LANES {
                        let lane = vector * F::LANES;
                        let sum = F::load(&source[lane..]).mul_add(weight, F::load(&sums[lane..]));
                        sum.store(&mut sums[lane..]);
                    }
                }
                step.activation.apply_to_lanes::<F, N>(&sums, &mut values[inputs + index]);
            }
            let columns = batch.outputs.chunks_mut(batch.points);
            for (&slot, column) in self.output_slots.iter().zip(columns) {
                copy::<N>(&mut column[block.clone()], &values[usize::from(slot)][..block.len()]);
            }
            batch.done = block.end;
        }
    }
}

struct Batch<'a> {
    inputs: &'a [f32],
    outputs: &'a mut [f32],
    points: usize,
    done: usize,
}

/// Blocks that start on a cache line, since a vector load across two costs double.
#[inline(always)]
fn aligned_blocks<const N: usize>(scratch: &mut Vec<f32>, count: usize) -> &mut [[f32; N]] {
    const SLACK: usize = CACHE_LINE_BYTES / size_of::<f32>();
    scratch.resize(scratch.len().max(count * N + SLACK), 0.0);
    let start = scratch.as_ptr().align_offset(CACHE_LINE_BYTES).min(SLACK);
    scratch[start..][..count * N].as_chunks_mut().0
}

/// A full block has a length that the compiler knows, and so needs no call to `memcpy`.
#[inline(always)]
fn copy<const N: usize>(to: &mut [f32], from: &[f32]) {
    match (to.first_chunk_mut::<N>(), from.first_chunk::<N>()) {
        (Some(to), Some(from)) => *to = *from,
        _ => to.copy_from_slice(from),
    }
}
