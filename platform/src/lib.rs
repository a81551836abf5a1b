//! What differs between Linux, macOS and Windows, behind one interface.
//!
//! This is a seam between our own crates, not a supported interface. Each public module says what
//! callers may rely on, and `unix/` and `windows/` each have a file of the same name that does it.

#[cfg_attr(unix, path = "unix/mod.rs")]
#[cfg_attr(windows, path = "windows/mod.rs")]
mod native;

pub mod child;
pub mod files;
pub mod lock;
pub mod machine;
pub mod private;
pub mod shell;
