//! Finds a job that may be on a coordinator or in a folder.

use std::path::{Path, PathBuf};

use ludoforge_host::client::Client;
use ludoforge_kind::input::InputError;

/// The flags of a command that needs a coordinator only if it is given a job's id.
#[derive(clap::Args)]
pub(crate) struct Sources {
    /// For a job's id: an access file, from `access/` in the coordinator's data folder
    #[arg(long, env = "LUDOFORGE_ACCESS", value_name = "FILE")]
    access: Option<PathBuf>,
    /// Reach the coordinator here, in place of the access file's address
    #[arg(long, env = "LUDOFORGE_ADDRESS", value_name = "HOST:PORT")]
    address: Option<String>,
}

pub(crate) enum Source<'a> {
    Folder(&'a Path),
    Coordinator(Client),
}

impl Sources {
    /// An id goes to the coordinator even if an export has been named after it.
    pub(crate) fn find<'a>(&self, job: &'a str) -> Result<Source<'a>, InputError> {
        let is_id = job.len() == 10 && job.bytes().all(|letter| letter.is_ascii_hexdigit());
        let folder = Path::new(job);
        match self.access.clone() {
            Some(access) if is_id || !folder.is_dir() => {
                Ok(Source::Coordinator(Client { access, address: self.address.clone() }))
            }
            _ if folder.is_dir() => Ok(Source::Folder(folder)),
            _ => Err(InputError::new(
                job,
                "is not a folder; if it is a job's id, add --access FILE or set LUDOFORGE_ACCESS",
            )),
        }
    }
}
