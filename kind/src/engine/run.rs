//! One run of a job: the fixed order of asking and telling, and its checkpoints.

use std::collections::VecDeque;
use std::sync::Arc;

use bytes::Bytes;
use serde::{Deserialize, Serialize};

use super::{Checkpoint, Typed, decode_score};
use crate::overlap::Load;
use crate::{Kind, Overlap, Row, Scored, Seed};

const LARGEST_GUESS_BYTES: usize = 1 << 20;

/// A search in progress. Call [`ask`](Self::ask) at the start and after every
/// [`tell`](Self::tell), and the result depends on nothing but the job.
pub trait Run: Send {
    /// The rounds that can newly go out.
    fn ask(&mut self) -> Vec<Round>;

    /// The rounds that were asked and not yet told, oldest first.
    fn open(&self) -> Vec<Round>;

    /// Applies a score, or the reason for having none, to each task of the oldest open round.
    fn tell(&mut self, scores: &mut dyn Iterator<Item = Result<&[u8], &str>>) -> Told;

    /// Breeds no further generations.
    fn stop(&mut self);

    /// Forgets the newest open round of a run that has been stopped, if its kind can do without it.
    fn drop_newest(&mut self) -> bool {
        false
    }

    fn progress(&self) -> Progress;

    fn save(&self) -> Checkpoint;

    /// The run as it stood when its budget first held it back, if that has happened since the last
    /// call. Nothing if the run has done no more since than to finish.
    fn take_budget_checkpoint(&mut self) -> Option<Checkpoint>;
}

/// The tasks of a generation, or of a closing check.
pub struct Round {
    /// Its place in the run, counting from 1.
    pub number: u32,
    /// A task's seed is the child of this one at the task's index.
    pub seed: Seed,
    pub tasks: Vec<Bytes>,
}

/// What a round adds to the job's records.
pub struct Told {
    pub row: Option<Row>,
    pub failures: Vec<Failure>,
}

/// A task that got no score.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Failure {
    pub run: u32,
    pub generation: u32,
    pub task: u32,
    pub reason: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub generations: u32,
    pub evaluations: u64,
    pub failures: u64,
    pub best: Option<f64>,
    pub finished: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(bound = "")]
pub(super) struct State<K: Kind> {
    pub(super) search: K::Search,
    pub(super) progress: Progress,
    open: VecDeque<OpenRound<K::Task>>,
    rounds_asked: u32,
    tasks_asked: u64,
    /// It has reached its `stop.fitness` or `stop.seconds`, which no larger budget would change.
    stopping: bool,
    /// It breeds no more under this budget, and has made its budget checkpoint.
    #[serde(default)]
    is_spent: bool,
    /// False if a release that had no [`Overlap`] began it.
    #[serde(default)]
    may_overlap: bool,
    /// Its kind has nothing to ask until it is next told.
    #[serde(default)]
    awaits_scores: bool,
}

#[derive(Serialize, Deserialize)]
struct OpenRound<Task> {
    number: u32,
    closing: bool,
    tasks: Vec<Task>,
}

/// The branches of a run's seed.
enum Stream {
    Start,
    Breeding,
    Tasks,
}

impl<K: Kind> Typed<K> {
    fn seed(&self, run: u32, stream: Stream, round: u32) -> Seed {
        Seed(self.job.seed).child(run.into()).child(stream as u64).child(round.into())
    }
}

impl<K: Kind> State<K> {
    pub(super) fn new(plan: &Typed<K>, run: u32) -> Self {
        Self {
            search: plan.kind.start(&mut plan.seed(run, Stream::Start, 0).rng()),
            progress: Progress::default(),
            open: VecDeque::new(),
            rounds_asked: 0,
            tasks_asked: 0,
            stopping: false,
            is_spent: false,
            may_overlap: true,
            awaits_scores: false,
        }
    }

    /// Lets it breed again, unless it has gone where a larger budget would not have taken it.
    pub(super) fn reopen(&mut self, window: usize) -> Result<(), String> {
        let breeding = self.open.iter().filter(|round| !round.closing).count();
        let has_closed = self.rounds_asked as usize > self.progress.generations as usize + breeding;
        let has_drained = self.progress.finished && window > 1 && !self.is_spent;
        if has_closed || has_drained {
            return Err("an earlier release checked its winners, and kept no state from before \
                        that. Submit the larger budget as a new job"
                .to_owned());
        }

        self.is_spent = false;
        self.progress.finished = false;
        Ok(())
    }
}

pub(super) struct TypedRun<K: Kind> {
    plan: Arc<Typed<K>>,
    run: u32,
    state: State<K>,
    budget_checkpoint: Option<Checkpoint>,
}

impl<K: Kind> TypedRun<K> {
    pub(super) fn new(plan: Arc<Typed<K>>, run: u32, state: State<K>) -> Self {
        Self { plan, run, state, budget_checkpoint: None }
    }

    fn may_breed(&self) -> bool {
        let job = &self.plan.job;
        let state = &self.state;
        let budget = job.stop.evaluations.map_or(u64::MAX, |all| all.div_ceil(job.runs.into()));
        !state.stopping && state.rounds_asked < job.generations && state.tasks_asked < budget
    }

    /// Whether it would breed now, if nothing told it to stop.
    fn has_room_to_breed(&self) -> bool {
        let state = &self.state;
        let is_closing = state.progress.finished || state.open.back().is_some_and(|it| it.closing);
        if state.is_spent || state.awaits_scores || is_closing {
            return false;
        }

        let load = Load {
            generations_out: state.open.len(),
            tasks_out: state.tasks_asked - state.progress.evaluations,
            tasks_told: state.progress.evaluations,
        };
        self.overlap().has_room(&self.plan.job, self.plan.kind.window().max(1), load)
    }

