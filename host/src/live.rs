//! For a kind's gRPC service, which serves a live job's players.
//!
//! The service gets [`LiveJobs`] from [`LiveServices::add`]. Each call opens its job, takes a
//! [`Turn`] on the player's name, asks for evaluations, and commits the player's record.

pub use ludoforge_coordinator::{LiveJob, LiveJobs, LiveServices, Turn};
use tonic::Status;

/// Refuses a name that is empty, over 64 characters, or not safe to show.
pub fn check_player_name(name: &str) -> Result<(), Status> {
    const MAX_LENGTH: usize = 64;
    let fits = (1..=MAX_LENGTH).contains(&name.chars().count());
    if fits && name.trim() == name && !name.contains(char::is_control) {
        return Ok(());
    }
    Err(Status::invalid_argument(format!(
        "a player's name has 1 to {MAX_LENGTH} characters, with no control character and no space at either end"
    )))
}
