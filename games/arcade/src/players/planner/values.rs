//! What a planner learns: how much each thing that it can foresee is worth.

use ludoforge_kind::Rng;
use ludoforge_kind::input::{Invalid, within};
use rand::RngExt;
use rand::seq::IndexedRandom;
use serde::{Deserialize, Serialize};

use crate::movement::Movement;
use crate::rules::{Effect, Piece, Rules};

/// Worths are in tenths of a point, and at most this far from 0.
const MOST_WORTH: i32 = 120;
const POINT: i32 = 10;
const TELEPORT: i32 = 14;
const DEATH: i32 = -100;
/// Fades that learning tries stay below 100, or nothing would be worth doing now.
const USEFUL_FADES: [i32; 2] = [30, 98];

/// A planner's opinion of one colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct ColourValues {
    /// The worth of touching one now.
    pub(crate) touch: i32,
    /// The percentage of that worth that is left for each step further ahead.
    pub(crate) fade: i32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Values {
    /// The worth of a point that things score by meeting each other.
    pub(crate) meeting: i32,
    /// The worth of ten steps from wherever a teleport lands the agent.
    pub(crate) teleport: i32,
    pub(crate) red: ColourValues,
    pub(crate) green: ColourValues,
    pub(crate) blue: ColourValues,
}

impl Values {
    /// Everything at its face value. Learning starts here.
    pub(crate) fn at_face_value(rules: &Rules) -> Self {
        let mut values = Self { meeting: POINT, teleport: TELEPORT, ..Self::default() };
        for colour in rules.colours() {
            let touch = rules.touch(colour);
            let worth = match touch.on_agent {
                Effect::Death => DEATH,
                _ => POINT * i32::from(touch.points),
            };
            // Harm that moves at random is better dodged when it comes than feared from afar.
            let fade = match rules.herd(colour).movement {
                Movement::RandomShort if worth < 0 => 45,
                Movement::RandomLong if worth < 0 => 65,
                Movement::RandomShort | Movement::RandomLong => 85,
                _ => 92,
            };
            *values.of_mut(colour) = ColourValues { touch: worth, fade };
        }
        values
    }

    #[inline(always)]
    pub(crate) fn of(&self, colour: Piece) -> ColourValues {
        [self.red, self.green, self.blue][colour as usize]
    }

    fn of_mut(&mut self, colour: Piece) -> &mut ColourValues {
        match colour {
            Piece::Red => &mut self.red,
            Piece::Green => &mut self.green,
            _ => &mut self.blue,
        }
    }

    /// The same, but that it seeks or shuns `colour` as if a touch gave so many points.
    pub(crate) fn with_points(mut self, colour: Piece, points: i32) -> Self {
        self.of_mut(colour).touch = POINT * points;
        self
    }

    /// With one value changed by enough to show, of those that matter under `rules`.
    pub(crate) fn mutated(mut self, rules: &Rules, rng: &mut Rng) -> Self {
        let mut genes: Vec<Gene> =
            rules.colours().flat_map(|colour| [Gene::Touch(colour), Gene::Fade(colour)]).collect();
        if rules.colours().any(|colour| rules.can_interfere_with(colour)) {
            genes.push(Gene::Meeting);
        }
        if rules.colours().any(|colour| rules.touch(colour).on_agent == Effect::Teleport) {
            genes.push(Gene::Teleport);
        }

        match genes.choose(rng) {
            Some(&Gene::Touch(colour)) => vary_worth(&mut self.of_mut(colour).touch, rng),
            Some(&Gene::Fade(colour)) => vary_fade(&mut self.of_mut(colour).fade, rng),
            Some(Gene::Meeting) => vary_worth(&mut self.meeting, rng),
            Some(Gene::Teleport) => vary_worth(&mut self.teleport, rng),
            None => {}
        }
        self
    }

    /// For other rules, in which some colours may be new, or have changed from prizes to harm.
    pub(crate) fn adapted_to(mut self, rules: &Rules) -> Self {
        let face = Self::at_face_value(rules);
        for colour in Piece::COLOURS {
            let is_new = self.of(colour) == ColourValues::default();
            let has_turned = self.of(colour).touch * face.of(colour).touch < 0;
            if is_new || has_turned || rules.herd(colour).count == 0 {
                *self.of_mut(colour) = face.of(colour);
            }
        }
        self
    }

    /// Forgets the colours that `rules` does not have.
    pub(crate) fn forget_absent(&mut self, rules: &Rules) {
        for colour in Piece::COLOURS.into_iter().filter(|&it| rules.herd(it).count == 0) {
            *self.of_mut(colour) = ColourValues::default();
        }
    }

    pub(crate) fn check(&self) -> Result<(), Invalid> {
        let worths = -MOST_WORTH..=MOST_WORTH;
        within("meeting", self.meeting, worths.clone())?;
        within("teleport", self.teleport, worths.clone())?;
        for colour in Piece::COLOURS {
            let ColourValues { touch, fade } = self.of(colour);
            within(&format!("{}.touch", colour.name()), touch, worths.clone())?;
            within(&format!("{}.fade", colour.name()), fade, 0..=100)?;
        }
        Ok(())
    }
}

enum Gene {
    Touch(Piece),
    Fade(Piece),
    Meeting,
    Teleport,
}

fn vary_worth(worth: &mut i32, rng: &mut Rng) {
    let reach = POINT.max(worth.abs());
    let change = rng.random_range(reach / 3..=reach) * if rng.random() { 1 } else { -1 };
    *worth = (*worth + change).clamp(-MOST_WORTH, MOST_WORTH);
}

/// Halves or doubles what is lost in a step, more or less.
fn vary_fade(fade: &mut i32, rng: &mut Rng) {
    let loss = 100 - *fade;
    let factor = rng.random_range(140..=240);
    let loss = if rng.random() { loss * factor / 100 + 1 } else { loss * 100 / factor };
    *fade = (100 - loss).clamp(USEFUL_FADES[0], USEFUL_FADES[1]);
}
