//! A job's progress: a bar on a terminal, and a line now and then in a log.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use ludoforge_kind::report::thousands;
use ludoforge_proto::v1::{Job, JobState};

use ludoforge_host::print::{self, BARS};

const BAR_STEPS: u64 = 1000;
const LINE_INTERVAL: Duration = Duration::from_secs(5);
/// The estimate follows the pace of this many recent advances, so it adapts as workers come and go.
const PACE_SAMPLES: usize = 240;

pub(crate) struct Progress {
    bar: ProgressBar,
    last_line: Instant,
    /// The job's clock and the share of it that was done, each time that this grew.
    pace: VecDeque<(f64, f64)>,
}

impl Progress {
    pub(crate) fn new() -> Self {
        let style = ProgressStyle::with_template("{bar:24.cyan/blue} {wide_msg}")
            .expect("the template is valid")
            .progress_chars("━╸─");
        let bar = BARS.add(ProgressBar::new(BAR_STEPS).with_style(style));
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
        let share = job.share_done();
        self.bar.set_position((share.unwrap_or(0.0) * BAR_STEPS as f64) as u64);
        let stage = match (job.state(), share) {
            (JobState::Running, None) => "serving".to_owned(),
            (JobState::Running, Some(1.0)) => "checking the best".to_owned(),
            (JobState::Running, Some(share)) => self.seconds_left(job.seconds, share).map_or_else(
                || "estimating".to_owned(),
                |seconds| format!("about {} left", print::duration(seconds)),
            ),
            (other, _) => other.name().to_owned(),
        };
        let mut parts = vec![format!("{}, {stage}", share_done(job))];
        parts.extend(job.best_fitness.map(|best| format!("best {}", print::fitness(best))));
        parts.extend((!job.note.is_empty()).then(|| print::printable(&job.note)));
        parts.push(format!("{} evaluations", thousands(job.evaluations)));
        parts.extend((job.failures > 0).then(|| format!("{} failed", thousands(job.failures))));
        parts.join(" · ")
    }

    fn seconds_left(&mut self, seconds: f64, share: f64) -> Option<f64> {
        if self.pace.back().is_none_or(|&(_, done)| done != share) {
            self.pace.push_back((seconds, share));
        }
        if self.pace.len() > PACE_SAMPLES {
            self.pace.pop_front();
        }
        let (&(then, before), &(now, done)) = self.pace.front().zip(self.pace.back())?;
        (done > before).then(|| (now - then) / (done - before) * (1.0 - done))
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// A percentage, or `live` for a job that has no end.
pub(crate) fn share_done(job: &Job) -> String {
    // As a float, 29 hundredths comes to a hair under 29%.
    let percent = |share: f64| format!("{}%", (100.0 * share + 1e-12).floor());
    job.share_done().map_or_else(|| "live".to_owned(), percent)
}
