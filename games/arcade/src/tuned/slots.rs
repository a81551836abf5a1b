//! Where each colour's things lie in a wave's arrays.

use std::ops::Range;

use crate::dice;
use crate::rules::{Game, Piece};

/// The slots of the things of `colour`.
#[inline(always)]
pub(super) fn slots(game: &Game, colour: Piece) -> Range<usize> {
    dice::slot(colour, 0)..dice::slot(colour, game.rules.herd(colour).count.into())
}
