//! Takes a worker's answer: its scores settle tasks, and its failures go on record.

use std::collections::BTreeSet;

use ludoforge_proto::SILENCE;
use ludoforge_proto::v1::{Answer, Outcome};

use super::Scheduler;
use super::queue::FORECAST_ABOVE_SECONDS;
use super::roster::Lease;
use crate::ids::{BatchId, JobId, RoundId, WorkerId};

impl Scheduler {
    pub(super) fn on_answer(&mut self, worker: WorkerId, answer: Answer) {
        self.roster.extend_deadline(worker, self.now + SILENCE);
        let (batch, id) = (BatchId(answer.batch), RoundId(answer.round));
        let lease = self.roster.release(worker, batch);
        if let Some(job) = lease.as_ref().and_then(|lease| lease.control_of) {
            return self.on_control_answered(job, worker, answer.outcomes.into_iter().next());
        }

        lease.as_ref().inspect(|lease| self.record_times(worker, lease, &answer));
        let scores = self.record_outcomes(worker, lease.as_ref(), answer);
        if let Some(lease) = lease {
            self.end_lease(worker, batch, &lease, None);
        }
        self.settle(id, scores);
    }

    /// Learns how far away the worker is, and how the lengths of the job's tasks vary.
    fn record_times(&mut self, worker: WorkerId, lease: &Lease, answer: &Answer) {
        if answer.held_seconds > 0.0 {
            let away = (self.now - lease.since).as_secs_f64() - answer.held_seconds;
            self.roster.measure_round_trip(worker, away.max(0.0));
        }

        let outcomes = &answer.outcomes;
        let has_failures = outcomes.iter().any(|outcome| outcome.failure.is_some());
        let Some((round, queue)) = self.round_and_queue(lease.round) else { return };
        if outcomes.is_empty() || has_failures || answer.started_evaluator {
            return;
        }

        let seconds_a_task = answer.seconds / outcomes.len() as f64;
        queue.timing.add(worker, seconds_a_task);
        if let ([only], Some(forecast)) = (&outcomes[..], &mut queue.forecast)
            && queue.cost.is_some_and(|cost| cost >= FORECAST_ABOVE_SECONDS)
            && let Some(task) = round.tasks.encoded.get(only.index as usize)
        {
            forecast.learn(task, seconds_a_task);
        }
    }

    /// Returns the scores that are their tasks' first.
    fn record_outcomes(
        &mut self,
        worker: WorkerId,
        lease: Option<&Lease>,
        answer: Answer,
    ) -> Vec<Outcome> {
        let (job, id) = (JobId(answer.job), RoundId(answer.round));
        let round = self.rounds.get_mut(&id).filter(|round| round.tasks.job == job);
        let Some((round, queue)) = round.zip(self.jobs.get_mut(&job)) else { return Vec::new() };
        // A score is right whoever sends it. A failure counts once, so it needs its lease.
        let lease = lease.filter(|lease| lease.round == id);

        let answered = answer.outcomes.len();
        queue.scores_together |= answer.scored_together;
        let mut scores = answer.outcomes;
        let mut failures: Vec<_> = scores.extract_if(.., |it| it.failure.is_some()).collect();
        if let Some(lease) = lease {
            // A broken worker fails at once, which says nothing of what a task costs.
            let is_typical = !scores.is_empty() || queue.control.is_none();
            queue.measure(lease.charged, if is_typical { answered } else { 0 }, answer.seconds);
            queue.health.record_scores(worker, scores.len() as u32);

            let leased: BTreeSet<_> =
                lease.indices.iter().filter(|_| !failures.is_empty()).collect();
            failures.retain(|it| leased.contains(&it.index) && round.is_unsettled(it.index));
            failures.sort_by_key(|outcome| outcome.index);
            failures.dedup_by_key(|outcome| outcome.index);
            for Outcome { index, failure, .. } in failures {
                if let Some(failed) = failure.and_then(|it| queue.health.record_failure(worker, it))
                {
                    round.record_failure(index, failed);
                }
            }
        }

        let mut earlier_failures = Vec::new();
        scores.retain(|score| {
            let is_first = round.is_unsettled(score.index);
            if is_first {
                earlier_failures.extend(round.settle(score.index, queue));
            }
            is_first
        });
        if let Some(&Outcome { index, .. }) = scores.first() {
            if queue.control.is_none() {
                queue.set_control(
                    job,
                    round.tasks.seed,
                    index,
                    &round.tasks.encoded[index as usize],
                );
            }
            if !queue.health.is_resting(worker) {
                self.roster.clear_fault(worker, &queue.need);
            }
        }
        self.blame_workers(job, worker, earlier_failures);
        scores
    }
}
