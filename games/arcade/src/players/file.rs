//! Controllers as JSON files.

use std::path::Path;

use ludoforge_kind::input::{InputError, Invalid, known_format, parse_json, read_text, within};
use serde::{Deserialize, Serialize};

use super::network::{self, HIDDEN, INPUTS, MAX_WEIGHT, OUTPUTS};
use super::planner::Values;
use super::symmetric::{COLOUR_CUES, CUES, MOVE_CUES, cues_of};
use super::{Controller, Policy};
use crate::rule_file::Versioned;
use crate::rules::Piece;

const FORMAT: u32 = 1;

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Sort {
    #[default]
    Mlp,
    Symmetric,
    Planner,
}

#[derive(Default, Serialize, Deserialize)]
struct File {
    format: u32,
    kind: Sort,
    #[serde(skip_serializing_if = "Option::is_none")]
    hidden: Option<Vec<Vec<f32>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    output: Option<Vec<Vec<f32>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weights: Option<CueWeights>,
    #[serde(skip_serializing_if = "Option::is_none")]
    values: Option<Values>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct CueWeights {
    blocked: i64,
    repeat: i64,
    reverse: i64,
    inward: i64,
    red: ColourWeights,
    green: ColourWeights,
    blue: ColourWeights,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct ColourWeights {
    meet: i64,
    beside: i64,
    near: i64,
    approach: i64,
    pounce: i64,
    intercept: i64,
}

impl CueWeights {
    /// Every weight with its key, in the order of the cues.
    fn entries(&mut self) -> Vec<(String, &mut i64)> {
        let Self { blocked, repeat, reverse, inward, red, green, blue } = self;
        let moves: [_; MOVE_CUES] =
            [("blocked", blocked), ("repeat", repeat), ("reverse", reverse), ("inward", inward)];
        let mut entries = Vec::from(moves.map(|(cue, weight)| (format!("weights.{cue}"), weight)));

        for (colour, weights) in Piece::COLOURS.into_iter().zip([red, green, blue]) {
            let ColourWeights { meet, beside, near, approach, pounce, intercept } = weights;
            let cues: [_; COLOUR_CUES] = [
                ("meet", meet),
                ("beside", beside),
                ("near", near),
                ("approach", approach),
                ("pounce", pounce),
                ("intercept", intercept),
            ];
            debug_assert_eq!(entries.len(), cues_of(colour).start);
            entries.extend(cues.map(|(cue, w)| (format!("weights.{}.{cue}", colour.name()), w)));
        }
        entries
    }
}

impl Controller {
    /// Reads a controller file.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::parse(&path.display().to_string(), &read_text(path)?)
    }

    /// Parses the text of a controller file, which errors will call `name`.
    pub fn parse(name: &str, text: &str) -> Result<Self, InputError> {
        let locate = |invalid| InputError::new(name, invalid);
        parse_json::<Versioned>(name, text)?.check(FORMAT).map_err(locate)?;
        parse_json::<File>(name, text)?.into_policy().map(Self).map_err(locate)
    }

    /// The text of its file.
    pub fn to_json(&self) -> String {
        let mut file = File { format: FORMAT, ..File::default() };
        match &self.0 {
            Policy::Network(weights) => {
                let (hidden, output) = network::layers(weights);
                file.hidden = Some(hidden.iter().map(Vec::from).collect());
                file.output = Some(output.iter().map(Vec::from).collect());
            }
            Policy::Symmetric(weights) => {
                file.kind = Sort::Symmetric;
                let entries = file.weights.insert(CueWeights::default()).entries();
                entries.into_iter().zip(weights).for_each(|((_, slot), &w)| *slot = w.into());
            }
            Policy::Planner(values) => {
                file.kind = Sort::Planner;
                file.values = Some(*values);
            }
        }
        serde_json::to_string_pretty(&file).expect("numbers and names encode as JSON") + "\n"
    }
}

impl File {
    fn into_policy(self) -> Result<Policy, Invalid> {
        known_format(self.format, FORMAT)?;
        self.refuse_stray_keys()?;

        let missing = |key| Invalid::new(key, "is missing; add it");
        match self.kind {
            Sort::Mlp => {
                let mut weights = layer("hidden", self.hidden, HIDDEN, INPUTS + 1)?;
                weights.extend(layer("output", self.output, OUTPUTS, HIDDEN + 1)?);
                Ok(Policy::Network(weights))
            }
            Sort::Symmetric => {
                let mut given = self.weights.ok_or_else(|| missing("weights"))?;
                let mut weights = [0; CUES];
                for (weight, (key, value)) in weights.iter_mut().zip(given.entries()) {
                    within(&key, *value, i8::MIN.into()..=i8::MAX.into())?;
                    *weight = *value as i8;
                }
                Ok(Policy::Symmetric(weights))
            }
            Sort::Planner => {
                let values = self.values.ok_or_else(|| missing("values"))?;
                values.check().map_err(|invalid| invalid.under("values"))?;
                Ok(Policy::Planner(values))
            }
        }
    }

    fn refuse_stray_keys(&self) -> Result<(), Invalid> {
        let keys = [
            ("hidden", self.hidden.is_some(), Sort::Mlp),
            ("output", self.output.is_some(), Sort::Mlp),
            ("weights", self.weights.is_some(), Sort::Symmetric),
            ("values", self.values.is_some(), Sort::Planner),
        ];
        match keys.into_iter().find(|&(_, is_given, owner)| is_given && owner != self.kind) {
            Some((key, ..)) => {
                Err(Invalid::new(key, "belongs to another kind of controller; remove it"))
            }
            None => Ok(()),
        }
    }
}

fn layer(
    key: &str,
    rows: Option<Vec<Vec<f32>>>,
    height: usize,
    width: usize,
) -> Result<Vec<f32>, Invalid> {
    let rows = rows.ok_or_else(|| Invalid::new(key, "is missing; add it"))?;
    if rows.len() != height {
        return Err(Invalid::new(key, format!("has {} rows; write {height}", rows.len())));
    }

    for (index, row) in rows.iter().enumerate() {
        if row.len() != width {
            let problem = format!("has {} weights; write {width}, the bias last", row.len());
            return Err(Invalid::new(format!("{key}[{index}]"), problem));
        }
        if let Some(column) = row.iter().position(|weight| weight.abs() > MAX_WEIGHT) {
            let problem = format!("is too large; keep weights within {MAX_WEIGHT:e} of 0");
            return Err(Invalid::new(format!("{key}[{index}][{column}]"), problem));
        }
    }
    Ok(rows.concat())
}
