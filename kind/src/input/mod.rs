//! The one reader for files that people write.
//!
//! It accepts what editors save (a byte-order mark, UTF-16, Windows-1252, any line ending, any
//! letter case in names and choices), and its errors name the file, the place and the cure.

mod deserializer;
mod document;
mod error;
mod json;
mod spelling;
mod text;

pub use document::Document;
pub use error::{InputError, Invalid, known_format, within};
pub use json::{parse_json, read_json};
pub use spelling::choose;
pub use text::read_text;
