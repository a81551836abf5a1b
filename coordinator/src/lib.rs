//! The Ludoforge coordinator: jobs, scheduler, store and gRPC services.
//!
//! [`Coordinator::start`] opens a data folder and serves it. It knows games only through a
//! [`Catalog`](ludoforge_kind::Catalog).

mod certificate;
mod config;
mod dispatcher;
mod door;
mod error;
mod gate;
mod identity;
mod ids;
mod job;
mod listener;
mod live;
mod memory;
mod metrics;
mod private;
mod scheduler;
mod server;
mod service;
mod store;

#[doc(hidden)]
pub use certificate::{read_for_browsers, read_pem};
pub use config::{Config, OwnCertificate};
pub use door::Door;
pub use error::Error;
pub use identity::access_file;
#[doc(hidden)]
pub use identity::self_signed;
pub use live::{LiveJob, LiveJobs, LiveServices, Server, Turn};
pub use server::{Coordinator, Monitor};
pub use store::{backup, backup_archive};
