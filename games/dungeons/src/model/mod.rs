//! What has been learnt of one player's taste.

mod bayes;
mod forest;
mod linear;
mod process;

use ludoforge_evolve::math::exp;
use serde::{Deserialize, Serialize};

use self::bayes::Bayes;
use self::forest::Forest;
use self::linear::Linear;
use self::process::Process;
use crate::content::{Amounts, Features, features};
use crate::geometry::Site;
use crate::pacing::pacing;
use crate::settings::{Classifier, ModelSettings};

/// A map as the job's model sees it. `recent` has the rooms of the maps just before it.
pub(crate) fn describe(
    settings: &ModelSettings,
    sites: &[Site],
    content: &[Amounts],
    recent: &[Amounts],
) -> Features {
    match settings.classifier {
        Classifier::Pacing => pacing(sites, content, recent),
        _ => features(sites, content),
    }
}

/// A rated map.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Example {
    pub(crate) features: Features,
    pub(crate) rating: u8,
}

pub(crate) fn is_liked(rating: u8) -> bool {
    rating >= 4
}

impl Example {
    fn is_liked(&self) -> bool {
        is_liked(self.rating)
    }

    /// Strong opinions count for more.
    fn weight(&self) -> f64 {
        match self.rating {
            1 | 6 => 2.0,
            2 | 5 => 1.0,
            _ => 0.5,
        }
    }
}

pub(crate) enum Model {
    Bayes(Box<Bayes>),
    Forest(Forest),
    Linear(Linear),
    Process(Process),
}

impl Model {
    pub(crate) fn train(settings: &ModelSettings, examples: &[Example]) -> Self {
        // Trees cannot split one class, so until there are two, Bayes stands in for the forest.
        let mixed = examples.iter().any(|one| one.is_liked() != examples[0].is_liked());
        match settings.classifier {
            Classifier::Process => Self::Process(Process::train(examples)),
            Classifier::Pacing => Self::Linear(Linear::train(examples)),
            Classifier::Forest if mixed => Self::Forest(Forest::train(examples, settings.trees)),
            _ => Self::Bayes(Box::new(Bayes::train(examples, settings.min_deviation))),
        }
    }

    /// The chance that the player will like a map.
    pub(crate) fn chance(&self, features: &Features) -> f64 {
        let of_odds = |log_odds: f64| 1.0 / (1.0 + exp(-log_odds));
        match self {
            Self::Bayes(bayes) => of_odds(bayes.log_odds(features)),
            Self::Process(process) => of_odds(process.log_odds(features)),
            Self::Linear(linear) => of_odds(linear.log_odds(features)),
            Self::Forest(forest) => forest.chance(features),
        }
    }
}

/// Whether a `chance` of liking foretold a rating. An even chance counts as a dislike.
pub(crate) fn foretells(chance: f64, rating: u8) -> bool {
    (chance > 0.5) == is_liked(rating)
}

/// The share of the examples that a model of all the others gets right.
pub(crate) fn leave_one_out(settings: &ModelSettings, examples: &[Example]) -> f64 {
    let is_right = |&out: &usize| {
        let model = Model::train(settings, &[&examples[..out], &examples[out + 1..]].concat());
        foretells(model.chance(&examples[out].features), examples[out].rating)
    };
    (0..examples.len()).filter(is_right).count() as f64 / examples.len() as f64
}
