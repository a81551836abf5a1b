//! Outside evaluators: a child process for each thread and name, with a line of JSON each way.

mod conversation;
mod process;
mod stderr;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::time::Duration;

use ludoforge_kind::Seed;
use ludoforge_kind::engine::Plan;
use tracing::warn;

use self::conversation::Conversation;
use self::process::Process;

/// One thread's evaluators. Each starts when it is first needed, and again after it misbehaves.
pub(crate) struct Evaluators<'a> {
    commands: &'a BTreeMap<String, String>,
    running: HashMap<&'a str, Process>,
    asked: u64,
    /// The jobs for which a burst of requests has gone wrong.
    one_at_a_time: HashSet<u64>,
}

impl<'a> Evaluators<'a> {
    pub(crate) fn new(commands: &'a BTreeMap<String, String>) -> Self {
        Self { commands, running: HashMap::new(), asked: 0, one_at_a_time: HashSet::new() }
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
        let mut conversation = Conversation::new(process, &mut self.asked, timeout(plan));
        let score = plan.evaluate(task, seed, Some(&mut conversation));

        let (process, said) = conversation.end(score.is_err());
        self.running.extend(process.map(|process| (name.as_str(), process)));
        score.map_err(|reason| match said.trim_end() {
            "" => format!("evaluator `{name}`: {reason}"),
            said => format!("evaluator `{name}`: {reason}\nThe end of its standard error:\n{said}"),
        })
    }

    /// Scores the first few of `tasks`, or none, in one burst to an evaluator that is running.
    ///
    /// A burst blames no task: with several requests out, neither a fault nor standard error can be
    /// laid at one's door. The scores end at the first fault, and the rest of the job is left to
    /// [`evaluate`](Self::evaluate).
    pub(crate) fn evaluate_burst<'t>(
        &mut self,
        job: u64,
        plan: &dyn Plan,
        tasks: impl ExactSizeIterator<Item = (&'t [u8], Seed)>,
    ) -> Vec<Vec<u8>> {
        let mut scores = Vec::new();
        let suits = |_: &&str| tasks.len() > 1 && !self.one_at_a_time.contains(&job);
        let running = plan.evaluator().filter(suits).and_then(|it| self.running.remove_entry(it));
        let Some((name, process)) = running else { return scores };

        let mut conversation = Conversation::new(process, &mut self.asked, timeout(plan));
        let requests = tasks.map_while(|(task, seed)| plan.sole_request(task, seed));
        let answers = conversation.ask_burst(requests).into_iter();
        let fault = answers
            .map(|answer| plan.score_of_answer(&answer?))
            .try_for_each(|score| score.map(|score| scores.push(score)))
            .err();

        let (process, _) = conversation.end(fault.is_some());
        if let (None, Some(reason)) = (&process, &fault) {
            warn!(evaluator = name, reason, "restarting an evaluator, to ask one task at a time");
        }
        self.running.extend(process.map(|process| (name, process)));
        self.one_at_a_time.extend(fault.map(|_| job));
        scores
    }
}

fn timeout(plan: &dyn Plan) -> Duration {
    Duration::from_secs_f64(plan.job().evaluation_timeout)
}
