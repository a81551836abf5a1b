//! What an evaluator is sent, and what it must answer.

use ludoforge_kind::{Seed, finite};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::part::json;
use super::settings::Strategy;
use super::{Custom, Solution};

/// An evaluator's answer. If it is infeasible, only the violation counts.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Score {
    pub(super) fitness: f64,
    pub(super) violation: f64,
    pub(super) objectives: Vec<f64>,
    pub(super) descriptors: Vec<f64>,
}

impl Score {
    pub(super) fn is_feasible(&self) -> bool {
        self.violation <= 0.0
    }

    /// Puts every feasible score above every other, and those by how close they come.
    pub(super) fn rank(&self) -> (f64, f64) {
        (-self.violation.max(0.0), self.fitness)
    }
}

impl Custom {
    pub(super) fn request(&self, Solution(genes): &Solution, seed: Seed) -> String {
        let parts = || self.parts.iter().zip(genes);
        let genome = self.by_part(parts().map(|(part, genes)| Some(part.json(genes))));
        let outputs = self.by_part(parts().map(|(part, genes)| part.outputs_json(genes)));
        let outputs = outputs.map(|outputs| format!(",\"outputs\":{outputs}"));
        // 31 bits are a valid seed, and an exact number, in every language.
        let seed = seed.0 >> 33;
        let params = &self.params;
        format!(
            "{{\"seed\":{seed},\"genome\":{},\"params\":{params}{}}}",
            genome.unwrap_or_default(),
            outputs.unwrap_or_default()
        )
    }

    /// The sole part's JSON, or an object with each part's under its name.
    fn by_part(&self, mut values: impl Iterator<Item = Option<String>>) -> Option<String> {
        if self.strategy != Strategy::Coevolution {
            return values.next()?;
        }
        let field = |(part, value): (&super::Part, Option<String>)| {
            Some(format!("{}:{}", json(&part.name), value?))
        };
        let fields: Vec<_> = self.parts.iter().zip(values).filter_map(field).collect();
        (!fields.is_empty()).then(|| format!("{{{}}}", fields.join(",")))
    }

    pub(super) fn read_answer(&self, answer: &Map<String, Value>) -> Result<Score, String> {
        let given = |field: &str| answer.contains_key(field);

        let violation = match given("violation") || self.strategy == Strategy::FeasibleInfeasible {
            true => number(answer, "violation")?,
            false => 0.0,
        };
        if violation > 0.0 {
            return Ok(Score { violation, ..Score::default() });
        }

        let objectives = numbers(answer, "objectives", self.settings.objectives.len())?;
        let fitness = match given("fitness") || objectives.is_empty() {
            true => number(answer, "fitness")?,
            false => finite_sum(objectives.iter().copied()),
        };
        let descriptors = numbers(answer, "descriptors", self.settings.descriptors.len())?;

        Ok(Score { fitness, violation: 0.0, objectives, descriptors })
    }

    pub(super) fn check_score(&self, score: &Score) -> Result<(), String> {
        finite("fitness", score.fitness)?;
        finite("violation", score.violation)?;
        score
            .objectives
            .iter()
            .chain(&score.descriptors)
            .try_for_each(|&value| finite("score", value))?;
        let expected = (self.settings.objectives.len(), self.settings.descriptors.len());
        if score.is_feasible() && (score.objectives.len(), score.descriptors.len()) != expected {
            return Err("its score has the wrong number of objectives or descriptors".to_owned());
        }
        Ok(())
    }
}

/// A sum that stops at the largest float, which a few huge penalties would pass.
pub(super) fn finite_sum(values: impl Iterator<Item = f64>) -> f64 {
    values.sum::<f64>().clamp(f64::MIN, f64::MAX)
}

fn field<'a>(answer: &'a Map<String, Value>, name: &str) -> Result<&'a Value, String> {
    answer.get(name).ok_or_else(|| {
        let present: Vec<_> = answer.keys().take(10).collect();
        format!("its answer has no `{name}`, only {present:.40?}; add it")
    })
}

fn number(answer: &Map<String, Value>, name: &str) -> Result<f64, String> {
    let value = field(answer, name)?;
    value.as_f64().ok_or_else(|| {
        let is_not_finite =
            |text: &&str| text.parse::<f64>().is_ok_and(|number| !number.is_finite());
        let Some(word) = value.as_str().filter(is_not_finite) else {
            return format!(
                "its `{name}` is {:.80}; answer with a finite number",
                value.to_string()
            );
        };
        format!(
            "it answered {word:.80} for `{name}`; answer with a finite number, or rule the genome \
             out with a finite `violation` above 0"
        )
    })
}

fn numbers(answer: &Map<String, Value>, name: &str, count: usize) -> Result<Vec<f64>, String> {
    if count == 0 {
        return Ok(Vec::new());
    }
    let value = field(answer, name)?;
    let list = value.as_array().filter(|list| list.len() == count);
    list.and_then(|list| list.iter().map(Value::as_f64).collect()).ok_or_else(|| {
        format!(
            "its `{name}` is {:.80}; answer with a list of {count} finite numbers",
            value.to_string()
        )
    })
}
