//! What is asked of an engine: a series of playouts in, their outcomes out.

use std::ops::Range;

use ludoforge_kind::Seed;

use super::dice::SEATS;
use super::outcome::Outcome;
use super::players::Players;
use super::playout::Playout;
use super::rules::Game;

/// Playouts of one game, numbered from 0: all of the first player's, then all of the second's.
#[derive(Clone, Copy)]
pub struct Series<'a> {
    pub(super) game: &'a Game,
    pub(super) players: Players<'a>,
    pub(super) seed: Seed,
    pub(super) each: usize,
    /// The playouts after which the deals start again.
    deals: usize,
}

impl<'a> Series<'a> {
    /// Engines are fastest on ranges that start and end at multiples of this.
    pub const WAVE: usize = 64;

    /// `each` playouts for every player, no two with the same luck.
    pub(super) fn new(game: &'a Game, players: Players<'a>, each: usize, seed: Seed) -> Self {
        Self { game, players, seed, each, deals: usize::MAX }
    }

    /// Gives every player the same deals, so that luck does not decide between them.
    pub(super) fn with_shared_deals(self) -> Self {
        assert!(self.each.is_multiple_of(SEATS), "deals are shared four at a time");
        Self { deals: self.each, ..self }
    }

    pub(super) fn play_on(&self, engine: &dyn Engine) -> Vec<Outcome> {
        engine.play(self, 0..self.players.count() * self.each)
    }

    pub(super) fn player_of(&self, playout: usize) -> usize {
        playout / self.each
    }

    pub(super) fn deal_of(&self, playout: usize) -> usize {
        playout % self.deals
    }
}

/// Something that plays games. Every engine gives the same outcomes.
pub trait Engine: Sync {
    /// The outcomes of some of a series' playouts, in order.
    fn play(&self, series: &Series, playouts: Range<usize>) -> Vec<Outcome>;
}

/// The straightforward engine, which the tuned one is tested and timed against.
pub struct Reference;

impl Engine for Reference {
    fn play(&self, series: &Series, playouts: Range<usize>) -> Vec<Outcome> {
        let play = |number| {
            let mut playout = Playout::new(series.game, series.seed, series.deal_of(number));
            series.players.play(series.player_of(number), &mut playout)
        };
        playouts.map(play).collect()
    }
}
