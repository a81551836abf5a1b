//! JSON that people can read and compare line by line.

use serde::Serialize;
use serde_json::Value;

/// A struct as JSON, with a line for each field and for each item of a nested list or table.
#[doc(hidden)]
pub fn one_item_a_line(record: &impl Serialize) -> String {
    // Through text, so that an `f32` keeps its short form.
    let text = serde_json::to_string(record).expect("our files have text for keys");
    let fields: serde_json::Map<_, _> = serde_json::from_str(&text).expect("a file is a table");
    let field = |(name, value): (&String, &Value)| format!("{name:?}: {}", spread(value));
    format!("{{\n  {}\n}}\n", fields.iter().map(field).collect::<Vec<_>>().join(",\n  "))
}

fn spread(value: &Value) -> String {
    let entry = |(name, value): (&String, &Value)| format!("{}: {value}", Value::from(&**name));
    let (open, items, close): (_, Vec<String>, _) = match value {
        Value::Array(items) if items.iter().any(|item| item.is_array() || item.is_object()) => {
            ('[', items.iter().map(Value::to_string).collect(), ']')
        }
        Value::Object(table) if !table.is_empty() => ('{', table.iter().map(entry).collect(), '}'),
        _ => return value.to_string(),
    };
    format!("{open}\n    {}\n  {close}", items.join(",\n    "))
}
