//! The search of a game's designs. Each task trains a controller on one of them.

mod archive;
mod axes;
mod brief;
mod trial;

pub(crate) use self::archive::{Ancestor, Archive};
pub(crate) use self::axes::Axis;
pub(crate) use self::brief::{Brief, CERTIFIED_GAP, TARGET_TOLERANCE};
pub(crate) use self::trial::{Trial, Verdict};
