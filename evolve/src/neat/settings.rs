//! What can be tuned, as a job file writes it.

use serde::{Deserialize, Serialize};

use crate::Defect;
use crate::cppn::{Activation, MAX_LINKS, MAX_WEIGHT};

/// How networks are selected and varied.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Settings {
    /// How many species k-means divides the population into.
    pub species: u32,
    /// The share of a species that lives on into the next generation. Its best always does.
    pub elite_share: f64,
    /// The share of a species that may breed.
    pub parent_share: f64,
    /// The share of children that come from mutation. The rest come from crossover.
    pub asexual_share: f64,
    /// The share of crossovers whose second parent is drawn from any species.
    pub interspecies_share: f64,
    /// Generations without a new record after which a species dies, unless it has the champion.
    pub stagnation: u32,
    /// The mean number of links above which a pruning phase starts.
    pub link_ceiling: u32,
    /// The chance that a new genome links a given input to a given output.
    pub initial_links: f64,
    /// What the output nodes apply.
    pub output_activation: Activation,
    /// What a hidden node may apply, each equally likely.
    pub activations: Vec<Activation>,
    /// Weights stay between minus this and this.
    pub max_weight: f64,
    /// The largest standard deviation of a change to a weight. A mutation uses this, or one of six
    /// halvings of it, so that some children explore while others refine.
    pub nudge: f64,
    /// The odds of each mutation.
    pub mutation: Mutation,
}

/// The odds of each mutation, relative to the others. A mutated child gets exactly one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Mutation {
    /// Adds Gaussian noise to a few weights.
    pub nudge_weights: f64,
    /// Draws one weight afresh.
    pub reset_weight: f64,
    /// Replaces a link with a node and two links.
    pub add_node: f64,
    /// Adds a node beside a link, with so faint an output that the child is much like its parent.
    pub add_branch: f64,
    /// Joins two nodes.
    pub add_link: f64,
    /// Removes a link, and the hidden nodes that this cuts off.
    pub delete_link: f64,
    /// Gives a hidden node another activation.
    pub swap_activation: f64,
}

impl Default for Settings {
    fn default() -> Self {
        use Activation::{Gaussian, Linear, Sigmoid, Sine};
        Self {
            species: 10,
            elite_share: 0.2,
            parent_share: 0.2,
            asexual_share: 0.75,
            interspecies_share: 0.01,
            stagnation: 20,
            link_ceiling: 60,
            initial_links: 0.3,
            output_activation: Linear,
            activations: vec![Linear, Sigmoid, Gaussian, Sine],
            max_weight: 2.0,
            nudge: 1.0,
            mutation: Mutation::default(),
        }
    }
}

impl Default for Mutation {
    fn default() -> Self {
        Self {
            nudge_weights: 0.57,
            reset_weight: 0.05,
            add_node: 0.03,
            add_branch: 0.13,
            add_link: 0.17,
            delete_link: 0.04,
            swap_activation: 0.01,
        }
    }
}

impl Settings {
    pub(super) fn check(&self) -> Result<(), Defect> {
        Defect::unless_within("species", self.species, 1..=1000)?;
        Defect::unless_within("stagnation", self.stagnation, 1..=u32::MAX)?;
        Defect::unless_within("link_ceiling", self.link_ceiling, 1..=MAX_LINKS as u32)?;
        Defect::unless_within("max_weight", self.max_weight, 1.0..=MAX_WEIGHT.into())?;
        Defect::unless_within("nudge", self.nudge, 1e-6..=MAX_WEIGHT.into())?;

        for (key, share) in [
            ("elite_share", self.elite_share),
            ("parent_share", self.parent_share),
            ("asexual_share", self.asexual_share),
            ("interspecies_share", self.interspecies_share),
            ("initial_links", self.initial_links),
        ] {
            Defect::unless_within(key, share, 0.0..=1.0)?;
        }

        if self.activations.is_empty() {
            return Err(Defect::new("activations", "is empty; name at least one"));
        }

        let odds = self.mutation.odds();
        for (_, key, odds) in odds {
            Defect::unless_within(format_args!("mutation.{key}"), odds, 0.0..=1000.0)?;
        }
        if odds.iter().all(|(.., odds)| *odds == 0.0) {
            return Err(Defect::new("mutation", "all the odds are 0; raise one"));
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub(super) enum Change {
    NudgeWeights,
    ResetWeight,
    AddNode,
    AddBranch,
    AddLink,
    DeleteLink,
    SwapActivation,
}

impl Mutation {
    /// The odds during a pruning phase.
    pub(super) const PRUNING: Self = Self {
        nudge_weights: 0.6,
        reset_weight: 0.0,
        add_node: 0.0,
        add_branch: 0.0,
        add_link: 0.0,
        delete_link: 0.4,
        swap_activation: 0.0,
    };

    pub(super) fn odds(&self) -> [(Change, &'static str, f64); 7] {
        [
            (Change::NudgeWeights, "nudge_weights", self.nudge_weights),
            (Change::ResetWeight, "reset_weight", self.reset_weight),
            (Change::AddNode, "add_node", self.add_node),
            (Change::AddBranch, "add_branch", self.add_branch),
            (Change::AddLink, "add_link", self.add_link),
            (Change::DeleteLink, "delete_link", self.delete_link),
            (Change::SwapActivation, "swap_activation", self.swap_activation),
        ]
    }
}
