//! What follows the search: choosing among its best, checking them on new seeds, and showing them.

mod entry;

use std::collections::VecDeque;

use ludoforge_evolve::nsga2::Objectives;
use ludoforge_kind::Seed;
use serde::{Deserialize, Serialize};

pub(crate) use self::entry::Entry;
use crate::genome::Solution;
use crate::problem::Problem;
use crate::protocol::Answer;
use crate::score::{Found, Score, rank_of, sort_best_first};
use crate::settings::Strategy;
use crate::task::{Purpose, Task};

/// The share of a noisy job's evaluations that goes to checking its best few, or its front or map.
const CHECKING_SHARE: f64 = 0.11;
const SET_CHECKING_SHARE: f64 = 0.25;
/// Checks get at least this many evaluations, unless that is over half of the budget.
const LEAST_CHECKING: u64 = 60;
/// An entry costs at least this: three samples and its picture.
const LEAST_ENTRY_COST: u64 = 4;
/// The most samples of one entry.
const MAX_SAMPLES: u64 = 1000;
/// A job that says nothing of noise has its best scored on a few new seeds, and on more if they differ.
const RECHECKS: [usize; 2] = [3, 30];
/// Scores that differ by less than this share differ only by rounding.
const ROUNDING: f64 = 1e-9;
/// A run asks for no more pictures once it holds this much of them.
pub(crate) const MAX_SHOWN_BYTES: usize = 32 << 20;
/// A round has this many tasks, or a generation's if that is more, unless they hold more genes than this.
const ROUND_TASKS: usize = 256;
const ROUND_GENES: usize = 1 << 18;
const ROUND_PICTURES: usize = 32;

/// The evaluations that a noisy search must leave, given the size of its front or map if it has one.
pub(crate) fn reserve(budget: u64, set_size: Option<usize>) -> u64 {
    let share = if set_size.is_some() { SET_CHECKING_SHARE } else { CHECKING_SHARE };
    let usual = ((share * budget as f64) as u64).max(LEAST_CHECKING).min(budget / 2);
    usual.max(LEAST_ENTRY_COST * set_size.unwrap_or(0) as u64)
}

/// Each stage queues its tasks as it begins, and draws its conclusions when they are all answered.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
enum Stage {
    /// The search's centre, which is the last entry, gets its first score.
    ScoringCentre,
    /// The finalists race on new seeds. Only the first `racing` are still in it.
    Picking {
        racing: usize,
    },
    /// They are measured on other seeds again.
    Measuring,
    /// The best of a job that says nothing of noise is scored again.
    Rechecking,
    /// The first `asked` entries have been asked for their pictures.
    Showing {
        asked: usize,
    },
    Done,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Closing {
    stage: Stage,
    entries: Vec<Entry>,
    /// Each task still to ask, and each that is out, with the place of its entry.
    queue: VecDeque<(usize, Purpose)>,
    out: Vec<(usize, Purpose)>,
    /// The evaluations that a noisy job has left.
    allowance: u64,
    /// What each heat of the race may use.
    heat_allowance: u64,
    seed: Seed,
}

impl Closing {
    /// `leaders` are best first. `evaluations` is what the search used.
    pub(crate) fn new(
        job: &Problem,
        leaders: Vec<Found>,
        centres: Vec<Solution>,
        evaluations: u64,
        seed: Seed,
    ) -> Self {
        let wanted = 2 * reserve(
            evaluations.max(2 * LEAST_CHECKING),
            job.reports_a_set().then_some(leaders.len()),
        );
        let mut closing = Self {
            stage: Stage::Done,
            entries: leaders.into_iter().map(Entry::from).collect(),
            queue: VecDeque::new(),
            out: Vec::new(),
            allowance: job
                .budget
                .map_or(wanted / 2, |all| all.saturating_sub(evaluations).min(wanted)),
            heat_allowance: 0,
            seed,
        };
        if closing.entries.is_empty() {
            return closing;
        }

        let mut centres: Vec<Entry> =
            centres.into_iter().map(|centre| Found::new(centre, Score::default()).into()).collect();
        if job.is_noisy() {
            // A centre is nearly always better than its samples, which in a race would win by luck.
            let contenders = if centres.is_empty() { usize::MAX } else { centres.len() + 1 };
            centres.append(&mut closing.entries);
            closing.begin_picking(job, centres, contenders);
        } else if let Some(centre) = centres.pop().filter(|centre| !closing.has(centre)) {
            closing.queue.push_back((closing.entries.len(), Purpose::Score));
            closing.entries.push(centre);
            closing.stage = Stage::ScoringCentre;
        } else {
            closing.begin_rechecking(job);
        }
        closing
    }

    fn has(&self, entry: &Entry) -> bool {
        self.entries.iter().any(|held| held.found.solution == entry.found.solution)
    }

