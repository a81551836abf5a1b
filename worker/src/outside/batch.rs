//! Many tasks in one call, for an evaluator that has said that it takes them so.
//!
//! A call is a line of JSON with a `count`. Plain vectors follow it as little-endian 64-bit floats,
//! since writing and reading them as text would cost more than all the rest. The answer is a line
//! with a list for each field. `docs/evaluators.md` has the details.

use ludoforge_kind::Seed;
use ludoforge_kind::engine::Plan;
use serde_json::{Map, Value};

/// An evaluator offers to take calls by having this field in an answer, with the value [`FORMAT`].
pub(super) const OFFER: &str = "batch_format";
pub(super) const FORMAT: u64 = 1;
/// A call takes no further tasks once it is this large.
const FULL_CALL_BYTES: usize = 16 << 20;

pub(super) type Fields = Map<String, Value>;

pub(super) struct Call {
    pub(super) count: usize,
    /// A JSON object, which lacks only its `id`.
    pub(super) line: String,
    pub(super) numbers: Vec<u8>,
}

impl Call {
    /// A call for as many of the first tasks as can go together, unless the very first cannot.
    pub(super) fn of<'t>(
        plan: &dyn Plan,
        tasks: impl Iterator<Item = (&'t [u8], Seed)> + Clone,
    ) -> Option<Self> {
        Self::of_vectors(plan, tasks.clone()).or_else(|| Self::of_requests(plan, tasks))
    }

    fn of_vectors<'t>(
        plan: &dyn Plan,
        mut tasks: impl Iterator<Item = (&'t [u8], Seed)>,
    ) -> Option<Self> {
        let (first, first_seed) = tasks.next()?;
        let mut numbers = Vec::new();
        let mut seeds = vec![plan.vector_request(first, first_seed, &mut numbers)?];
        let row_bytes = numbers.len();
        numbers.reserve(row_bytes.saturating_mul(tasks.size_hint().0).min(FULL_CALL_BYTES));

        for (task, seed) in tasks {
            let end = numbers.len() + row_bytes;
            match plan.vector_request(task, seed, &mut numbers) {
                Some(seed) if numbers.len() == end && end <= FULL_CALL_BYTES => seeds.push(seed),
                _ => break,
            }
        }
        let count = seeds.len();
        numbers.truncate(count * row_bytes);

        let mut fields: Fields =
            serde_json::from_str(&plan.sole_request(first, first_seed)?).ok()?;
        fields.remove("genome");
        fields.insert("count".into(), count.into());
        fields.insert("genes".into(), (row_bytes / size_of::<f64>()).into());
        fields.insert("seed".into(), seeds.into());
        Some(Self { count, line: Value::Object(fields).to_string(), numbers })
    }

    fn of_requests<'t>(
        plan: &dyn Plan,
        tasks: impl Iterator<Item = (&'t [u8], Seed)>,
    ) -> Option<Self> {
        let mut requests = Vec::new();
        let mut bytes = 0;
        for request in tasks.map_while(|(task, seed)| plan.sole_request(task, seed)) {
            bytes += request.len();
            requests.push(request.trim().to_owned());
            if bytes >= FULL_CALL_BYTES {
                break;
            }
        }

        let count = Some(requests.len()).filter(|&count| count > 0)?;
        let line = format!("{{\"count\":{count},\"requests\":[{}]}}", requests.join(","));
        Some(Self { count, line, numbers: Vec::new() })
    }

    /// Each task's fields, from the answer to this call. A null stands for a field left out.
    pub(super) fn split_answer(&self, mut answer: Fields) -> Result<Vec<Fields>, String> {
        let count = self.count;
        let Some(Value::Object(columns)) = answer.remove("answers") else {
            return Err(format!("its answer to a call of {count} has no object `answers`"));
        };

        let mut rows = vec![Fields::new(); count];
        for (name, column) in columns {
            let values = match column {
                Value::Array(values) if values.len() == count => values,
                _ => return Err(format!("its `answers.{name:.80}` is not a list of {count}")),
            };
            for (row, value) in rows.iter_mut().zip(values).filter(|(_, value)| !value.is_null()) {
                row.insert(name.clone(), value);
            }
        }
        Ok(rows)
    }
}
