//! Most of these are mistakes that users of other NEAT libraries have met.

use std::collections::{BTreeMap, BTreeSet};

use rand::RngExt;

use super::*;
use crate::cppn::{Activation, Genome, Link, Node, Program, Shape};
use crate::population::{Population, Variation};
use crate::random::Seed;

const SHAPE: Shape = Shape { inputs: 2, outputs: 1 };

fn breeder(change: impl FnOnce(&mut Settings)) -> Breeder {
    let mut settings = Settings { initial_links: 1.0, ..Settings::default() };
    change(&mut settings);
    Breeder::new(SHAPE, settings).unwrap()
}

fn only(odds: impl FnOnce(&mut Mutation) -> &mut f64) -> Mutation {
    let mut mutation = Mutation { nudge_weights: 0.0, delete_link: 0.0, ..Mutation::PRUNING };
    *odds(&mut mutation) = 1.0;
    mutation
}

/// How nearly the network draws a zigzag.
fn zigzag(genome: &Genome) -> f64 {
    let mut outputs = [0.0; 5];
    let inputs = [-1.0, -0.5, 0.0, 0.5, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0];
    Program::new(genome).activate(&inputs, &mut outputs);
    let errors = outputs.iter().zip([0.5, -0.5, 0.2, 0.7, -0.4]).map(|(a, b)| (a - b).abs());
    -f64::from(errors.sum::<f32>())
}

/// Runs one generation, and returns its children.
fn step(
    neat: &mut Neat,
    breeder: &Breeder,
    seed: Seed,
    mut fitness: impl FnMut(&Genome) -> f64,
) -> Vec<(Genome, f64)> {
    let children = neat.breed(breeder, 40, &mut seed.rng());
    assert_eq!(children.len(), 40);
    let scored: Vec<_> =
        children.into_iter().map(|child| (child.clone(), fitness(&child))).collect();
    neat.admit(breeder, scored.clone());
    scored
}

#[test]
fn xor_is_solved_every_time_in_fewer_evaluations_than_published() {
    let solutions: Vec<_> = (0..100).map(|seed| xor::solve(Seed(seed)).expect("solved")).collect();
    let mean = solutions.iter().map(|solution| solution.evaluations).sum::<usize>() / 100;
    assert!(mean <= 4755, "{mean}");
    assert!(solutions.iter().all(|solution| solution.genome.hidden_count() > 0));
}

#[test]
fn saving_and_restoring_every_generation_changes_nothing() {
    let breeder = breeder(|settings| settings.link_ceiling = 6);
    let mut steady = Neat::new(40);
    let mut restored = Neat::new(40);
    let mut pruned = false;
    for seed in (0..120).map(Seed) {
        let children = step(&mut steady, &breeder, seed, zigzag);
        assert_eq!(step(&mut restored, &breeder, seed, zigzag), children);
        restored = rmp_serde::from_slice(&rmp_serde::to_vec_named(&restored).unwrap()).unwrap();
        pruned |= steady.is_pruning();
    }
    assert!(pruned && steady == restored);
}

#[test]
fn runs_that_share_a_breeder_across_threads_do_not_disturb_each_other() {
    let breeder = &breeder(|_| ());
    let run = move |seed: u64| {
        let mut neat = Neat::new(40);
        for generation in 0..30 {
            step(&mut neat, breeder, Seed(seed).child(generation), zigzag);
        }
        neat
    };
    let together = std::thread::scope(|scope| {
        [1, 2, 3].map(|seed| scope.spawn(move || run(seed))).map(|thread| thread.join().unwrap())
    });
    assert_eq!(together, [1, 2, 3].map(run));
    assert_ne!(together[0], together[1]);
}

#[test]
fn the_same_structural_change_gets_the_same_markings_in_any_genome() {
    let mut rng = Seed(1).rng();
    let mut markings = BTreeMap::new();
    for _ in 0..200 {
        // A new breeder each time, as in another process or after a restore.
        let breeder = breeder(|settings| settings.mutation = only(|odds| &mut odds.add_node));
        let child = breeder.mutate(&breeder.create(&mut rng), &mut rng);
        let node = child.nodes()[0];
        let source = child.links().find(|link| link.to == node.id).unwrap().from;
        let found = (node.id, child.genes().iter().map(|gene| gene.marking).collect::<Vec<_>>());
        assert_eq!(*markings.entry((source, node.activation)).or_insert(found.clone()), found);
    }
    let ids: BTreeSet<u64> = markings.values().map(|(id, _)| *id).collect();
    assert_eq!((markings.len(), ids.len()), (8, 8), "two links times four activations");
}

#[test]
fn in_a_long_run_an_id_never_names_two_different_nodes() {
    let breeder = breeder(|settings| {
        settings.mutation.add_branch = 1.0;
        settings.mutation.delete_link = 1.2;
        settings.mutation.add_link = 0.5;
    });
    let mut rng = Seed(2).rng();
    let mut genome = breeder.create(&mut rng);
    let mut origins = BTreeMap::new();
    for _ in 0..20_000 {
        let child = breeder.mutate(&genome, &mut rng);
        let links: Vec<Link> = child.links().collect();
        assert_eq!(Genome::from_parts(SHAPE, child.nodes(), &links).as_ref(), Ok(&child));
        let is_new = |node: &&Node| genome.nodes().iter().all(|old| old.id != node.id);
        for node in child.nodes().iter().filter(is_new) {
            let from = links.iter().find(|link| link.to == node.id).unwrap().from;
            let to = links.iter().find(|link| link.from == node.id).unwrap().to;
            let origin = (from, to, node.activation);
            assert_eq!(*origins.entry(node.id).or_insert(origin), origin);
        }
        genome = if links.len() < 60 { child } else { breeder.create(&mut rng) };
    }
    assert!(origins.len() > 2000, "{}", origins.len());
}

