//! A TOML file that remembers where each value came from.

use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use toml::de::{DeTable, DeValue};
use toml::{Table, Value};

use super::deserializer::Lenient;
use super::spelling::same_name;
use super::{InputError, Invalid, read_text};

const MAX_OVERRIDE_DEPTH: usize = 16;
/// The keys inside a table of this name are the user's own, so `g` and `G` are two of them.
const USERS_TABLE: &str = "params";

/// A parsed TOML file, with any `--set` changes laid over it.
#[derive(Clone, Debug)]
pub struct Document {
    name: String,
    text: String,
    root: Value,
    /// Each changed key, with the flag that changed it.
    overrides: Vec<(String, String)>,
}

impl Document {
    /// Reads a file.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::parse(&path.display().to_string(), &read_text(path)?)
    }

    /// Parses text, which errors will call `name`.
    pub fn parse(name: &str, text: &str) -> Result<Self, InputError> {
        let root = text.parse::<Table>().map_err(|error| syntax_error(name, text, &error))?;
        Ok(Self { name: name.into(), text: text.into(), root: root.into(), overrides: Vec::new() })
    }

    /// Applies `key=value`, where the key may be dotted. A value that is not TOML is a string.
    pub fn set(&mut self, assignment: &str) -> Result<(), InputError> {
        self.set_from(assignment, &format!("--set {assignment}"))
    }

    /// Like [`set`](Self::set), with errors that say it came from `origin`.
    pub fn set_from(&mut self, assignment: &str, origin: &str) -> Result<(), InputError> {
        let Some((key, value)) = assignment.split_once('=') else {
            return Err(InputError::new(origin, "write key=value"));
        };
        self.set_value(
            key,
            value.trim().parse().unwrap_or_else(|_| Value::from(value.trim())),
            origin,
        )
    }

    /// Gives a dotted key a value, which errors will say came from `origin`.
    ///
    /// The key may be spelt in any letter case, except inside a table called `params`.
    pub fn set_value(
        &mut self,
        key: &str,
        value: impl Serialize,
        origin: &str,
    ) -> Result<(), InputError> {
        let fail = |problem: &str| InputError::new(origin, problem);
        let parts = split_key(key).ok_or_else(|| fail("its key is not valid; check the quotes"))?;
        if parts.len() > MAX_OVERRIDE_DEPTH {
            return Err(fail("no key has so many parts; check its dots"));
        }

        let mut slot = &mut self.root;
        let mut is_users = false;
        for part in &parts {
            let table = slot.as_table_mut().ok_or_else(|| {
                fail(&format!("`{part}` is inside something that is not a table; set that whole"))
            })?;
            let is_exact = is_users || table.contains_key(part);
            let alike = table.keys().find(|known| !is_exact && same_name(known, part));
            slot = table.entry(alike.unwrap_or(part).clone()).or_insert(Table::new().into());
            is_users |= same_name(part, USERS_TABLE);
        }
        *slot = Value::try_from(value).map_err(|error| fail(&error.to_string()))?;
        self.overrides.push((key.to_owned(), origin.to_owned()));
        Ok(())
    }

    /// Reads the whole document. An unknown key is an error, unless `T` flattens or is a map.
    pub fn deserialize<T: DeserializeOwned>(&self) -> Result<T, InputError> {
        T::deserialize(Lenient::new(&self.root)).map_err(|invalid| self.locate(invalid))
    }

    /// Reads all but the key `other`, which [`Self::deserialize_key`] is to read.
    pub(crate) fn deserialize_beside<T: DeserializeOwned>(
        &self,
        other: &str,
    ) -> Result<T, InputError> {
        T::deserialize(Lenient::beside(&self.root, other)).map_err(|invalid| self.locate(invalid))
    }

    /// The text items of the list at a dotted key, if it is such a list.
    pub fn strings(&self, key: &str) -> Vec<String> {
        let value = steps(key).try_fold(&self.root, |value, step| {
            Some(value.as_table()?.iter().find(|(name, _)| same_name(name, step))?.1)
        });
        value.and_then(|value| Vec::deserialize(Lenient::new(value)).ok()).unwrap_or_default()
    }

    /// Reads one top-level key, if it is there.
    pub(crate) fn deserialize_key<T: DeserializeOwned>(
        &self,
        key: &str,
    ) -> Result<Option<T>, InputError> {
        let entries = self.root.as_table().into_iter().flatten();
        let mut matches = entries.filter(|(name, _)| same_name(name, key));
        let value = match (matches.next(), matches.next()) {
            (None, _) => Ok(None),
            (Some((_, value)), None) => T::deserialize(Lenient::new(value)).map(Some),
            _ => Err(serde::de::Error::custom("is given twice; keep one")),
        };
        value.map_err(|invalid| self.locate(invalid.under(key)))
    }

    /// Adds the file and the line, or the flag, that a bad value came from.
    pub fn locate(&self, invalid: Invalid) -> InputError {
        let overlaps =
            |key: &str| steps(key).zip(steps(&invalid.key)).all(|(a, b)| same_name(a, b));
        let flag = self.overrides.iter().rfind(|(key, _)| !invalid.key.is_empty() && overlaps(key));
        let place = match (flag, self.offset_of(&invalid.key)) {
            (Some((_, flag)), _) => flag.clone(),
            (None, Some(offset)) => format!("{}:{}", self.name, line_at(&self.text, offset)),
            (None, None) => self.name.clone(),
        };
        InputError::new(place, invalid)
    }

    /// Where `key` is written, or else the nearest table around it.
    fn offset_of(&self, key: &str) -> Option<usize> {
        let root = DeValue::Table(DeTable::parse(&self.text).ok()?.into_inner());
        let mut value = &root;
        let mut offset = None;
        let mut is_users = false;

        for step in steps(key) {
            let inner = match value {
                DeValue::Table(table) => table
                    .iter()
                    .filter(|(name, _)| same_name(name.get_ref(), step))
                    .max_by_key(|(name, _)| is_users && name.get_ref() == step)
                    .map(|(name, inner)| (name.span().start, inner)),
                DeValue::Array(items) => (step.parse::<usize>().ok())
                    .and_then(|index| items.get(index))
                    .map(|item| (item.span().start, item)),
                _ => None,
            };
            let Some((start, inner)) = inner else { break };
            value = inner.get_ref();
            offset = Some(start);
            is_users |= same_name(step, USERS_TABLE);
        }
        offset
    }
}

