//! A controller: a network, and what makes a game's numbers fit it.

mod dense;
mod file;
mod normaliser;

use ludoforge_evolve::cppn::{Genome, Program};
use serde::{Deserialize, Serialize};

use self::dense::Kernel;
pub(crate) use self::dense::{Dense, Shape};
pub(crate) use self::normaliser::{Moments, Normaliser};

/// The sorts of network.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Sort {
    Linear,
    Mlp,
    Neat,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Controller {
    pub(crate) normaliser: Normaliser,
    pub(crate) network: Network,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Network {
    Dense(Dense),
    /// Its last input is always 1.
    Neat(Genome),
}

impl Controller {
    pub(crate) fn sort(&self) -> Sort {
        match &self.network {
            Network::Dense(dense) if dense.shape.hidden.is_empty() => Sort::Linear,
            Network::Dense(_) => Sort::Mlp,
            Network::Neat(_) => Sort::Neat,
        }
    }

    /// Its numbers of inputs and outputs.
    pub(crate) fn sizes(&self) -> [usize; 2] {
        match &self.network {
            Network::Dense(dense) => [dense.shape.inputs, dense.shape.outputs],
            Network::Neat(genome) => {
                [usize::from(genome.shape().inputs) - 1, genome.shape().outputs.into()]
            }
        }
    }

    pub(crate) fn weight_count(&self) -> usize {
        match &self.network {
            Network::Dense(dense) => dense.weights.len(),
            Network::Neat(genome) => genome.links().len(),
        }
    }

    /// About how large it is when it is sent.
    pub(crate) fn bytes(&self) -> usize {
        (self.weight_count() + 2 * self.sizes()[0]) * size_of::<f32>()
    }
}

/// A controller, ready to play.
pub(crate) struct Running<'a> {
    normaliser: &'a Normaliser,
    engine: Engine,
}

enum Engine {
    Dense(Kernel),
    Neat { program: Program, inputs: Vec<f32>, outputs: Vec<f32> },
}

impl<'a> Running<'a> {
    pub(crate) fn new(normaliser: &'a Normaliser, network: &Network) -> Self {
        let engine = match network {
            Network::Dense(dense) => Engine::Dense(Kernel::new(dense)),
            Network::Neat(genome) => Engine::Neat {
                program: Program::new(genome),
                inputs: vec![1.0; genome.shape().inputs.into()],
                outputs: vec![0.0; genome.shape().outputs.into()],
            },
        };
        Self { normaliser, engine }
    }

    /// The network's outputs, which may be followed by padding.
    #[inline(always)]
    pub(crate) fn outputs(&mut self, senses: &[f32]) -> &[f32] {
        match &mut self.engine {
            Engine::Dense(kernel) => kernel.run(self.normaliser, senses),
            Engine::Neat { program, inputs, outputs } => {
                self.normaliser.apply(senses, inputs);
                program.activate(inputs, outputs);
                outputs
            }
        }
    }
}
