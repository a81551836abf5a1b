//! The seeds of episodes. They are below 2^31, which suits any generator.
//!
//! No search plays a seed below 2^24, so those are new to every controller when a user tries it.
//! Certificates have a range to themselves.

use ludoforge_kind::{Rng, Seed};
use rand::RngExt;

/// Each leaves room after it for the seeds that follow a first one.
const SEARCH: std::ops::Range<u32> = 1 << 24..1 << 29;
const CERTIFICATE: std::ops::Range<u32> = 1 << 30..3 << 29;

/// The first of some seeds for a search to play.
pub(crate) fn fresh(rng: &mut Rng) -> u32 {
    rng.random_range(SEARCH)
}

/// The first of the seeds of a job's certificates.
pub(crate) fn of_certificates(job_seed: u64) -> u32 {
    Seed(job_seed).child(u64::MAX).rng().random_range(CERTIFICATE)
}
