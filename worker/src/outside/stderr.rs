//! An evaluator's standard error: logged at a bounded rate, with its end kept for a failure's reason.

use std::time::{Duration, Instant};

use tracing::{info, warn};

const TAIL_BYTES: usize = 2000;
const LOGGED_BYTES_A_SECOND: usize = 32 << 10;

pub(super) struct Stderr {
    evaluator: String,
    tail: Vec<u8>,
    second_began: Instant,
    bytes_this_second: usize,
}

impl Stderr {
    pub(super) fn new(evaluator: &str) -> Self {
        Self {
            evaluator: evaluator.to_owned(),
            tail: Vec::new(),
            second_began: Instant::now(),
            bytes_this_second: 0,
        }
    }

    pub(super) fn push(&mut self, bytes: &[u8]) {
        self.tail.extend(bytes);
        self.tail.drain(..self.tail.len().saturating_sub(TAIL_BYTES));

        if self.second_began.elapsed() >= Duration::from_secs(1) {
            (self.second_began, self.bytes_this_second) = (Instant::now(), 0);
        }
        if self.bytes_this_second >= LOGGED_BYTES_A_SECOND {
            return;
        }
        let evaluator = &self.evaluator;
        for line in String::from_utf8_lossy(bytes).lines().filter(|line| !line.trim().is_empty()) {
            info!(target: "ludoforge::evaluator", evaluator, "{line}");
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

    pub(super) fn take_tail(&mut self) -> String {
        String::from_utf8_lossy(&std::mem::take(&mut self.tail)).into_owned()
    }
}
