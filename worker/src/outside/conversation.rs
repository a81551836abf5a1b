//! Numbered requests to an evaluator, and the checks on its answers.

use std::fmt::Write;
use std::time::{Duration, Instant};

use ludoforge_kind::Evaluator;
use ludoforge_kind::input::parse_answer;
use serde_json::Value;

use super::batch::{self, Call, Fields};
use super::process::Process;

/// A burst takes no further requests once it would fill a pipe.
const FULL_BURST_BYTES: usize = 60 << 10;
/// Only quick tasks share a batch. A burst that takes this long has stalled or met a slow one, and
/// must not keep the thread from a pause or an urgent batch.
const LONGEST_BURST: Duration = Duration::from_secs(2);
const MAX_ANSWER_BYTES: usize = 256 << 20;

pub(super) struct Conversation<'a> {
    process: Process,
    asked: &'a mut u64,
    /// While this is behind, its next line would not answer our next request.
    answered: u64,
    timeout: Duration,
}

impl<'a> Conversation<'a> {
    pub(super) fn new(process: Process, asked: &'a mut u64, timeout: Duration) -> Self {
        Self { process, answered: *asked, asked, timeout }
    }

    /// Sends the first few requests at once. The answers stop where the evaluator falls out of step.
    pub(super) fn ask_burst(
        &mut self,
        mut requests: impl Iterator<Item = String>,
    ) -> Vec<Result<Fields, String>> {
        let mut lines = String::new();
        while lines.len() < FULL_BURST_BYTES
            && requests.next().is_some_and(|request| self.number(&request, &mut lines).is_ok())
        {
        }
        let (mut unsent, mut answers) = (lines.as_bytes(), Vec::new());
        let deadline = Instant::now() + LONGEST_BURST;
        for id in self.answered + 1..=*self.asked {
            let until = deadline.min(Instant::now() + self.timeout);
            let line = self.process.next_line(&mut unsent, until);
            answers.push(line.and_then(|line| self.read(&line, id)));
            if self.answered != id {
                break;
            }
        }
        answers
    }

    /// Sends many tasks as one request. The outer error is the whole call's, and an inner one a task's.
    pub(super) fn ask_call(&mut self, call: &Call) -> Result<Vec<Result<Fields, String>>, String> {
        let mut line = String::new();
        self.number(&call.line, &mut line)?;
        let request = [line.as_bytes(), &call.numbers].concat();

        let answer = self.process.exchange(&request, self.timeout)?;
        let rows = call.split_answer(self.read(&answer, *self.asked)?)?;
        Ok(rows.into_iter().map(unless_error).collect())
    }

    /// The process, unless it must be restarted, and the end of its standard error.
    pub(super) fn end(mut self, failed: bool) -> (Option<Process>, String) {
        let said = self.process.take_stderr(failed);
        ((self.answered == *self.asked).then_some(self.process), said)
    }

    /// Adds a request to `lines`, under the next id.
    fn number(&mut self, request: &str, lines: &mut String) -> Result<(), String> {
        let fields = request.trim().strip_prefix('{').ok_or("a request must be a JSON object")?;
        let comma = if fields.trim_start().starts_with('}') { "" } else { "," };
        *self.asked += 1;
        writeln!(lines, "{{\"id\":{}{comma}{fields}", self.asked).map_err(|error| error.to_string())
    }

    fn read(&mut self, line: &str, id: u64) -> Result<Fields, String> {
        let mut answer = parse(line)?;
        match answer.get("id") {
            Some(echoed) if echoed.as_f64() == Some(id as f64) => self.answered = id,
            Some(other) => {
                return Err(format!(
                    "it answered id {} to id {id}; answer each line once, in order",
                    excerpt(&other.to_string())
                ));
            }
            None => {
                return Err(format!(
                    "its answer `{}` has no `id`; copy the request's",
                    excerpt(line)
                ));
            }
        }

        if answer.get(batch::OFFER).is_some_and(|format| *format == batch::FORMAT) {
            answer.remove(batch::OFFER);
            self.process.takes_calls = true;
        }
        unless_error(answer)
    }
}

