//! For a kind's own pages. A kind that adds none still has every shared page.
//!
//! Describe them with a [`KindPages`]. Its functions turn an [`Artifact`] into HTML, written with
//! [maud](https://docs.rs/maud), and its routes are [axum](https://docs.rs/axum)'s.
//!
//! - For a game in the browser, implement [`Playable`], put its [`stage`] in a page, and route
//!   its path to [`serve`].
//! - For a live job, route `/live/{job}/KIND` to a handler that takes a [`LivePlayer`].

pub use crate::app::{Connection, Visit};
pub use crate::game_key::Key;
pub use crate::kind_pages::{Card, KindPages};
pub use crate::output::Artifact;
pub use crate::page::{Page, download, facts, number, picture, waiting};
pub use crate::pages::live::LivePlayer;
pub use crate::play_session::{
    Event, Frame, PlaySession, Playable, TICKS_A_SECOND, button, serve, stage,
};
pub use crate::problem::{Problem, Result, blocking};
pub use crate::released::*;
