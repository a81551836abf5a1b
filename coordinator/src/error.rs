//! Why a coordinator cannot start, or cannot go on.

use std::path::Path;

use ludoforge_kind::input::InputError;
use tonic::Status;

/// Why a coordinator cannot start, or cannot go on. Each message ends with what to do.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A flag, or a file that a flag names, is wrong.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The data folder is in use, damaged or full.
    #[error("{0}")]
    Store(String),
    /// One change could not be written, and nothing is lost. A coordinator never stops with this.
    #[doc(hidden)]
    #[error("{0}")]
    Full(String),
    /// The address cannot be served.
    #[error("{0}")]
    Network(String),
}

impl Error {
    pub(crate) fn writing(path: &Path, cause: impl std::fmt::Display) -> Self {
        Self::Store(format!(
            "cannot write {}: {cause}. Check that the disk has room and that you may write there, \
             then start again. What was saved is whole",
            path.display()
        ))
    }

    pub(crate) fn full(path: &Path, cause: impl std::fmt::Display) -> Self {
        Self::Full(format!(
            "cannot write {}: {cause}. Check that the disk has room, and try again. What was \
             saved is whole",
            path.display()
        ))
    }

    /// The error with which a coordinator stops.
    pub(crate) fn into_fatal(self) -> Self {
        match self {
            Self::Full(message) => Self::Store(message),
            other => other,
        }
    }

    pub(crate) fn damaged(path: &Path, cause: impl std::fmt::Display) -> Self {
        Self::Store(format!(
            "{} is damaged: {cause}. It has been left as it is. Restore a backup into an empty \
             folder, and start from that",
            path.display()
        ))
    }
}

impl From<Error> for Status {
    fn from(error: Error) -> Self {
        match error {
            Error::Full(message) => Self::resource_exhausted(message),
            other => Self::internal(other.to_string()),
        }
    }
}
