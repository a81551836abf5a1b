//! A game whose step costs next to nothing, to measure all that is around it.

use crate::game::{Design, Game, Step};
use crate::space::Space;

const STEPS: u32 = 500;

/// Keep a sliding puck near the middle, by pushing it left or right. Jobs call it `rust:drift`.
#[derive(Default)]
pub struct Drift {
    place: f32,
    speed: f32,
    push: f32,
    steps: u32,
}

impl Drift {
    fn observe(&self, observation: &mut [f32]) {
        observation.copy_from_slice(&[self.place, self.speed, self.push, self.steps as f32]);
    }
}

impl Game for Drift {
    const NAME: &str = "drift";

    fn new(design: &Design) -> Result<Self, String> {
        design.allow_only(&[]).map(|()| Self::default())
    }

    fn observation_space(&self) -> Space {
        Space::reals(4)
    }

    fn action_space(&self) -> Space {
        Space::discrete(2)
    }

    fn reset(&mut self, seed: u32, observation: &mut [f32]) {
        *self =
            Self { place: (seed.wrapping_mul(77) % 201) as f32 / 100.0 - 1.0, ..Self::default() };
        self.observe(observation);
    }

    #[inline]
    fn step(&mut self, action: &[f32], observation: &mut [f32]) -> Step {
        self.push = 0.002 * action[0] - 0.001;
        self.speed += self.push;
        self.place += self.speed;
        self.steps += 1;
        self.observe(observation);
        Step { reward: -f64::from(self.place.abs()), is_over: self.steps == STEPS }
    }
}
