//! Playing episodes: what is asked, and what comes of it.

mod actor;
mod lockstep;
mod request;

pub(crate) use self::lockstep::{Rules, Table};
pub(crate) use self::request::{Episode, Play, Played, Player, interleave};
