//! The three learners, behind one way of asking and telling.

use std::sync::Arc;

use ludoforge_evolve::cma::Unbounded;
use ludoforge_evolve::cppn::{self, Activation, Genome};
use ludoforge_evolve::neat::{self, Breeder, Neat};
use ludoforge_evolve::openai_es::OpenAiEs;
use ludoforge_evolve::population::Population;
use ludoforge_kind::{Rng, Seed};
use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::controller::{Controller, Dense, Network, Normaliser, Shape};
use crate::play::Player;

/// A network with more weights than this is learnt by OpenAI-ES, and any other by CMA-ES.
const MOST_CMA_WEIGHTS: usize = 300;
/// OpenAI-ES and NEAT have this many times the candidates of CMA-ES.
const CROWD: usize = 4;
/// For OpenAI-ES: its perturbations as a share of the first steps of CMA-ES, its learning rate as a
/// share of those perturbations, and its weight decay.
const SIGMA_SHARE: f32 = 0.5;
const RATE_SHARE: f32 = 0.3;
const DECAY: f32 = 0.002;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Learner {
    Cma {
        shape: Shape,
        search: Box<Unbounded>,
    },
    OpenAi {
        shape: Shape,
        search: OpenAiEs,
        sigma: f32,
    },
    Neat {
        sizes: [usize; 2],
        members: Vec<Genome>,
        /// How many the last generation fell into.
        #[serde(default)]
        species: usize,
    },
}

/// A candidate that has played.
pub(super) struct Rated<'a> {
    pub(super) player: &'a Player,
    /// One score, or for [`Player::Pairs`], ahead and behind for each direction. Nothing if it failed.
    pub(super) scores: Option<Vec<f64>>,
}

impl Rated<'_> {
    pub(super) fn first_score(&self) -> f64 {
        self.scores.as_ref().map_or(f64::NEG_INFINITY, |scores| scores[0])
    }
}

impl Learner {
    /// One that searches round `start`. `sigma` is the deviation of its first steps.
    pub(super) fn around(start: Dense, sigma: f64) -> Self {
        let Dense { shape, weights } = start;
        if weights.len() <= MOST_CMA_WEIGHTS {
            let mean = weights.into_iter().map(f64::from).collect();
            return Self::Cma { shape, search: Box::new(Unbounded::new(mean, sigma)) };
        }
        let sigma = sigma as f32 * SIGMA_SHARE;
        Self::OpenAi { shape, search: OpenAiEs::new(weights, sigma * RATE_SHARE, DECAY), sigma }
    }

    pub(super) fn ask(
        &mut self,
        normaliser: &Normaliser,
        count: usize,
        rng: &mut Rng,
    ) -> Vec<Player> {
        let with = |network| Arc::new(Controller { normaliser: normaliser.clone(), network });
        match self {
            Self::Cma { shape, search } => {
                let network = |point: Vec<f64>| dense(shape, &point);
                let networks = search.ask(count, rng).into_iter().map(network);
                networks.map(|network| Player::Controller(with(network))).collect()
            }
            Self::OpenAi { shape, search, sigma } => {
                let weights = search.centre().to_vec();
                let centre = with(Network::Dense(Dense { shape: shape.clone(), weights }));
                let directions: Vec<Seed> =
                    (0..CROWD * count / 2).map(|_| Seed(rng.random())).collect();

                // A larger `population` asks for more workers, whatever that costs in bytes.
                let shares = Player::Controller(Arc::clone(&centre)).most_shares().max(count / 8);
                let pairs = |directions: &[Seed]| Player::Pairs {
                    centre: Arc::clone(&centre),
                    sigma: *sigma,
                    directions: directions.to_vec(),
                };
                directions.chunks(directions.len().div_ceil(shares)).map(pairs).collect()
            }
            Self::Neat { members, .. } if members.len() >= CROWD * count => members
                .iter()
                .map(|it| Player::Controller(with(Network::Neat(it.clone()))))
                .collect(),
            Self::Neat { sizes, members, .. } => {
                // A parent is first tried as it is, and then by its children.
                let breeder = breeder(*sizes).expect("its sizes were checked");
                let mut parents = Neat::new(CROWD * count);
                parents.admit(&breeder, members.iter().map(|it| (it.clone(), 0.0)).collect());
                members.extend(parents.breed(&breeder, CROWD * count - members.len(), rng));
                self.ask(normaliser, count, rng)
            }
        }
    }

    /// Takes the last candidates, in order. `rng` breeds NEAT's next ones.
    pub(super) fn tell(&mut self, rated: &[Rated], rng: &mut Rng) {
        match self {
            Self::Cma { search, .. } => {
                let scores: Vec<f64> = rated.iter().map(Rated::first_score).collect();
                // Equal scores have no order to learn from.
                if scores.iter().any(|&score| score != scores[0]) {
                    search.tell(&scores);
                }
            }
            Self::OpenAi { search, .. } => {
                let mut differences = Vec::new();
                for Rated { player, scores } in rated {
                    if let (Player::Pairs { directions, .. }, Some(scores)) = (player, scores) {
                        let gains =
                            scores.as_chunks().0.iter().map(|[ahead, behind]| ahead - behind);
                        differences.extend(directions.iter().copied().zip(gains));
                    }
                }
                search.tell(&differences);
            }
            Self::Neat { sizes, members, species } => {
                // Survivors play again with the children, or one lucky episode would last for ever.
                let breeder = breeder(*sizes).expect("its sizes were checked");
                let count = members.len();
                let mut population = Neat::new(count);
                let scores = rated.iter().map(Rated::first_score);
                population.admit(&breeder, members.drain(..).zip(scores).collect());
                *species = population.species_count();

                members.extend(population.members().map(|member| member.genome.clone()));
                members.extend(population.breed(&breeder, count - members.len(), rng));
            }
        }
    }

    /// The middle of its candidates. NEAT has none.
    pub(super) fn centre(&self) -> Option<Network> {
        match self {
            Self::Cma { shape, search } => Some(dense(shape, search.mean())),
            Self::OpenAi { shape, search, .. } => Some(Network::Dense(Dense {
                shape: shape.clone(),
                weights: search.centre().to_vec(),
            })),
            Self::Neat { .. } => None,
        }
    }
}

fn dense(shape: &Shape, point: &[f64]) -> Network {
    let weights = point.iter().map(|&weight| weight as f32).collect();
    Network::Dense(Dense { shape: shape.clone(), weights })
}

/// Makes NEAT networks with these inputs and outputs, and a bias.
pub(super) fn breeder([inputs, outputs]: [usize; 2]) -> Result<Breeder, String> {
    let count = |count: usize| u16::try_from(count).unwrap_or(u16::MAX);
    let shape = cppn::Shape { inputs: count(inputs + 1), outputs: count(outputs) };

    let mut settings = neat::Settings::default();
    settings.activations = vec![Activation::Sigmoid, Activation::Linear, Activation::Absolute];
    settings.initial_links = 0.7;
    settings.species = 4;
    settings.link_ceiling = 1000;

    Breeder::new(shape, settings).map_err(|_| {
        format!(
            "the game needs {inputs} inputs and {outputs} outputs, and NEAT takes 255 and 256; \
             choose another `environment.controller`"
        )
    })
}