/// The parts of a dotted key. As in TOML, a part in quotes may have dots of its own.
fn split_key(key: &str) -> Option<Vec<String>> {
    if !key.contains(['"', '\'']) {
        return Some(key.split('.').map(|part| part.trim().to_owned()).collect());
    }
    let nested = Value::Table(format!("{key} = 0").parse().ok()?);
    let entries = std::iter::successors(first_entry(&nested), |(_, inner)| first_entry(inner));
    Some(entries.map(|(part, _)| part.clone()).collect())
}

fn first_entry(table: &Value) -> Option<(&String, &Value)> {
    table.as_table()?.iter().next()
}

fn steps(key: &str) -> impl Iterator<Item = &str> {
    key.split(['.', '[', ']']).filter(|step| !step.is_empty())
}

fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

fn syntax_error(name: &str, text: &str, error: &toml::de::Error) -> InputError {
    let Some(span) = error.span() else { return InputError::new(name, error.message()) };
    let number = line_at(text, span.start);
    let line = text.lines().nth(number - 1).unwrap_or_default();

    let cure = if line.contains(['“', '”', '‘', '’']) {
        "; replace the curly quotes with straight ones"
    } else if line.contains('\u{a0}') {
        "; replace the no-break space with a plain one"
    } else if line.starts_with("```") {
        "; remove the Markdown fence around the file"
    } else {
        ""
    };

    // Only the key is shown: the value could be an access file's token.
    let key = line.split_once('=').map_or("", |(key, _)| key.trim());
    let invalid = Invalid::new(key.chars().take(80).collect::<String>(), error.message().trim());
    InputError::new(format!("{name}:{number}"), format!("{invalid}{cure}"))
}
