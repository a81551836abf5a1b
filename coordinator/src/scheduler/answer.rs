//! Takes a worker's answer: its scores settle tasks, and its failures go on record.

use std::collections::BTreeSet;

use ludoforge_proto::SILENCE;
use ludoforge_proto::v1::{Answer, Outcome};

use super::Scheduler;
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

        let scores = self.record_outcomes(worker, lease.as_ref(), answer);
        if let Some(lease) = lease {
            self.end_lease(worker, batch, &lease, None);
        }
        self.settle(id, scores);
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