    fn overlap(&self) -> Overlap {
        if self.state.may_overlap { self.plan.kind.overlap() } else { Overlap::Never }
    }

    fn finish(&mut self) {
        // Most searches check nothing at the end, and need not be stored twice.
        if self.budget_checkpoint.as_ref().is_some_and(|saved| *saved == self.save()) {
            self.budget_checkpoint = None;
        }
        self.state.progress.finished = true;
    }

    fn send_out(&mut self, tasks: Vec<K::Task>, closing: bool) -> Round {
        self.state.rounds_asked += 1;
        self.state.tasks_asked += tasks.len() as u64;
        let open = OpenRound { number: self.state.rounds_asked, closing, tasks };
        let round = self.encode(&open);
        self.state.open.push_back(open);
        round
    }

    fn encode(&self, open: &OpenRound<K::Task>) -> Round {
        Round {
            number: open.number,
            seed: self.plan.seed(self.run, Stream::Tasks, open.number),
            tasks: encode_together(&open.tasks),
        }
    }
}

/// Each task as [`encode_task`](super::encode_task) gives it, all in one allocation.
fn encode_together(tasks: &[impl Serialize]) -> Vec<Bytes> {
    let mut buffer = Vec::new();
    let mut bounds = Vec::with_capacity(tasks.len());
    for task in tasks {
        let start = buffer.len();
        postcard::to_io(task, &mut buffer).expect("a kind's tasks encode as postcard");
        bounds.push(start..buffer.len());
        if bounds.len() == 1 {
            // The others are likely to be of much the same size, and growing would copy them.
            buffer.reserve((2 * buffer.len()).saturating_mul(tasks.len()).min(LARGEST_GUESS_BYTES));
        }
    }
    let buffer = Bytes::from(buffer);
    bounds.into_iter().map(|bounds| buffer.slice(bounds)).collect()
}

impl<K: Kind> Run for TypedRun<K> {
    fn ask(&mut self) -> Vec<Round> {
        let plan = Arc::clone(&self.plan);
        let mut rounds = Vec::new();

        while self.has_room_to_breed() {
            let seed = plan.seed(self.run, Stream::Breeding, self.state.rounds_asked + 1);
            let may_breed = self.may_breed();
            let tasks = match may_breed {
                true => plan.kind.ask(&mut self.state.search, &mut seed.rng()),
                false => Vec::new(),
            };

            if !tasks.is_empty() {
                rounds.push(self.send_out(tasks, false));
            } else if may_breed && !self.state.open.is_empty() && self.overlap() != Overlap::Never {
                self.state.awaits_scores = true;
            } else {
                // With a window above one, this is before the last generations are told.
                self.state.is_spent = true;
                self.budget_checkpoint = Some(self.save());
            }
        }

        if self.state.open.is_empty() && !self.state.progress.finished {
            match plan.kind.closing(&mut self.state.search) {
                tasks if tasks.is_empty() => self.finish(),
                tasks => rounds.push(self.send_out(tasks, true)),
            }
        }
        rounds
    }

    fn open(&self) -> Vec<Round> {
        self.state.open.iter().map(|open| self.encode(open)).collect()
    }

    fn tell(&mut self, scores: &mut dyn Iterator<Item = Result<&[u8], &str>>) -> Told {
        let plan = &*self.plan;
        let run = self.run;
        let state = &mut self.state;

        let round = state.open.pop_front().expect("only open rounds are told");
        let generation = round.number;
        state.awaits_scores = false;

        let mut failures = Vec::new();
        let mut results = Vec::with_capacity(round.tasks.len());
        for ((index, task), score) in (0..).zip(round.tasks).zip(scores) {
            let score =
                score.map_err(str::to_owned).and_then(|bytes| decode_score(&plan.kind, bytes));
            let record = |reason| failures.push(Failure { run, generation, task: index, reason });
            results.push(Scored { task, score: score.map_err(record).ok() });
        }

        state.progress.evaluations += results.len() as u64;
        state.progress.failures += failures.len() as u64;

        if round.closing {
            plan.kind.tell_closing(&mut state.search, results);
            return Told { row: None, failures };
        }

        let summary = plan.kind.tell(&mut state.search, results);
        state.progress.generations = generation;
        state.progress.best = summary.best.or(state.progress.best);

        let confirmed = summary.best.filter(|_| plan.kind.is_best_confirmed(&state.search));
        let reached = confirmed.zip(plan.job.stop.fitness);
        state.stopping |=
            reached.is_some_and(|(best, target)| plan.kind.goal().better(best, target) == best);

        let row = Row { run, generation, evaluations: state.progress.evaluations, summary };
        Told { row: Some(row), failures }
    }

    fn stop(&mut self) {
        self.state.stopping = true;
    }

    fn drop_newest(&mut self) -> bool {
        let is_spare = self.overlap() != Overlap::Never
            && self.state.stopping
            && self.state.open.len() > self.plan.kind.window().max(1);
        let Some(round) = self.state.open.pop_back_if(|_| is_spare) else { return false };
        self.state.rounds_asked -= 1;
        self.state.tasks_asked -= round.tasks.len() as u64;
        true
    }

    fn progress(&self) -> Progress {
        self.state.progress
    }

    fn save(&self) -> Checkpoint {
        Checkpoint::encode::<K>(&self.state)
    }

    fn take_budget_checkpoint(&mut self) -> Option<Checkpoint> {
        self.budget_checkpoint.take()
    }
}
