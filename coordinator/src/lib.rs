//! The Ludoforge coordinator: jobs, scheduler, store and gRPC services.
//!
//! [`Coordinator::start`] opens a data folder and serves it. It knows games only through a
//! [`Catalog`](ludoforge_kind::Catalog).

mod access_files;
mod authoriser;
mod blocking;
mod certificate;
mod config;
mod diagnostics;
mod dispatcher;
mod error;
mod identity;
mod ids;
mod job;
mod listener;
mod live;
mod local_handle;
mod map_session;
mod memory;
mod metrics;
mod scheduler;
mod server;
mod service;
mod store;
mod widening;

pub use access_files::access_file;
#[doc(hidden)]
pub use certificate::{read_for_browsers, read_pem};
pub use config::{Config, OwnCertificate};
#[doc(hidden)]
pub use diagnostics::{DATA_FOLDER_OF_A_RUN, StoredDiagnostics};
pub use error::Error;
#[doc(hidden)]
pub use identity::self_signed;
pub use live::{LiveJob, LiveJobs, LiveServices, Server, Turn};
pub use local_handle::LocalHandle;
pub use server::{Coordinator, Monitor};
pub use store::{backup, backup_archive};

#[doc(hidden)]
#[deprecated = "use `LocalHandle`"]
pub type Door = LocalHandle;
