//! The controller's file, which holds all that a game needs to run it without us.

use ludoforge_evolve::cppn::Genome;
use serde::Serialize;
use serde_json::Value;

use super::normaliser::CLIP;
use super::{Controller, Network, Sort};
use crate::space::Space;
use crate::spaces::Spaces;

const FORMAT: u32 = 1;

#[derive(Serialize)]
struct File<'a> {
    format: u32,
    controller: Sort,
    observation_space: &'a Space,
    action_space: &'a Space,
    mean: &'a [f32],
    scale: &'a [f32],
    clip: f32,
    #[serde(skip_serializing_if = "Option::is_none")]
    direct: Option<Layer<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    layers: Vec<Layer<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    network: Option<Value>,
}

#[derive(Serialize)]
struct Layer<'a> {
    bias: &'a [f32],
    /// A row for each input.
    weights: Vec<&'a [f32]>,
}

impl Controller {
    pub(crate) fn to_json(&self, spaces: &Spaces) -> String {
        let mut file = File {
            format: FORMAT,
            controller: self.sort(),
            observation_space: &spaces.observation,
            action_space: &spaces.action,
            mean: &self.normaliser.mean,
            scale: &self.normaliser.scale,
            clip: CLIP,
            direct: None,
            layers: Vec::new(),
            network: None,
        };

        match &self.network {
            Network::Dense(dense) => {
                let layers = dense.layers().into_iter();
                let mut layers =
                    layers.map(|mut rows| Layer { bias: rows.remove(0), weights: rows });
                file.direct = layers.next();
                file.layers = layers.collect();
            }
            Network::Neat(genome) => {
                file.network = serde_json::from_str(&named(genome).to_json()).ok();
            }
        }
        ludoforge_network::one_item_a_line(&file)
    }

    /// A drawing of a NEAT network, as SVG.
    pub(crate) fn drawing(&self) -> Option<String> {
        match &self.network {
            Network::Neat(genome) => Some(named(genome).to_svg().into_string()),
            Network::Dense(_) => None,
        }
    }
}

fn named(genome: &Genome) -> ludoforge_network::Network {
    let shape = genome.shape();
    let mut inputs: Vec<String> = (0..shape.inputs - 1).map(|at| format!("x{at}")).collect();
    inputs.push("bias".to_owned());
    let outputs: Vec<String> = (0..shape.outputs).map(|at| format!("y{at}")).collect();
    ludoforge_network::Network::new(genome.clone(), &inputs, &outputs)
}
