//! The `[environment]` table of a job.

use ludoforge_kind::input::{Invalid, check_name, within};
use ludoforge_parameters::ParameterTable;
use serde::de::value::MapAccessDeserializer;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use crate::controller::Sort;

/// An `evaluator` that starts so names a game that is compiled into the program.
const COMPILED_PREFIX: &str = "rust:";
const MAX_HIDDEN_LAYERS: usize = 8;

/// The settings of an `environment` job.
#[derive(Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub(crate) evaluator: String,
    pub(crate) controller: Option<Sort>,
    pub(crate) hidden: Option<Vec<u32>>,
    pub(crate) max_steps: Option<u32>,
    pub(crate) win_return: Option<f64>,
    pub(crate) slip: f64,
    pub(crate) copies: u32,
    pub(crate) certificate_episodes: u32,
    pub(crate) replays: u32,
    pub(crate) goal: Option<Aim>,
    pub(crate) target: Option<f64>,
    pub(crate) training_episodes: Option<u32>,
    pub(crate) keep: Option<u32>,
    pub(crate) random_share: Option<f64>,
    pub(crate) shortcuts: Option<Vec<Shortcut>>,
    pub(crate) descriptors: Vec<Descriptor>,
    pub(crate) design: Option<ParameterTable>,
    pub(crate) params: toml::Table,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            evaluator: "game".to_owned(),
            controller: None,
            hidden: None,
            max_steps: None,
            win_return: None,
            slip: 0.0,
            copies: 32,
            certificate_episodes: 100,
            replays: 64,
            goal: None,
            target: None,
            training_episodes: None,
            keep: None,
            random_share: None,
            shortcuts: None,
            descriptors: Vec::new(),
            design: None,
            params: toml::Table::new(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Aim {
    Skill,
    Difficulty,
}

/// A way to spend less on a design.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Shortcut {
    /// Naive players go first, and a design that they win too often is not trained on.
    Screen,
    /// Training starts from the controller of the design's parent.
    Inherit,
    /// Training ends once it has done enough, or has stopped getting anywhere.
    StopEarly,
}

/// One axis of a map: a name alone, or a table.
#[derive(Clone, Serialize)]
pub(crate) struct Descriptor(pub(crate) DescriptorTable);

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct DescriptorTable {
    pub(crate) name: String,
    pub(crate) bounds: Option<[f64; 2]>,
    pub(crate) cells: Option<u32>,
}

impl<'de> Deserialize<'de> for Descriptor {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self(DescriptorTable::default()))
    }
}

impl<'de> Visitor<'de> for Descriptor {
    type Value = Self;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("a name, or a table with a `name`, `bounds` and `cells`")
    }

    fn visit_str<E>(self, name: &str) -> Result<Self, E> {
        Ok(Self(DescriptorTable { name: name.to_owned(), ..self.0 }))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self, A::Error> {
        DescriptorTable::deserialize(MapAccessDeserializer::new(map)).map(Self)
    }
}

impl Settings {
    /// The name of the compiled game that it asks for, if it asks for one.
    pub(crate) fn compiled_game(&self) -> Option<&str> {
        self.evaluator.strip_prefix(COMPILED_PREFIX)
    }

    pub(crate) fn check(&self) -> Result<(), Invalid> {
        check_name("evaluator", self.compiled_game().unwrap_or(&self.evaluator))?;
        within("max_steps", self.max_steps.unwrap_or(1), 1..=100_000_000)?;
        within("slip", self.slip, 0.0..=1.0)?;
        within("copies", self.copies, 1..=1024)?;
        within("certificate_episodes", self.certificate_episodes, 10..=10_000)?;
        within("replays", self.replays, 0..=1000)?;
        self.check_hidden()?;

        match self.design {
            Some(_) => Ok(()),
            None => self.refuse_design_settings(),
        }
    }

    fn check_hidden(&self) -> Result<(), Invalid> {
        let Some(hidden) = &self.hidden else { return Ok(()) };
        if matches!(self.controller, Some(Sort::Linear | Sort::Neat)) {
            return Err(Invalid::new("hidden", "is only for controller = \"mlp\"; remove it"));
        }
        if !(1..=MAX_HIDDEN_LAYERS).contains(&hidden.len()) {
            let cure = format!("give the widths of 1 to {MAX_HIDDEN_LAYERS} layers, such as [16]");
            return Err(Invalid::new("hidden", cure));
        }
        let mut widths = hidden.iter().enumerate();
        widths.try_for_each(|(at, &width)| within(&format!("hidden[{at}]"), width, 1..=1024))
    }

    fn refuse_design_settings(&self) -> Result<(), Invalid> {
        let given = [
            ("goal", self.goal == Some(Aim::Difficulty)),
            ("target", self.target.is_some()),
            ("training_episodes", self.training_episodes.is_some()),
            ("keep", self.keep.is_some()),
            ("random_share", self.random_share.is_some()),
            ("shortcuts", self.shortcuts.is_some()),
            ("descriptors", !self.descriptors.is_empty()),
        ];
        match given.into_iter().find(|&(_, is_given)| is_given) {
            Some((key, _)) => Err(Invalid::new(
                key,
                "is only for a search of designs; add an [environment.design] table, or remove it",
            )),
            None => Ok(()),
        }
    }
}
