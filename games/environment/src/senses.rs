//! From a game's observation to a network's inputs.

use crate::space::{Choice, Form, size_of_shape};

const MAX_INPUTS: usize = 1 << 17;

/// How an observation is read.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Senses {
    runs: Vec<Run>,
    /// The numbers in an observation.
    pub(crate) size: usize,
    pub(crate) inputs: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Run {
    /// So many numbers, which are inputs as they are.
    Numbers(usize),
    /// One number, which sets one of its inputs to 1.
    OneHot(Choice),
}

impl Senses {
    pub(crate) fn new(space: &Form) -> Result<Self, String> {
        let mut senses = Self::default();
        senses.add(space)?;
        match senses.inputs {
            0 => Err("is empty; give the player something to see".to_owned()),
            1..=MAX_INPUTS => Ok(senses),
            inputs => Err(format!(
                "makes {inputs} inputs, and a controller takes {MAX_INPUTS}; observe less"
            )),
        }
    }

    fn add(&mut self, space: &Form) -> Result<(), String> {
        match space {
            Form::Box { shape, .. } | Form::MultiBinary { shape } => {
                self.push(Run::Numbers(size_of_shape(shape)));
            }
            Form::Discrete { .. } | Form::MultiDiscrete { .. } => {
                space.choices()?.into_iter().for_each(|choice| self.push(Run::OneHot(choice)));
            }
            Form::Tuple { spaces } | Form::Dict { spaces, .. } => {
                spaces.iter().try_for_each(|part| self.add(part))?;
            }
        }
        Ok(())
    }

    fn push(&mut self, run: Run) {
        let (size, inputs) = match run {
            Run::Numbers(count) => (count, count),
            Run::OneHot(choice) => (1, choice.count as usize),
        };
        self.size = self.size.saturating_add(size);
        self.inputs = self.inputs.saturating_add(inputs);
        self.runs.push(run);
    }

    /// Whether an observation is one choice, so that a linear network is a whole table of actions.
    pub(crate) fn is_one_choice(&self) -> bool {
        matches!(self.runs[..], [Run::OneHot(_)])
    }

    /// The inputs for an observation, which may be made in `scratch`, or what is wrong with it.
    #[inline(always)]
    pub(crate) fn read<'a>(
        &self,
        observation: &'a [f32],
        scratch: &'a mut Vec<f32>,
    ) -> Result<&'a [f32], String> {
        // With no early exit a long one is vectorised, which would only slow a short one down.
        let is_finite = match observation.len() {
            ..16 => observation.iter().all(|value| value.is_finite()),
            _ => observation.iter().fold(true, |all, value| all & value.is_finite()),
        };
        if !is_finite {
            return Err(describe_non_finite(observation));
        }
        match self.runs[..] {
            [Run::Numbers(_)] => Ok(observation),
            _ => self.expand(observation, scratch).map(|()| &scratch[..]),
        }
    }

    fn expand(&self, observation: &[f32], inputs: &mut Vec<f32>) -> Result<(), String> {
        inputs.clear();
        let mut at = 0;
        for run in &self.runs {
            match *run {
                Run::Numbers(count) => {
                    inputs.extend(&observation[at..at + count]);
                    at += count;
                }
                Run::OneHot(choice) => {
                    let first = inputs.len();
                    inputs.resize(first + choice.count as usize, 0.0);
                    inputs[first + index_of(choice, observation[at])?] = 1.0;
                    at += 1;
                }
            }
        }
        Ok(())
    }
}

fn index_of(choice: Choice, value: f32) -> Result<usize, String> {
    let index = (value - choice.start as f32) as usize;
    if index < choice.count as usize && choice.value(index) == value {
        return Ok(index);
    }
    Err(format!(
        "the game's observation has {value} for a Discrete that runs from {} to {}; keep it in its space",
        choice.start,
        choice.value(choice.count as usize - 1)
    ))
}

#[cold]
fn describe_non_finite(observation: &[f32]) -> String {
    let at = observation.iter().position(|value| !value.is_finite()).unwrap_or(0);
    format!("the game's observation has {} at index {at}; return finite numbers", observation[at])
}
