//! The scheduler's policy, one small scene at a time, in virtual time.

mod failures;
mod lengths;

use std::collections::VecDeque;

use super::*;

const JOB: JobId = JobId(1);
const OTHER_JOB: JobId = JobId(2);

struct Scene {
    scheduler: Scheduler,
    now: Time,
    rounds: u64,
    /// Batches that are out, oldest first.
    out: VecDeque<Assignment>,
    revoked: Vec<BatchId>,
    settled: Vec<Outcome>,
    is_unscorable: bool,
    /// What the workers say of their evaluator.
    scores_together: bool,
    /// How long they say that they had each batch.
    held_seconds: f64,
}

impl Scene {
    /// One job, and workers with these threads, numbered from 0.
    fn new(threads: &[usize]) -> Self {
        let (now, rounds, out, revoked, settled, is_unscorable) = Default::default();
        let mut scene = Self {
            scheduler: Scheduler::new(0),
            now,
            rounds,
            out,
            revoked,
            settled,
            is_unscorable,
            scores_together: false,
            held_seconds: 0.0,
        };
        scene.open_job(JOB, false, 0);
        (0..).zip(threads).for_each(|(id, &threads)| scene.join(id, threads));
        scene
    }

    fn handle(&mut self, event: Event) {
        for action in self.scheduler.handle(self.now, event) {
            match action {
                Action::Assign(assignment) => self.out.push_back(assignment),
                Action::Revoke { batch, .. } => self.revoked.push(batch),
                Action::Disconnect { worker } => self.out.retain(|batch| batch.worker != worker),
                Action::Settle { outcomes, .. } => self.settled.extend(outcomes),
                Action::Rest { .. } | Action::Recovered { .. } => {}
                Action::Unscorable { .. } => self.is_unscorable = true,
            }
        }
    }

    fn join(&mut self, id: u64, threads: usize) {
        self.handle(Event::WorkerJoined {
            worker: WorkerId(id),
            threads,
            offers: vec![Offer { name: format!("only-{id}").into(), threads }],
            held: Vec::new(),
        });
    }

    fn open_job(&mut self, job: JobId, urgent: bool, priority: i32) {
        self.handle(Event::JobOpened { job, rank: Rank { urgent, priority }, need: None });
    }

    fn open_round(&mut self, job: JobId, count: usize, bytes_each: usize) {
        self.rounds += 1;
        let encoded = vec![Bytes::from(vec![0; bytes_each]); count];
        let tasks = Tasks {
            job,
            round: RoundId(self.rounds),
            generation: 0,
            seed: 0,
            encoded,
            span: tracing::Span::none(),
        };
        self.handle(Event::RoundOpened { tasks: Arc::new(tasks), settled: Vec::new() });
    }

    fn answer(&mut self, batch: &Assignment, seconds_each: f64, score: u8) {
        let outcome = |&index: &u32| Outcome { index, score: vec![score].into(), failure: None };
        self.answer_with(batch, seconds_each, outcome);
    }

    fn answer_with(
        &mut self,
        batch: &Assignment,
        seconds_each: f64,
        outcome: impl FnMut(&u32) -> Outcome,
    ) {
        let answer = Answer {
            batch: batch.batch.0,
            job: batch.tasks.job.0,
            round: batch.tasks.round.0,
            outcomes: batch.indices.iter().map(outcome).collect(),
            seconds: seconds_each * batch.indices.len() as f64,
            scored_together: self.scores_together,
            held_seconds: self.held_seconds,
            started_evaluator: false,
        };
        self.handle(Event::WorkerAnswered { worker: batch.worker, answer });
    }

    fn answer_oldest(&mut self, seconds_each: f64) -> Assignment {
        let batch = self.out.pop_front().unwrap();
        self.answer(&batch, seconds_each, 0);
        batch
    }

    /// Lets time pass, hearing only from the workers that are `alive`.
    fn wait(&mut self, seconds: u32, alive: &[u64]) {
        for _ in 0..10 * seconds {
            self.now += Duration::from_millis(100);
            alive.iter().for_each(|&id| self.handle(Event::WorkerHeard { worker: WorkerId(id) }));
            self.handle(Event::Tick);
        }
    }
}

