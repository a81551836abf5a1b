//! Which of a job's results a gallery shows, and in what order, by any of their fields.

use std::cmp::Ordering;

use serde_json::Value;

use crate::output::Entry;

/// The results whose fields are offered, and the most fields.
const SAMPLED_ENTRIES: usize = 200;
const MAX_FIELDS: usize = 300;
/// The items of a longer list are not offered, though they can be named.
const LONGEST_LIST: usize = 16;

/// Each as a query gives it, and in words.
pub(crate) const RELATIONS: [(&str, &str); 7] = [
    (">=", "is at least"),
    ("<=", "is at most"),
    ("!=", "is not"),
    ("=", "is"),
    (">", "is above"),
    ("<", "is below"),
    ("~", "contains"),
];

#[derive(Clone, Default)]
pub(crate) struct Selection {
    pub(crate) filters: Vec<Filter>,
    /// A dotted field, or nothing for the job's own order.
    pub(crate) sort: Option<String>,
    pub(crate) is_ascending: bool,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Filter {
    pub(crate) field: String,
    pub(crate) relation: (&'static str, &'static str),
    pub(crate) value: String,
}

impl Selection {
    /// Each filter is a `field`, a `test` and a `value`, in that order. One with no value is left out.
    pub(crate) fn from_query(query: &[(String, String)]) -> Self {
        let all = |key| query.iter().filter(move |pair| pair.0 == key).map(|pair| pair.1.as_str());
        let mut filters = Vec::new();
        for ((field, test), value) in all("field").zip(all("test")).zip(all("value")) {
            let relation = RELATIONS.into_iter().find(|&(sign, _)| sign == test);
            let filter = relation.map(|relation| Filter {
                field: field.to_owned(),
                relation,
                value: value.trim().to_owned(),
            });
            let filter = filter.filter(|it| !it.value.is_empty() && !filters.contains(it));
            filters.extend(filter);
        }

        let sort = all("sort").find(|field| !field.is_empty()).map(String::from);
        Self { filters, sort, is_ascending: all("order").any(|order| order == "rising") }
    }

    pub(crate) fn to_query(&self) -> Vec<(&str, &str)> {
        let mut query = Vec::new();
        for Filter { field, relation, value } in &self.filters {
            query.extend([("field", field.as_str()), ("test", relation.0), ("value", value)]);
        }
        query.extend(self.sort.as_deref().map(|field| ("sort", field)));
        query.extend(self.is_ascending.then_some(("order", "rising")));
        query
    }

    /// The numbers of the results to show, counting from 1. Those that lack the sorted field come last.
    pub(crate) fn apply(&self, entries: &[Entry]) -> Vec<usize> {
        let passes = |entry| self.filters.iter().all(|filter| filter.passes(entry));
        let key = |entry| self.sort.as_deref().and_then(|field| value_of(entry, field));
        let numbered = (1..).zip(entries).filter(|(_, entry)| passes(entry));
        let mut chosen: Vec<_> = numbered.map(|(number, entry)| (number, key(entry))).collect();

        chosen.sort_by(|a, b| match (&a.1, &b.1) {
            (Some(a), Some(b)) if self.is_ascending => order(a, b),
            (Some(a), Some(b)) => order(b, a),
            (None, None) if self.sort.is_none() && self.is_ascending => b.0.cmp(&a.0),
            (a, b) => a.is_none().cmp(&b.is_none()),
        });
        chosen.into_iter().map(|(number, _)| number).collect()
    }
}

impl Filter {
    fn passes(&self, entry: &Entry) -> bool {
        let Some(own) = value_of(entry, &self.field) else { return self.relation.0 == "!=" };
        let number = self.value.parse::<f64>().ok().filter(|_| own.is_number());
        let wanted = number.map_or_else(|| self.value.as_str().into(), Value::from);
        let against = match number {
            Some(_) => order(&own, &wanted),
            None => text_of(&own).cmp(&text_of(&wanted)),
        };

        match self.relation.0 {
            ">=" => against.is_ge(),
            "<=" => against.is_le(),
            "!=" => against.is_ne(),
            "=" => against.is_eq(),
            ">" => against.is_gt(),
            "<" => against.is_lt(),
            _ => text_of(&own).contains(&self.value.to_lowercase()),
        }
    }
}

/// Numbers by size, and after them all else as text.
fn order(a: &Value, b: &Value) -> Ordering {
    match (a.as_f64(), b.as_f64()) {
        (Some(a), Some(b)) => (a + 0.0).total_cmp(&(b + 0.0)),
        (None, None) => text_of(a).cmp(&text_of(b)),
        (a, b) => a.is_none().cmp(&b.is_none()),
    }
}

fn text_of(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from).to_lowercase()
}

/// Nothing if it is missing or null.
pub(crate) fn value_of(entry: &Entry, field: &str) -> Option<Value> {
    match field {
        "fitness" => Some(entry.fitness.into()),
        "run" => Some(entry.run.into()),
        _ => entry.details.iter().find_map(|(key, value)| inside(key, value, field)).cloned(),
    }
}

/// A user's key may itself have a dot, so a path is matched and never split.
fn inside<'a>(key: &str, value: &'a Value, path: &str) -> Option<&'a Value> {
    let rest = path.strip_prefix(key)?;
    match (rest.strip_prefix('.'), value) {
        (_, Value::Null) => None,
        (None, _) => rest.is_empty().then_some(value),
        (Some(rest), Value::Object(map)) => map.iter().find_map(|(key, it)| inside(key, it, rest)),
        (Some(rest), Value::Array(list)) => {
            let index = rest.split('.').next()?;
            inside(index, list.get(index.parse::<usize>().ok()?)?, rest)
        }
        _ => None,
    }
}

/// The dotted names of their fields, in the order of the file.
pub(crate) fn fields(entries: &[Entry]) -> Vec<String> {
    let mut fields = vec!["fitness".to_owned(), "run".to_owned()];
    for entry in entries.iter().step_by(entries.len().div_ceil(SAMPLED_ENTRIES).max(1)) {
        entry.details.iter().for_each(|(key, value)| add_fields(key.clone(), value, &mut fields));
    }
    fields
}

fn add_fields(path: String, value: &Value, fields: &mut Vec<String>) {
    match value {
        _ if fields.len() >= MAX_FIELDS => {}
        Value::Object(map) => {
            map.iter().for_each(|(key, value)| add_fields(format!("{path}.{key}"), value, fields));
        }
        Value::Array(list) if list.len() <= LONGEST_LIST && list.iter().all(Value::is_number) => {
            (0..).zip(list).for_each(|(at, item)| add_fields(format!("{path}.{at}"), item, fields));
        }
        _ if fields.contains(&path) => {}
        _ => fields.push(path),
    }
}
