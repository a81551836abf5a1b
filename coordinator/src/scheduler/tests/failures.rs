//! Telling a bad task from a broken worker.

use ludoforge_kind::Seed;
use rand::RngExt;

use super::*;

impl Scene {
    /// Answers batches for a second. Those of `slow` workers come back only when no other is out.
    fn work(&mut self, slow: &[u64], mut fails: impl FnMut(u64, u32) -> bool) {
        let workers: Vec<u64> = self.scheduler.roster.all().map(|(id, _)| id.0).collect();
        self.wait(1, &workers);
        while !self.out.is_empty() {
            let quick = self.out.iter().position(|batch| !slow.contains(&batch.worker.0));
            let batch = self.out.remove(quick.unwrap_or(0)).unwrap();
            self.answer_with(&batch, 1.0, |&index| {
                let failure = fails(batch.worker.0, index).then(|| "no module".to_owned());
                Outcome { index, failure, ..Outcome::default() }
            });
        }
    }

    fn given_up(&self) -> Vec<u32> {
        let failed = self.settled.iter().filter(|outcome| outcome.failure.is_some());
        failed.map(|outcome| outcome.index).collect()
    }

    fn is_resting(&self, worker: u64) -> bool {
        self.scheduler.worker_load(WorkerId(worker)).fault.is_some_and(|(_, now)| now)
    }
}

#[test]
fn many_broken_workers_spoil_nothing_even_if_the_sound_one_is_slow_and_begins_with_a_bad_task() {
    let mut scene = Scene::new(&[1, 4, 4, 4, 4, 4]);
    scene.open_round(JOB, 40, 1);
    scene.work(&[0], |worker, task| worker > 0 || task == 0);

    assert_eq!((scene.settled.len(), scene.given_up()), (40, vec![0]));
    assert!(!scene.is_resting(0) && (1..6).all(|worker| scene.is_resting(worker)));
}

#[test]
fn workers_that_fail_half_the_time_spoil_nothing() {
    for seed in 0..20 {
        let (mut scene, mut rng) = (Scene::new(&[1, 2, 2]), Seed(seed).rng());
        scene.open_round(JOB, 200, 1);
        scene.work(&[0], |worker, _| worker > 0 && rng.random_bool(0.5));
        assert_eq!((scene.settled.len(), scene.given_up()), (200, vec![]));
    }
}

#[test]
fn a_bad_task_is_tried_on_three_workers_and_rests_none() {
    let (mut scene, mut tried_on) = (Scene::new(&[1; 8]), Vec::new());
    scene.open_round(JOB, 20, 1);
    scene.work(&[], |worker, task| {
        tried_on.extend((task == 7).then_some(worker));
        task == 7
    });

    tried_on.sort_unstable();
    assert!(tried_on.len() == 3 && tried_on.windows(2).all(|pair| pair[0] != pair[1]));
    assert_eq!(scene.given_up(), [7]);
    assert!((0..8).all(|worker| !scene.is_resting(worker)));
}

#[test]
fn a_whole_generation_of_bad_tasks_is_given_up() {
    let mut scene = Scene::new(&[2]);
    scene.open_round(JOB, 1, 1);
    scene.work(&[], |_, _| false);
    scene.open_round(JOB, 200, 1);
    while let Some(batch) = scene.out.pop_front() {
        let failure = (batch.attempt != Attempt::Control).then(|| "NaN".to_owned());
        let outcome =
            |&index: &u32| Outcome { index, failure: failure.clone(), ..Outcome::default() };
        scene.answer_with(&batch, 0.001, outcome);
    }
    assert_eq!(scene.given_up().len(), 200);
}

#[test]
fn when_the_only_worker_breaks_its_job_waits_until_it_is_mended_and_other_jobs_go_on() {
    let mut scene = Scene::new(&[1]);
    scene.open_round(JOB, 1, 1);
    scene.work(&[], |_, _| false);
    scene.open_round(JOB, 10, 1);
    (0..8).for_each(|_| scene.work(&[], |_, _| true));

    let waiting = Some(Slowness::AllResting("no module".into()));
    assert_eq!((scene.settled.len(), scene.scheduler.job_load(JOB).slowness), (1, waiting));
    assert!(scene.is_unscorable);
    scene.open_job(OTHER_JOB, false, -1);
    scene.open_round(OTHER_JOB, 1, 1);
    assert_eq!(scene.answer_oldest(1.0).tasks.job, OTHER_JOB);

    (0..20).for_each(|_| scene.work(&[], |_, _| false));
    assert_eq!((scene.settled.len(), scene.given_up()), (12, vec![]));
    assert_eq!(scene.scheduler.worker_load(WorkerId(0)).fault, None);
}

#[test]
fn a_machine_that_dies_of_every_task_convicts_none() {
    let mut scene = Scene::new(&[1]);
    scene.open_round(JOB, 2, 1);
    for restart in 1..20 {
        scene.join(restart, 4);
        scene.out.retain(|batch| batch.worker.0 != restart);
        scene.handle(Event::WorkerLost { worker: WorkerId(restart) });
    }
    scene.work(&[], |_, _| false);
    assert_eq!((scene.settled.len(), scene.given_up()), (2, vec![]));
}
