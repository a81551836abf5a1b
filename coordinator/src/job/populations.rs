//! A job's populations. This collects outcomes, tells them in order, and asks for more.
//!
//! Like the scheduler it has no clock, socket or file, so the simulation runs the real one.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

use bytes::Bytes;
use ludoforge_evolve::interrupt;
use ludoforge_kind::Goal;
use ludoforge_kind::engine::{Plan, Round, Run};
use ludoforge_proto::MAX_TASK_BYTES;
use ludoforge_proto::v1::{Answer, Outcome};
use tracing::{Span, info_span, warn};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use crate::ids::{JobId, RoundId};
use crate::scheduler::{Event, Tasks};
use crate::store::{Control, Save, SavedRuns, Tally};

/// A run whose first tasks all fail, this many or more, would only go on failing.
const HOPELESS_FAILURES: u64 = 10;

pub(crate) struct Populations {
    job: JobId,
    /// Another release may encode tasks otherwise, so its rounds get other ids.
    release: u64,
    goal: Goal,
    runs: Vec<RunState>,
    run_of: HashMap<RoundId, usize>,
    unsaved: Save,
    opened: Vec<Event>,
    fault: Option<String>,
    has_control: bool,
}

struct RunState {
    run: Box<dyn Run>,
    open: VecDeque<OpenRound>,
    changed: bool,
    saved_bytes: u64,
}

struct OpenRound {
    tasks: Arc<Tasks>,
    outcomes: Vec<Option<Outcome>>,
    missing: usize,
    unjournalled: Vec<u32>,
    in_journal: bool,
}

impl OpenRound {
    /// Whether the outcome is new.
    fn record(&mut self, outcome: Outcome) -> bool {
        let Some(slot @ None) = self.outcomes.get_mut(outcome.index as usize) else { return false };
        *slot = Some(outcome);
        self.missing -= 1;
        true
    }
}

impl Populations {
    /// Carries on from what was saved, which for a new job is nothing.
    pub(crate) fn resume(
        job: JobId,
        plan: &Arc<dyn Plan>,
        release: &str,
        mut saved: SavedRuns,
    ) -> Result<Self, String> {
        let mut journal = HashMap::<RoundId, Vec<Outcome>>::new();
        for answer in saved.journal {
            journal.entry(RoundId(answer.round)).or_default().extend(answer.outcomes);
        }
        let release = xxh3_64(release.as_bytes());
        let control = saved.control.filter(|control| control.release == release);
        let mut populations = Self {
            job,
            release,
            goal: plan.goal(),
            runs: Vec::new(),
            run_of: HashMap::new(),
            unsaved: Save::default(),
            fault: None,
            has_control: control.is_some(),
            opened: Vec::from_iter(control.map(|Control { seed, index, task, .. }| {
                Event::ControlRestored { job, seed, index, task }
            })),
        };

        for index in 0..plan.job().runs {
            interrupt::check();
            let checkpoint = saved.checkpoints.remove(&index);
            let mut run = match &checkpoint {
                Some(checkpoint) => Arc::clone(plan).restore(index, checkpoint)?,
                None => Arc::clone(plan).start(index),
            };
            // A restored run has more to ask only if its budget has grown.
            let mut rounds = run.open();
            let before = (rounds.len(), run.progress());
            rounds.extend(run.ask());

            let changed = checkpoint.is_none() || before != (rounds.len(), run.progress());
            let saved_bytes = checkpoint.map_or(0, |saved| saved.bytes.len() as u64);
            populations.runs.push(RunState { run, open: VecDeque::new(), changed, saved_bytes });
            for round in rounds {
                populations.open(index as usize, round, &mut journal);
            }
            populations.advance(index as usize);
        }
        populations.unsaved.told.extend(journal.into_keys());
        Ok(populations)
    }

    /// Notes outcomes. Returns whether their round is now whole, for [`advance_past`](Self::advance_past).
    pub(crate) fn record(&mut self, id: RoundId, outcomes: Vec<Outcome>) -> bool {
        let Some(&run) = self.run_of.get(&id) else { return false };
        let round = self.runs[run].open.iter_mut().find(|round| round.tasks.round == id);
        let round = round.expect("`run_of` lists only open rounds");

        for outcome in outcomes {
            let index = outcome.index;
            if outcome.failure.is_none() && !std::mem::replace(&mut self.has_control, true) {
                let task = Bytes::copy_from_slice(&round.tasks.encoded[index as usize]);
                let (release, seed) = (self.release, round.tasks.seed);
                self.unsaved.control = Some(Control { release, seed, index, task });
            }
            if round.record(outcome) {
                round.unjournalled.push(index);
            }
        }
        round.missing == 0
    }

    /// Tells a whole round to its run, if it is the oldest, and breeds the next.
    pub(crate) fn advance_past(&mut self, id: RoundId) {
        if let Some(&run) = self.run_of.get(&id) {
            self.advance(run);
        }
    }

    /// The size of all its runs when each was last saved.
    pub(crate) fn saved_bytes(&self) -> u64 {
        self.runs.iter().map(|state| state.saved_bytes).sum()
    }

