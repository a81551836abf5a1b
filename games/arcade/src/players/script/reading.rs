//! The scripts that a reader of a game's rules might write.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::movement::Movement;
use crate::rules::{Effect, Piece, Rules, Touch};

/// What a script does about one colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Stance {
    Seek,
    Avoid,
    Ignore,
    /// For things that teleport the agent: it avoids them while prey is near, and else seeks them.
    Shortcut,
}

/// How a script goes after what it seeks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Aim {
    /// For where the nearest prey is.
    Chase,
    /// For where it can first meet any.
    HeadOff,
    /// For where prey is thickest and harm is thinnest, the nearer things counting for more.
    Gather,
}

/// One reading of a game's rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Script {
    /// By colour.
    pub(super) stances: [Stance; 3],
    pub(super) aim: Aim,
    /// It shuns every cell where harm could be, and not only those where harm is likely.
    pub(super) is_wary: bool,
}

impl Script {
    /// A script for each sensible choice of what to seek and avoid, in the style that is most
    /// often best. There is always one.
    pub(crate) fn readings(rules: &Rules) -> Vec<Self> {
        let [reds, greens, blues] = Piece::COLOURS.map(|colour| stances(rules, colour));
        let mut scripts = Vec::new();
        for &red in &reds {
            for &green in &greens {
                for &blue in &blues {
                    let plain =
                        Self { stances: [red, green, blue], aim: Aim::Chase, is_wary: false };
                    if scripts.is_empty() || plain.can_score(rules) {
                        scripts.push(plain.styles(rules)[0]);
                    }
                }
            }
        }
        scripts
    }

    /// Whether it seeks something that scores, or things can score without it.
    fn can_score(&self, rules: &Rules) -> bool {
        self.colours(Stance::Seek).any(|colour| rules.touch(colour).points > 0)
            || rules.rules_between_things().any(|(a, b)| rules.points(a, b) > 0)
    }

    /// The scripts that seek and avoid what this one does, and could play differently.
    pub(crate) fn styles(self, rules: &Rules) -> Vec<Self> {
        let any = |stance, test: fn(Movement) -> bool| {
            self.colours(stance).any(|colour| test(rules.herd(colour).movement))
        };
        let aims = [
            (Aim::HeadOff, any(Stance::Seek, |movement| movement != Movement::Still)),
            (Aim::Chase, true),
            (Aim::Gather, any(Stance::Seek, |_| true)),
        ];
        let can_be_wary = any(Stance::Avoid, Movement::is_random);

        let mut styles = Vec::new();
        for (aim, _) in aims.into_iter().filter(|&(_, differs)| differs) {
            styles.extend(can_be_wary.then_some(Self { aim, is_wary: true, ..self }));
            styles.push(Self { aim, is_wary: false, ..self });
        }
        styles
    }

    /// Every style of every reading.
    #[cfg(test)]
    pub(crate) fn all(rules: &Rules) -> Vec<Self> {
        Self::readings(rules).into_iter().flat_map(|script| script.styles(rules)).collect()
    }

    /// The same, with `stance` towards its shortcuts, if it has any.
    #[inline(always)]
    pub(super) fn with_shortcuts_as(mut self, stance: Stance) -> Option<Self> {
        self.colours(Stance::Shortcut).next()?;
        for own in &mut self.stances {
            *own = if *own == Stance::Shortcut { stance } else { *own };
        }
        Some(self)
    }

    /// The same, but that it ignores one colour of still things that it avoids and could survive.
    #[inline(always)]
    pub(super) fn bolder(mut self, rules: &Rules) -> Option<Self> {
        let is_obstacle = |colour: &Piece| {
            rules.herd(*colour).movement == Movement::Still
                && rules.touch(*colour).on_agent != Effect::Death
        };
        self.colours(Stance::Seek).next()?;
        let colour = self.colours(Stance::Avoid).find(is_obstacle)?;
        self.stances[colour as usize] = Stance::Ignore;
        Some(self)
    }

    #[inline(always)]
    pub(super) fn colours(&self, stance: Stance) -> impl Iterator<Item = Piece> {
        Piece::COLOURS.into_iter().filter(move |&colour| self.stances[colour as usize] == stance)
    }
}

/// What a reader of the rules might do about `colour`, the plainest first.
fn stances(rules: &Rules, colour: Piece) -> Vec<Stance> {
    let touch = rules.touch(colour);
    if rules.herd(colour).count == 0 || touch == Touch::default() {
        return vec![Stance::Ignore];
    }

    let has_side_effects = touch.on_agent == Effect::Teleport || rules.can_interfere_with(colour);
    let mut stances = match touch.points {
        _ if touch.on_agent == Effect::Death => return vec![Stance::Avoid],
        1.. => vec![Stance::Seek, Stance::Ignore, Stance::Avoid],
        ..0 => vec![Stance::Avoid, Stance::Ignore, Stance::Seek],
        0 if has_side_effects => vec![Stance::Avoid, Stance::Ignore, Stance::Seek],
        0 => vec![Stance::Ignore],
    };
    if !has_side_effects {
        stances.truncate(2);
    }
    if touch.on_agent == Effect::Teleport && touch.points == 0 {
        stances.push(Stance::Shortcut);
    }
    stances
}

impl fmt::Display for Script {
    /// Such as `head off red and blue, avoid green warily`.
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let clause = |verb: &str, stance, manner: &str| {
            let names: Vec<_> = self.colours(stance).map(Piece::name).collect();
            (!names.is_empty()).then(|| format!("{verb} {}{manner}", names.join(" and ")))
        };
        let verb = match self.aim {
            Aim::Chase => "chase",
            Aim::HeadOff => "head off",
            Aim::Gather => "gather",
        };
        let seeking = clause(verb, Stance::Seek, "");
        let avoiding = clause("avoid", Stance::Avoid, if self.is_wary { " warily" } else { "" });
        let shortcuts = clause("take", Stance::Shortcut, " as shortcuts");

        let clauses: Vec<String> = [seeking, avoiding, shortcuts].into_iter().flatten().collect();
        match clauses.is_empty() {
            true => formatter.write_str("wander"),
            false => formatter.write_str(&clauses.join(", ")),
        }
    }
}
