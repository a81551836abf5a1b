//! Games that are compiled into the program.

use ludoforge_kind::engine::contain_panic;

use super::contract::{Design, Frame, Game};
use super::copies::{About, Copies, News, Orders};
use crate::spaces::Spaces;

/// One [`Game`], or a pair of lists of them, such as `(Maze, (Race, Duel))`.
pub trait Games: 'static {
    #[doc(hidden)]
    fn list() -> Vec<Compiled>;
}

impl<G: Game> Games for G {
    fn list() -> Vec<Compiled> {
        let start = || -> Box<dyn Copies> {
            Box::new(Native::<G> { design: Design::default(), copies: Vec::new(), sizes: [0; 2] })
        };
        vec![Compiled { name: G::NAME, start }]
    }
}

impl<A: Games, B: Games> Games for (A, B) {
    fn list() -> Vec<Compiled> {
        [A::list(), B::list()].concat()
    }
}

/// A game with its type erased.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Compiled {
    pub(crate) name: &'static str,
    pub(crate) start: fn() -> Box<dyn Copies>,
}

impl Compiled {
    pub(crate) fn find(games: &[Self], name: &str) -> Result<Self, String> {
        let names: Vec<&str> = games.iter().map(|game| game.name).collect();
        ludoforge_kind::input::choose("game of this program", name, &names).map(|at| games[at])
    }
}

struct Native<G> {
    design: Design,
    copies: Vec<G>,
    /// The numbers in an observation, and in an action.
    sizes: [usize; 2],
}

impl<G: Game> Native<G> {
    fn add_copy(&mut self) -> Result<(), String> {
        let copy = contain_panic(|| G::new(&self.design));
        self.copies.push(copy.map_err(|reason| format!("the game cannot be made: {reason}"))?);
        Ok(())
    }
}

impl<G: Game> Copies for Native<G> {
    fn open(&mut self, design: &Design, _: bool) -> Result<About, String> {
        self.design.clone_from(design);
        self.copies.clear();
        self.add_copy()?;

        let game = &self.copies[0];
        let spaces = Spaces::new(game.observation_space(), game.action_space())?;
        self.sizes = [spaces.senses.size, spaces.controls.size()];
        Ok(About { spaces, max_steps: None, copies: None })
    }

    fn advance(&mut self, orders: &Orders, news: &mut News) -> Result<(), String> {
        let [observation_size, action_size] = self.sizes;
        news.rewards.clear();
        news.ended.clear();
        news.observations.resize(orders.rows() * observation_size, 0.0);
        let mut observations = &mut news.observations[..];
        let mut next_observation =
            || observations.split_off_mut(..observation_size).expect("each row has one");

        for (row, &copy) in orders.stepped.iter().enumerate() {
            let game = &mut self.copies[copy as usize];
            let action = &orders.actions[row * action_size..][..action_size];
            let step = game.step(action, next_observation());
            news.rewards.push(step.reward);
            if step.is_over || orders.last.contains(&copy) {
                news.ended.push((copy, Ok(game.info())));
            }
        }

        for &[copy, seed] in &orders.resets {
            while self.copies.len() <= copy as usize {
                self.add_copy()?;
            }
            self.copies[copy as usize].reset(seed, next_observation());
        }
        Ok(())
    }

    fn render(&mut self, copy: u32) -> Result<Option<Frame>, String> {
        Ok(self.copies.get(copy as usize).and_then(Game::render))
    }
}
