//! JSON files, read with the same forgiveness and the same messages as TOML.

use std::path::Path;

use serde::de::DeserializeOwned;
use serde_json::Value as Json;
use toml::Value;

use super::deserializer::Lenient;
use super::{InputError, read_text};

/// Reads a JSON file. A `null` counts as left out.
///
/// An unknown key is an error, unless `T` flattens or is a map. Errors give the path to the value.
pub fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T, InputError> {
    parse_json(&path.display().to_string(), &read_text(path)?)
}

/// Like [`read_json`], for text that errors will call `name`.
pub fn parse_json<T: DeserializeOwned>(name: &str, text: &str) -> Result<T, InputError> {
    let json = serde_json::from_str(text).map_err(|error| syntax_error(name, text, &error))?;
    T::deserialize(Lenient::new(&convert(json))).map_err(|invalid| InputError::new(name, invalid))
}

fn syntax_error(name: &str, text: &str, error: &serde_json::Error) -> InputError {
    if text.trim().is_empty() {
        return InputError::new(
            name,
            "is empty; check that it is the right file, or save it again",
        );
    }
    let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
    let rest = &line[line.floor_char_boundary(error.column().saturating_sub(1))..];
    let starts_with = |starts: &[&str]| starts.iter().any(|start| rest.starts_with(start));

    let cure = if starts_with(&["```"]) {
        "remove the Markdown fence around the file"
    } else if starts_with(&["//", "/*", "#"]) {
        "JSON has no comments, so remove this one"
    } else if starts_with(&["NaN", "Inf", "inf"]) {
        "JSON has no NaN or infinity, so write a finite number"
    } else if starts_with(&["“", "”", "‘", "’", "'"]) {
        "put text between straight double quotes"
    } else {
        "correct the JSON"
    };
    InputError::new(format!("{name}:{}", error.line()), format!("{error}; {cure}"))
}

fn convert(json: Json) -> Value {
    match json {
        // Writers put null in a list where a number was not finite.
        Json::Null => f64::NAN.into(),
        Json::Bool(truth) => truth.into(),
        Json::Number(number) => match number.as_i64() {
            Some(whole) => whole.into(),
            None => number.as_f64().unwrap_or(f64::NAN).into(),
        },
        Json::String(text) => text.into(),
        Json::Array(items) => Value::Array(items.into_iter().map(convert).collect()),
        Json::Object(entries) => {
            let given = entries.into_iter().filter(|(_, value)| !value.is_null());
            Value::Table(given.map(|(key, value)| (key, convert(value))).collect())
        }
    }
}
