use std::collections::BTreeMap;

use rand::RngExt;

use super::*;
use crate::math::{exp, sin};
use crate::neat::{Breeder, Settings};
use crate::population::Variation;
use crate::random::{Rng, Seed};
use crate::simd::Simd;

const SHAPE: Shape = Shape { inputs: 3, outputs: 2 };

fn by_formula(activation: Activation, x: f64) -> f64 {
    match activation {
        Activation::Linear => x.clamp(-1.0, 1.0),
        Activation::Sigmoid => 2.0 / (1.0 + exp(-4.9 * x)) - 1.0,
        Activation::Gaussian => exp(-(2.5 * x) * (2.5 * x)),
        Activation::Sine => sin(2.0 * x),
        Activation::Absolute => x.abs().min(1.0),
    }
}

fn grown(rng: &mut Rng) -> Genome {
    let settings = Settings { activations: Activation::ALL.to_vec(), ..Settings::default() };
    let breeder = Breeder::new(SHAPE, settings).unwrap();
    let first = breeder.create(rng);
    (0..rng.random_range(0..150)).fold(first, |parent, _| breeder.mutate(&parent, rng))
}

#[test]
fn activations_follow_their_formulas() {
    for &activation in Activation::ALL {
        for x in (-8000..=8000).map(|step| step as f32 / 1000.0) {
            let error = f64::from(activation.apply(x)) - by_formula(activation, x.into());
            assert!(error.abs() < 2e-6, "{activation:?} is out by {error} at {x}");
        }
        for x in [f32::MAX, f32::MIN, 1e9, -3e7, f32::MIN_POSITIVE] {
            assert!(activation.apply(x).abs() <= 1.000001, "{activation:?} at {x}");
        }
    }
}

#[test]
fn every_path_and_batch_size_gives_the_bits_of_a_plain_walk_through_the_genome() {
    let mut rng = Seed(1).rng();
    for points in [0, 1, 15, 16, 17, 63, 64, 65, 128, 129, 213, 400].repeat(8) {
        let genome = grown(&mut rng);
        let inputs: Vec<f32> = (0..3 * points).map(|_| rng.random_range(-3.0..3.0)).collect();
        let mut expected = vec![0; 2 * points];
        for point in 0..points {
            let mut values: BTreeMap<u64, f32> =
                (0..3).map(|id| (id as u64, inputs[id * points + point])).collect();
            for node in genome.nodes() {
                let links = genome.links().filter(|link| link.to == node.id);
                let sum =
                    links.fold(0.0, |sum, link| libm::fmaf(values[&link.from], link.weight, sum));
                values.insert(node.id, node.activation.apply(sum));
            }
            expected[point] = values[&3].to_bits();
            expected[points + point] = values[&4].to_bits();
        }
        let mut program = Program::new(&genome);
        for simd in Simd::available() {
            let mut outputs = vec![f32::NAN; 2 * points];
            program.activate_on(simd, &inputs, &mut outputs);
            assert!(outputs.iter().map(|x| x.to_bits()).eq(expected.clone()), "{simd:?}, {points}");
        }
    }
}

#[test]
fn a_genome_comes_back_whole_from_its_bytes_and_from_its_parts() {
    let mut rng = Seed(2).rng();
    for _ in 0..200 {
        let genome = grown(&mut rng);
        assert_eq!(Genome::decode(&genome.encode()).as_ref(), Some(&genome));
        let links: Vec<Link> = genome.links().collect();
        assert_eq!(Genome::from_parts(SHAPE, genome.nodes(), &links).as_ref(), Ok(&genome));

        let backwards: Vec<Node> = genome.nodes().iter().rev().copied().collect();
        let reordered = Genome::from_parts(SHAPE, &backwards, &links).unwrap();
        let [ours, theirs] = [&genome, &reordered].map(|genome| {
            let mut outputs = [0.0; 2];
            Program::new(genome).activate(&[0.3, -0.7, 1.0], &mut outputs);
            outputs
        });
        assert_eq!(ours, theirs);
    }
}

#[test]
fn damaged_bytes_are_refused_or_are_still_a_valid_genome() {
    let mut rng = Seed(3).rng();
    let mut refused = 0;
    for _ in 0..100 {
        let bytes = grown(&mut rng).encode();
        for _ in 0..50 {
            let mut damaged = bytes.clone();
            let at = rng.random_range(0..bytes.len());
            match rng.random_bool(0.2) {
                true => damaged.truncate(at),
                false => damaged[at] ^= 1 << rng.random_range(0..8),
            }
            let Some(genome) = Genome::decode(&damaged) else {
                refused += 1;
                continue;
            };
            let links: Vec<Link> = genome.links().collect();
            assert_eq!(Genome::from_parts(genome.shape(), genome.nodes(), &links), Ok(genome));
        }
    }
    assert!(refused > 2000, "{refused}");
}

#[test]
fn bad_parts_are_refused_by_place() {
    let refusal = |ids: &[u64], links: &[(u64, u64, f32)]| {
        let node = |&id| Node { id, activation: Activation::Sine };
        let link = |&(from, to, weight)| Link { from, to, weight };
        let nodes: Vec<_> = ids.iter().map(node).collect();
        let links: Vec<_> = links.iter().map(link).collect();
        Genome::from_parts(SHAPE, &nodes, &links).unwrap_err().to_string()
    };
    let too_many: Vec<u64> = (3..5000).collect();
    for (message, expected) in [
        (
            refusal(&[3, 4, 7], &[(7, 3, 1.0), (3, 7, 1.0)]),
            "`links[1]`: the link from 3 to 7 closes",
        ),
        (refusal(&[3, 4], &[(4, 4, 1.0)]), "`links[0]`: the link from 4 to 4 closes a cycle"),
        (refusal(&[3, 4], &[(3, 0, 1.0)]), "`links[0].to`: 0 is an input"),
        (refusal(&[3, 4], &[(9, 3, 1.0)]), "`links[0].from`: no node has the id 9"),
        (refusal(&[3, 4], &[(0, 3, f32::NAN)]), "`links[0].weight`: NaN is outside"),
        (refusal(&[3, 4], &[(0, 3, 1.0), (0, 3, 2.0)]), "`links[1]`: joins the same nodes"),
        (refusal(&[3, 4, 4], &[]), "`nodes[2].id`: nodes[1] has the same id"),
        (refusal(&[3, 4, 1], &[]), "`nodes[2].id`: 1 is outside"),
        (refusal(&[3], &[]), "`nodes`: the output with id 4 is missing"),
        (refusal(&too_many, &[]), "`nodes`: there are 4997; use at most 4093"),
    ] {
        assert!(message.starts_with(expected), "{message}");
    }
}
