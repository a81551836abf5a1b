//! Outside evaluators: a child process for each thread and name, with a line of JSON each way.

mod process;
mod stderr;

use std::collections::{BTreeMap, HashMap};
use std::time::Duration;

use ludoforge_kind::engine::Plan;
use ludoforge_kind::{Evaluator, Seed};
use serde_json::{Map, Value};

use self::process::Process;

/// One thread's evaluators. Each starts when it is first needed, and again after it misbehaves.
pub(crate) struct Evaluators<'a> {
    commands: &'a BTreeMap<String, String>,
    running: HashMap<&'a str, Process>,
    asked: u64,
}

impl<'a> Evaluators<'a> {
    pub(crate) fn new(commands: &'a BTreeMap<String, String>) -> Self {
        Self { commands, running: HashMap::new(), asked: 0 }
    }

    /// Scores a task, through its job's evaluator if it has one.
    pub(crate) fn evaluate(
        &mut self,
        plan: &dyn Plan,
        task: &[u8],
        seed: Seed,
    ) -> Result<Vec<u8>, String> {
        let Some(name) = plan.evaluator() else { return plan.evaluate(task, seed, None) };
        let (name, command) = (self.commands.get_key_value(name))
            .ok_or_else(|| format!("this worker has no evaluator `{name}`"))?;
        let process = match self.running.remove(name.as_str()) {
            Some(process) => process,
            None => Process::start(name, command)
                .map_err(|error| format!("the evaluator `{name}` cannot be started: {error}"))?,
        };
        let timeout = Duration::from_secs_f64(plan.job().evaluation_timeout);
        let mut exchange = Exchange { process, asked: &mut self.asked, timeout, in_step: true };
        let score = plan.evaluate(task, seed, Some(&mut exchange));

        let Exchange { mut process, in_step, .. } = exchange;
        let said = process.take_stderr(score.is_err());
        if in_step {
            self.running.insert(name, process);
        }
        score.map_err(|reason| match said.trim_end() {
            "" => format!("evaluator `{name}`: {reason}"),
            said => format!("evaluator `{name}`: {reason}\nThe end of its standard error:\n{said}"),
        })
    }
}

struct Exchange<'a> {
    process: Process,
    asked: &'a mut u64,
    timeout: Duration,
    /// Whether its next line will answer our next request. If not, it must be restarted.
    in_step: bool,
}

impl Evaluator for Exchange<'_> {
    fn ask(&mut self, request: &str) -> Result<Map<String, Value>, String> {
        *self.asked += 1;
        let id = *self.asked;
        let fields = request.trim().strip_prefix('{').ok_or("a request must be a JSON object")?;
        let comma = if fields.trim_start().starts_with('}') { "" } else { "," };
        self.in_step = false;
        let line = self
            .process
            .exchange(format!("{{\"id\":{id}{comma}{fields}\n").as_bytes(), self.timeout)?;
        let mut answer = parse(&line)?;
        match answer.get("id") {
            Some(echoed) if echoed.as_f64() == Some(id as f64) => self.in_step = true,
            Some(other) => {
                return Err(format!(
                    "it answered id {} to id {id}; answer each line once, in order",
                    excerpt(&other.to_string())
                ));
            }
            None => {
                return Err(format!(
                    "its answer `{}` has no `id`; copy the request's",
                    excerpt(&line)
                ));
            }
        }
        match answer.remove("error") {
            None | Some(Value::Null) => Ok(answer),
            Some(Value::String(text)) => Err(format!("it reported an error: {}", excerpt(&text))),
            Some(other) => Err(format!("it reported an error: {}", excerpt(&other.to_string()))),
        }
    }
}

fn parse(line: &str) -> Result<Map<String, Value>, String> {
    let line = line.trim_start_matches('\u{feff}').trim();
    serde_json::from_str(line).map_err(|_| {
        // Many JSON writers print these, though JSON has no such numbers.
        let not_finite = ["NaN", "nan", "Infinity", "inf"].into_iter().find(|word| {
            line.starts_with('{') && line.split(|c: char| !c.is_ascii_alphabetic()).any(|token| token == *word)
        });
        match not_finite {
            Some(word) => format!("it answered {word}; every score must be a finite number"),
            None => format!(
                "it printed `{}` to standard output, which is for JSON answers alone; print to standard error",
                excerpt(line)
            ),
        }
    })
}

fn excerpt(text: &str) -> &str {
    &text[..text.floor_char_boundary(300)]
}
