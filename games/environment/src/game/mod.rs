//! A game as its author writes it in Rust, and the two ways in which a worker reaches a game.

mod compiled;
mod contract;
mod copies;
mod outside;
mod server;

pub(crate) use self::compiled::Compiled;
pub use self::compiled::Games;
pub use self::contract::{Design, Frame, Game, Info, Step};
pub(crate) use self::copies::{About, Copies, News, Orders};
pub(crate) use self::outside::Outside;
pub use self::server::Server;
