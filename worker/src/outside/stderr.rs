//! An evaluator's standard error: logged and passed on at a bounded rate, with its end kept for a
//! failure's reason.

use std::time::{Duration, Instant};

use tracing::{info, warn};

use super::output::Output;

const TAIL_BYTES: usize = 2000;
const LOGGED_BYTES_A_SECOND: usize = 32 << 10;

pub(super) struct Stderr {
    evaluator: String,
    job: u64,
    output: Output,
    tail: Vec<u8>,
    /// The start of a line whose end has not come.
    unfinished: Vec<u8>,
    second_began: Instant,
    bytes_this_second: usize,
}

impl Stderr {
    pub(super) fn new(evaluator: &str, job: u64, output: Output) -> Self {
        Self {
            evaluator: evaluator.to_owned(),
            job,
            output,
            tail: Vec::new(),
            unfinished: Vec::new(),
            second_began: Instant::now(),
            bytes_this_second: 0,
        }
    }

    pub(super) fn push(&mut self, bytes: &[u8]) {
        self.tail.extend(bytes);
        self.tail.drain(..self.tail.len().saturating_sub(TAIL_BYTES));

        self.unfinished.extend(bytes);
        let whole = self.unfinished.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
        let is_endless = self.unfinished.len() - whole > TAIL_BYTES;
        self.log_first(if is_endless { self.unfinished.len() } else { whole });
    }

    pub(super) fn take_tail(&mut self) -> String {
        self.log_first(self.unfinished.len());
        String::from_utf8_lossy(&std::mem::take(&mut self.tail)).into_owned()
    }

    fn log_first(&mut self, count: usize) {
        if count == 0 {
            return;
        }
        let bytes = self.unfinished.drain(..count);
        if self.second_began.elapsed() >= Duration::from_secs(1) {
            (self.second_began, self.bytes_this_second) = (Instant::now(), 0);
        }
        if self.bytes_this_second >= LOGGED_BYTES_A_SECOND {
            return;
        }

        let evaluator = &self.evaluator;
        let text = String::from_utf8_lossy(bytes.as_slice());
        for line in text.lines().filter(|line| !line.trim().is_empty()) {
            info!(target: "ludoforge::evaluator", evaluator, "{line}");
            self.output.add(self.job, &line[..line.floor_char_boundary(TAIL_BYTES)]);
            // A line costs the log far more than its own few bytes.
            self.bytes_this_second += line.len() + 100;
            if self.bytes_this_second >= LOGGED_BYTES_A_SECOND {
                return warn!(
                    evaluator,
                    "an evaluator floods its standard error; some is not logged"
                );
            }
        }
    }
}

impl Drop for Stderr {
    fn drop(&mut self) {
        self.log_first(self.unfinished.len());
    }
}
