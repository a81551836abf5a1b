//! Runs the algorithm that a job chose, and keeps its best.

mod batch;
mod islands;
mod known;
mod lanes;
mod method;
mod pool;
mod resampling;

use ludoforge_evolve::interrupt;
use ludoforge_evolve::population::Variation;
use ludoforge_kind::{Rng, Seed, Summary};
use rand::RngExt;
use serde::{Deserialize, Serialize};

use self::batch::{Batch, Outcome};
use self::islands::Islands;
use self::known::KnownScores;
pub(crate) use self::known::MAX_KNOWN_SCORES;
use self::lanes::Lanes;
use self::method::Method;
use self::pool::Pool;
use crate::closing::{self, Closing, Entry};
use crate::genome::{Part, Solution};
use crate::importance::Observations;
use crate::problem::Problem;
use crate::protocol::Answer;
use crate::score::{Found, finite_sum, sort_best_first};
use crate::task::{Purpose, Task};

/// A search ends when it has proposed this many known genomes in a row: there are no others to find.
const MAX_KNOWN_IN_A_ROW: usize = 50_000;
/// How fast a noisy search's level follows each generation's mean.
const LEVEL_RATE: f64 = 0.2;
/// A member with this many samples may stand for a noisy search's best.
const TRUSTED_SAMPLES: u32 = 4;

/// One run of a `custom` job.
#[derive(Serialize, Deserialize)]
pub struct Search {
    method: Method,
    /// The best distinct solutions, best first. They are infeasible only until one is feasible.
    /// A noisy search has those of its latest generation.
    #[serde(rename = "hall")]
    hall_of_fame: Vec<Found>,
    has_begun: bool,
    /// The first lane's.
    #[serde(default)]
    batch: Batch,
    #[serde(default)]
    lanes: Lanes,
    #[serde(default)]
    islands: Islands,
    #[serde(default)]
    known: KnownScores,
    #[serde(default)]
    evaluations: u64,
    /// A noisy search's mean score over its latest generations, which no single score can flatter.
    #[serde(default)]
    level: Option<f64>,
    #[serde(default)]
    pub(crate) observations: Observations,
    /// The root of the seeds that the search never sees.
    #[serde(default)]
    closing_seed: u64,
    #[serde(default)]
    closing: Option<Closing>,
}

impl Search {
    pub(crate) fn new(job: &Problem, rng: &mut Rng) -> Self {
        Self {
            method: Method::new(job, rng),
            hall_of_fame: Vec::new(),
            has_begun: false,
            batch: Batch::default(),
            lanes: Lanes::default(),
            islands: Islands::default(),
            known: KnownScores::default(),
            evaluations: 0,
            level: None,
            observations: Observations::default(),
            closing_seed: rng.random(),
            closing: None,
        }
    }

    pub(crate) fn ask(&mut self, job: &Problem, rng: &mut Rng) -> Vec<Task> {
        let room = self.room(job);
        let mut known_in_a_row = 0;
        while room > 0 && known_in_a_row < MAX_KNOWN_IN_A_ROW {
            interrupt::check();
            let Some(lane) = self.lanes.next(job.most_lanes()) else { break };
            let mut most = job.generation_size();
            if self.lanes.batch(lane, &mut self.batch).len() == 0 {
                most += self.propose(job, lane, room, rng);
            }

            let batch = self.lanes.batch(lane, &mut self.batch);
            let known = (job.settings.noisy == Some(false)).then_some(&mut self.known);
            let tasks = batch.take(most.min(room), known);
            if !tasks.is_empty() {
                self.lanes.on_asked(lane, tasks.len());
                return tasks;
            }

            let size = batch.len();
            if self.lanes.set_aside(lane) {
                continue;
            }
            known_in_a_row += size;
            if !self.learn_if_ready(job, lane) {
                // Another lane is having the same genomes scored.
                break;
            }
        }
        Vec::new()
    }

    /// Gives a lane its next batch. Returns how many given solutions it has on top of the method's.
    fn propose(&mut self, job: &Problem, lane: usize, room: usize, rng: &mut Rng) -> usize {
        self.islands.prepare(job, lane, &mut self.method, rng);
        let mut tasks = self.islands.method(lane, &mut self.method).propose(job, lane, room, rng);
        let proposed = tasks.len();

        if !std::mem::replace(&mut self.has_begun, true) {
            // Scored afresh, since the evaluator may have changed since they were found.
            let purpose = tasks.last().map_or(Purpose::Score, |task| task.purpose);
            let given = given_solutions(job, rng).into_iter();
            tasks.extend(given.map(|solution| Task { solution, purpose }));
        }

        let given = tasks.len() - proposed;
        *self.lanes.batch(lane, &mut self.batch) = Batch::new(tasks);
        given
    }

    /// The evaluations that the search may still use. A noisy one leaves enough for its checks.
    fn room(&self, job: &Problem) -> usize {
        let Some(budget) = job.budget.filter(|_| job.is_noisy()) else { return usize::MAX };
        let entries = self.method.pool().and_then(Pool::results).map(|all| all.len());
        let reserve = closing::reserve(budget, entries);
        budget.saturating_sub(self.evaluations + self.lanes.tasks_out + reserve) as usize
    }

