//! The one reader for files that people write.
//!
//! It accepts what editors save (a byte-order mark, UTF-16, Windows-1252, any line ending, any
//! letter case in names and choices), and its errors name the file, the place and the cure.

mod answer;
mod deserializer;
mod document;
mod error;
mod json;
mod name;
mod size;
mod spelling;
#[cfg(test)]
mod tests;
mod text;

#[doc(hidden)]
pub use answer::parse_answer;
pub use document::Document;
pub use error::{InputError, Invalid, known_format, within};
pub use json::{parse_json, read_json};
pub use name::check_name;
#[doc(hidden)]
pub use size::{MAX_JOB_BYTES, check_job_size};
pub use spelling::{choose, position_of};
pub use text::read_text;
