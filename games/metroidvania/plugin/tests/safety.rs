//! This kind's jobs cannot overwhelm a coordinator, and its commands lose nothing of the user's.

use crate::harness::checks::{assert_replaces_only_its_own_file, assert_too_large};
use crate::harness::stored::released;

#[test]
fn a_job_that_would_not_fit_is_refused_with_what_to_lower() {
    let job = "kind = 'metroidvania'\nruns = 100\npopulation = 100000";
    assert_too_large(&[(job, ["running it", "of its 2.0 GB"])]);
}

#[test]
fn a_command_replaces_only_its_own_unedited_file() {
    let command = "metroidvania check out/best/game-0001.tmj --solution";
    assert_replaces_only_its_own_file(&released("metroidvania", "ended"), command);
}

#[test]
#[cfg_attr(windows, ignore = "it needs /dev/stdout")]
fn a_stream_is_written_through() {
    let sandbox = released("metroidvania", "ended");
    let line = "metroidvania check out/best/game-0001.tmj --solution /dev/stdout";
    assert!(sandbox.run(line).ok().contains("\"presses\""));
}
