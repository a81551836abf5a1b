//! Personalised maps against the cheap ways to please a player, on seeds that nothing was tuned on.

use anyhow::{Context, Error, Result};
use ludoforge_host::bench::{Effort, Figure, plan};
use ludoforge_kind::engine::run_bare;
use serde_json::Value;

const TASTES: [&str; 4] = ["difficulty", "rhythm", "enemy", "treasure"];
const RIVALS: [&str; 3] = ["random", "repeat", "remix"];
const FIRST_SEED: u64 = 101;

/// The `study.json` of each seed, for one condition. Every condition meets the same players.
struct Runs {
    condition: &'static str,
    studies: Vec<Value>,
}

impl Runs {
    fn new(effort: Effort, condition: &'static str, settings: &str) -> Result<Self> {
        let size = effort.pick(
            "population = 80\ndungeons.search.evaluations = 1000",
            "population = 4\ngenerations = 16\ndungeons.search.evaluations = 50\ndungeons.max_rooms = 9",
        );
        let study = |seed| {
            let job = format!(
                "kind = 'dungeons'\nseed = {seed}\n{size}\n{settings}\n\
                 dungeons.simulation.plays = true\ndungeons.study.conditions = ['{condition}']"
            );
            let folder = run_bare(&plan(ludoforge_dungeons::add_to, &job, &[])?);
            Ok(serde_json::from_slice(&folder.map_err(Error::msg)?.files["best/study.json"])?)
        };
        let seeds = FIRST_SEED..FIRST_SEED + effort.pick(5, 1);
        Ok(Self { condition, studies: seeds.map(study).collect::<Result<_>>()? })
    }

    /// Each seed's mean rating from the tenth map on.
    fn ratings(&self, taste: &str) -> Result<Vec<f64>> {
        let rating = |study: &Value| {
            let rating = study["by_taste"][taste][self.condition]["rating"]["mean"].as_f64();
            rating.with_context(|| format!("no {} map was rated for {taste}", self.condition))
        };
        self.studies.iter().map(rating).collect()
    }

    fn figures(&self, name: &str, taste: &str) -> Result<[Figure; 2]> {
        let ratings = self.ratings(taste)?;
        let n = ratings.len() as f64;
        let mean = ratings.iter().sum::<f64>() / n;
        let squares: f64 = ratings.iter().map(|it| (it - mean) * (it - mean)).sum();
        Ok([
            Figure::new(format!("{taste}: {name}"), mean, ""),
            Figure::new(
                format!("{taste}: {name}, s.d."),
                (squares / (n - 1.0).max(1.0)).sqrt(),
                "",
            ),
        ])
    }
}

fn method(classifier: &str, encoding: &str) -> String {
    format!("dungeons.model.classifier = '{classifier}'\ndungeons.search.encoding = '{encoding}'\n")
}

pub(super) fn against_rivals(effort: Effort, setting: &str) -> Result<Vec<Figure>> {
    let settings = method("pacing", "direct") + setting;
    let ours = Runs::new(effort, "personalised", &settings)?;
    let rivals = RIVALS.into_iter().map(|rival| Runs::new(effort, rival, &settings));
    let rivals = rivals.collect::<Result<Vec<_>>>()?;

    let mut figures = Vec::new();
    for taste in TASTES {
        figures.extend(ours.figures(ours.condition, taste)?);
        let mut least_lead = f64::MAX;
        for rival in &rivals {
            figures.extend(rival.figures(rival.condition, taste)?);
            let pairs = ours.ratings(taste)?.into_iter().zip(rival.ratings(taste)?);
            least_lead = pairs.map(|(ours, theirs)| ours - theirs).fold(least_lead, f64::min);
        }
        let lead = Figure::new(format!("{taste}: least lead on any seed"), least_lead, "");
        figures.push(if setting.is_empty() { lead.at_least(0.0) } else { lead });
    }
    Ok(figures)
}

/// Changes the model and the search one at a time. `dungeons-rivals` has both changed.
pub(super) fn methods(effort: Effort) -> Result<Vec<Figure>> {
    let mut figures = Vec::new();
    for (classifier, encoding) in
        [("bayes", "cppn"), ("process", "cppn"), ("process", "direct"), ("pacing", "cppn")]
    {
        let runs = Runs::new(effort, "personalised", &method(classifier, encoding))?;
        for taste in TASTES {
            figures.extend(runs.figures(&format!("{classifier}, {encoding}"), taste)?);
        }
    }
    Ok(figures)
}
