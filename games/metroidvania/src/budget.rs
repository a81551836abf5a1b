//! How long an exact search may go on.

/// The steps that a proof may spend on each of its questions. It comes to a few seconds.
pub const DEFAULT_BUDGET: u64 = 50_000_000;
