//! Tasks that differ in length, and workers that differ in distance.

use super::*;

/// Two single threads that have answered many tasks, each of which took `seconds(worker, count)`.
fn seasoned(seconds: impl Fn(u64, usize) -> f64) -> Scene {
    let mut scene = Scene::new(&[1, 1]);
    scene.open_round(JOB, 200, 1);
    for count in 0..200 {
        let worker = scene.out[0].worker.0;
        scene.answer_oldest(seconds(worker, count));
    }
    scene
}

fn repeats(scene: &Scene) -> usize {
    scene.out.iter().filter(|batch| batch.attempt == Attempt::Repeat).count()
}

#[test]
fn a_task_is_not_repeated_while_its_length_is_usual_for_the_job() {
    let mut varied = seasoned(|_, count| [1.0, 1.0, 1.0, 1.0, 20.0][count % 5]);
    varied.open_round(JOB, 1, 1);
    varied.wait(100, &[0, 1]);
    assert_eq!(repeats(&varied), 0);
    varied.wait(400, &[0, 1]);
    assert_eq!(repeats(&varied), 1, "it is now beyond anything that the job has shown");
}

#[test]
fn a_slow_worker_does_not_pass_for_varied_tasks() {
    let mut uneven = seasoned(|worker, _| if worker == 0 { 20.0 } else { 1.0 });
    uneven.open_round(JOB, 1, 1);
    assert_eq!(uneven.out[0].worker.0, 0);
    uneven.wait(40, &[0, 1]);
    assert_eq!(repeats(&uneven), 1);
}

#[test]
fn the_tasks_that_look_longest_go_first() {
    let mut scene = Scene::new(&[1]);
    let features = Box::new(|task: &[u8]| vec![f64::from(task[0]) / 10.0]);
    scene.handle(Event::CostFeaturesGiven { job: JOB, features });

    let mut orders = Vec::new();
    for round in 1..=4 {
        let encoded = [3, 9, 0, 6, 1].map(|size| Bytes::from(vec![size])).into();
        let span = tracing::Span::none();
        let tasks =
            Tasks { job: JOB, round: RoundId(round), generation: 0, seed: 0, encoded, span };
        scene.handle(Event::RoundOpened { tasks: Arc::new(tasks), settled: Vec::new() });

        orders.push([(); 5].map(|()| {
            let batch = &scene.out[0];
            let size = batch.tasks.encoded[batch.indices[0] as usize][0];
            scene.answer_oldest(1.0 + f64::from(size));
            size
        }));
    }
    assert_eq!((orders[0], orders[3]), ([3, 9, 0, 6, 1], [9, 6, 3, 1, 0]));
}

#[test]
fn a_distant_worker_gets_batches_that_outlast_several_round_trips() {
    let size_at = |round_trip: Duration| {
        let mut scene = Scene::new(&[1]);
        scene.open_round(JOB, 10_000, 1);
        for _ in 0..40 {
            scene.now += round_trip + Duration::from_millis(1);
            scene.held_seconds = 0.001;
            let batches: Vec<_> = scene.out.drain(..).collect();
            batches.iter().for_each(|batch| scene.answer(batch, 0.0099, 0));
        }
        scene.out[0].indices.len()
    };
    assert_eq!(size_at(Duration::ZERO), 5);
    assert_eq!(size_at(Duration::from_millis(100)), 60);
}
