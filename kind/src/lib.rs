//! What a kind of content gives the Ludoforge cluster: a search, an evaluation and an export.
//!
//! Implement [`Kind`] and add it to a [`Catalog`]. The coordinator and the worker see only the
//! [`engine`] module, where tasks and scores are bytes, so they know no game.

mod catalog;
mod checked;
mod contract;
#[doc(hidden)]
pub mod engine;
mod export;
mod footprint;
mod goal;
pub mod input;
mod job;
mod job_file;
mod lineage;
mod mean;
mod overlap;
pub mod report;
pub mod scene;
pub mod sprite;
mod summary;

pub use catalog::Catalog;
pub use checked::Checked;
pub use contract::{Evaluator, Kind, Records, Scored, VectorRequest, finite};
pub use export::{Best, Export, History, Row, Suggestion};
pub use footprint::Footprint;
pub use goal::Goal;
pub use job::{Job, Size, Stop};
pub use lineage::{Forebear, Lineage};
pub use ludoforge_evolve::random::{Rng, Seed};
pub use overlap::Overlap;
pub use summary::Summary;