#[test]
fn batches_are_sized_by_measured_cost_and_by_bytes() {
    for (seconds_each, bytes_each, expected) in [(1.0, 1, 1), (0.0049, 1, 10), (1e-6, 300_000, 4)] {
        let mut scene = Scene::new(&[1]);
        scene.open_round(JOB, 1000, bytes_each);
        assert_eq!(scene.answer_oldest(seconds_each).indices.len(), 1, "nothing is measured yet");
        assert_eq!(scene.out[0].indices.len(), expected);
    }
}

#[test]
fn an_evaluator_that_scores_many_at_once_gets_a_share_of_the_round_however_slow_one_task_is() {
    let mut scene = Scene::new(&[2]);
    scene.scores_together = true;
    scene.open_round(JOB, 100, 1);

    scene.answer_oldest(1.0);
    scene.answer_oldest(1.0);
    assert_eq!(Vec::from_iter(scene.out.iter().map(|batch| batch.indices.len())), [50, 48]);
}

#[test]
fn a_worker_with_few_children_of_an_evaluator_keeps_its_other_threads_for_other_jobs() {
    let mut scene = Scene::new(&[]);
    let offers = vec![Offer { name: "gpu".into(), threads: 2 }];
    scene.handle(Event::WorkerJoined { worker: WorkerId(0), threads: 8, offers, held: Vec::new() });
    let rank = Rank { urgent: false, priority: 1 };
    scene.handle(Event::JobOpened { job: OTHER_JOB, rank, need: Some("gpu".into()) });

    scene.open_round(OTHER_JOB, 100, 1);
    assert_eq!(scene.out.len(), 2);
    scene.open_round(JOB, 100, 1);
    assert_eq!(scene.out.iter().filter(|batch| batch.tasks.job == JOB).count(), 6);
}

#[test]
fn a_silent_workers_tasks_are_with_another_within_ten_seconds() {
    let mut scene = Scene::new(&[1, 1]);
    scene.open_round(JOB, 4, 1);
    // Tasks this long are not repeated for lateness alone.
    for _ in 0..3 {
        scene.answer_oldest(3600.0);
    }
    let (silent, task) = (scene.out[0].worker, scene.out[0].indices.clone());
    scene.wait(6, &[1 - silent.0]);
    assert_eq!(scene.out[0].worker, silent);
    scene.wait(2, &[1 - silent.0]);
    assert_eq!(
        (scene.out.len(), scene.out[0].worker.0, &scene.out[0].indices),
        (1, 1 - silent.0, &task)
    );
}

#[test]
fn a_worker_that_is_heard_keeps_its_task_for_hours() {
    let mut scene = Scene::new(&[2]);
    scene.open_round(JOB, 1, 1);
    scene.wait(3 * 3600, &[0]);
    assert_eq!(
        (scene.out.len(), scene.out[0].attempt, scene.revoked.len()),
        (1, Attempt::First, 0)
    );
}

#[test]
fn workers_are_not_blamed_when_the_coordinator_itself_stood_still() {
    let mut scene = Scene::new(&[1]);
    scene.open_round(JOB, 1, 1);
    scene.now += Duration::from_secs(60);
    scene.handle(Event::Tick);
    assert_eq!(scene.out.len(), 1);
}

#[test]
fn an_idle_worker_repeats_a_late_batch_and_only_the_first_answer_counts() {
    let mut scene = Scene::new(&[1, 1]);
    scene.open_round(JOB, 2, 1);
    let quick = scene.answer_oldest(0.1).worker;
    scene.wait(1, &[0, 1]);
    let (late, repeat) = (scene.out.pop_front().unwrap(), scene.out.pop_front().unwrap());
    assert_eq!(
        (repeat.worker, repeat.attempt, &repeat.indices),
        (quick, Attempt::Repeat, &late.indices)
    );

    scene.answer(&repeat, 0.1, 1);
    assert_eq!(scene.revoked, [late.batch]);
    scene.answer(&late, 1.0, 2);
    scene.answer(&repeat, 0.1, 3);
    assert_eq!(scene.settled.iter().map(|outcome| outcome.score[0]).collect::<Vec<_>>(), [0, 1]);
}

