//! Games as TOML files.

use std::collections::BTreeMap;
use std::path::Path;

use ludoforge_kind::input::{Document, InputError, Invalid, known_format, within};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::board::Board;
use super::movement::Movement;
use super::rules::{
    Effect, Game, Herd, Impact, MAX_COUNT, Piece, Rules, TARGET_SCORES, TIME_LIMITS,
};

const FORMAT: u32 = 1;

/// A file's version alone, read first so that a later release's keys are not taken for slips.
#[derive(Deserialize)]
pub(super) struct Versioned {
    format: Option<u32>,
    #[serde(flatten)]
    _rest: BTreeMap<String, IgnoredAny>,
}

impl Versioned {
    pub(super) fn check(&self, newest: u32) -> Result<(), Invalid> {
        known_format(self.format.unwrap_or(newest), newest)
    }
}

#[derive(Serialize, Deserialize)]
struct File {
    format: Option<u32>,
    time_limit: i64,
    target_score: i64,
    walls: Option<Vec<String>>,
    red: Option<HerdTable>,
    green: Option<HerdTable>,
    blue: Option<HerdTable>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    collision: Vec<Collision>,
}

#[derive(Serialize, Deserialize)]
struct HerdTable {
    count: i64,
    #[serde(default)]
    movement: Movement,
}

#[derive(Serialize, Deserialize)]
struct Collision {
    between: [Piece; 2],
    #[serde(default)]
    effects: [Effect; 2],
    #[serde(default)]
    scores: [i64; 2],
}

impl Game {
    /// Reads a rule file.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::from_document(&Document::read(path)?)
    }

    /// Parses the text of a rule file, which errors will call `name`.
    pub fn parse(name: &str, text: &str) -> Result<Self, InputError> {
        Self::from_document(&Document::parse(name, text)?)
    }

    fn from_document(document: &Document) -> Result<Self, InputError> {
        let locate = |invalid| document.locate(invalid);
        document.deserialize::<Versioned>()?.check(FORMAT).map_err(locate)?;
        document.deserialize::<File>()?.into_game().map_err(locate)
    }

    /// A rule file that starts with the rules in English, and leaves out those that do nothing.
    pub fn to_toml(&self) -> String {
        let rules = &self.rules;
        let [red, green, blue] = rules
            .herds
            .map(|Herd { count, movement }| Some(HerdTable { count: count.into(), movement }));
        let collision = |(a, b)| {
            let impacts = [rules.impact(a, b), rules.impact(b, a)];
            let scores = impacts.map(|impact| impact.score.into());
            Collision { between: [a, b], effects: impacts.map(|impact| impact.effect), scores }
        };

        let file = File {
            format: Some(FORMAT),
            time_limit: rules.time_limit.into(),
            target_score: rules.target_score.into(),
            walls: (self.board.free != Board::standard().free).then(|| self.board.rows()),
            red,
            green,
            blue,
            collision: Piece::pairs()
                .filter(|&(a, b)| rules.matters(a, b))
                .map(collision)
                .collect(),
        };

        let comments: String = self.describe().iter().map(|line| format!("# {line}\n")).collect();
        let table = toml::to_string(&file).expect("numbers and names encode as TOML");

        // Rows of walls are a picture only when each has its own line.
        let rows = file.walls.unwrap_or_default();
        let stacked: String = rows.iter().map(|row| format!("    {row:?},\n")).collect();
        let table = table.replace(&format!("walls = {rows:?}"), &format!("walls = [\n{stacked}]"));
        format!("{comments}\n{table}")
    }
}

impl File {
    fn into_game(self) -> Result<Game, Invalid> {
        known_format(self.format.unwrap_or(FORMAT), FORMAT)?;

        let byte = |key: &str, value: i64, range: std::ops::RangeInclusive<u8>| {
            within(key, value, (*range.start()).into()..=(*range.end()).into())
                .map(|()| value as u8)
        };

        let mut rules = Rules::empty(
            byte("time_limit", self.time_limit, TIME_LIMITS)?,
            byte("target_score", self.target_score, TARGET_SCORES)?,
        );
        for (colour, table) in Piece::COLOURS.into_iter().zip([self.red, self.green, self.blue]) {
            if let Some(HerdTable { count, movement }) = table {
                let count = byte(&format!("{}.count", colour.name()), count, 0..=MAX_COUNT)?;
                rules.herds[colour as usize] = Herd { count, movement };
            }
        }

        for (index, collision) in self.collision.iter().enumerate() {
            let checked = collision.check(&self.collision[..index]);
            checked.map_err(|invalid| invalid.under(&format!("collision[{index}]")))?;
            let [a, b] = collision.between;
            for (side, (piece, other)) in [(a, b), (b, a)].into_iter().enumerate() {
                let effect = collision.effects[side];
                let score = collision.scores[side] as i8;
                *rules.impact_mut(piece, other) = Impact { effect, score };
            }
        }

        Ok(Game { rules, board: Board::from_rows(self.walls.as_deref())? })
    }
}

impl Collision {
    fn check(&self, earlier: &[Self]) -> Result<(), Invalid> {
        let [a, b] = self.between;
        for (side, score) in self.scores.into_iter().enumerate() {
            within(&format!("scores[{side}]"), score, -1..=1)?;
        }

        let twice = format!("differ, but both pieces are {}; write one value twice", a.name());
        if a == Piece::Agent && b == Piece::Agent {
            Err(Invalid::new("between", "there is only one agent; name a colour"))
        } else if earlier.iter().any(|other| [[a, b], [b, a]].contains(&other.between)) {
            let problem = format!("{} and {} are listed twice; keep one", a.name(), b.name());
            Err(Invalid::new("between", problem))
        } else if a == b && self.effects[0] != self.effects[1] {
            Err(Invalid::new("effects", twice))
        } else if a == b && self.scores[0] != self.scores[1] {
            Err(Invalid::new("scores", twice))
        } else {
            Ok(())
        }
    }
}