    /// What to report, best first, once that is settled.
    pub(crate) fn entries(&self) -> Option<&[Entry]> {
        let is_settled =
            matches!(self.stage, Stage::Rechecking | Stage::Showing { .. } | Stage::Done);
        is_settled.then_some(&self.entries[..]).filter(|entries| !entries.is_empty())
    }

    /// The next round. It is empty when all is done.
    pub(crate) fn ask(&mut self, job: &Problem) -> Vec<Task> {
        while self.queue.is_empty() && self.stage != Stage::Done {
            self.conclude_stage(job);
        }

        let genes: usize = job.parts.iter().map(|part| part.length()).sum();
        let most = job.generation_size().max(ROUND_TASKS.min(ROUND_GENES / genes));
        self.out = self.queue.drain(..self.queue.len().min(most)).collect();
        self.allowance = self.allowance.saturating_sub(self.out.len() as u64);

        let task = |&(at, purpose): &(usize, Purpose)| Task {
            solution: self.entries[at].found.solution.clone(),
            purpose,
        };
        self.out.iter().map(task).collect()
    }

    pub(crate) fn tell(&mut self, answers: Vec<Option<Answer>>) {
        for ((at, purpose), answer) in self.out.drain(..).zip(answers) {
            match (purpose, answer) {
                (Purpose::Show, Some(Answer::Shown(shown))) => self.entries[at].shown = shown,
                (Purpose::Show, _) => {}
                (_, answer) => self.entries[at].samples.push(answer.and_then(Answer::into_score)),
            }
        }
    }

    fn conclude_stage(&mut self, job: &Problem) {
        match self.stage {
            Stage::ScoringCentre => {
                self.place_centre(job);
                self.begin_rechecking(job);
            }
            Stage::Picking { racing } => {
                let rank = |entry: &Entry| rank_of(&entry.mean_score());
                self.entries[..racing]
                    .sort_by(|a, b| rank(b).partial_cmp(&rank(a)).expect("they are finite"));
                match racing {
                    ..=3 => self.begin_measuring(job),
                    _ => self.begin_heat(racing.div_ceil(2)),
                }
            }
            Stage::Measuring => {
                self.conclude_measuring(job);
                self.stage = Stage::Showing { asked: 0 };
            }
            Stage::Rechecking => self.conclude_rechecking(),
            Stage::Showing { asked } => self.show_more(job, asked),
            Stage::Done => {}
        }
    }

    /// Brings an entry's samples up to `count`. In one stage, everyone's nth sample has one seed.
    fn sample(&mut self, at: usize, count: usize) {
        let branch = u64::from(matches!(self.stage, Stage::Picking { .. }));
        let seeds = (self.entries[at].samples.len()..count)
            .map(|nth| self.seed.child(branch).child(nth as u64));
        self.queue.extend(seeds.map(|seed| (at, Purpose::ScoreOn(seed))));
    }

    fn place_centre(&mut self, job: &Problem) {
        let mut centre = self.entries.pop().expect("the centre is the last entry");
        if let Some(score) = centre.samples.pop().flatten() {
            centre.found.score = score;
            self.entries.push(centre);
        }
        self.order_and_drop_infeasible();
        self.entries.truncate(job.settings.keep as usize);
    }

    fn order_and_drop_infeasible(&mut self) {
        sort_best_first(&mut self.entries, |entry| &entry.found.score);
        if self.entries[0].found.score.is_feasible() {
            self.entries.retain(|entry| entry.found.score.is_feasible());
        }
    }

    fn begin_rechecking(&mut self, job: &Problem) {
        self.stage = Stage::Showing { asked: 0 };
        if job.settings.noisy.is_none() && self.entries[0].found.score.is_feasible() {
            self.stage = Stage::Rechecking;
            self.sample(0, RECHECKS[0]);
        }
    }

    fn conclude_rechecking(&mut self) {
        let best = &mut self.entries[0];
        best.check();
        if best.samples.len() < RECHECKS[1] && best.has_changed() {
            return self.sample(0, RECHECKS[1]);
        }
        best.samples.clear();
        self.stage = Stage::Showing { asked: 0 };
    }

    /// The race is by successive halving, on a third of the allowance. Only the first `contenders`
    /// are in it. A front or a map has none.
    fn begin_picking(&mut self, job: &Problem, finalists: Vec<Entry>, contenders: usize) {
        if job.reports_a_set() && finalists[0].found.score.is_feasible() {
            self.entries = finalists;
            return self.begin_measuring(job);
        }

        let most = (self.allowance / (4 * LEAST_ENTRY_COST))
            .clamp(1, u64::from(job.settings.keep).max(10) + 2);
        for finalist in finalists {
            if (self.entries.len() as u64) < most && !self.has(&finalist) {
                self.entries.push(finalist);
            }
        }

        let racing = self.entries.len().min(contenders);
        self.heat_allowance =
            self.allowance / 3 / u64::from(racing.next_power_of_two().ilog2().max(2) - 1);
        match racing {
            1 => self.begin_measuring(job),
            _ => self.begin_heat(racing),
        }
    }

