//! Outside evaluators: a child process for each thread and job, with a line of JSON each way.

mod conversation;
mod launcher;
mod process;
mod stderr;

use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use ludoforge_kind::Seed;
use ludoforge_kind::engine::Plan;
use tracing::warn;

use self::conversation::Conversation;
pub(crate) use self::launcher::Launcher;
use self::process::Process;

/// This ends the evaluators of a paused job, and of one whose end the worker was not there to hear.
pub(crate) const IDLE_TIMEOUT: Duration = Duration::from_secs(15 * 60);

/// Lives until the coordinator says that its job has ended. A job that is resumed gets another.
pub(crate) type JobToken = Arc<()>;

/// One thread's evaluators. Each job has its own, so it runs the code that is there when it starts.
pub(crate) struct Evaluators<'a> {
    launcher: &'a Launcher,
    /// The most recently used is last.
    of_jobs: Vec<JobEvaluator>,
    asked: u64,
}

struct JobEvaluator {
    job: Weak<()>,
    /// It starts when it is first needed, and again after it misbehaves.
    process: Option<Process>,
    /// False once a burst of requests has gone wrong.
    takes_bursts: bool,
    used_at: Instant,
}

impl<'a> Evaluators<'a> {
    pub(crate) fn new(launcher: &'a Launcher) -> Self {
        Self { launcher, of_jobs: Vec::new(), asked: 0 }
    }

    /// Scores a task, through its job's evaluator if it has one.
    pub(crate) fn evaluate(
        &mut self,
        job: &Weak<()>,
        plan: &dyn Plan,
        task: &[u8],
        seed: Seed,
    ) -> Result<Vec<u8>, String> {
        let Some(name) = plan.evaluator() else { return plan.evaluate(task, seed, None) };
        let mut evaluator = self.take(job);
        let process = evaluator.process.take().map_or_else(|| self.launcher.start(name), Ok)?;

        let mut conversation = Conversation::new(process, &mut self.asked, timeout(plan));
        let score = plan.evaluate(task, seed, Some(&mut conversation));
        let (process, said) = conversation.end(score.is_err());
        self.put_back(evaluator, process);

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
        job: &Weak<()>,
        plan: &dyn Plan,
        tasks: impl ExactSizeIterator<Item = (&'t [u8], Seed)>,
    ) -> Vec<Vec<u8>> {
        let mut scores = Vec::new();
        let Some(name) = plan.evaluator().filter(|_| tasks.len() > 1) else { return scores };
        let mut evaluator = self.take(job);
        let Some(process) = evaluator.process.take_if(|_| evaluator.takes_bursts) else {
            self.of_jobs.push(evaluator);
            return scores;
        };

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
        evaluator.takes_bursts = fault.is_none();
        self.put_back(evaluator, process);
        scores
    }

    /// Ends the evaluators that are no longer needed.
    pub(crate) fn tidy(&mut self) {
        let is_done = |it: &mut JobEvaluator| {
            it.job.strong_count() == 0 || it.used_at.elapsed() >= IDLE_TIMEOUT
        };
        self.of_jobs.extract_if(.., is_done).for_each(JobEvaluator::finish);
    }

    fn take(&mut self, job: &Weak<()>) -> JobEvaluator {
        if let Some(at) = self.of_jobs.iter().position(|it| it.job.ptr_eq(job)) {
            return self.of_jobs.remove(at);
        }
        if self.of_jobs.len() >= self.launcher.processes_a_thread {
            self.of_jobs.remove(0).finish();
        }
        JobEvaluator {
            job: job.clone(),
            process: None,
            takes_bursts: true,
            used_at: Instant::now(),
        }
    }

    fn put_back(&mut self, evaluator: JobEvaluator, process: Option<Process>) {
        self.of_jobs.push(JobEvaluator { process, used_at: Instant::now(), ..evaluator });
    }
}

impl JobEvaluator {
    fn finish(self) {
        if let Some(process) = self.process {
            process.finish();
        }
    }
}

fn timeout(plan: &dyn Plan) -> Duration {
    Duration::from_secs_f64(plan.job().evaluation_timeout)
}
