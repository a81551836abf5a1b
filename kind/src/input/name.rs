//! Names that a job gives to things.

use super::error::Invalid;

/// Refuses a name that could not serve in a flag or a file's name.
pub fn check_name(key: &str, name: &str) -> Result<(), Invalid> {
    let allowed = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '.');
    if (1..=64).contains(&name.len()) && name.chars().all(allowed) {
        return Ok(());
    }
    Err(Invalid::new(
        key,
        "write a name of up to 64 letters, digits, `-`, `_` or `.`; a job cannot hold a command or a path",
    ))
}