    fn begin_heat(&mut self, racing: usize) {
        self.stage = Stage::Picking { racing };
        let more = (self.heat_allowance / racing as u64).clamp(1, MAX_SAMPLES) as usize;
        let count = self.entries[0].samples.len() + more;
        (0..racing).for_each(|at| self.sample(at, count));
    }

    /// A winner gets a third of the samples to itself. Each entry keeps one evaluation for its picture.
    fn begin_measuring(&mut self, job: &Problem) {
        self.stage = Stage::Measuring;
        let is_set = job.reports_a_set();
        let winners_share = if is_set { 0 } else { self.allowance / 3 };
        let affordable =
            ((self.allowance - winners_share) / (LEAST_ENTRY_COST - 1)).max(1) as usize;
        self.entries.truncate(if is_set {
            affordable
        } else {
            affordable.min(job.settings.keep as usize)
        });

        let each = ((self.allowance - winners_share) / self.entries.len() as u64).saturating_sub(1);
        for at in 0..self.entries.len() {
            let count = if at == 0 { each + winners_share } else { each };
            self.entries[at].samples.clear();
            self.sample(at, count.min(MAX_SAMPLES) as usize);
        }
    }

    fn conclude_measuring(&mut self, job: &Problem) {
        if self.entries.iter().any(|entry| entry.mean_score().is_some()) {
            self.entries.retain(|entry| entry.mean_score().is_some());
        } else {
            // Nothing could be measured, so the search's own scores must do.
            return self.entries.clear();
        }

        for entry in &mut self.entries {
            entry.check();
            let mut mean = entry.mean_score().expect("the others are gone");
            mean.fitness =
                entry.checked.filter(|_| mean.is_feasible()).map_or(mean.fitness, |it| it.mean);
            if mean.descriptors.len() == entry.found.score.descriptors.len() {
                // It keeps its cell.
                mean.descriptors.clone_from(&entry.found.score.descriptors);
            }
            entry.found.score = mean;
        }

        match job.strategy {
            Strategy::MapElites => {}
            Strategy::Pareto => self.drop_dominated(),
            _ => self.drop_lucky_runners_up(),
        }
        self.order_and_drop_infeasible();
        self.entries.iter_mut().for_each(|entry| entry.samples.clear());
    }

    fn drop_dominated(&mut self) {
        let objectives = |entry: &Entry| Objectives(entry.found.score.objectives.clone());
        let feasible = self.entries.iter().filter(|entry| entry.found.score.is_feasible());
        let rivals: Vec<Objectives> = feasible.map(objectives).collect();
        self.entries.retain(|entry| {
            let own = objectives(entry);
            !rivals.iter().any(|rival| rival.dominate(&own))
        });
    }

    /// To put first whoever measured highest would be to pick by the measurement, and flatter it.
    fn drop_lucky_runners_up(&mut self) {
        let winner = self.entries[0].clone();
        self.entries.retain(|entry| {
            entry.found.score.rank() <= winner.found.score.rank()
                || !winner.found.score.is_feasible()
                || entry.clearly_beats(&winner)
        });
    }

    /// Asks about the best alone first, so that an evaluator with nothing to show is asked only once.
    fn show_more(&mut self, job: &Problem, asked: usize) {
        let bytes: usize = self.entries[..asked].iter().map(|entry| entry.shown.bytes()).sum();
        let wanted = match (asked, bytes) {
            (0, _) => 1,
            (_, 1..MAX_SHOWN_BYTES) => ROUND_PICTURES
                .max(job.generation_size().min(MAX_SHOWN_BYTES / 4 / bytes.div_ceil(asked))),
            _ => 0,
        };
        let affordable =
            if job.is_noisy() && job.budget.is_some() { self.allowance as usize } else { wanted };

        let end = (asked + wanted.min(affordable)).min(self.entries.len());
        self.queue.extend((asked..end).map(|at| (at, Purpose::Show)));
        self.stage = if end > asked { Stage::Showing { asked: end } } else { Stage::Done };
    }
}

impl Entry {
    /// Whether new seeds gave it other scores than the search saw.
    pub(crate) fn has_changed(&self) -> bool {
        let fitness = self.found.score.fitness;
        let differs =
            |value: f64| (value - fitness).abs() > ROUNDING * fitness.abs().max(value.abs());
        self.infeasible_samples > 0
            || self.checked.is_some_and(|it| differs(it.low) || differs(it.high))
    }
}