#[test]
fn equal_jobs_share_time_whatever_their_tasks_cost_and_however_late_they_came() {
    let mut scene = Scene::new(&[2]);
    scene.open_round(JOB, 100_000, 1);
    for _ in 0..2000 {
        scene.answer_oldest(0.2);
    }
    scene.open_job(OTHER_JOB, false, 0);
    scene.open_round(OTHER_JOB, 300_000, 1);
    let mut seconds = [0.0; 2];
    for _ in 0..2000 {
        let job = usize::from(scene.out[0].tasks.job == OTHER_JOB);
        let cost = [0.2, 0.001][job];
        seconds[job] += cost * scene.answer_oldest(cost).indices.len() as f64;
    }
    assert!((seconds[0] / seconds[1] - 1.0).abs() < 0.05, "{seconds:?}");
}

#[test]
fn a_higher_priority_takes_every_thread_that_comes_free() {
    let mut scene = Scene::new(&[2]);
    scene.open_round(JOB, 100, 1);
    scene.open_job(OTHER_JOB, false, 1);
    scene.open_round(OTHER_JOB, 10, 1);
    let order: Vec<_> = (0..13).map(|_| scene.answer_oldest(1.0).tasks.job.0).collect();
    assert_eq!(order, [1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1]);
}

#[test]
fn an_urgent_task_goes_out_even_when_every_thread_is_busy() {
    let mut scene = Scene::new(&[1]);
    scene.open_round(JOB, 100, 1);
    scene.open_job(OTHER_JOB, true, 0);
    scene.open_round(OTHER_JOB, 1, 1);
    assert_eq!(scene.out.iter().map(|batch| batch.urgent).collect::<Vec<_>>(), [false, true]);
}

#[test]
fn pausing_recalls_batches_and_sends_no_more() {
    let mut scene = Scene::new(&[2]);
    scene.open_round(JOB, 100, 1);
    scene.handle(Event::JobPaused { job: JOB, paused: true });
    assert_eq!(scene.revoked, [scene.out[0].batch, scene.out[1].batch]);
    scene.answer_oldest(1.0);
    scene.answer_oldest(1.0);
    assert!(scene.out.is_empty());
    scene.handle(Event::JobPaused { job: JOB, paused: false });
    assert_eq!(scene.out.len(), 2);
}

#[test]
fn a_suspect_gets_a_worker_to_itself_even_in_a_busy_cluster() {
    let mut scene = Scene::new(&[]);
    scene.open_round(JOB, 1, 1);
    for id in 0..3 {
        scene.join(id, 1);
        if id == 2 {
            scene.open_round(JOB, 100, 1);
            scene.join(9, 4);
        }
        scene.out.retain(|batch| batch.worker.0 != id);
        scene.handle(Event::WorkerLost { worker: WorkerId(id) });
    }
    for _ in 0..4 {
        assert_eq!(scene.answer_oldest(1.0).attempt, Attempt::First);
    }
    assert_eq!((scene.out.len(), scene.out[0].attempt), (1, Attempt::Isolated));
    scene.answer_oldest(1.0);
    assert_eq!(scene.out.len(), 4, "once it is cleared, the worker is back in use");
}

#[test]
fn a_job_goes_only_to_workers_that_offer_its_evaluator_and_blocks_nobody_meanwhile() {
    let mut scene = Scene::new(&[1]);
    let (rank, need) = (Rank { urgent: false, priority: 9 }, Some("only-1".into()));
    scene.handle(Event::JobOpened { job: OTHER_JOB, rank, need: need.clone() });
    scene.open_round(OTHER_JOB, 5, 1);
    scene.open_round(JOB, 1, 1);
    assert_eq!(scene.answer_oldest(1.0).tasks.job, JOB);
    assert_eq!(scene.scheduler.job_load(OTHER_JOB).slowness, Some(Slowness::NoWorkers(need)));

    scene.join(1, 1);
    scene.wait(5, &[0, 1]);
    assert_eq!(scene.out.iter().map(|batch| batch.worker.0).collect::<Vec<_>>(), [1]);
}
