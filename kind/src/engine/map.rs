//! The plan behind `Maps.Map`: a task is a request as the caller wrote it, and its score the answer.
//!
//! It is a kind so that workers treat it like any job. It is in no catalog, and has no search.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::{Plan, encode_task};
use crate::input::{Document, InputError, Invalid};
use crate::{Export, History, Job, Kind, Rng, Scored, Seed, Size, Summary};

/// The fields that a worker adds to what it sends.
const RESERVED_FIELDS: [&str; 2] = ["id", "count"];

/// The plan of requests to one evaluator.
pub fn plan(evaluator: &str, timeout: Option<f64>) -> Result<Arc<dyn Plan>, InputError> {
    let mut job = Document::parse("map", "kind = 'map'")?;
    job.set_value("map.evaluator", evaluator, "map")?;
    job.set_value("evaluation_timeout", timeout.unwrap_or(Requests::DEFAULT_TIMEOUT), "map")?;
    read_plan(&job)
}

/// The same plan, from its [resolved](Plan::resolved) text.
pub fn read_plan(job: &Document) -> Result<Arc<dyn Plan>, InputError> {
    super::plan::<Requests>(job)
}

pub fn is_map(plan: &dyn Plan) -> bool {
    super::kind_of::<Requests>(plan).is_some()
}

/// The encoded task for a request.
pub fn task_of(request: &str) -> Result<Vec<u8>, String> {
    let fields: Map<String, Value> =
        serde_json::from_str(request).map_err(|error| format!("is not a JSON object: {error}"))?;
    if let Some(name) = RESERVED_FIELDS.iter().find(|&&name| fields.contains_key(name)) {
        return Err(format!("has the field `{name}`, which is the worker's; leave it out"));
    }

    // Written afresh, so that it is one line.
    Ok(encode_task::<Requests>(&Value::Object(fields).to_string()))
}

/// The JSON answer for an encoded score, or for the reason that there is none.
pub fn answer_of(score: Result<&[u8], &str>) -> String {
    let answer = score.and_then(|bytes| postcard::from_bytes(bytes).or(Err("unreadable answer")));
    answer.unwrap_or_else(|reason| json!({ "error": reason }).to_string())
}

#[derive(Default, Serialize, Deserialize)]
struct Requests {
    evaluator: String,
}

impl Kind for Requests {
    const NAME: &str = "map";
    const TEMPLATE: &str = "";
    const STATE_FORMAT: u32 = 1;
    const DEFAULT_TIMEOUT: f64 = 600.0;

    type Settings = Self;
    type Search = ();
    type Task = String;
    type Score = String;

    fn default_size(_: &Self) -> Size {
        Size { runs: 1, generations: 1, population: 1 }
    }

    fn new(_: &Job, settings: Self) -> Result<Self, Invalid> {
        match settings.evaluator.len() {
            1..=256 => Ok(settings),
            _ => Err(Invalid::new("map.evaluator", "give a name of 1 to 256 bytes")),
        }
    }

    fn start(&self, _: &mut Rng) {}

    fn ask(&self, (): &mut (), _: &mut Rng) -> Vec<String> {
        Vec::new()
    }

    fn evaluator(&self) -> Option<&str> {
        Some(&self.evaluator)
    }

    fn evaluate(&self, _: &String, _: Seed) -> Result<String, String> {
        Err(format!("only the evaluator `{}` can score it", self.evaluator))
    }

    fn sole_request(&self, request: &String, _: Seed) -> Option<String> {
        Some(request.clone())
    }

    fn score_of_answer(&self, answer: &Map<String, Value>) -> Result<String, String> {
        let mut fields = answer.clone();
        fields.shift_remove("id");
        Ok(Value::Object(fields).to_string())
    }

    fn check(&self, answer: &String) -> Result<(), String> {
        let is_json = serde_json::from_str::<serde::de::IgnoredAny>(answer).is_ok();
        (is_json && answer.starts_with('{')).then_some(()).ok_or("it is not a JSON object".into())
    }

    fn tell(&self, (): &mut (), _: Vec<Scored<Self>>) -> Summary {
        Summary::default()
    }

    fn export(&self, _: &[()], _: &History) -> Export {
        Export::default()
    }
}
