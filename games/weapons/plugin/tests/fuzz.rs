//! Damaged copies of this kind's files.

use ludoforge_weapons::Weapons;

use crate::harness::fuzz::fuzz_jobs;

#[test]
fn jobs() {
    fuzz_jobs::<Weapons>(&[]);
}
