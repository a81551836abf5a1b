//! Fills a type from TOML, forgiving letter case and reporting the path to any mistake.

use std::fmt::Display;

use serde::de::value::{MapAccessDeserializer, StrDeserializer};
use serde::de::{self, DeserializeSeed, Expected, Unexpected, Visitor};
use serde::forward_to_deserialize_any;
use toml::Value;

use super::spelling::same_name;
use super::{Invalid, choose};

/// From here on a float skips whole numbers, so it may not be the one that was written.
const FIRST_INEXACT_FLOAT: f64 = (1_u64 << 53) as f64;

impl de::Error for Invalid {
    fn custom<T: Display>(message: T) -> Self {
        Self::new("", message)
    }

    fn invalid_type(found: Unexpected, expected: &dyn Expected) -> Self {
        Self::custom(format!("found {}; write {}", describe(found), plainly(expected)))
    }

    fn invalid_value(found: Unexpected, expected: &dyn Expected) -> Self {
        // The range of the field's type is not the setting's, so it would mislead.
        match (found, expected.to_string().as_str()) {
            (Unexpected::Signed(number @ 1..), "u8" | "u16" | "u32" | "i8" | "i16" | "i32") => {
                Self::custom(format!("{number} is far too large; lower it"))
            }
            (Unexpected::Signed(number @ ..=0), "i8" | "i16" | "i32") => {
                Self::custom(format!("{number} is far too low; raise it"))
            }
            _ => Self::invalid_type(found, expected),
        }
    }

    fn invalid_length(length: usize, expected: &dyn Expected) -> Self {
        Self::custom(format!("found {length} items; write {}", plainly(expected)))
    }

    fn missing_field(field: &'static str) -> Self {
        Self::new(field, "is missing; add it")
    }

    fn duplicate_field(field: &'static str) -> Self {
        Self::new(field, "is given twice; keep one")
    }
}

fn describe(found: Unexpected) -> String {
    match found {
        Unexpected::Seq => "a list".to_owned(),
        Unexpected::Map => "a table".to_owned(),
        Unexpected::Str(text) => {
            format!("the text {:?}", text.chars().take(40).collect::<String>())
        }
        Unexpected::Float(number) => format!("{number:?}"),
        other => other.to_string(),
    }
}

/// Serde names Rust's types, which mean nothing in a job file.
fn plainly(expected: &dyn Expected) -> String {
    let name = expected.to_string();
    match name.as_str() {
        "u8" | "u16" | "u32" | "u64" | "usize" => "a whole number, 0 or more",
        "i8" | "i16" | "i32" | "i64" => "a whole number",
        "f32" | "f64" => "a number",
        "a boolean" => "true or false",
        "a string" => "text in quotes",
        "a sequence" => "a list",
        _ if name.starts_with("struct ") || name == "a map" => "a table",
        _ => {
            return name
                .replace("an array of length", "a list of")
                .replace("a tuple of size", "a list of");
        }
    }
    .to_owned()
}

pub(super) struct Lenient<'a> {
    value: &'a Value,
    /// A key of this table that is valid, but read separately.
    beside: Option<&'a str>,
}

impl<'a> Lenient<'a> {
    pub(super) fn new(value: &'a Value) -> Self {
        Self { value, beside: None }
    }

    pub(super) fn beside(value: &'a Value, other: &'a str) -> Self {
        Self { value, beside: Some(other) }
    }

    /// The table's entries, with each key in its proper spelling.
    fn entries(&self, table: &'a toml::Table, fields: &[&'a str]) -> Result<Entries<'a>, Invalid> {
        let names: Vec<&str> = fields.iter().copied().chain(self.beside).collect();
        let mut entries = Vec::new();
        for (key, value) in table {
            if !self.beside.is_some_and(|other| same_name(other, key)) {
                let index = choose("key", key, &names).map_err(|e| Invalid::new(key, e))?;
                entries.push((names[index], value));
            }
        }
        Ok(Entries::new(entries))
    }

    /// Spreadsheets and many JSON writers put `73.0` for 73.
    fn whole_number<'de, V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Invalid> {
        match *self.value {
            Value::Float(number) if number.abs() >= FIRST_INEXACT_FLOAT && number.is_finite() => {
                Err(de::Error::custom(format!(
                    "{number:e} is too large to be exact; lower it, or write its digits alone"
                )))
            }
            Value::Float(number) if number.fract() == 0.0 => visitor.visit_i64(number as i64),
            _ => de::Deserializer::deserialize_any(self, visitor),
        }
    }
}

