//! Passes what the dispatcher sees to each job's diagnostics.

use std::collections::HashSet;
use std::time::Instant;

use ludoforge_proto::v1::{Answer, EvaluatorOutput, Timeline, TimelineBatch, TimelineLane};

use super::{Dispatcher, OpenJob, SentBatch, State, WorkerConnection, offers_of};
use crate::diagnostics::{Diagnostics, Recorder};
use crate::ids::{JobId, WorkerId};
use crate::widening::{Fit, setting_to_fill};

/// The batches that are kept for one job, and for all open jobs together.
const BATCHES_A_JOB: usize = 50_000;
const BATCHES_IN_ALL: usize = 400_000;
/// Its errors get this many bytes for each batch that it may keep, and so does its output.
const LOG_BYTES_A_BATCH: usize = 10;

impl Dispatcher {
    pub(crate) fn on_output(&self, worker: WorkerId, output: EvaluatorOutput) {
        let state = self.0.lock();
        if let Some(connection) = state.connections.get(&worker) {
            let lines = output.lines.into_iter();
            lines.for_each(|line| state.log(JobId(output.job), connection, false, line));
        }
    }

    /// The job's timeline up to now, if a batch has gone out. It is not yet split.
    pub(crate) fn timeline(&self, job: JobId, diagnostics: &Diagnostics) -> Option<Timeline> {
        let state = self.0.lock();
        let recorder = diagnostics.timeline.lock();
        let mut timeline = recorder.timeline(state.busy_seconds)?;
        timeline.job = job.to_string();
        let Some(open) = state.jobs.get(&job) else { return Some(timeline) };

        let known: HashSet<u64> = timeline.lanes.iter().map(|lane| lane.worker).collect();
        for (&worker, connection) in &state.connections {
            if !known.contains(&worker.0) {
                timeline.lanes.extend(connection.lane(worker, open, &recorder));
            }
            let out = connection.running_batches().filter(|sent| sent.job == job);
            timeline.batches.extend(out.map(|sent| connection.unanswered(worker, sent, &recorder)));
        }

        let fit = Fit { busy_threads: busy_threads(&timeline), ..state.scheduler.fit(job) };
        timeline.advised_setting = setting_to_fill(&*open.plan, fit).unwrap_or_default();
        Some(timeline)
    }

    pub(crate) fn open_jobs(&self) -> usize {
        self.0.lock().jobs.len()
    }
}

fn busy_threads(timeline: &Timeline) -> f64 {
    let length =
        |batch: &TimelineBatch| batch.ended.saturating_sub(batch.began.max(timeline.begin));
    let work: u64 = timeline.batches.iter().filter(|batch| !batch.is_wasted).map(length).sum();
    work as f64 / timeline.end.saturating_sub(timeline.begin).max(1) as f64
}

impl State {
    fn diagnostics(&self, job: JobId) -> Option<&Diagnostics> {
        self.jobs.get(&job)?.diagnostics.as_deref()
    }

    fn batches_kept(&self) -> usize {
        (BATCHES_IN_ALL / self.jobs.len().max(1)).clamp(1, BATCHES_A_JOB)
    }

    fn log(&self, job: JobId, from: &WorkerConnection, is_error: bool, text: String) {
        if let Some(diagnostics) = self.diagnostics(job) {
            let most_bytes = LOG_BYTES_A_BATCH * self.batches_kept();
            diagnostics.log.lock().add(&from.hello.name, is_error, text, most_bytes);
        }
    }

    /// The worker is being sent its first batch of the job.
    pub(super) fn record_lane(&self, job: JobId, worker: WorkerId) {
        let Some(diagnostics) = self.diagnostics(job) else { return };
        let mut recorder = diagnostics.timeline.lock();
        if let Some(lane) = self.connections[&worker].lane(worker, &self.jobs[&job], &recorder) {
            recorder.add_lane(lane, self.busy_seconds);
        }
    }

    pub(super) fn record_answer(&self, worker: WorkerId, sent: &SentBatch, answer: &Answer) {
        let Some(diagnostics) = self.diagnostics(sent.job) else { return };
        for failure in answer.outcomes.iter().filter_map(|outcome| outcome.failure.clone()) {
            self.log(sent.job, &self.connections[&worker], true, failure);
        }

        let mut recorder = diagnostics.timeline.lock();
        let micros = |seconds: f64| (seconds * 1e6) as u64;
        let left_at = recorder.time_of(sent.at);
        let now = recorder.time_of(Instant::now());
        let transit =
            (now - left_at).saturating_sub(micros(answer.held_seconds.max(answer.seconds))) / 2;
        let ended = now - transit;
        let batch = TimelineBatch {
            worker: worker.0,
            sent: left_at,
            began: ended.saturating_sub(micros(answer.seconds)).max(left_at),
            ended,
            transit: transit.try_into().unwrap_or(u32::MAX),
            tasks: answer.outcomes.len() as u32,
            generation: sent.generation,
            is_wasted: sent.is_repeat,
            is_open: false,
        };
        recorder.capacity = self.batches_kept();
        recorder.add_batch(batch, answer.seconds, self.busy_seconds);
    }

    /// `loss` is the cause, if it went without draining.
    pub(super) fn record_departure(
        &self,
        worker: WorkerId,
        connection: &WorkerConnection,
        loss: Option<&str>,
    ) {
        for &job in &connection.knows {
            let Some(diagnostics) = self.diagnostics(job) else { continue };
            let mut recorder = diagnostics.timeline.lock();
            let mut lost = connection.running_batches().filter(|sent| sent.job == job).peekable();
            if let Some(cause) = loss.filter(|_| lost.peek().is_some()) {
                let text = format!("the worker was lost, as {cause}; its tasks go to others");
                self.log(job, connection, true, text);
            }

            for sent in lost {
                let batch = connection.unanswered(worker, sent, &recorder);
                let batch = TimelineBatch { is_wasted: true, is_open: false, ..batch };
                recorder.add_batch(batch, 0.0, self.busy_seconds);
            }
            recorder.end_lane(worker);
        }
    }
}

impl WorkerConnection {
    /// Nothing if it cannot take the job's tasks.
    fn lane(&self, worker: WorkerId, job: &OpenJob, recorder: &Recorder) -> Option<TimelineLane> {
        let threads = match job.need() {
            Some(name) => {
                offers_of(&self.hello).iter().find(|it| *it.name == *name)?.threads as u32
            }
            None => self.hello.threads,
        };
        let name = self.hello.name.clone();
        let joined = recorder.time_of(self.since);
        Some(TimelineLane { worker: worker.0, name, threads, joined, left: None })
    }

    /// The oldest of its batches, one for each thread. The rest wait behind them.
    fn running_batches(&self) -> impl Iterator<Item = &SentBatch> {
        let mut all: Vec<_> = self.batches.values().collect();
        all.sort_unstable_by_key(|sent| sent.at);
        all.into_iter().take(self.hello.threads as usize)
    }

    fn unanswered(&self, worker: WorkerId, sent: &SentBatch, recorder: &Recorder) -> TimelineBatch {
        // A lone thread cannot have begun it before its last answer.
        let began = if self.hello.threads == 1 { sent.at.max(self.answered_at) } else { sent.at };
        TimelineBatch {
            worker: worker.0,
            sent: recorder.time_of(sent.at),
            began: recorder.time_of(began),
            ended: recorder.time_of(Instant::now()),
            transit: 0,
            tasks: sent.tasks,
            generation: sent.generation,
            is_wasted: sent.is_repeat,
            is_open: true,
        }
    }
}
