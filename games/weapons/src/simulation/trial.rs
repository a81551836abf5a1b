//! A worker's task: the fights of one simulated player's round.

use ludoforge_evolve::cppn::Genome;
use ludoforge_kind::Seed;
use serde::{Deserialize, Serialize};

use crate::form::Form;
use crate::{Duel, Pattern, Style, Weapons};

/// A drop must stay above its bar for this many fights before a collector wants it.
pub(super) const RACE_FIGHTS: u32 = 8;

/// Weapons for one simulated player to try, all in the same fights.
#[derive(Serialize, Deserialize)]
pub struct Trial {
    pub(super) style: Style,
    pub(super) weapons: Vec<(u64, Genome)>,
    pub(super) fights: u32,
    #[serde(default)]
    pub(super) race: Option<Race>,
    #[serde(default)]
    pub(super) challenge: Option<Challenge>,
}

/// A collector's drops fight on for as long as they look worth having.
#[derive(Serialize, Deserialize)]
pub(super) struct Race {
    /// The value of the player's best weapon.
    pub(super) own_best: f64,
    /// The best value of each form that the style has met.
    pub(super) records: Vec<(Form, f64)>,
}

/// A duel, in which the player is the first of each pair.
#[derive(Serialize, Deserialize)]
pub(super) struct Challenge {
    pub(super) players: [usize; 2],
    pub(super) weapons: [(u64, Genome); 2],
}

/// What a simulated player made of each weapon.
#[derive(Serialize, Deserialize)]
pub struct Ratings {
    pub(crate) weapons: Vec<Rating>,
    pub(super) victory: Option<Victory>,
}

/// The end of a duel that was not drawn.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Victory {
    pub(super) is_the_rivals: bool,
    /// How often the winner fired.
    pub(super) shots: u16,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct Rating {
    /// The mean over its fights.
    pub(crate) value: f64,
    /// In its first fight.
    pub(super) shots: u16,
    pub(super) kills: u16,
    /// Set for a drop that won its race.
    pub(super) form: Option<Form>,
}

impl Race {
    pub(super) fn bar(&self, form: Form) -> f64 {
        let record = self.records.iter().find(|(of, _)| *of == form);
        record.map_or(0.0, |&(_, value)| value).min(self.own_best)
    }
}

impl Trial {
    pub(super) fn new(style: Style, weapons: Vec<(u64, Genome)>, fights: u32) -> Self {
        Self { style, weapons, fights, race: None, challenge: None }
    }

    pub(crate) fn play(&self, rules: &Weapons, seed: Seed) -> Ratings {
        let fly = |(_, genome): &(u64, Genome)| Pattern::new(genome, rules.ballistics());
        let rating = |(index, pattern): (usize, Pattern)| match &self.race {
            Some(race) if index >= rules.settings.slots => {
                self.run_race(rules, race, &pattern, seed)
            }
            _ => self.rate(rules, &pattern, seed),
        };
        let weapons = self.weapons.iter().map(fly).enumerate().map(rating).collect();

        let victory = self.challenge.as_ref().and_then(|challenge| {
            let duel = Duel::fight(challenge.weapons.each_ref().map(fly).each_ref(), seed);
            duel.winner
                .map(|side| Victory { is_the_rivals: side == 1, shots: duel.shots[side] as u16 })
        });
        Ratings { weapons, victory }
    }

    fn rate(&self, rules: &Weapons, pattern: &Pattern, seed: Seed) -> Rating {
        if self.fights > 1 {
            let value = rules.appraise(self.style, pattern, self.fights, seed);
            return Rating { value, ..Rating::default() };
        }

        let tally = self.style.fight(rules.settings.players.ships, pattern, seed);
        let value = self.style.value(pattern, tally);
        Rating { value, shots: tally.shots as u16, kills: tally.kills as u16, form: None }
    }

    fn run_race(&self, rules: &Weapons, race: &Race, pattern: &Pattern, seed: Seed) -> Rating {
        let form = Form::of(pattern);
        let bar = race.bar(form);

        let mut rating = self.rate(rules, pattern, seed);
        for fights in 2..=RACE_FIGHTS {
            if rating.value <= bar {
                return rating;
            }
            let next = self.rate(rules, pattern, seed.child(fights.into()));
            rating.value += (next.value - rating.value) / f64::from(fights);
        }
        Rating { form: (rating.value > bar).then_some(form), ..rating }
    }
}