#[test]
fn crossover_has_the_fitter_structure_and_the_weights_of_both() {
    let breeder = breeder(|_| ());
    let mut rng = Seed(3).rng();
    let output = Node { id: 2, activation: Activation::Linear };
    let parent = |hidden: u64, weight: f32| {
        let links = [(0, 2), (1, 2), (0, hidden), (hidden, 2)];
        let links = links.map(|(from, to)| Link { from, to, weight });
        Genome::from_parts(SHAPE, &[output, Node { id: hidden, ..output }], &links).unwrap()
    };
    let fitter = parent(10, 1.0);
    let other = parent(11, -1.0);
    let mut inherited = BTreeSet::new();
    for _ in 0..50 {
        let child = breeder.cross(&fitter, &other, &mut rng);
        assert_eq!(child.nodes(), fitter.nodes());
        assert_ne!(child, fitter);
        inherited.extend(child.links().filter(|link| link.weight == -1.0).map(|l| (l.from, l.to)));
    }
    assert_eq!(inherited, BTreeSet::from([(0, 2), (1, 2)]));
}

#[test]
fn the_population_never_outgrows_its_size_however_many_species_there_are() {
    for (size, species, share) in [(1, 9, 0.2), (7, 1000, 1.0), (40, 39, 1.0), (40, 3, 1.0)] {
        let breeder = breeder(|settings| {
            settings.species = species;
            settings.elite_share = share;
            settings.parent_share = share;
        });
        let mut neat = Neat::new(size);
        for seed in (0..30).map(Seed) {
            step(&mut neat, &breeder, seed, zigzag);
            assert!((1..=size).contains(&neat.members().count()));
            assert!(neat.species_count() <= species as usize);
        }
    }
}

#[test]
fn species_follow_clusters_of_weights() {
    let mut rng = Seed(4).rng();
    let mut near = |centre: f32| {
        let weight = centre + rng.random_range(-0.2..0.2);
        let output = Node { id: 2, activation: Activation::Linear };
        Genome::from_parts(SHAPE, &[output], &[Link { from: 0, to: 2, weight }]).unwrap()
    };
    let genomes: Vec<_> = (0..200).map(|index| near((index % 20) as f32 * 3.0)).collect();
    let labels = speciation::divide(&genomes.iter().map(|g| (g, None)).collect::<Vec<_>>(), 20);
    assert_eq!(labels[..20].iter().collect::<BTreeSet<_>>().len(), 20);
    assert_eq!(labels, labels[..20].repeat(10));
}

#[test]
fn stagnation_removes_species_but_never_the_champion() {
    let breeder = breeder(|settings| (settings.stagnation, settings.elite_share) = (1, 0.0));
    let mut neat = Neat::new(40);
    step(&mut neat, &breeder, Seed(0), zigzag);
    assert_eq!(neat.species_count(), 10);
    let champion = neat.champion().cloned();
    let mut fewest = usize::MAX;
    for seed in (1..30).map(Seed) {
        step(&mut neat, &breeder, seed, |_| -100.0);
        assert_eq!(neat.champion(), champion.as_ref());
        fewest = fewest.min(neat.species_count());
    }
    assert_eq!(fewest, 1);
}

#[test]
fn scores_that_are_not_finite_never_win_and_never_end_a_run() {
    let breeder = breeder(|_| ());
    let mut neat = Neat::new(40);
    step(&mut neat, &breeder, Seed(0), |_| f64::NAN);
    assert!(neat.is_empty() && neat.champion().is_none());
    let mut scores = [f64::NAN, -3.0, f64::INFINITY, f64::MIN, -f64::NAN].into_iter().cycle();
    for seed in (1..10).map(Seed) {
        step(&mut neat, &breeder, seed, |_| scores.next().unwrap());
        assert_eq!(neat.champion().unwrap().fitness, -3.0);
    }
    let before = neat.clone();
    step(&mut neat, &breeder, Seed(10), |_| f64::NAN);
    assert_eq!(neat, before);
}

#[test]
fn pruning_starts_at_the_ceiling_adds_nothing_and_ends_below_it() {
    let breeder = breeder(|settings| {
        settings.link_ceiling = 12;
        settings.mutation.add_branch = 1.0;
    });
    let mut neat = Neat::new(40);
    let mut means = Vec::new();
    let mut switches = 0;
    for seed in (0..200).map(Seed) {
        let was_pruning = neat.is_pruning();
        let known: BTreeSet<u64> =
            neat.members().flat_map(|member| member.genome.genes()).map(|g| g.marking).collect();
        let children = step(&mut neat, &breeder, seed, |_| 0.0);
        let mut genes = children.iter().flat_map(|(child, _)| child.genes());
        means.push(genes.clone().count() / children.len());
        assert!(!was_pruning || genes.all(|gene| known.contains(&gene.marking)));
        switches += usize::from(was_pruning != neat.is_pruning());
    }
    assert!(switches >= 4, "{switches} switches, {means:?}");
    assert!((12..18).contains(means.iter().max().unwrap()), "{means:?}");
}

#[test]
fn bad_settings_are_refused_by_key() {
    let key = |change: fn(&mut Settings)| {
        let mut settings = Settings::default();
        change(&mut settings);
        Breeder::new(SHAPE, settings).unwrap_err().key
    };
    assert_eq!(key(|settings| settings.species = 0), "species");
    assert_eq!(key(|settings| settings.asexual_share = f64::NAN), "asexual_share");
    assert_eq!(key(|settings| settings.activations.clear()), "activations");
    assert_eq!(key(|settings| settings.mutation.add_link = -1.0), "mutation.add_link");
}
