//! What each kind adds to the studio. A kind that adds nothing still has every shared page.

mod arcade;
mod dungeons;
mod metroidvania;
mod plain;
mod ships;
mod weapons;

use axum::Router;
use ludoforge_kind::input::InputError;
use maud::Markup;

pub use self::arcade::ARCADE;
pub use self::dungeons::DUNGEONS;
pub use self::metroidvania::METROIDVANIA;
pub(crate) use self::plain::PLAIN;
pub use self::ships::SHIPS;
pub use self::weapons::WEAPONS;
use crate::output::Artifact;

/// One kind's pages.
pub struct Exhibit {
    pub(crate) kind: &'static str,
    /// What one of its artifacts is called.
    pub(crate) noun: &'static str,
    /// An artifact's card in the gallery.
    pub(crate) summary: fn(Artifact) -> Result<Summary, InputError>,
    /// The top of an artifact's page.
    pub(crate) show: fn(Artifact) -> Result<Markup, InputError>,
    /// An artifact's networks, as SVG.
    pub(crate) networks: fn(Artifact) -> Vec<String>,
    pub(crate) live: Option<Live>,
    /// Its games' sessions, and `/live/{job}/KIND` if it has live jobs.
    pub(crate) routes: fn() -> Router,
}

pub(crate) struct Summary {
    /// As SVG.
    pub(crate) picture: Option<String>,
    pub(crate) caption: Markup,
}

#[derive(Clone, Copy)]
pub(crate) struct Live {
    /// A job file to start from.
    pub(crate) job: &'static str,
    /// Tells a player what they will do.
    pub(crate) invitation: &'static str,
}
