//! Playing a map without a person: for simulated players, and to prove that it can be survived.

mod bot;
mod floorplan;
mod playtest;

pub(crate) use self::bot::{Leg, Style, play};
pub(crate) use self::floorplan::Floorplan;
pub(crate) use self::playtest::{make_survivable, surviving_moves};
