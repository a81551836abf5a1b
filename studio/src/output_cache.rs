//! The outputs of the jobs that were looked at last, so that looking does not slow a job.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};

use ludoforge_kind::engine::{Extent, RESULTS_FILE};
use ludoforge_proto::v1::JobState;
use parking_lot::Mutex;

use crate::Source;
use crate::output::{Files, Output};
use crate::problem::{Problem, Result, blocking};

/// The id by which a studio of one folder knows its job.
pub(crate) const FOLDER_JOB: &str = "folder";
const KEPT: usize = 6;
/// A running job's output is kept for this many times as long as it took to make.
const REST: u32 = 10;
const LEAST_REST: Duration = Duration::from_secs(1);

type Place = Arc<tokio::sync::Mutex<Option<Kept>>>;

#[derive(Default)]
pub(crate) struct OutputCache(Mutex<VecDeque<(String, Place)>>);

struct Kept {
    output: Arc<Output>,
    stamp: Stamp,
    made: Instant,
    cost: Duration,
}

/// An output is made again whenever this changes.
#[derive(Clone, Copy, PartialEq)]
enum Stamp {
    Running,
    Still(JobState, u64),
    Written(Option<SystemTime>),
}

impl OutputCache {
    fn place_of(&self, job: &str) -> Place {
        let mut places = self.0.lock();
        let known = places.iter().position(|(id, _)| id == job).and_then(|at| places.remove(at));
        places.push_front(known.unwrap_or_else(|| (job.to_owned(), Place::default())));
        places.truncate(KEPT);
        Arc::clone(&places[0].1)
    }

    /// A job's output, without its report. A running job's may be older than usual by `grace`.
    pub(crate) async fn output(
        &self,
        source: &Arc<Source>,
        job: &str,
        grace: Duration,
    ) -> Result<Arc<Output>> {
        let stamp = source.stamp(job)?;
        let mut place = self.place_of(job).lock_owned().await;
        if let Some(kept) = place.as_ref().filter(|kept| kept.stamp == stamp) {
            let life = (kept.cost * REST).max(LEAST_REST) + grace;
            if stamp != Stamp::Running || kept.made.elapsed() < life {
                return Ok(Arc::clone(&kept.output));
            }
        }
        let (source, job) = (Arc::clone(source), job.to_owned());
        // It goes into the cache even if the browser stops waiting.
        blocking(move || {
            let began = Instant::now();
            let output = Arc::new(Output::of(source.files(&job, Extent::WithoutReport)?)?);
            let (made, cost) = (Instant::now(), began.elapsed());
            *place = Some(Kept { output: Arc::clone(&output), stamp, made, cost });
            Ok(output)
        })
        .await
    }
}

impl Source {
    /// A job's files as of now. It blocks.
    pub(crate) fn files(&self, job: &str, extent: Extent) -> Result<Files> {
        self.stamp(job)?;
        Ok(match self {
            Self::Cluster(coordinator) => Files::Memory(coordinator.export(job, extent)?.files),
            Self::Folder(path) => Files::Disk(path.clone()),
        })
    }

    fn stamp(&self, job: &str) -> Result<Stamp> {
        match self {
            Self::Cluster(coordinator) => Ok(match coordinator.job(job)? {
                job if job.state() == JobState::Running => Stamp::Running,
                job => Stamp::Still(job.state(), job.evaluations),
            }),
            Self::Folder(path) if job == FOLDER_JOB => Ok(Stamp::Written(
                path.join(RESULTS_FILE).metadata().and_then(|it| it.modified()).ok(),
            )),
            Self::Folder(_) => Err(Problem::not_found("this studio shows one output folder")),
        }
    }
}