    pub(crate) fn tell(&mut self, job: &Problem, outcomes: Vec<Outcome>) -> Summary {
        self.evaluations += outcomes.len() as u64;
        let scored = || outcomes.iter().filter_map(|(solution, it)| Some((solution, it.as_ref()?)));
        let feasible = || scored().map(|(_, score)| score).filter(|score| score.is_feasible());
        let mut summary = Summary::of(feasible().map(|score| score.fitness));
        summary.extra.push(feasible().count() as f64 / outcomes.len() as f64);

        if job.is_noisy() && feasible().next().is_some() {
            self.hall_of_fame.clear();
        }
        for (solution, score) in scored() {
            enter_hall(&mut self.hall_of_fame, solution, score, job.settings.keep as usize);
            self.observations.add(&job.factors, solution, score);
        }
        if job.settings.noisy == Some(false) {
            outcomes.iter().for_each(|(solution, it)| self.known.settle(solution, it.as_ref()));
        }
        let lane = self.lanes.on_told(outcomes.len());
        self.lanes.batch(lane, &mut self.batch).put_back(outcomes);
        self.learn_if_ready(job, lane);

        if let Some(mean) = summary.mean.filter(|_| job.is_noisy()) {
            let level = self.level.unwrap_or(mean);
            self.level =
                Some(finite_sum([(1.0 - LEVEL_RATE) * level, LEVEL_RATE * mean].into_iter()));
        }
        summary.best = self.best_fitness(job).map(|best| job.signed(best));
        summary.mean = summary.mean.map(|mean| job.signed(mean));
        if let Some(all) = self.method.pool().and_then(Pool::results) {
            let total = finite_sum(all.iter().map(|one| one.score.fitness));
            summary.extra.extend([all.len() as f64, job.signed(total)]);
        }
        let population = self.method.pool().filter(|_| job.has_species());
        summary.extra.extend(population.map(|it| it.species_count() as f64));
        summary
    }

    /// Says whether the lane's batch had all its scores.
    fn learn_if_ready(&mut self, job: &Problem, lane: usize) -> bool {
        let batch = self.lanes.batch(lane, &mut self.batch);
        if job.settings.noisy == Some(false) {
            batch.settle_from(&self.known);
        }
        let Some(outcomes) = batch.finish() else { return false };

        if job.approach.has_islands() {
            self.islands.record(lane, &outcomes);
        }
        self.islands.method(lane, &mut self.method).learn(job, lane, outcomes);
        true
    }

    fn best_fitness(&self, job: &Problem) -> Option<f64> {
        if !job.is_noisy() {
            let best = self.hall_of_fame.first().filter(|best| best.score.is_feasible());
            return best.map(|best| best.score.fitness);
        }
        let members = self.method.pool().map(Pool::members).unwrap_or_default().into_iter();
        let trusted = members.filter(|member| member.samples[0] >= TRUSTED_SAMPLES);
        trusted.map(|member| member.score.fitness).reduce(f64::max).or(self.level)
    }

    /// Its front or its map, or else its best few, or else the least infeasible. Best first.
    fn leaders(&self, job: &Problem) -> Vec<&Found> {
        let pool = self.method.pool();
        let mut leaders = pool.and_then(Pool::results).unwrap_or_default();
        if leaders.is_empty() && job.is_noisy() {
            leaders = pool.map(Pool::members).unwrap_or_default();
            leaders.truncate(job.settings.keep as usize);
        }
        if leaders.is_empty() {
            leaders.extend(&self.hall_of_fame);
        }
        sort_best_first(&mut leaders, |found| &found.score);
        leaders
    }

    /// What this run reports, best first.
    pub(crate) fn entries(&self, job: &Problem) -> Vec<Entry> {
        match self.closing.as_ref().and_then(Closing::entries) {
            Some(entries) => entries.to_vec(),
            None => self.leaders(job).into_iter().cloned().map(Entry::from).collect(),
        }
    }

    pub(crate) fn closing_tasks(&mut self, job: &Problem) -> Vec<Task> {
        let mut closing = self.closing.take().unwrap_or_else(|| {
            let is_new = |centre: &Solution| self.known.get(KnownScores::key(centre)).is_none();
            let centres = self
                .islands
                .leading(&self.method)
                .centres(job)
                .into_iter()
                .filter(is_new)
                .collect();
            let leaders = self.leaders(job).into_iter().cloned().collect();
            Closing::new(job, leaders, centres, self.evaluations, Seed(self.closing_seed))
        });
        let tasks = closing.ask(job);
        self.closing = Some(closing);
        tasks
    }

    pub(crate) fn tell_closing(&mut self, answers: Vec<Option<Answer>>) {
        self.closing.as_mut().expect("only what was asked is told").tell(answers);
    }
}

/// An earlier job's results, or else one solution that has every parameter's `start`.
fn given_solutions(job: &Problem, rng: &mut Rng) -> Vec<Solution> {
    let starts = |part: &Part| part.parameters().map(|it| it.start()).unwrap_or_default();
    if !job.start.is_empty() || job.parts.iter().flat_map(starts).all(|start| start.is_none()) {
        return job.start.clone();
    }

    let genes = |part: &Part| {
        let created = part.create(rng);
        let starts = starts(part);
        if starts.is_empty() {
            return created;
        }
        let genes = starts.into_iter().zip(created.numbers());
        part.genes_of(genes.map(|(start, created)| start.unwrap_or(created)).collect())
    };
    vec![Solution(job.parts.iter().map(genes).collect())]
}

/// A newcomer goes ahead of its equals.
fn enter_hall(
    hall: &mut Vec<Found>,
    solution: &Solution,
    score: &crate::score::Score,
    keep: usize,
) {
    match hall.first().map(|best| best.score.is_feasible()) {
        Some(true) if !score.is_feasible() => return,
        Some(false) if score.is_feasible() => hall.clear(),
        _ => {}
    }

    let place = hall.partition_point(|held| held.score.rank() > score.rank());
    if place < keep && !hall[..place].iter().any(|held| held.solution == *solution) {
        hall.retain(|held| held.solution != *solution);
        hall.insert(place, Found::new(solution.clone(), score.clone()));
        hall.truncate(keep);
    }
}
