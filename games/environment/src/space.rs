//! What a game's observations and actions look like, in Gymnasium's terms.

use serde::{Deserialize, Serialize};

/// The values that an observation or an action may take. Either is a flat list of `f32`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Space(pub(crate) Form);

/// A space as the protocol and the controller's file write it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub(crate) enum Form {
    Box {
        shape: Vec<u32>,
        /// One for each number, where null is no bound. Only actions need bounds.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        low: Vec<Option<f64>>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        high: Vec<Option<f64>>,
        /// NumPy's name for the type of its numbers.
        #[serde(default = "float32")]
        dtype: String,
    },
    Discrete {
        n: u32,
        #[serde(default)]
        start: i32,
    },
    MultiDiscrete {
        nvec: Vec<u32>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        start: Vec<i32>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        shape: Option<Vec<u32>>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        dtype: Option<String>,
    },
    MultiBinary {
        shape: Vec<u32>,
    },
    Tuple {
        spaces: Vec<Form>,
    },
    Dict {
        keys: Vec<String>,
        spaces: Vec<Form>,
    },
}

fn float32() -> String {
    "float32".to_owned()
}

impl Space {
    /// So many real numbers, with no bounds.
    pub fn reals(count: u32) -> Self {
        Self(Form::Box { shape: vec![count], low: Vec::new(), high: Vec::new(), dtype: float32() })
    }

    /// A real number for each pair of a lowest and a highest value.
    pub fn bounded(ranges: &[[f32; 2]]) -> Self {
        let ends = |side: usize| ranges.iter().map(|range| Some(range[side].into())).collect();
        let shape = vec![ranges.len() as u32];
        Self(Form::Box { shape, low: ends(0), high: ends(1), dtype: float32() })
    }

    /// One whole number below `count`.
    pub fn discrete(count: u32) -> Self {
        Self(Form::Discrete { n: count, start: 0 })
    }

    /// A whole number below each of `counts`.
    pub fn multi_discrete(counts: &[u32]) -> Self {
        Self(Form::MultiDiscrete {
            nvec: counts.to_vec(),
            start: Vec::new(),
            shape: None,
            dtype: None,
        })
    }

    /// So many numbers that are each 0 or 1.
    pub fn multi_binary(count: u32) -> Self {
        Self(Form::MultiBinary { shape: vec![count] })
    }

    /// Several spaces end to end. It is only for observations.
    pub fn tuple(spaces: impl IntoIterator<Item = Self>) -> Self {
        Self(Form::Tuple { spaces: spaces.into_iter().map(|space| space.0).collect() })
    }
}

/// A whole number from `start`, with `count` values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Choice {
    pub(crate) count: u32,
    pub(crate) start: i32,
}

impl Choice {
    pub(crate) fn value(self, index: usize) -> f32 {
        (self.start + index as i32) as f32
    }
}

impl Form {
    /// The whole numbers of a Discrete or a MultiDiscrete.
    pub(crate) fn choices(&self) -> Result<Vec<Choice>, String> {
        /// An `f32` holds every whole number up to this.
        const EXACT: u32 = 1 << 24;

        let choices = match self {
            &Self::Discrete { n, start } => vec![Choice { count: n, start }],
            Self::MultiDiscrete { nvec, start, .. } => {
                let starts = start.iter().copied().chain(std::iter::repeat(0));
                nvec.iter().zip(starts).map(|(&count, start)| Choice { count, start }).collect()
            }
            _ => Vec::new(),
        };

        let fits = |it: &Choice| it.count.saturating_add(it.start.unsigned_abs()) <= EXACT;
        match choices.iter().all(|choice| choice.count > 0 && fits(choice)) {
            true => Ok(choices),
            false => Err(format!("has a Discrete that is empty or reaches beyond ±{EXACT}")),
        }
    }
}

/// How many numbers an array of this shape has.
pub(crate) fn size_of_shape(shape: &[u32]) -> usize {
    shape.iter().fold(1, |size, &side| size.saturating_mul(side as usize))
}
