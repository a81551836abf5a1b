//! A job's latest errors, and its evaluators' latest output.

use std::collections::VecDeque;
use std::time::SystemTime;

use ludoforge_proto::v1::{JobLog, LogLine};

use super::FORMAT;

/// What a line costs beyond its text and its worker's name.
const LINE_OVERHEAD_BYTES: usize = 80;

/// Each sort has its own room, so that chatter never pushes an error out.
#[derive(Default)]
pub(crate) struct Log {
    errors: Lines,
    output: Lines,
    pub(crate) last_number: u64,
}

#[derive(Default)]
struct Lines {
    kept: VecDeque<LogLine>,
    bytes: usize,
}

fn bytes_of(line: &LogLine) -> usize {
    LINE_OVERHEAD_BYTES + line.worker.len() + line.text.len()
}

impl Log {
    pub(crate) fn carrying_on(earlier: JobLog) -> Self {
        let mut log = Self::default();
        earlier.lines.into_iter().for_each(|line| log.keep(line, usize::MAX));
        log
    }

    pub(crate) fn add(&mut self, worker: &str, is_error: bool, text: String, most_bytes: usize) {
        let time = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64();
        let number = self.last_number + 1;
        self.keep(LogLine { number, time, worker: worker.to_owned(), is_error, text }, most_bytes);
    }

    fn keep(&mut self, line: LogLine, most_bytes: usize) {
        let lines = if line.is_error { &mut self.errors } else { &mut self.output };
        self.last_number = line.number;
        lines.bytes += bytes_of(&line);
        while lines.bytes > most_bytes
            && let Some(oldest) = lines.kept.pop_front()
        {
            lines.bytes -= bytes_of(&oldest);
        }
        lines.kept.push_back(line);
    }

    pub(crate) fn after(&self, number: u64) -> JobLog {
        let all = self.errors.kept.iter().chain(&self.output.kept);
        let mut lines: Vec<_> = all.filter(|line| line.number > number).cloned().collect();
        lines.sort_by_key(|line| line.number);
        JobLog { format: FORMAT, lines }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flood_of_output_keeps_its_latest_lines_and_every_error() {
        let mut log = Log::default();
        log.add("a", true, "broken".into(), 1000);
        (0..500).for_each(|count| log.add("b", false, format!("line {count}"), 1000));

        let lines = Log::carrying_on(log.after(0)).after(0).lines;
        assert_eq!((lines[0].number, &*lines[0].text), (1, "broken"));
        assert_eq!(lines.last().unwrap().text, "line 499");
        assert!((5..15).contains(&lines.len()), "{}", lines.len());
        assert_eq!(log.after(499).lines.len(), 2);
    }
}
