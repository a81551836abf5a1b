//! Linear and layered networks, and the kernel that runs them.
//!
//! A layer's outputs are worked out side by side, adding one input's terms at a time. So every
//! vector path adds in the same order, and gives the same bits.
#![allow(unsafe_code)]

use ludoforge_evolve::random::{Rng, normal};
use ludoforge_evolve::simd::Simd;
use serde::{Deserialize, Serialize};

use super::normaliser::{CLIP, Normaliser};

const LANES: usize = 16;

type Block = [f32; LANES];

/// The outputs are a linear function of the inputs, plus another of the last hidden layer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Shape {
    pub(crate) inputs: usize,
    pub(crate) hidden: Vec<usize>,
    pub(crate) outputs: usize,
}

impl Shape {
    /// Each layer's inputs and outputs: the direct one, and then any through the hidden units.
    fn layers(&self) -> Vec<[usize; 2]> {
        let mut layers = vec![[self.inputs, self.outputs]];
        if !self.hidden.is_empty() {
            let widths = [&[self.inputs], &self.hidden[..], &[self.outputs]].concat();
            layers.extend(widths.windows(2).map(|pair| [pair[0], pair[1]]));
        }
        layers
    }

    pub(crate) fn weight_count(&self) -> usize {
        self.layers().iter().map(|[inputs, outputs]| (inputs + 1) * outputs).sum()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Dense {
    pub(crate) shape: Shape,
    /// For each layer: its biases, and then a row for each input.
    pub(crate) weights: Vec<f32>,
}

impl Dense {
    /// A linear network whose outputs are all 0.
    pub(crate) fn zero([inputs, outputs]: [usize; 2]) -> Self {
        let shape = Shape { inputs, hidden: Vec::new(), outputs };
        Self { weights: vec![0.0; shape.weight_count()], shape }
    }

    /// This linear network with random hidden layers, which do not yet change its outputs.
    pub(crate) fn with_hidden(
        mut self,
        hidden: &[usize],
        input_length: f64,
        rng: &mut Rng,
    ) -> Self {
        self.shape.hidden = hidden.to_vec();
        for (depth, [inputs, outputs]) in self.shape.layers()[1..=hidden.len()].iter().enumerate() {
            let length =
                if depth == 0 { input_length } else { (*inputs as f64 / 2.0 + 1.0).sqrt() };
            self.weights.extend((0..(inputs + 1) * outputs).map(|_| (normal(rng) / length) as f32));
        }
        self.weights.resize(self.shape.weight_count(), 0.0);
        self
    }

    /// Changes its weights so that it plays with `new` as it did with `old`, but for the clipping.
    pub(crate) fn renormalise(&mut self, old: &Normaliser, new: &Normaliser) {
        let mut rest = &mut self.weights[..];
        // The direct layer and the first hidden one are those that read the inputs.
        for [inputs, outputs] in self.shape.layers().into_iter().take(2) {
            let layer =
                rest.split_off_mut(..(inputs + 1) * outputs).expect("the weights fit the shape");
            let (biases, rows) = layer.split_at_mut(outputs);
            for (at, row) in rows.chunks_mut(outputs).enumerate() {
                let shift = (new.mean[at] - old.mean[at]) * old.scale[at];
                let ratio = old.scale[at] / new.scale[at];
                // An input that was clipped never had its full effect.
                let shrink = (CLIP / ratio.max(shift.abs())).min(1.0);
                for (bias, weight) in biases.iter_mut().zip(row) {
                    *bias += *weight * shift * shrink;
                    *weight *= ratio * shrink;
                }
            }
        }
    }

    /// For each layer, its biases and then its rows.
    pub(super) fn layers(&self) -> Vec<Vec<&[f32]>> {
        let mut rest = &self.weights[..];
        let rows = |[inputs, outputs]: [usize; 2]| {
            let own = rest.split_off(..(inputs + 1) * outputs).expect("the weights fit the shape");
            own.chunks(outputs).collect()
        };
        self.shape.layers().into_iter().map(rows).collect()
    }
}

/// A network laid out for vectors.
pub(super) struct Kernel {
    simd: Simd,
    inputs: Vec<f32>,
    direct: Layer,
    /// Empty, or the hidden layers and the one from the last of them to the outputs.
    deep: Vec<Layer>,
}

struct Layer {
    /// For each block of outputs: its biases, and then its weights from each input.
    weights: Vec<Block>,
    values: Vec<Block>,
    width: usize,
}

impl Layer {
    fn new(rows: &[&[f32]]) -> Self {
        let width = rows[0].len();
        let blocks = width.div_ceil(LANES);
        let mut weights = vec![[0.0; LANES]; blocks * rows.len()];
        for (input, row) in rows.iter().enumerate() {
            for (block, part) in row.chunks(LANES).enumerate() {
                weights[block * rows.len() + input][..part.len()].copy_from_slice(part);
            }
        }
        Self { weights, values: vec![[0.0; LANES]; blocks], width }
    }

    #[inline(always)]
    fn run(&mut self, inputs: &[f32]) {
        let rows = inputs.len() + 1;
        for (block, values) in self.values.iter_mut().enumerate() {
            let weights = &self.weights[block * rows..][..rows];
            let mut sums = weights[0];
            for (&input, row) in inputs.iter().zip(&weights[1..]) {
                add_row(&mut sums, input, row);
            }
            *values = sums;
        }
    }
}

impl Kernel {
    pub(super) fn new(dense: &Dense) -> Self {
        let mut layers = dense.layers().into_iter().map(|rows| Layer::new(&rows));
        Self {
            simd: Simd::best(),
            inputs: vec![0.0; dense.shape.inputs],
            direct: layers.next().expect("every shape has a direct layer"),
            deep: layers.collect(),
        }
    }

    /// The outputs, and then padding.
    #[inline(always)]
    pub(super) fn run(&mut self, normaliser: &Normaliser, senses: &[f32]) -> &[f32] {
        match self.simd.level() {
            // SAFETY: a `Simd` has this level only if the processor has these instructions.
            #[cfg(target_arch = "x86_64")]
            ludoforge_evolve::simd::Level::Avx512 => unsafe { self.run_avx512(normaliser, senses) },
            // SAFETY: likewise.
            #[cfg(target_arch = "x86_64")]
            ludoforge_evolve::simd::Level::Avx2 => unsafe { self.run_avx2(normaliser, senses) },
            _ => self.run_layers(normaliser, senses),
        }
        self.direct.values.as_flattened()
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx512f,avx512vl")]
    fn run_avx512(&mut self, normaliser: &Normaliser, senses: &[f32]) {
        self.run_layers(normaliser, senses);
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn run_avx2(&mut self, normaliser: &Normaliser, senses: &[f32]) {
        self.run_layers(normaliser, senses);
    }

    #[inline(always)]
    fn run_layers(&mut self, normaliser: &Normaliser, senses: &[f32]) {
        if let ([values], true) = (&mut self.direct.values[..], senses.len() < LANES) {
            // So few inputs fill no vector, and one pass over them is quicker than two.
            let mut sums = self.direct.weights[0];
            let rows = self.inputs.iter_mut().zip(&self.direct.weights[1..]);
            for ((input, row), normalised) in rows.zip(normaliser.each(senses)) {
                *input = normalised;
                add_row(&mut sums, normalised, row);
            }
            *values = sums;
        } else {
            normaliser.apply(senses, &mut self.inputs);
            self.direct.run(&self.inputs);
        }
        let Some((last, hidden)) = self.deep.split_last_mut() else { return };

        let mut inputs = &self.inputs[..];
        for layer in hidden {
            layer.run(inputs);
            for block in &mut layer.values {
                block.iter_mut().for_each(|value| *value = relu(*value));
            }
            inputs = &layer.values.as_flattened()[..layer.width];
        }

        last.run(inputs);
        for (outputs, more) in self.direct.values.iter_mut().zip(&last.values) {
            outputs.iter_mut().zip(more).for_each(|(output, more)| *output += more);
        }
    }
}

#[inline(always)]
fn add_row(sums: &mut Block, input: f32, row: &Block) {
    // Most of a grid, or of a one-hot input, is 0.
    if input != 0.0 {
        for lane in 0..LANES {
            sums[lane] += input * row[lane];
        }
    }
}

#[inline(always)]
fn relu(x: f32) -> f32 {
    if x > 0.0 { x } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use ludoforge_evolve::openai_es::perturb;
    use ludoforge_kind::Seed;
    use rand::RngExt;

    use super::*;

    /// The network as its file defines it.
    fn plainly(dense: &Dense, inputs: &[f32]) -> Vec<f32> {
        let apply = |rows: &[&[f32]], inputs: &[f32]| -> Vec<f32> {
            let terms = |at: usize| inputs.iter().zip(&rows[1..]).map(move |(x, row)| x * row[at]);
            (0..rows[0].len()).map(|at| terms(at).fold(rows[0][at], |sum, it| sum + it)).collect()
        };
        let layers = dense.layers();
        let direct = apply(&layers[0], inputs);
        let Some((last, hidden)) = layers[1..].split_last() else { return direct };

        let through =
            |values: Vec<f32>, rows: &Vec<_>| apply(rows, &values).into_iter().map(relu).collect();
        let deep = apply(last, &hidden.iter().fold(inputs.to_vec(), through));
        direct.iter().zip(deep).map(|(direct, deep)| direct + deep).collect()
    }

    #[test]
    fn every_vector_path_gives_the_plain_network_s_outputs_exactly() {
        for seed in (0..60).map(Seed) {
            let mut rng = seed.rng();
            let [inputs, outputs, a, b] = [(); 4].map(|()| rng.random_range(1..40_usize));
            let hidden = &[a, b][..seed.0 as usize % 3];
            let mut dense = Dense::zero([inputs, outputs]).with_hidden(hidden, 1.0, &mut rng);
            perturb(&mut dense.weights, seed, 1.0);

            let senses: Vec<f32> =
                (0..inputs).map(|_| rng.random_range(-2..3) as f32 * 0.7).collect();
            let unchanged = Normaliser { mean: vec![0.0; inputs], scale: vec![1.0; inputs] };
            for simd in Simd::available() {
                let mut kernel = Kernel { simd, ..Kernel::new(&dense) };
                assert_eq!(kernel.run(&unchanged, &senses)[..outputs], plainly(&dense, &senses));
            }
        }
    }
}
