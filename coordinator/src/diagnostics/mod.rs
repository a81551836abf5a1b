//! Bounded records of a job's latest batches and messages. No result depends on them.

mod files;
mod log;
mod recorder;
mod split;

use parking_lot::Mutex;

pub(crate) use self::files::DiagnosticFiles;
pub use self::files::{DATA_FOLDER_OF_A_RUN, StoredDiagnostics};
pub(crate) use self::log::Log;
pub(crate) use self::recorder::Recorder;
pub(crate) use self::split::explain;

/// The version of a stored timeline, and of a stored log.
const FORMAT: u32 = 1;

#[derive(Default)]
pub(crate) struct Diagnostics {
    pub(crate) timeline: Mutex<Recorder>,
    pub(crate) log: Mutex<Log>,
}