macro_rules! forward_to_whole_number {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Invalid> {
            self.whole_number(visitor)
        }
    )*};
}

impl<'de> de::Deserializer<'de> for Lenient<'_> {
    type Error = Invalid;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Invalid> {
        match self.value {
            Value::String(text) => visitor.visit_str(text),
            Value::Integer(number) => visitor.visit_i64(*number),
            Value::Float(number) if number.is_finite() => visitor.visit_f64(*number),
            Value::Float(number) => {
                Err(de::Error::custom(format!("found {number}; write a finite number")))
            }
            Value::Boolean(truth) => visitor.visit_bool(*truth),
            Value::Datetime(time) => visitor.visit_string(time.to_string()),
            Value::Array(values) => {
                let mut items = Items { values, taken: 0 };
                let list = visitor.visit_seq(&mut items)?;
                if items.taken < values.len() {
                    let expected = format!("a list of {}", items.taken);
                    return Err(de::Error::invalid_length(values.len(), &expected.as_str()));
                }
                Ok(list)
            }
            Value::Table(table) => {
                visitor.visit_map(Entries::new(table.iter().map(|(k, v)| (&**k, v)).collect()))
            }
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Invalid> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Invalid> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Invalid> {
        match self.value {
            Value::Table(table) => visitor.visit_map(self.entries(table, fields)?),
            Value::Array(_) => Err(de::Error::invalid_type(Unexpected::Seq, &visitor)),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Invalid> {
        match self.value {
            Value::String(text) => {
                let index = choose("value", text, variants).map_err(|e| Invalid::new("", e))?;
                visitor.visit_enum(StrDeserializer::new(variants[index]))
            }
            Value::Table(table) if table.len() == 1 => {
                visitor.visit_enum(MapAccessDeserializer::new(self.entries(table, variants)?))
            }
            _ => Err(de::Error::custom(format!("write one of {variants:?}"))),
        }
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Invalid> {
        match *self.value {
            // Serde would turn it into an infinity.
            Value::Float(number) if number.is_finite() && (number as f32).is_infinite() => {
                Err(de::Error::custom(format!("{number:e} is far too large; bring it nearer to 0")))
            }
            _ => self.deserialize_any(visitor),
        }
    }

    forward_to_whole_number! {
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
    }

    forward_to_deserialize_any! {
        bool f64 char str string bytes byte_buf
        unit unit_struct seq tuple tuple_struct map identifier ignored_any
    }
}

struct Items<'a> {
    values: &'a [Value],
    taken: usize,
}

impl<'de> de::SeqAccess<'de> for Items<'_> {
    type Error = Invalid;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Invalid> {
        let index = self.taken;
        let Some(value) = self.values.get(index) else { return Ok(None) };
        self.taken += 1;
        seed.deserialize(Lenient::new(value)).map(Some).map_err(|e| e.under(&format!("[{index}]")))
    }
}

struct Entries<'a> {
    rest: std::vec::IntoIter<(&'a str, &'a Value)>,
    current: Option<(&'a str, &'a Value)>,
}

impl<'a> Entries<'a> {
    fn new(entries: Vec<(&'a str, &'a Value)>) -> Self {
        Self { rest: entries.into_iter(), current: None }
    }
}

impl<'de> de::MapAccess<'de> for Entries<'_> {
    type Error = Invalid;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Invalid> {
        self.current = self.rest.next();
        let Some((key, _)) = self.current else { return Ok(None) };
        // As a value, a key that names a variant gets the same spelling help as any other choice.
        seed.deserialize(Lenient::new(&key.into())).map(Some).map_err(|e| e.under(key))
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Invalid> {
        let (key, value) = self.current.take().expect("serde asks for a key before its value");
        seed.deserialize(Lenient::new(value)).map_err(|invalid| invalid.under(key))
    }
}
