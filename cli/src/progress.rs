//! A job's progress: a bar on a terminal, and a line now and then in a log.

use std::collections::VecDeque;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use indicatif::{MultiProgress, ProgressBar, ProgressStyle};
use ludoforge_kind::report::thousands;
use ludoforge_proto::v1::{Job, JobState};

use crate::print;

pub(crate) static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

const LINE_INTERVAL: Duration = Duration::from_secs(5);
/// The estimate follows the pace of this many recent advances, so it adapts as workers come and go.
const PACE_SAMPLES: usize = 240;

pub(crate) struct Progress {
    bar: ProgressBar,
    last_line: Instant,
    /// The job's clock and its generations, each time that those advanced.
    pace: VecDeque<(f64, u64)>,
}

impl Progress {
    pub(crate) fn new() -> Self {
        let style = ProgressStyle::with_template("{bar:24.cyan/blue} {wide_msg}")
            .expect("the template is valid")
            .progress_chars("━╸─");
        let bar = BARS.add(ProgressBar::no_length().with_style(style));
        Self { bar, last_line: Instant::now(), pace: VecDeque::new() }
    }

    /// Shows the job, or why it cannot be seen.
    pub(crate) fn show(&mut self, update: Result<&Job, &str>) {
        let text = update.map_or_else(str::to_owned, |job| self.describe(job));
        if !self.bar.is_hidden() {
            self.bar.set_message(text);
        } else if self.last_line.elapsed() >= LINE_INTERVAL {
            self.last_line = Instant::now();
            print::note(text);
        }
    }

    fn describe(&mut self, job: &Job) -> String {
        self.bar.set_length(job.planned_generations.max(1));
        self.bar.set_position(generations_behind(job));
        let stage = match job.state() {
            JobState::Running if job.planned_generations == 0 => "serving".to_owned(),
            JobState::Running if job.generations >= job.planned_generations => {
                "checking the best".to_owned()
            }
            JobState::Running => self.seconds_left(job).map_or_else(
                || "estimating".to_owned(),
                |seconds| format!("about {} left", print::duration(seconds)),
            ),
            other => other.name().to_owned(),
        };
        let mut parts = vec![format!("{}, {stage}", share_done(job))];
        parts.extend(job.best_fitness.map(|best| format!("best {}", print::fitness(best))));
        parts.extend((!job.note.is_empty()).then(|| print::printable(&job.note)));
        parts.push(format!("{} evaluations", thousands(job.evaluations)));
        parts.extend((job.failures > 0).then(|| format!("{} failed", thousands(job.failures))));
        parts.join(" · ")
    }

    fn seconds_left(&mut self, job: &Job) -> Option<f64> {
        if self.pace.back().is_none_or(|&(_, done)| done != job.generations) {
            self.pace.push_back((job.seconds, job.generations));
        }
        if self.pace.len() > PACE_SAMPLES {
            self.pace.pop_front();
        }
        let (&(then, before), &(now, done)) = self.pace.front().zip(self.pace.back())?;
        let each = (done > before).then(|| (now - then) / (done - before) as f64)?;
        Some(each * (job.planned_generations - done) as f64)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// A job that met a reason to stop is done, however few of its generations that took.
fn generations_behind(job: &Job) -> u64 {
    if job.state() == JobState::Succeeded { job.planned_generations } else { job.generations }
}

/// A percentage, or `live` for a job that has no end.
pub(crate) fn share_done(job: &Job) -> String {
    let percent = (generations_behind(job) * 100).checked_div(job.planned_generations);
    percent.map_or_else(|| "live".to_owned(), |percent| format!("{percent}%"))
}
