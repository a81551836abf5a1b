//! Outside evaluators: child processes, with a line of JSON each way.

mod batch;
mod children;
mod conversation;
mod launcher;
mod output;
mod process;
mod socket;
mod stderr;
mod streams;

use std::sync::{Arc, Weak};
use std::time::Duration;

use ludoforge_kind::Seed;
use ludoforge_kind::engine::Plan;
use ludoforge_proto::bundle;
use ludoforge_proto::v1::JobBundle;
use tracing::warn;

use self::batch::Call;
pub(crate) use self::children::IDLE_TIMEOUT;
use self::children::{Child, Children};
use self::conversation::Conversation;
use self::launcher::Launcher;
pub(crate) use self::output::Output;
use self::process::{Launch, Process};
use crate::bundles::{Bundles, Unavailable};
use crate::{Config, Error};

/// The most tasks that a kind is handed at once, since a batch cannot give way meanwhile.
const MAX_TOGETHER: usize = 256;

/// Lives until the coordinator says that its job has ended. A job that is resumed gets another.
pub(crate) type JobToken = Arc<()>;

/// An encoded score, or the reason for having none.
pub(crate) type Score = Result<Vec<u8>, String>;

/// Every outside program that a worker may run.
pub(crate) struct Evaluators {
    launcher: Launcher,
    children: Children,
    /// Nothing unless the worker accepts them.
    bundles: Option<Bundles>,
}

impl Evaluators {
    pub(crate) fn new(config: &Config, bundles: Option<Bundles>) -> Result<Self, Error> {
        let launcher = Launcher::new(config)?;
        let children = Children::new(config.child_limits(), launcher.most_processes);
        Ok(Self { launcher, children, bundles })
    }

    /// A child for the job's evaluator `name`, or for its bundle. This may wait for either.
    pub(crate) fn borrow<'a>(
        &'a self,
        job_id: u64,
        job: &Weak<()>,
        name: &'a str,
        bundle: Option<&'a JobBundle>,
    ) -> Result<Evaluator<'a>, Unavailable> {
        let Some(bundle) = bundle else {
            let command = self.launcher.command(name).map_err(Unavailable::Failed)?;
            let child = Some(self.children.take(job, name));
            return Ok(Evaluator { owner: self, job_id, name, command, child, is_wary: false });
        };

        let refusal = || Unavailable::Failed("this worker does not accept bundles".to_owned());
        let folder = self.bundles.as_ref().ok_or_else(refusal)?.folder(job, &bundle.name)?;
        let mut child = self.children.take(job, bundle::EVALUATOR_NAME);
        child.folder = Some(folder);
        let command = &bundle.command;
        Ok(Evaluator { owner: self, job_id, name, command, child: Some(child), is_wary: false })
    }

    pub(crate) fn output(&self) -> &Output {
        &self.launcher.output
    }

    /// Ends the children that are no longer needed.
    pub(crate) fn tidy(&self) {
        self.children.tidy();
    }

    /// Kills the children that no thread is using.
    pub(crate) fn close(&self) {
        self.children.close();
    }
}

/// One thread's use of a child, which goes back to the others when this is dropped.
pub(crate) struct Evaluator<'a> {
    owner: &'a Evaluators,
    job_id: u64,
    name: &'a str,
    command: &'a str,
    /// Nothing only while it is dropped.
    child: Option<Child>,
    /// Some of this batch's tasks have failed together.
    is_wary: bool,
}

