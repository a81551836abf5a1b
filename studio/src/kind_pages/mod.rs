//! What one kind adds to the studio.

mod plain;

use axum::Router;
use ludoforge_kind::input::InputError;
use maud::Markup;

use crate::output::Artifact;

type Draw<T> = fn(Artifact) -> Result<T, InputError>;

/// One kind's pages. Whatever it does not give is drawn plainly from the artifact's files.
///
/// ```
/// use ludoforge_studio::kinds::{Card, KindPages};
/// use maud::html;
///
/// let pages = KindPages::new("maze")
///     .with_noun("Maze")
///     .with_card(|maze| {
///         let caption = html! { "Rooms: " (maze.detail("rooms").to_string()) };
///         Ok(Card::new(caption).with_picture(maze.text("picture")?))
///     })
///     .with_view(|maze| Ok(html! { pre { (maze.text("plan")?) } }));
/// ```
#[derive(Clone, Copy)]
pub struct KindPages {
    pub(crate) kind: &'static str,
    pub(crate) noun: &'static str,
    pub(crate) card: Draw<Card>,
    pub(crate) view: Draw<Markup>,
    pub(crate) networks: fn(Artifact) -> Vec<String>,
    pub(crate) live: Option<LiveJob>,
    pub(crate) routes: fn() -> Router,
    pub(crate) style: &'static str,
}

#[derive(Clone, Copy)]
pub(crate) struct LiveJob {
    pub(crate) job: &'static str,
    pub(crate) invitation: &'static str,
}

impl KindPages {
    /// The plain pages, for the kind of this name.
    pub const fn new(kind: &'static str) -> Self {
        Self {
            kind,
            noun: "Result",
            card: plain::card,
            view: plain::view,
            networks: plain::networks,
            live: None,
            routes: Router::new,
            style: "",
        }
    }

    /// What one of its artifacts is called, with a capital.
    #[must_use]
    pub fn with_noun(self, noun: &'static str) -> Self {
        Self { noun, ..self }
    }

    /// Draws an artifact in the gallery.
    #[must_use]
    pub fn with_card(self, card: Draw<Card>) -> Self {
        Self { card, ..self }
    }

    /// Draws the top of an artifact's own page.
    #[must_use]
    pub fn with_view(self, view: Draw<Markup>) -> Self {
        Self { view, ..self }
    }

    /// Draws an artifact's networks, each as SVG.
    #[must_use]
    pub fn with_networks(self, networks: fn(Artifact) -> Vec<String>) -> Self {
        Self { networks, ..self }
    }

    /// Offers the operator a live `job` file to start from, and players an `invitation` that says
    /// what they will do. The routes must then have `/live/{job}/KIND`.
    #[must_use]
    pub fn with_live_job(self, job: &'static str, invitation: &'static str) -> Self {
        Self { live: Some(LiveJob { job, invitation }), ..self }
    }

    /// Adds routes. Players may use those under `/live`, and the rest are the operator's.
    #[must_use]
    pub fn with_routes(self, routes: fn() -> Router) -> Self {
        Self { routes, ..self }
    }

    /// Adds CSS to every page. Pages may have no inline style.
    #[must_use]
    pub fn with_style(self, style: &'static str) -> Self {
        Self { style, ..self }
    }
}

/// An artifact in the gallery.
#[non_exhaustive]
pub struct Card {
    /// As SVG.
    pub picture: Option<String>,
    /// A line or two.
    pub caption: Markup,
}

impl Card {
    /// One with no picture.
    pub fn new(caption: Markup) -> Self {
        Self { picture: None, caption }
    }

    /// Adds the artifact's own SVG or PNG file as its picture, if it has one.
    #[must_use]
    pub fn with_own_picture(self, artifact: Artifact) -> Self {
        Self { picture: plain::own_picture(artifact).or(self.picture), ..self }
    }

    /// Adds a picture, as SVG.
    #[must_use]
    pub fn with_picture(self, svg: String) -> Self {
        Self { picture: Some(svg), ..self }
    }
}