    /// The rounds opened or dropped since the last call, as events for the scheduler.
    pub(crate) fn take_opened(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.opened)
    }

    /// Ends every run after the generations that are out. A wide run drops those with no score yet.
    pub(crate) fn stop(&mut self) {
        for state in &mut self.runs {
            state.run.stop();
            let is_untouched = |round: &mut OpenRound| round.missing == round.outcomes.len();
            while let Some(dropped) =
                state.open.pop_back_if(|round| is_untouched(round) && state.run.drop_newest())
            {
                let round = dropped.tasks.round;
                state.changed = true;
                self.run_of.remove(&round);
                self.opened.push(Event::RoundAbandoned { round });
            }
        }
    }

    /// How the job ended, once it has.
    pub(crate) fn verdict(&self) -> Option<Result<(), String>> {
        self.fault.clone().map(Err).or(self.run_of.is_empty().then_some(Ok(())))
    }

    pub(crate) fn tally(&self, seconds: f64) -> Tally {
        let mut tally = Tally { seconds, ..Tally::default() };
        self.runs.iter().for_each(|state| tally.add(&state.run.progress(), self.goal));
        tally
    }

    pub(crate) fn has_unsaved(&self) -> bool {
        let has_scores = |round: &OpenRound| !round.unjournalled.is_empty();
        self.runs.iter().any(|state| state.changed || state.open.iter().any(has_scores))
    }

    /// All that has changed since the last call.
    pub(crate) fn take_save(&mut self) -> Save {
        let mut save = std::mem::take(&mut self.unsaved);
        for (index, state) in (0..).zip(&mut self.runs) {
            if std::mem::take(&mut state.changed) {
                let checkpoint = state.run.save();
                state.saved_bytes = checkpoint.bytes.len() as u64;
                save.checkpoints.push((index, checkpoint));
                let at_budget = state.run.take_budget_checkpoint();
                save.budget_checkpoints.extend(at_budget.map(|saved| (index, saved)));
            }
            for round in state.open.iter_mut().filter(|round| !round.unjournalled.is_empty()) {
                let fresh = round.unjournalled.drain(..);
                let outcomes = fresh.filter_map(|at| round.outcomes[at as usize].clone()).collect();
                save.journal.push(Answer {
                    round: round.tasks.round.0,
                    outcomes,
                    ..Answer::default()
                });
                round.in_journal = true;
            }
        }
        save
    }

    /// Tells the run each complete round at its front, and opens what it asks for next.
    fn advance(&mut self, run: usize) {
        while let Some(round) = self.runs[run].open.pop_front_if(|round| round.missing == 0) {
            let Tasks { round: id, ref span, .. } = *round.tasks;
            self.run_of.remove(&id);
            self.unsaved.told.extend(round.in_journal.then_some(id));
            let state = &mut self.runs[run];
            state.changed = true;
            let outcomes = round.outcomes.iter().flatten();
            let mut scores = outcomes.map(|o| o.failure.as_deref().map_or(Ok(&*o.score), Err));
            let told = span.in_scope(|| state.run.tell(&mut scores));
            let next = state.run.ask();

            if let Some(first) = told.failures.first() {
                let (count, progress) = (told.failures.len(), state.run.progress());
                warn!(parent: span, count, reason = first.reason, "gave up on some tasks");
                let enough = progress.failures >= HOPELESS_FAILURES || progress.finished;
                if enough && progress.failures == progress.evaluations {
                    self.fault = Some(format!("every evaluation has failed: {}", first.reason));
                }
            }
            self.unsaved.rows.extend(told.row);
            self.unsaved.failures.extend(told.failures);
            for round in next {
                self.open(run, round, &mut HashMap::new());
            }
        }
    }

    fn open(&mut self, run: usize, round: Round, journal: &mut HashMap<RoundId, Vec<Outcome>>) {
        let place = [self.release, self.job.0, run as u64, round.number.into()];
        let place = xxh3_64(place.map(u64::to_le_bytes).as_flattened());
        let id =
            RoundId(round.tasks.iter().fold(place, |hash, task| xxh3_64_with_seed(task, hash)));
        let count = round.tasks.len();
        // A trace of its own, so that a job of a week is not one endless trace.
        let span = info_span!(
            parent: None, "generation", job = %self.job, run, generation = round.number, tasks = count
        );
        span.follows_from(Span::current());

        let encoded = round.tasks;
        let tasks = Arc::new(Tasks {
            job: self.job,
            round: id,
            generation: round.number,
            seed: round.seed.0,
            encoded,
            span,
        });
        let replayed = journal.remove(&id);
        let mut open = OpenRound {
            tasks: Arc::clone(&tasks),
            outcomes: vec![None; count],
            missing: count,
            unjournalled: Vec::new(),
            in_journal: replayed.is_some(),
        };
        let too_large = (0..).zip(&tasks.encoded).filter(|(_, task)| task.len() > MAX_TASK_BYTES);
        let too_large = too_large.map(|(index, _)| {
            let failure = format!("it is over the limit of {} MiB a task", MAX_TASK_BYTES >> 20);
            Outcome { index, failure: Some(failure), ..Outcome::default() }
        });
        for outcome in replayed.into_iter().flatten().chain(too_large) {
            open.record(outcome);
        }
        let settled = open.outcomes.iter().flatten().map(|outcome| outcome.index).collect();
        self.opened.push(Event::RoundOpened { tasks, settled });
        self.run_of.insert(id, run);
        self.runs[run].open.push_back(open);
    }
}
