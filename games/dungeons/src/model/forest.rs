//! A random forest (Breiman 2001) over weighted examples.

use ludoforge_kind::{Rng, Seed};
use rand::RngExt;
use rand::seq::SliceRandom;

use super::Example;
use crate::content::{FEATURE_NAMES, Features};

/// The square root of the number of features, as is usual.
const FEATURES_A_SPLIT: usize = 4;

pub(crate) struct Forest(Vec<Tree>);

enum Tree {
    /// The liked share of the weight that got here.
    Leaf(f64),
    Fork {
        feature: usize,
        threshold: f64,
        sides: Box<[Tree; 2]>,
    },
}

struct Split {
    feature: usize,
    threshold: f64,
    impurity: f64,
}

impl Forest {
    /// The same examples always give the same forest.
    pub(super) fn train(examples: &[Example], trees: usize) -> Self {
        let rng = &mut Seed(0).rng();
        let tree = |_| {
            let draw = |_| &examples[rng.random_range(0..examples.len())];
            Tree::grow(&mut (0..examples.len()).map(draw).collect::<Vec<_>>(), rng)
        };
        Self((0..trees).map(tree).collect())
    }

    pub(super) fn chance(&self, features: &Features) -> f64 {
        self.0.iter().map(|tree| tree.chance(features)).sum::<f64>() / self.0.len() as f64
    }
}

impl Tree {
    fn grow(sample: &mut [&Example], rng: &mut Rng) -> Self {
        let mut weights = [0.0; 2];
        sample.iter().for_each(|one| weights[usize::from(one.is_liked())] += one.weight());
        let leaf = Self::Leaf(weights[1] / (weights[0] + weights[1]));
        if weights.contains(&0.0) {
            return leaf;
        }

        let mut order: [usize; FEATURE_NAMES.len()] = std::array::from_fn(|feature| feature);
        order.shuffle(rng);
        let splits = order.into_iter().filter_map(|feature| best_split(sample, feature, weights));
        let best = splits.take(FEATURES_A_SPLIT).min_by(|a, b| a.impurity.total_cmp(&b.impurity));
        let Some(Split { feature, threshold, .. }) = best else { return leaf };

        sort(sample, feature);
        let middle = sample.partition_point(|one| one.features[feature] <= threshold);
        let (low, high) = sample.split_at_mut(middle);
        let sides = Box::new([Self::grow(low, rng), Self::grow(high, rng)]);
        Self::Fork { feature, threshold, sides }
    }

    fn chance(&self, features: &Features) -> f64 {
        let mut tree = self;
        loop {
            match tree {
                Self::Leaf(chance) => return *chance,
                Self::Fork { feature, threshold, sides } => {
                    tree = &sides[usize::from(features[*feature] > *threshold)];
                }
            }
        }
    }
}

fn sort(sample: &mut [&Example], feature: usize) {
    sample.sort_by(|a, b| a.features[feature].total_cmp(&b.features[feature]));
}

/// By Gini impurity, given the weight of each class. Nothing if the feature is constant.
fn best_split(sample: &mut [&Example], feature: usize, weights: [f64; 2]) -> Option<Split> {
    sort(sample, feature);
    let gini = |disliked: f64, liked: f64| disliked * liked / (disliked + liked);
    let mut below = [0.0; 2];
    let splits = sample.windows(2).filter_map(|pair| {
        below[usize::from(pair[0].is_liked())] += pair[0].weight();
        let low = pair[0].features[feature];
        let high = pair[1].features[feature];
        let impurity =
            gini(below[0], below[1]) + gini(weights[0] - below[0], weights[1] - below[1]);
        (low < high).then_some(Split { feature, threshold: low.midpoint(high), impurity })
    });
    splits.min_by(|a, b| a.impurity.total_cmp(&b.impurity))
}