impl Evaluator<'_> {
    /// Whether it is best given many tasks at once.
    pub(crate) fn scores_together(&self, plan: &dyn Plan) -> bool {
        plan.evaluates_together() || self.takes_calls()
    }

    pub(crate) fn is_running(&self) -> bool {
        self.child.as_ref().is_some_and(|child| child.process.is_some())
    }

    /// Whether it is running, and takes many tasks in one call.
    fn takes_calls(&self) -> bool {
        self.child.iter().flat_map(|child| &child.process).any(|process| process.takes_calls)
    }

    /// Scores the first of `tasks`, and as many after it as can go with it.
    pub(crate) fn evaluate<'t>(
        &mut self,
        plan: &dyn Plan,
        mut tasks: impl ExactSizeIterator<Item = (&'t [u8], Seed)> + Clone,
    ) -> Vec<Score> {
        let mut scores = match tasks.len() {
            ..=1 => Vec::new(),
            _ if plan.evaluates_together() => self.evaluate_together(plan, tasks.clone()),
            _ if self.takes_calls() => self.evaluate_call(plan, tasks.clone()),
            _ => self.evaluate_burst(plan, tasks.clone()),
        };

        if scores.is_empty() {
            scores.extend(tasks.next().map(|(task, seed)| self.evaluate_one(plan, task, seed)));
        }
        scores
    }

    /// The child's process, which is started if it is not running.
    fn take_process(&mut self) -> Result<Process, String> {
        let Self { owner, job_id, name, command, .. } = *self;
        let child = self.child();
        let folder = child.folder.as_ref().map(|folder| folder.path());
        let launch = Launch { job_id, name, command, folder, slot: child.slot };
        child.process.take().map_or_else(|| owner.launcher.start(&launch), Ok)
    }

    fn evaluate_one(&mut self, plan: &dyn Plan, task: &[u8], seed: Seed) -> Score {
        let name = self.name;
        let process = self.take_process()?;
        let child = self.child();

        let mut conversation = Conversation::new(process, &mut child.asked, timeout(plan));
        let score = plan.evaluate(task, seed, Some(&mut conversation));
        let (process, said) = conversation.end(score.is_err());
        child.process = process;

        score.map_err(|reason| match said.trim_end() {
            "" => format!("evaluator `{name}`: {reason}"),
            said => format!("evaluator `{name}`: {reason}\nThe end of its standard error:\n{said}"),
        })
    }

    /// Scores the first few of `tasks`, or none, by the kind's own way of doing several at once.
    ///
    /// A fault of the whole evaluator blames no task. The rest of the batch then goes one at a time.
    fn evaluate_together<'t>(
        &mut self,
        plan: &dyn Plan,
        tasks: impl Iterator<Item = (&'t [u8], Seed)>,
    ) -> Vec<Score> {
        let name = self.name;
        if self.is_wary {
            return Vec::new();
        }
        let Ok(process) = self.take_process() else { return Vec::new() };
        let child = self.child();

        let tasks: Vec<_> = tasks.take(MAX_TOGETHER).collect();
        let mut conversation = Conversation::new(process, &mut child.asked, timeout(plan));
        let scores = plan.evaluate_together(&tasks, &mut conversation);
        child.process = conversation.end(scores.is_err()).0;

        let scores = scores.unwrap_or_else(|reason| {
            warn!(evaluator = name, reason, "several tasks failed together; trying one at a time");
            self.is_wary = true;
            Vec::new()
        });
        let named = |score: Score| score.map_err(|why| format!("evaluator `{name}`: {why}"));
        scores.into_iter().take(tasks.len()).map(named).collect()
    }

    /// Scores the first few of `tasks`, or none, in one burst to an evaluator that is running.
    ///
    /// A burst blames no task: with several requests out, neither a fault nor standard error can be
    /// laid at one's door. The scores end at the first fault, and the child is then asked for one
    /// at a time.
    fn evaluate_burst<'t>(
        &mut self,
        plan: &dyn Plan,
        tasks: impl Iterator<Item = (&'t [u8], Seed)>,
    ) -> Vec<Score> {
        let mut scores = Vec::new();
        let name = self.name;
        let child = self.child();
        let Some(process) = child.process.take_if(|_| child.takes_bursts) else { return scores };

        let mut conversation = Conversation::new(process, &mut child.asked, timeout(plan));
        let requests = tasks.map_while(|(task, seed)| plan.sole_request(task, seed));
        let answers = conversation.ask_burst(requests).into_iter();
        let fault = answers
            .map(|answer| plan.score_of_answer(&answer?))
            .try_for_each(|score| score.map(|score| scores.push(Ok(score))))
            .err();

        child.process = conversation.end(fault.is_some()).0;
        if let (None, Some(reason)) = (&child.process, &fault) {
            warn!(evaluator = name, reason, "restarting an evaluator, to ask one task at a time");
        }
        child.takes_bursts = fault.is_none();
        scores
    }

    /// Scores the first few of `tasks`, or none, in one call.
    ///
    /// A call that fails as a whole blames no task. It halves the next, which closes in on a genome
    /// that crashes the evaluator, or on the size that fits in a device's memory.
    fn evaluate_call<'t>(
        &mut self,
        plan: &dyn Plan,
        tasks: impl Iterator<Item = (&'t [u8], Seed)> + Clone,
    ) -> Vec<Score> {
        let name = self.name;
        let child = self.child();
        let Some(call) = Call::of(plan, tasks.take(child.largest_call)) else { return Vec::new() };
        let Some(process) = child.process.take() else { return Vec::new() };

        let mut conversation = Conversation::new(process, &mut child.asked, timeout(plan));
        let answers = conversation.ask_call(&call);
        child.process = conversation.end(answers.is_err()).0;

        match answers {
            Ok(answers) => {
                child.largest_call = child.largest_call.saturating_add(call.count.div_ceil(8));
                let scores = answers.into_iter().map(|answer| plan.score_of_answer(&answer?));
                scores.map(|it| it.map_err(|why| format!("evaluator `{name}`: {why}"))).collect()
            }
            Err(reason) => {
                let tasks = call.count;
                warn!(evaluator = name, tasks, reason, "a call failed; the next will be smaller");
                child.largest_call = (tasks / 2).max(2);
                Vec::new()
            }
        }
    }

    fn child(&mut self) -> &mut Child {
        self.child.as_mut().expect("it has a child until it is dropped")
    }
}

impl Drop for Evaluator<'_> {
    fn drop(&mut self) {
        if let Some(child) = self.child.take() {
            self.owner.children.put_back(child);
        }
    }
}

fn timeout(plan: &dyn Plan) -> Duration {
    Duration::from_secs_f64(plan.job().evaluation_timeout)
}