fn unless_error(mut answer: Fields) -> Result<Fields, String> {
    match answer.remove("error") {
        None | Some(Value::Null) => Ok(answer),
        Some(Value::String(text)) => Err(format!("it reported an error: {}", excerpt(&text))),
        Some(other) => Err(format!("it reported an error: {}", excerpt(&other.to_string()))),
    }
}

impl Evaluator for Conversation<'_> {
    fn ask(&mut self, request: &str) -> Result<Fields, String> {
        let mut line = String::new();
        self.number(request, &mut line)?;
        let answer = self.process.exchange(line.as_bytes(), self.timeout)?;
        self.read(&answer, *self.asked)
    }

    fn exchange(
        &mut self,
        request: &str,
        sent: &[u8],
        received: &mut Vec<u8>,
    ) -> Result<Fields, String> {
        let mut line = String::with_capacity(request.len() + sent.len() + 32);
        self.number(request, &mut line)?;
        let mut message = line.into_bytes();
        message.extend_from_slice(sent);

        let answer = self.process.exchange(&message, self.timeout)?;
        let fields = self.read(&answer, *self.asked)?;

        // It is out of step until its bytes have been read.
        self.answered -= 1;
        received.clear();
        self.process.read_bytes(announced_bytes(&fields)?, received, self.timeout)?;
        self.answered += 1;
        Ok(fields)
    }
}

fn announced_bytes(answer: &Fields) -> Result<usize, String> {
    let count = answer.get("bytes").map_or(Some(0.0), Value::as_f64);
    let count = count.filter(|count| (0.0..=MAX_ANSWER_BYTES as f64).contains(count));
    count.map(|count| count as usize).ok_or_else(|| {
        format!("its answer's `bytes` is not a count of up to {} MiB", MAX_ANSWER_BYTES >> 20)
    })
}

fn parse(line: &str) -> Result<Fields, String> {
    parse_answer(line).ok_or_else(|| {
        format!(
            "it printed `{}` to standard output, which is for JSON answers alone; print to standard error, or use the socket",
            excerpt(line)
        )
    })
}

fn excerpt(text: &str) -> &str {
    &text[..text.floor_char_boundary(300)]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::outside::process::Launch;

    /// What becomes of each of three requests, and whether the evaluator may go on.
    fn burst(script: &str) -> (Vec<Result<Fields, String>>, bool) {
        let launch = Launch { job_id: 0, name: "mine", command: script, folder: None, slot: 0 };
        let (process, mut asked) =
            (Process::start(&launch, Duration::ZERO, Default::default()).unwrap(), 0);
        let mut conversation = Conversation::new(process, &mut asked, Duration::from_secs(600));
        let answers = conversation.ask_burst((1..=3).map(|n| format!("{{\"n\":{n}}}")));
        (answers, conversation.end(false).0.is_some())
    }

    #[test]
    #[cfg_attr(windows, ignore = "it needs sh")]
    fn a_burst_is_sent_before_any_answer_and_an_error_leaves_it_in_step() {
        let (answers, in_step) =
            burst(r#"read a; read b; read c; echo $a; echo '{"id":2,"error":"fell"}'; echo $c"#);
        let numbers = answers.into_iter().map(|answer| answer.map(|it| it["n"].clone()));
        let error = Err("it reported an error: fell".to_owned());
        assert_eq!((numbers.collect(), in_step), (vec![Ok(1.into()), error, Ok(3.into())], true));
    }

    #[test]
    #[cfg_attr(windows, ignore = "it needs sh")]
    fn a_burst_ends_at_a_crash_a_skipped_request_or_a_stall() {
        for (fault, phrase) in
            [("exit 3", "status: 3"), ("read b; cat", "id 3 to id 2"), ("sleep 600", "slow")]
        {
            let (answers, in_step) = burst(&format!("read a; echo $a; {fault}"));
            assert!(
                matches!(&answers[..], [Ok(_), Err(why)] if why.contains(phrase)),
                "{answers:?}"
            );
            assert!(!in_step);
        }
    }
}
