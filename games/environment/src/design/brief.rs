//! What a search of designs looks for.

use ludoforge_evolve::space::Space;
use ludoforge_kind::Job;
use ludoforge_kind::input::{Invalid, within};
use ludoforge_parameters::Parameters;
use serde_json::{Map, Value};

use super::axes::Axes;
use crate::learn::Enough;
use crate::settings::{Aim, Settings, Shortcut};

/// A design is certified if its controller's win rate is this far above every naive player's.
pub(crate) const CERTIFIED_GAP: f64 = 0.5;
/// A win rate that is this near to the job's `target` is on it.
pub(crate) const TARGET_TOLERANCE: f64 = 0.1;
/// The largest change to a parameter, as a share of its range.
const STEP: f64 = 0.25;
/// For skill, training has done enough at this win rate.
const MASTERY: f64 = 0.95;
const ALL_SHORTCUTS: [Shortcut; 3] = [Shortcut::Screen, Shortcut::Inherit, Shortcut::StopEarly];

pub(crate) struct Brief {
    pub(crate) parameters: Parameters,
    pub(crate) space: Space,
    pub(crate) axes: Axes,
    /// The wanted win rate, or nothing to look for skill.
    pub(crate) target: Option<f64>,
    pub(crate) population: usize,
    /// The most episodes that training on one design takes.
    pub(crate) training_episodes: u64,
    /// How many designs are reported, if there is no map.
    pub(crate) keep: usize,
    pub(crate) random_share: f64,
    shortcuts: Vec<Shortcut>,
}

impl Brief {
    /// Nothing if the job has no design.
    pub(crate) fn new(job: &Job, settings: &Settings) -> Result<Option<Self>, Invalid> {
        let Some(table) = &settings.design else { return Ok(None) };
        let parameters = Parameters::new(table).map_err(|invalid| invalid.under("design"))?;
        if let Some((twice, _)) =
            parameters.places().find(|(it, _)| settings.params.contains_key(&it.name))
        {
            let invalid = Invalid::new(&twice.name, "is in `design` too; keep one");
            return Err(invalid.under("params"));
        }

        let target = match (settings.goal, settings.target) {
            (Some(Aim::Difficulty), target) => Some(target.unwrap_or(0.5)),
            (_, None) => None,
            (_, Some(_)) => {
                let cure = "is only for goal = \"difficulty\"; choose that, or remove it";
                return Err(Invalid::new("target", cure));
            }
        };
        let training_episodes = settings.training_episodes.unwrap_or(2000);
        let keep = settings.keep.unwrap_or(10);
        let random_share = settings.random_share.unwrap_or(0.25);
        within("target", target.unwrap_or(0.0), 0.0..=1.0)?;
        within("training_episodes", training_episodes, 20..=100_000_000)?;
        within("keep", keep, 1..=1000)?;
        within("random_share", random_share, 0.0..=1.0)?;

        Ok(Some(Self {
            space: parameters.space(STEP),
            axes: Axes::new(&settings.descriptors, &parameters)?,
            parameters,
            target,
            population: job.population as usize,
            training_episodes: training_episodes.into(),
            keep: keep as usize,
            random_share,
            shortcuts: settings.shortcuts.clone().unwrap_or(ALL_SHORTCUTS.to_vec()),
        }))
    }

    pub(crate) fn takes(&self, shortcut: Shortcut) -> bool {
        self.shortcuts.contains(&shortcut)
    }

    /// A design's values by name.
    pub(crate) fn values(&self, genes: &[f64]) -> Map<String, Value> {
        match self.parameters.values(genes) {
            Value::Object(values) => values,
            _ => Map::new(),
        }
    }

    /// The most designs that a run reports.
    pub(crate) fn most_results(&self) -> usize {
        self.axes.cell_count().unwrap_or(self.keep)
    }

    /// When more training could not change the verdict. A design that is too easy only gets easier.
    pub(crate) fn enough(&self) -> Enough {
        match self.target {
            _ if !self.takes(Shortcut::StopEarly) => Enough::Never,
            Some(target) => Enough::WinRate((target + 2.5 * TARGET_TOLERANCE).min(1.0)),
            None => Enough::WinRate(MASTERY),
        }
    }

    /// Whether more training might bring this win rate to the wanted one.
    pub(super) fn may_reach_target(&self, win_rate: f64) -> bool {
        let band = |target: f64| target / 4.0..=target + 2.0 * TARGET_TOLERANCE;
        self.target.is_some_and(|target| band(target).contains(&win_rate))
    }

    /// A design that a naive player wins more often than this is of no use.
    pub(crate) fn most_naive_wins(&self) -> f64 {
        self.target.map_or(1.0 - CERTIFIED_GAP, |target| target + TARGET_TOLERANCE)
    }

    /// From 1, for the best, downwards.
    pub(crate) fn fitness(&self, win_rate: f64, naive_win_rate: f64) -> f64 {
        match self.target {
            // A game of chance can have the right win rate too.
            Some(target) => {
                1.0 - (win_rate - target).abs() - (naive_win_rate - target / 2.0).max(0.0)
            }
            None => win_rate - naive_win_rate,
        }
    }
}
