//! Timelines and logs on disk, beside the store. Losing one loses no result, so no write is synced.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use ludoforge_kind::input::{InputError, known_format};
use ludoforge_platform::private;
use ludoforge_proto::v1::{JobLog, Timeline};
use prost::Message;

use super::FORMAT;
use super::split::explain;
use crate::ids::JobId;

/// Where `run` keeps its coordinator's data, inside the output folder.
pub const DATA_FOLDER_OF_A_RUN: &str = ".ludoforge";
const FOLDER: &str = "diagnostics";
const TIMELINE: &str = "timeline";
const LOG: &str = "log";

pub(crate) struct DiagnosticFiles(PathBuf);

impl DiagnosticFiles {
    pub(crate) fn of(data: &Path) -> Self {
        Self(data.join(FOLDER))
    }

    fn path(&self, job: JobId, ending: &str) -> PathBuf {
        self.0.join(format!("{job}.{ending}"))
    }

    pub(crate) fn timeline(&self, job: JobId) -> Result<Timeline, InputError> {
        read(&self.path(job, TIMELINE), |timeline: &Timeline| timeline.format)
    }

    pub(crate) fn log(&self, job: JobId) -> Result<JobLog, InputError> {
        read(&self.path(job, LOG), |log: &JobLog| log.format)
    }

    pub(crate) fn write_timeline(&self, job: JobId, timeline: &Timeline) -> io::Result<()> {
        self.write(&self.path(job, TIMELINE), timeline)
    }

    pub(crate) fn write_log(&self, job: JobId, log: &JobLog) -> io::Result<()> {
        self.write(&self.path(job, LOG), log)
    }

    fn write(&self, path: &Path, message: &impl Message) -> io::Result<()> {
        private::create_folder(&self.0)?;
        let mut file = tempfile::NamedTempFile::new_in(&self.0)?;
        file.write_all(&message.encode_to_vec())?;
        Ok(file.into_temp_path().persist(path)?)
    }

    pub(crate) fn remove(&self, job: JobId) {
        for ending in [TIMELINE, LOG] {
            // What cannot be removed now goes at the next start.
            let _ = fs::remove_file(self.path(job, ending));
        }
    }

    /// Removes what belongs to no job that is wanted, such as a write that was cut short.
    pub(crate) fn keep_only(&self, is_wanted: impl Fn(JobId) -> bool) {
        for (path, _) in self.all().filter(|(_, job)| !job.is_some_and(&is_wanted)) {
            let _ = fs::remove_file(path);
        }
    }

    fn all(&self) -> impl Iterator<Item = (PathBuf, Option<JobId>)> {
        fs::read_dir(&self.0).into_iter().flatten().flatten().map(|entry| {
            let path = entry.path();
            let job = path.file_stem().and_then(|stem| stem.to_str()?.parse().ok());
            (path, job)
        })
    }
}

/// A file that is not there is an empty record.
fn read<M: Message + Default>(path: &Path, format_of: fn(&M) -> u32) -> Result<M, InputError> {
    let fail = |problem: String| InputError::new(path.display(), problem);
    let bytes = match fs::read(path) {
        Ok(bytes) => bytes,
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(M::default()),
        Err(cause) => return Err(fail(format!("{cause}; check that you may read it"))),
    };

    let message = M::decode(&*bytes).ok().filter(|message| format_of(message) > 0);
    let message =
        message.ok_or_else(|| fail("is damaged; remove it, which loses no result".into()))?;
    known_format(format_of(&message), FORMAT).map_err(|invalid| fail(invalid.to_string()))?;
    Ok(message)
}

/// What `run` recorded of the job in an output folder.
#[doc(hidden)]
pub struct StoredDiagnostics {
    files: DiagnosticFiles,
    job: Option<JobId>,
}

impl StoredDiagnostics {
    pub fn of_run(folder: &Path) -> Result<Self, InputError> {
        let data = folder.join(DATA_FOLDER_OF_A_RUN);
        if !data.is_dir() {
            let cure = "is not a folder that `run` wrote, so it has no timeline or log; for an \
                        export, ask its coordinator";
            return Err(InputError::new(folder.display(), cure));
        }
        let files = DiagnosticFiles::of(&data);
        let job = files.all().find_map(|(_, job)| job);
        Ok(Self { files, job })
    }

    pub fn timeline(&self) -> Result<Timeline, InputError> {
        self.job.map_or(Ok(Timeline::default()), |job| self.files.timeline(job)).map(explain)
    }

    pub fn log(&self) -> Result<JobLog, InputError> {
        self.job.map_or(Ok(JobLog::default()), |job| self.files.log(job))
    }
}
