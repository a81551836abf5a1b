//! Many copies of one game, stepped together.

use super::contract::{Design, Frame, Info};
use crate::spaces::Spaces;

/// A copy is known by a number from 0, and is made when it is first reset. An error from any of
/// these methods is a fault of all the copies.
pub(crate) trait Copies {
    /// Makes later copies of this design.
    fn open(&mut self, design: &Design, will_render: bool) -> Result<About, String>;

    /// Carries out `orders`, and replaces `news` with what came of them.
    fn advance(&mut self, orders: &Orders, news: &mut News) -> Result<(), String>;

    /// Nothing if the game has no pictures.
    fn render(&mut self, copy: u32) -> Result<Option<Frame>, String>;
}

/// What a game says of itself.
pub(crate) struct About {
    pub(crate) spaces: Spaces,
    /// The most steps that it lets an episode have.
    pub(crate) max_steps: Option<u32>,
    /// The most copies that it can hold.
    pub(crate) copies: Option<u32>,
}

#[derive(Default)]
pub(crate) struct Orders {
    pub(crate) stepped: Vec<u32>,
    /// One for each of `stepped`, end to end.
    pub(crate) actions: Vec<f32>,
    /// Those of `stepped` whose episodes end with this step, whatever the game says.
    pub(crate) last: Vec<u32>,
    /// Other copies, each with its seed.
    pub(crate) resets: Vec<[u32; 2]>,
}

impl Orders {
    pub(crate) fn rows(&self) -> usize {
        self.stepped.len() + self.resets.len()
    }

    pub(crate) fn clear(&mut self) {
        self.stepped.clear();
        self.actions.clear();
        self.last.clear();
        self.resets.clear();
    }
}

#[derive(Default)]
pub(crate) struct News {
    /// One for each copy that was stepped.
    pub(crate) rewards: Vec<f64>,
    /// One for each copy that was stepped, then for each that was reset, end to end.
    pub(crate) observations: Vec<f32>,
    /// The copies whose episodes have ended, or met a fault of their own.
    pub(crate) ended: Vec<(u32, Result<Info, String>)>,
}
