//! A line from an evaluator.

use serde_json::{Map, Value};

/// The fields of an answer, if the line is a JSON object.
///
/// JSON has no infinity or NaN, but many writers print them. They become text, so that they spoil
/// only an answer that needs them, and the reason can name their field.
pub fn parse_answer(line: &str) -> Option<Map<String, Value>> {
    let line = line.trim_start_matches('\u{feff}').trim();
    serde_json::from_str(line).or_else(|_| serde_json::from_str(&quote_non_finite(line))).ok()
}

fn quote_non_finite(line: &str) -> String {
    let mut quoted = String::with_capacity(line.len());
    let mut rest = line;
    while !rest.is_empty() {
        let (token, after) = rest.split_at(token_length(rest));
        // Rust reads `inf`, `Infinity` and `NaN` in any case, and takes 1e999 as infinite.
        if token.parse::<f64>().is_ok_and(|number| !number.is_finite()) {
            quoted.extend(["\"", token, "\""]);
        } else {
            quoted.push_str(token);
        }
        rest = after;
    }
    quoted
}

/// The length of the string, the bare word or the one other character that `text` starts with.
fn token_length(text: &str) -> usize {
    if let Some(inside) = text.strip_prefix('"') {
        let mut is_escaped = false;
        let end = inside.bytes().position(|byte| {
            let closes = byte == b'"' && !is_escaped;
            is_escaped = byte == b'\\' && !is_escaped;
            closes
        });
        return end.map_or(text.len(), |end| end + 2);
    }
    let is_in_word = |c: char| c.is_ascii_alphanumeric() || matches!(c, '+' | '-' | '.');
    let word = text.find(|c| !is_in_word(c)).unwrap_or(text.len());
    word.max(text.ceil_char_boundary(1))
}
