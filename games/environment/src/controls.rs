//! From a network's outputs, or from chance, to an action.

use ludoforge_evolve::random::{Rng, normal};
use rand::RngExt;

use crate::space::{Choice, Form, size_of_shape};

const MAX_OUTPUTS: usize = 4096;
/// A bound this far out stands for none. Games often give the largest float.
const UNBOUNDED: f64 = 1e30;
/// There are naive players for this many constant actions, and for this many corners of a Box.
const MAX_CONSTANTS: usize = 64;
const MAX_CORNERS: usize = 16;

/// How an action is made. It has a number for each control.
#[derive(Debug, PartialEq)]
pub(crate) struct Controls {
    controls: Vec<Control>,
    pub(crate) outputs: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Control {
    /// It has an output for each value, and the first of the largest wins.
    Choice(Choice),
    /// 1 if its output is above 0.
    Switch,
    Axis(Axis),
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Axis {
    low: f32,
    high: f32,
    is_whole: bool,
}

impl Axis {
    fn is_bounded(self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    /// Outputs from -1 to 1 span a bounded axis.
    fn value(self, output: f32) -> f32 {
        let value = match self.is_bounded() {
            true => (self.low + self.high) * 0.5 + (self.high - self.low) * 0.5 * output,
            false => output,
        };
        let value = if self.is_whole { value.round_ties_even() } else { value };
        value.max(self.low).min(self.high)
    }

    fn random(self, rng: &mut Rng) -> f32 {
        let span = self.high - self.low;
        match (self.is_bounded(), self.is_whole) {
            (true, true) => (self.low + (span + 1.0) * rng.random::<f32>()).floor().min(self.high),
            (true, false) => self.value(rng.random::<f32>() * 2.0 - 1.0),
            (false, _) => self.value(normal(rng) as f32),
        }
    }
}

impl Control {
    /// The values that a naive player might hold it at.
    fn extremes(self) -> Vec<f32> {
        match self {
            Self::Choice(choice) => (0..choice.count as usize).map(|at| choice.value(at)).collect(),
            Self::Switch => vec![0.0, 1.0],
            Self::Axis(axis) => vec![axis.value(-1.0), axis.value(1.0)],
        }
    }

    fn rest(self) -> f32 {
        match self {
            Self::Choice(choice) => choice.value(0),
            Self::Switch => 0.0,
            Self::Axis(axis) => 0.0_f32.max(axis.low).min(axis.high),
        }
    }
}

impl Controls {
    pub(crate) fn new(space: &Form) -> Result<Self, String> {
        let too_many = || format!("must make 1 to {MAX_OUTPUTS} outputs; offer fewer actions");
        let size = |shape| Some(size_of_shape(shape)).filter(|&size| size <= MAX_OUTPUTS);

        let controls = match space {
            Form::Box { shape, low, high, dtype } => {
                axes(size(shape).ok_or_else(too_many)?, [low, high], !dtype.contains("float"))?
            }
            Form::MultiBinary { shape } => vec![Control::Switch; size(shape).ok_or_else(too_many)?],
            Form::Discrete { .. } | Form::MultiDiscrete { .. } => {
                space.choices()?.into_iter().map(Control::Choice).collect()
            }
            Form::Tuple { .. } | Form::Dict { .. } => {
                return Err("is a Tuple or a Dict, which a controller cannot give; \
                            use a Box, Discrete, MultiDiscrete or MultiBinary"
                    .to_owned());
            }
        };

        let outputs_of = |control: &Control| match control {
            Control::Choice(choice) => choice.count as usize,
            _ => 1,
        };
        let outputs = controls.iter().map(outputs_of).sum();
        (1..=MAX_OUTPUTS)
            .contains(&outputs)
            .then_some(Self { controls, outputs })
            .ok_or_else(too_many)
    }

    /// The numbers in an action.
    pub(crate) fn size(&self) -> usize {
        self.controls.len()
    }

    /// Adds to `action` what a network's outputs stand for.
    #[inline(always)]
    pub(crate) fn decide(&self, outputs: &[f32], action: &mut Vec<f32>) {
        if let [Control::Choice(choice)] = self.controls[..] {
            return action.push(choice.value(first_largest(&outputs[..choice.count as usize])));
        }

        let mut at = 0;
        for control in &self.controls {
            let (value, used) = match *control {
                Control::Choice(choice) => {
                    let count = choice.count as usize;
                    (choice.value(first_largest(&outputs[at..at + count])), count)
                }
                Control::Switch => (f32::from(outputs[at] > 0.0), 1),
                Control::Axis(axis) => (axis.value(outputs[at]), 1),
            };
            action.push(value);
            at += used;
        }
    }

    /// Adds a random action to `action`.
    pub(crate) fn draw(&self, rng: &mut Rng, action: &mut Vec<f32>) {
        action.extend(self.controls.iter().map(|control| match *control {
            Control::Choice(choice) => choice.value(rng.random_range(0..choice.count) as usize),
            Control::Switch => f32::from(rng.random::<bool>()),
            Control::Axis(axis) => axis.random(rng),
        }));
    }

    /// Every constant action, which for a Box means zero and the corners. If those are too many:
    /// all controls at either end, and one control at a time away from rest.
    pub(crate) fn constants(&self) -> Vec<Vec<f32>> {
        let extremes: Vec<Vec<f32>> = self.controls.iter().map(|it| it.extremes()).collect();
        let rest: Vec<f32> = self.controls.iter().map(|control| control.rest()).collect();
        let is_box = matches!(self.controls[0], Control::Axis(_));
        let count = extremes.iter().fold(1_usize, |count, it| count.saturating_mul(it.len()));

        let mut actions = vec![rest.clone()];
        if count <= if is_box { MAX_CORNERS } else { MAX_CONSTANTS } {
            actions.extend((0..count).map(|index| combination(&extremes, index)));
        } else {
            actions.push(extremes.iter().map(|values| values[0]).collect());
            actions.push(extremes.iter().map(|values| values[values.len() - 1]).collect());

            let mut moves = Vec::new();
            for (at, values) in extremes.iter().enumerate() {
                moves.extend(values.iter().filter(|&&it| it != rest[at]).map(|&it| (at, it)));
            }
            let stride = moves.len().div_ceil(MAX_CONSTANTS - actions.len()).max(1);
            for &(at, value) in moves.iter().step_by(stride) {
                let mut action = rest.clone();
                action[at] = value;
                actions.push(action);
            }
        }

        let is_new = |at: &usize| !actions[..*at].contains(&actions[*at]);
        (0..actions.len()).filter(is_new).map(|at| actions[at].clone()).collect()
    }
}

fn axes(size: usize, bounds: [&[Option<f64>]; 2], is_whole: bool) -> Result<Vec<Control>, String> {
    if bounds.iter().any(|ends| ![0, size].contains(&ends.len())) {
        return Err(format!("must have {size} numbers in `low` and in `high`, or neither"));
    }

    let axis = |at: usize| {
        let end = |side: usize| (*bounds[side].get(at)?).filter(|end| end.abs() < UNBOUNDED);
        let low = end(0).map_or(f32::NEG_INFINITY, |end| end as f32);
        let high = end(1).map_or(f32::INFINITY, |end| end as f32);
        match low <= high {
            true => Ok(Control::Axis(Axis { low, high, is_whole })),
            false => Err(format!("has a `low` of {low} above its `high` of {high}; swap them")),
        }
    };
    (0..size).map(axis).collect()
}

#[inline]
fn first_largest(values: &[f32]) -> usize {
    let mut best = 0;
    let mut largest = f32::NEG_INFINITY;
    for (at, &value) in values.iter().enumerate() {
        // No branch, since a controller's choices are hard to predict.
        best = std::hint::select_unpredictable(value > largest, at, best);
        largest = std::hint::select_unpredictable(value > largest, value, largest);
    }
    best
}

/// One value from each list. Each `index` below the product of their lengths picks differently.
fn combination(lists: &[Vec<f32>], mut index: usize) -> Vec<f32> {
    let pick = |values: &Vec<f32>| {
        let value = values[index % values.len()];
        index /= values.len();
        value
    };
    lists.iter().map(pick).collect()
}

#[cfg(test)]
mod tests {
    use ludoforge_kind::Seed;

    use super::*;
    use crate::Space;

    fn controls(space: Space) -> Controls {
        Controls::new(&space.0).unwrap()
    }

    #[test]
    fn the_constants_are_every_action_or_a_box_s_zero_and_corners() {
        assert_eq!(controls(Space::discrete(3)).constants(), [[0.0], [1.0], [2.0]]);
        assert_eq!(controls(Space::multi_discrete(&[3, 4])).constants().len(), 12);
        assert_eq!(
            controls(Space::bounded(&[[-2.0, 2.0], [0.0, 1.0]])).constants(),
            [[0.0, 0.0], [-2.0, 0.0], [2.0, 0.0], [-2.0, 1.0], [2.0, 1.0]]
        );
        for large in [Space::discrete(4000), Space::multi_binary(300), Space::reals(17)] {
            assert!((20..=MAX_CONSTANTS).contains(&controls(large).constants().len()));
        }
    }

    #[test]
    fn every_action_is_in_its_space_whatever_the_outputs() {
        let low = vec![Some(-3.0), Some(0.0), None];
        let high = vec![Some(4.0), Some(3e38), Some(-1.0)];
        let whole = controls(Space(Form::Box { shape: vec![3], low, high, dtype: "int8".into() }));

        let mut rng = Seed(1).rng();
        let mut actions = whole.constants().concat();
        for output in [f32::NAN, -1e30, -0.3, 0.9, 1e30] {
            whole.decide(&[output; 3], &mut actions);
        }
        (0..200).for_each(|_| whole.draw(&mut rng, &mut actions));

        for &[a, b, c] in actions.as_chunks().0 {
            assert!((-3.0..=4.0).contains(&a) && a.fract() == 0.0 && b >= 0.0 && c <= -1.0);
        }
        assert!((-3..=4).all(|value| actions.iter().step_by(3).any(|&a| a == value as f32)));
    }
}
