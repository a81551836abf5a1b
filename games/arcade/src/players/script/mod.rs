//! Scripts that have read the rules: go for the nearest prize, and never step where harm will be.
//!
//! A script sees all that a controller does. It does not plan: it looks no further than the next
//! prize, and only one step ahead for harm that moves.

mod play;
mod reading;

pub(crate) use self::reading::Script;
