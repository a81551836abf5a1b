//! Telling Tiled's two syntaxes apart.

use ludoforge_kind::input::{InputError, parse_json};
use serde::de::DeserializeOwned;

use crate::xml::{self, FromXml};

/// Parses a map, a tileset or a template. Its text says which syntax it has, whatever its name.
pub(crate) fn parse<T: DeserializeOwned + FromXml>(
    name: &str,
    text: &str,
) -> Result<T, InputError> {
    if text.trim_start().starts_with('<') { xml::parse(name, text) } else { parse_json(name, text) }
}
