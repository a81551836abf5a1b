//! What other programs send: an evaluator's answers, and a batch's packed tasks.

use std::sync::Arc;

use bytes::Bytes;
use ludoforge_custom::Custom;
use ludoforge_kind::engine::{pack, unpack};
use ludoforge_kind::input::parse_answer;

use crate::fuzz_files::CUSTOM_JOBS;
use crate::harness::fuzz::{fuzz, plan};

#[test]
fn evaluator_answers() {
    let samples = [
        r#"{"id": 1, "fitness": -0.5, "objectives": [1, 2.5], "descriptors": [0.3, 7]}"#,
        r#"{"id":2,"violation":3,"fitness":-Infinity,"note":"a \"NaN\" \\","more":[NaN,1e999]}"#,
    ];
    let plans = CUSTOM_JOBS.map(|job| plan::<Custom>(job).unwrap());

    fuzz("answers", &samples, |input| {
        let Some(answer) = parse_answer(&String::from_utf8_lossy(input)) else { return false };
        let mut is_accepted = false;
        for plan in &plans {
            let score = plan.score_of_answer(&answer);
            let Ok(score) = score.inspect_err(|why| assert!(!why.contains("panicked"), "{why}"))
            else {
                continue;
            };
            is_accepted = true;

            // A whole generation with this score must leave a search that can go on.
            let mut run = Arc::clone(plan).start(0);
            run.ask();
            let told = run.tell(&mut std::iter::repeat(Ok(&score[..])));
            let summary = told.row.unwrap().summary;
            assert!(told.failures.is_empty());
            assert!(
                summary
                    .best
                    .iter()
                    .chain(&summary.mean)
                    .chain(&summary.extra)
                    .all(|it| it.is_finite())
            );
            run.ask();
        }
        is_accepted
    });
}

#[test]
fn task_patches() {
    const BETWEEN_TASKS: u8 = b'\n';
    let sample = |length: usize| {
        let sibling = |changed: usize| {
            Vec::from_iter((0..length).map(|at| if at == changed { b'x' } else { b'a' }))
        };
        let tasks = [sibling(0), sibling(9), vec![b'b'; 3], sibling(length - 1)];
        pack(&tasks.each_ref().map(Vec::as_slice)).join(&BETWEEN_TASKS)
    };

    fuzz("task patches", &[40, 67, 600].map(sample), |input| {
        let packed: Vec<_> =
            input.split(|&byte| byte == BETWEEN_TASKS).map(Bytes::copy_from_slice).collect();
        let Some(tasks) = unpack(&packed) else { return false };
        assert_eq!(tasks.len(), packed.len());
        let again = pack(&Vec::from_iter(tasks.iter().map(|task| &**task)));
        assert_eq!(unpack(&again).unwrap(), tasks);
        true
    });
}
