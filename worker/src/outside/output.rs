//! What evaluators have written, on its way to their jobs' logs on the coordinator.

use std::sync::Arc;
use std::time::{Duration, Instant};

use ludoforge_proto::v1::EvaluatorOutput;
use parking_lot::Mutex;

/// A worker passes on this much a second, and holds no more than that while it is cut off.
const BYTES_A_SECOND: usize = 16 << 10;
const LINE_OVERHEAD_BYTES: usize = 16;
const FLOOD: &str = "(too much output; the worker's own log may have more)";

#[derive(Clone, Default)]
pub(crate) struct Output(Arc<Mutex<Waiting>>);

#[derive(Default)]
struct Waiting {
    jobs: Vec<EvaluatorOutput>,
    second_began: Option<Instant>,
    bytes_this_second: usize,
}

impl Output {
    pub(super) fn add(&self, job: u64, line: &str) {
        let waiting = &mut *self.0.lock();
        let is_new_second =
            waiting.second_began.is_none_or(|began| began.elapsed() >= Duration::from_secs(1));
        if is_new_second && waiting.jobs.is_empty() {
            waiting.second_began = Some(Instant::now());
            waiting.bytes_this_second = 0;
        }
        if waiting.bytes_this_second > BYTES_A_SECOND {
            return;
        }

        waiting.bytes_this_second += line.len() + LINE_OVERHEAD_BYTES;
        let line = if waiting.bytes_this_second > BYTES_A_SECOND { FLOOD } else { line }.to_owned();
        match waiting.jobs.iter_mut().find(|output| output.job == job) {
            Some(output) => output.lines.push(line),
            None => waiting.jobs.push(EvaluatorOutput { job, lines: vec![line] }),
        }
    }

    pub(crate) fn take(&self) -> Vec<EvaluatorOutput> {
        std::mem::take(&mut self.0.lock().jobs)
    }
}
