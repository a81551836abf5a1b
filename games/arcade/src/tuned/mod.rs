//! The tuned engine: 64 playouts at once, one in each byte of a vector.
//!
//! The kernel is written once, over [`lanes::Backend`], and compiled for each instruction set.
//! That works only if all of it is inlined into the function that enables the instructions, which
//! is why it says `#[inline(always)]` throughout and has loops where closures would be shorter.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod collisions;
mod lanes;
mod motion;
mod naive;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon;
mod network;
mod portable;
mod senses;
mod sighted;
mod slots;
mod symmetric;
mod wave;

use std::ops::Range;

use ludoforge_evolve::simd::Simd;

use self::collisions::Contacts;
use self::lanes::{Backend, Bytes, LANES};
use self::wave::Wave;
use super::dice::SEATS;
use super::engine::{Engine, Series};
use super::outcome::Outcome;
use super::players::Players;
use super::players::planner::Values;
use super::players::script::Script;

/// The vector engine, on one of the processor's paths.
#[derive(Clone, Copy)]
pub struct Tuned(pub Simd);

impl Default for Tuned {
    /// On the widest path that is allowed.
    fn default() -> Self {
        Self(Simd::best())
    }
}

impl Engine for Tuned {
    fn play(&self, series: &Series, playouts: Range<usize>) -> Vec<Outcome> {
        // A wave starts at the first seat of a key.
        let early = playouts.start % SEATS;
        let whole = playouts.start - early..playouts.end;
        let mut outcomes = match self.0.level() {
            #[cfg(target_arch = "x86_64")]
            ludoforge_evolve::simd::Level::Avx512 => avx512::play(self.0, series, whole),
            #[cfg(target_arch = "x86_64")]
            ludoforge_evolve::simd::Level::Avx2 => avx2::play(self.0, series, whole),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            _ if self.0.is_neon() => neon::play(series, whole),
            _ => portable::play(series, whole),
        };
        outcomes.drain(..early);
        outcomes
    }
}

/// The players of one wave.
enum Seated<'a, B: Backend> {
    Naive(naive::NaiveLanes<B>),
    Chaser(super::rules::Piece),
    Networks(Box<network::NetworkLanes<'a, B>>),
    Symmetric(Box<symmetric::SymmetricLanes<B>>),
    Scripts(&'a [Script], Box<sighted::SightedLanes<'a>>),
    Planners(&'a [Values], Box<sighted::SightedLanes<'a>>),
}

impl<'a, B: Backend> Seated<'a, B> {
    #[inline(always)]
    fn new(series: &Series<'a>) -> Self {
        match series.players {
            Players::Naive(_) => Self::Naive(naive::NaiveLanes::new()),
            Players::Chaser(colour) => Self::Chaser(colour),
            Players::Networks(_) => {
                Self::Networks(Box::new(network::NetworkLanes::new(&series.game.board)))
            }
            Players::Symmetric(_) => Self::Symmetric(Box::new(symmetric::SymmetricLanes::new())),
            Players::Scripts(players) => {
                Self::Scripts(players, Box::new(sighted::SightedLanes::new(series.game)))
            }
            Players::Planners(players) => {
                Self::Planners(players, Box::new(sighted::SightedLanes::new(series.game)))
            }
        }
    }

    /// Puts player `seats[lane]` in each lane.
    #[inline(always)]
    fn seat(&mut self, players: Players, seats: &[usize; LANES]) {
        match (self, players) {
            (Self::Naive(lanes), Players::Naive(players)) => lanes.seat(players, seats),
            (Self::Networks(lanes), Players::Networks(players)) => lanes.seat(players, seats),
            (Self::Symmetric(lanes), Players::Symmetric(players)) => lanes.seat(players, seats),
            (Self::Scripts(_, lanes) | Self::Planners(_, lanes), _) => lanes.seat(seats),
            _ => {}
        }
    }

    #[inline(always)]
    fn choose(&mut self, wave: &Wave<B>) -> Bytes<B> {
        match self {
            Self::Naive(lanes) => lanes.choose(wave),
            Self::Chaser(colour) => naive::chase(*colour, wave),
            Self::Networks(lanes) => lanes.choose(wave),
            Self::Symmetric(lanes) => lanes.choose(wave),
            Self::Scripts(players, lanes) => lanes.choose(players, wave),
            Self::Planners(players, lanes) => lanes.choose(players, wave),
        }
    }
}

#[inline(always)]
fn play_waves<B: Backend>(series: &Series, playouts: Range<usize>) -> Vec<Outcome> {
    let mut outcomes = Vec::with_capacity(playouts.len());
    let contacts = Contacts::new(&series.game.rules);
    let mut wave = Wave::<B>::new(series.game);
    let mut players = Seated::<B>::new(series);

    for first in playouts.clone().step_by(LANES) {
        let numbers = first..playouts.end.min(first + LANES);
        players.seat(series.players, &series.players_of(numbers.clone()));
        wave.deal(series, numbers.clone());
        while wave.is_running() {
            let moves = players.choose(&wave);
            wave.step(moves, &contacts);
        }
        wave.record(numbers.len(), &mut outcomes);
    }
    outcomes
}

impl Series<'_> {
    /// The player of each lane. Lanes beyond the last playout repeat its player.
    fn players_of(&self, playouts: Range<usize>) -> [usize; LANES] {
        let mut seats = [self.player_of(playouts.end - 1); LANES];
        let mut lane = 0;
        for player in self.player_of(playouts.start)..seats[LANES - 1] {
            let end = (player + 1) * self.each - playouts.start;
            seats[lane..end].fill(player);
            lane = end;
        }
        seats
    }
}
