//! What Prometheus sees. Every label has a bounded set of values.

use std::sync::atomic::AtomicU64;

use ludoforge_proto::v1::{Job, JobState, Outcome, Worker};
use prometheus_client::encoding::text::encode;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::{ConstGauge, Gauge};
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::Registry;

use crate::scheduler::Attempt;

/// Only this many jobs get series of their own: the oldest of those that have not ended.
const MAX_LABELLED_JOBS: usize = 50;

type Labelled<M> = Family<Vec<(&'static str, String)>, M>;

pub(crate) struct Metrics {
    evaluations: Labelled<Counter>,
    batches: Family<[(&'static str, &'static str); 1], Counter>,
    pub(crate) batch_seconds: Histogram,
    pub(crate) busy_seconds: Counter<f64, AtomicU64>,
    pub(crate) workers_lost: Counter,
}

impl Metrics {
    /// Every counter starts at zero, so that its first rise shows as one.
    pub(crate) fn new(kinds: &[&str]) -> Self {
        let metrics = Self {
            evaluations: Family::default(),
            batches: Family::default(),
            batch_seconds: Histogram::new(exponential_buckets(0.001, 4.0, 11)),
            busy_seconds: Counter::default(),
            workers_lost: Counter::default(),
        };
        kinds.iter().for_each(|kind| metrics.count_outcomes(kind, &[]));
        for attempt in Attempt::ALL {
            metrics.batches.get_or_create(&[("attempt", attempt.name())]).inc_by(0);
        }
        metrics
    }

    pub(crate) fn count_batch(&self, attempt: Attempt) {
        self.batches.get_or_create(&[("attempt", attempt.name())]).inc();
    }

    pub(crate) fn count_outcomes(&self, kind: &str, outcomes: &[Outcome]) {
        let failed = outcomes.iter().filter(|outcome| outcome.failure.is_some()).count();
        for (outcome, count) in [("scored", outcomes.len() - failed), ("failed", failed)] {
            let labels = vec![("kind", kind.to_owned()), ("outcome", outcome.to_owned())];
            self.evaluations.get_or_create(&labels).inc_by(count as u64);
        }
    }

    /// The counters, and gauges of the cluster as it stands, as OpenMetrics text.
    pub(crate) fn render(&self, jobs: &[Job], workers: &[Worker]) -> String {
        let mut all = Registry::with_prefix("ludoforge");
        all.register("evaluations", "Tasks settled", self.evaluations.clone());
        all.register("batches", "Batches sent, by why", self.batches.clone());
        all.register(
            "batch_seconds",
            "From sending a batch to its answer",
            self.batch_seconds.clone(),
        );
        all.register("busy_seconds", "Thread time spent evaluating", self.busy_seconds.clone());
        all.register("workers_lost", "Workers gone without draining", self.workers_lost.clone());

        let active = || jobs.iter().filter(|job| job.state() == JobState::Running);
        for (name, help, value) in [
            ("workers", "Workers connected", workers.len() as u64),
            (
                "threads",
                "Threads of those workers",
                workers.iter().map(|w| u64::from(w.threads)).sum(),
            ),
            (
                "queued_tasks",
                "Tasks waiting for a worker",
                active().map(|job| job.queued_tasks).sum(),
            ),
            ("running_tasks", "Tasks with a worker", active().map(|job| job.running_tasks).sum()),
        ] {
            all.register(name, help, ConstGauge::new(value.cast_signed()));
        }
        let by_state = Labelled::<Gauge>::default();
        for state in JobState::ALL {
            let count = jobs.iter().filter(|job| job.state() == state).count();
            by_state.get_or_create(&vec![("state", state.name().to_owned())]).set(count as i64);
        }
        all.register("jobs", "Jobs, by state", by_state);
        let best = Labelled::<Gauge<f64, AtomicU64>>::default();
        let scored = jobs.iter().filter_map(|job| Some((job, job.best_fitness?)));
        for (job, fitness) in
            scored.filter(|(job, _)| !job.state().has_ended()).take(MAX_LABELLED_JOBS)
        {
            best.get_or_create(&vec![("job_id", job.id.clone()), ("kind", job.kind.clone())])
                .set(fitness);
        }
        all.register("best_fitness", "The best fitness of a job that has not ended", best);

        let mut text = String::new();
        encode(&mut text, &all).expect("writing to a string cannot fail");
        text
    }
}
