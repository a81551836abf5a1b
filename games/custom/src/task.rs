//! One request to the evaluator, as it is stored and sent to a worker.

use std::fmt;

use ludoforge_kind::Seed;
use serde::de::value::SeqAccessDeserializer;
use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::genome::Solution;

/// A solution, and what to ask about it.
#[derive(Clone, PartialEq)]
pub struct Task {
    pub(crate) solution: Solution,
    pub(crate) purpose: Purpose,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Purpose {
    /// Its score, on a seed of the task's own.
    Score,
    /// Its score on a seed that its rivals share.
    ScoreOn(Seed),
    /// Its picture and its notes.
    Show,
}

impl From<Solution> for Task {
    fn from(solution: Solution) -> Self {
        Self { solution, purpose: Purpose::Score }
    }
}

/// A map of one entry, which tells it from a task of release 0.1.0: the bare list of its parts.
impl Serialize for Task {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map([(&self.purpose, &self.solution)])
    }
}

impl<'de> Deserialize<'de> for Task {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(TaskVisitor)
    }
}

struct TaskVisitor;

impl<'de> Visitor<'de> for TaskVisitor {
    type Value = Task;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a task")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Task, A::Error> {
        let (purpose, solution) =
            map.next_entry()?.ok_or_else(|| Error::custom("an empty task"))?;
        Ok(Task { solution, purpose })
    }

    fn visit_seq<A: SeqAccess<'de>>(self, parts: A) -> Result<Task, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(parts)).map(Solution).map(Task::from)
    }
}
