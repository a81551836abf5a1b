//! The network on which speed is measured, ours and other libraries'.

use std::collections::BTreeSet;

use rand::RngExt;

use super::{Activation, Genome, Link, Node, Shape};
use crate::random::Seed;

/// 4 inputs, 12 hidden nodes, 5 outputs and 50 links, in which every node affects an output.
/// The nodes take the four default activations in turn.
pub fn benchmark_genome() -> Genome {
    let inputs = 0..4;
    let outputs = 4..9;
    let hidden = 9..21;
    let mut rng = Seed(1).rng();

    let mut ends = BTreeSet::new();
    for id in hidden.clone() {
        ends.extend([(id % inputs.end, id), (id, outputs.start + id % 5)]);
    }

    let order: Vec<u64> = inputs.chain(hidden).chain(outputs).collect();
    while ends.len() < 50 {
        let to = rng.random_range(4..order.len());
        ends.insert((order[rng.random_range(0..to.min(16))], order[to]));
    }

    let node = |(&id, &activation)| Node { id, activation };
    let nodes: Vec<_> =
        order[4..].iter().zip(Activation::ALL[..4].iter().cycle()).map(node).collect();
    let link = |(from, to)| Link { from, to, weight: rng.random_range(-1.0..1.0) };
    let links: Vec<_> = ends.into_iter().map(link).collect();
    Genome::from_parts(Shape { inputs: 4, outputs: 5 }, &nodes, &links).expect("it is acyclic")
}
