//! What an evaluator is sent, and what it must answer.

use ludoforge_kind::{Seed, VectorRequest, finite};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::genome::{Genes, Part, json};
use crate::problem::Problem;
use crate::score::{Score, finite_sum};
use crate::settings::Strategy;
use crate::shown::Shown;
use crate::task::{Purpose, Task};

/// What a worker sends back.
#[derive(Serialize, Deserialize)]
pub enum Answer {
    Score(Score),
    Shown(Shown),
}

impl Answer {
    pub(crate) fn into_score(self) -> Option<Score> {
        if let Self::Score(score) = self { Some(score) } else { None }
    }
}

impl Problem {
    pub(crate) fn request(&self, task: &Task, own_seed: Seed) -> String {
        let parts = || self.parts.iter().zip(&task.solution.0);
        let genome = self.by_part(parts().map(|(part, genes)| Some(part.json(genes))));
        let outputs = self.by_part(parts().map(|(part, genes)| part.outputs_json(genes)));
        let outputs = outputs.map(|outputs| format!(",\"outputs\":{outputs}"));
        let show = if task.purpose == Purpose::Show { ",\"show\":true" } else { "" };

        let seed = Self::seed_of(task, own_seed);
        let params = &self.params;
        format!(
            "{{\"seed\":{seed},\"genome\":{},\"params\":{params}{}{show}}}",
            genome.unwrap_or_default(),
            outputs.unwrap_or_default()
        )
    }

    /// The same as raw numbers, unless [`request`](Self::request) would say more.
    pub(crate) fn vector_request<'t>(
        &self,
        task: &'t Task,
        own_seed: Seed,
    ) -> Option<VectorRequest<'t>> {
        let is_plain = task.purpose != Purpose::Show && self.parts[0].parameters().is_none();
        match &task.solution.0[..] {
            [Genes::Vector(genes)] if is_plain => {
                Some(VectorRequest { seed: Self::seed_of(task, own_seed), genome: genes.into() })
            }
            _ => None,
        }
    }

    /// 31 bits are a valid seed, and an exact number, in every language.
    fn seed_of(task: &Task, own_seed: Seed) -> u64 {
        let seed = if let Purpose::ScoreOn(shared) = task.purpose { shared } else { own_seed };
        seed.0 >> 33
    }

    /// The sole part's JSON, or an object with each part's under its name.
    fn by_part(&self, mut values: impl Iterator<Item = Option<String>>) -> Option<String> {
        if self.strategy != Strategy::Coevolution {
            return values.next()?;
        }
        let field = |(part, value): (&Part, Option<String>)| {
            Some(format!("{}:{}", json(&part.name), value?))
        };
        let fields: Vec<_> = self.parts.iter().zip(values).filter_map(field).collect();
        (!fields.is_empty()).then(|| format!("{{{}}}", fields.join(",")))
    }

    pub(crate) fn read_answer(&self, answer: &Map<String, Value>) -> Result<Score, String> {
        let given = |field: &str| answer.contains_key(field);

        let violation = match given("violation") || self.strategy == Strategy::FeasibleInfeasible {
            true => number(answer, "violation")?,
            false => 0.0,
        };
        if violation > 0.0 {
            let fitness = number(answer, "fitness").map_or(0.0, |given| self.signed(given));
            return Ok(Score { fitness, violation, ..Score::default() });
        }

        let objectives = numbers(answer, "objectives", self.settings.objectives.len())?;
        let fitness = match given("fitness") || objectives.is_empty() {
            true => number(answer, "fitness")?,
            false => finite_sum(objectives.iter().copied()),
        };
        let descriptors = numbers(answer, "descriptors", self.settings.descriptors.len())?;

        let mut score = Score { fitness, violation: 0.0, objectives, descriptors };
        score.merits_mut().for_each(|merit| *merit = self.signed(*merit));
        Ok(score)
    }

    pub(crate) fn check_score(&self, score: &Score) -> Result<(), String> {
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
