//! One run, from its first look at the game to its replays.

use ludoforge_kind::{Rng, Summary};
use serde::{Deserialize, Serialize};

use crate::certificate::{self, Certificate, Finalist};
use crate::controller::Moments;
use crate::design::Archive;
use crate::learn::{Role, Training};
use crate::play::{Play, Played, Player};
use crate::problem::Problem;
use crate::seeds;
use crate::spaces::Spaces;
use crate::task::{Finding, Task, Work};

/// A job that only learns begins with this many tasks, each of this many random episodes.
const SURVEYS: u32 = 2;
/// It tries that this many times.
const SURVEY_TRIES: u32 = 2;
/// A compiled game's task has at least this many episodes. A processor overlaps their steps.
const COMPILED_EPISODES: usize = 4;
/// A run ends after this many generations in a row in which every task failed.
const MAX_FAILED_GENERATIONS: u32 = 3;

/// A task, with what it found unless it failed.
pub(crate) type Outcome = (Task, Option<Finding>);

/// All that one run of an `environment` job remembers.
#[derive(Serialize, Deserialize)]
pub struct Search {
    state: State,
    pub(crate) seeding: Seeding,
    failed_generations: u32,
    closing: Closing,
    /// Chosen once the search is over.
    finalists: Option<Vec<Finalist>>,
}

#[derive(Serialize, Deserialize)]
enum State {
    Unsurveyed,
    Surveyed { spaces: Spaces, moments: Moments },
    Learning { spaces: Spaces, training: Box<Training> },
    Designing(Archive),
}

/// What is known of how the game treats its seed.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Seeding {
    Untested,
    Testing,
    Sound,
    /// Every seed gives the same episode.
    Constant,
    /// The test failed, and `failures.json` says how.
    Faulty,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
enum Closing {
    LastChecks,
    Certificates,
    Over,
}

impl Search {
    pub(crate) fn new(problem: &Problem) -> Self {
        Self {
            state: match problem.brief {
                Some(_) => State::Designing(Archive::default()),
                None => State::Unsurveyed,
            },
            seeding: Seeding::Untested,
            failed_generations: 0,
            closing: Closing::LastChecks,
            finalists: None,
        }
    }

    pub(crate) fn ask(&mut self, problem: &Problem, rng: &mut Rng) -> Vec<Task> {
        // With no survey, there is nothing to learn from.
        let patience = if matches!(self.state, State::Unsurveyed) {
            SURVEY_TRIES
        } else {
            MAX_FAILED_GENERATIONS
        };
        if self.failed_generations >= patience {
            return Vec::new();
        }

        if let State::Surveyed { spaces, moments } = &self.state {
            let training = Training::new(&problem.method, spaces, moments.clone(), None, rng);
            self.state = State::Learning { spaces: spaces.clone(), training: Box::new(training) };
        }
        let mut tasks: Vec<Task> = self.seed_test().into_iter().collect();
        match (&mut self.state, &problem.brief) {
            (State::Learning { training, .. }, _) => {
                tasks.extend(training_tasks(problem, training.ask(&problem.method, rng)));
            }
            (State::Designing(archive), Some(brief)) => {
                let trials = archive.ask(brief, rng).into_iter();
                tasks
                    .extend(trials.map(|it| Task { genes: it.genes.clone(), work: Work::Try(it) }));
            }
            _ => {
                let play = Play::new(Player::Random, seeds::fresh(rng), SURVEYS * SURVEYS);
                let shares = Play { is_observed: true, ..play }.shares(SURVEYS as usize);
                tasks.extend(shares.map(|it| Task { genes: Vec::new(), work: Work::Survey(it) }));
            }
        }
        tasks
    }

    /// It waits for a design on which the game is known to work.
    fn seed_test(&mut self) -> Option<Task> {
        let genes = match &self.state {
            _ if self.seeding != Seeding::Untested => return None,
            State::Learning { .. } => Vec::new(),
            State::Designing(archive) => archive.elites.first()?.genes.clone(),
            _ => return None,
        };
        self.seeding = Seeding::Testing;
        Some(Task { genes, work: Work::SeedTest })
    }

    /// Notes the seed test's outcome, if it is among these, and returns the others.
    fn take_seed_test(&mut self, mut outcomes: Vec<Outcome>) -> Vec<Outcome> {
        for (_, finding) in outcomes.extract_if(.., |(task, _)| matches!(task.work, Work::SeedTest))
        {
            self.seeding = match finding {
                Some(Finding::SeedsMatter(true)) => Seeding::Sound,
                Some(_) => Seeding::Constant,
                None => Seeding::Faulty,
            };
        }
        outcomes
    }

    pub(crate) fn tell(&mut self, problem: &Problem, outcomes: Vec<Outcome>) -> Summary {
        let outcomes = self.take_seed_test(outcomes);
        let has_failed = outcomes.iter().all(|(_, finding)| finding.is_none());
        self.failed_generations = if has_failed { self.failed_generations + 1 } else { 0 };

        let mut summary = match (&mut self.state, &problem.brief) {
            (State::Learning { training, .. }, _) => Summary {
                mean: training.tell(&problem.method, &training_results(outcomes)),
                best: training.champion().map(|champion| champion.tally.mean()),
                extra: Vec::new(),
            },
            (State::Designing(archive), Some(brief)) => {
                let tried = outcomes.into_iter().filter_map(|(task, finding)| {
                    match (task.work, finding?) {
                        (Work::Try(trial), Finding::Tried(verdict)) => Some((trial, verdict)),
                        _ => None,
                    }
                });
                let generation = Summary::of(archive.tell(brief, tried.collect()));
                Summary {
                    best: archive.elites.first().map(|it| archive.fitness(brief, it)),
                    ..generation
                }
            }
            _ => {
                self.state = surveyed(outcomes).unwrap_or(State::Unsurveyed);
                Summary::default()
            }
        };
        summary.extra = self.spent().map(|count| count as f64).to_vec();
        summary.extra.extend(self.archive().map(|archive| archive.elites.len() as f64));
        if let State::Learning { training, .. } = &self.state {
            summary.extra.extend(training.species_count().map(|count| count as f64));
        }
        summary
    }

    /// The episodes and the steps of the search so far.
    pub(crate) fn spent(&self) -> [u64; 2] {
        match &self.state {
            State::Learning { training, .. } => [training.episodes, training.steps],
            State::Designing(archive) => [archive.episodes, archive.steps],
            _ => [0; 2],
        }
    }

    pub(crate) fn archive(&self) -> Option<&Archive> {
        if let State::Designing(archive) = &self.state { Some(archive) } else { None }
    }

    pub(crate) fn is_best_confirmed(&self, problem: &Problem) -> bool {
        match &self.state {
            State::Learning { training, .. } => training.has_enough(&problem.method),
            _ => true,
        }
    }

    /// Its results, best first, with as much of their certificates as there is.
    pub(crate) fn finalists(&self, problem: &Problem) -> Vec<Finalist> {
        match (&self.finalists, &self.state, &problem.brief) {
            (Some(finalists), ..) => finalists.clone(),
            (_, State::Learning { spaces, training }, _) => {
                Vec::from_iter(training.champion().map(|champion| Finalist {
                    genes: Vec::new(),
                    spaces: spaces.clone(),
                    controller: champion.controller.clone(),
                    fitness: champion.tally.mean(),
                    descriptors: Vec::new(),
                    curve: training.curve.clone(),
                    line: Vec::new(),
                    certificate: Certificate::default(),
                }))
            }
            (_, State::Designing(archive), Some(brief)) => {
                let elites = archive.elites.iter().take(brief.most_results());
                Vec::from_iter(elites.map(|elite| Finalist {
                    genes: elite.genes.clone(),
                    spaces: elite.trained.spaces.clone(),
                    controller: elite.trained.controller.clone(),
                    fitness: archive.fitness(brief, elite),
                    descriptors: elite.descriptors.clone(),
                    curve: elite.trained.curve.clone(),
                    line: elite.line.clone(),
                    certificate: Certificate::default(),
                }))
            }
            _ => Vec::new(),
        }
    }

    pub(crate) fn closing_tasks(&mut self, problem: &Problem) -> Vec<Task> {
        loop {
            let tasks = match self.closing {
                Closing::LastChecks => self.last_checks(problem),
                Closing::Certificates => self.certificates_or_replays(problem),
                Closing::Over => return Vec::new(),
            };
            if !tasks.is_empty() {
                return tasks;
            }
        }
    }

    fn last_checks(&mut self, problem: &Problem) -> Vec<Task> {
        self.closing = Closing::Certificates;
        let mut tasks: Vec<Task> = self.seed_test().into_iter().collect();
        if let State::Learning { training, .. } = &mut self.state {
            tasks.extend(training_tasks(problem, training.ask_final(&problem.method)));
        }
        tasks
    }

    fn certificates_or_replays(&mut self, problem: &Problem) -> Vec<Task> {
        let expects_wins = self.archive().is_some_and(|archive| archive.knows_wins);
        let finalists = self.finalists.take().unwrap_or_else(|| self.finalists(problem));
        let finalists = self.finalists.insert(finalists);

        let plays = certificate::ask(problem, finalists, expects_wins);
        let task = |finalist: usize, work| Task { genes: finalists[finalist].genes.clone(), work };
        if !plays.is_empty() {
            return plays
                .into_iter()
                .map(|(at, play)| task(at.finalist, Work::Certify(at, play)))
                .collect();
        }

        self.closing = Closing::Over;
        let mut order: Vec<usize> = (0..finalists.len()).collect();
        order.sort_by_key(|&at| !finalists[at].certificate.is_certified());
        let replay = |finalist: usize| {
            let (play, steps) = finalists[finalist].replay(problem)?;
            Some(task(finalist, Work::Replay { finalist, play, steps }))
        };
        order.into_iter().filter_map(replay).take(problem.settings.replays as usize).collect()
    }

    pub(crate) fn tell_closing(&mut self, outcomes: Vec<Outcome>) {
        let outcomes = self.take_seed_test(outcomes);
        let Some(finalists) = &mut self.finalists else {
            if let State::Learning { training, .. } = &mut self.state {
                training.tell_final(&training_results(outcomes));
            }
            return;
        };

        let mut played = Vec::new();
        for (task, finding) in outcomes {
            match (task.work, finding) {
                (Work::Certify(at, play), Some(Finding::Played(mut it))) => {
                    played.extend(it.pop().map(|it| (at, play, it)))
                }
                (Work::Replay { finalist, .. }, Some(Finding::Replayed(replay))) => {
                    let certificate = &mut finalists[finalist].certificate;
                    certificate.replay_fault = replay.as_ref().err().cloned();
                    certificate.replay = replay.unwrap_or_default();
                }
                _ => {}
            }
        }
        certificate::tell(finalists, played);
    }
}

fn surveyed(outcomes: Vec<Outcome>) -> Option<State> {
    let mut found: Option<(Spaces, Moments)> = None;
    for (_, finding) in outcomes {
        if let Some(Finding::Surveyed(spaces, played)) = finding {
            let inputs = spaces.senses.inputs;
            let (_, moments) = found.get_or_insert((spaces, Moments::new(inputs)));
            played.moments.iter().for_each(|more| moments.merge(more));
        }
    }
    found.map(|(spaces, moments)| State::Surveyed { spaces, moments })
}

fn training_tasks(problem: &Problem, round: Vec<(Role, Play)>) -> Vec<Task> {
    // A worker puts an outside game's tasks together by itself.
    let least = if problem.compiled.is_some() { COMPILED_EPISODES } else { 1 };
    let episodes = |group: &[(Role, Play)]| -> usize {
        group.iter().map(|(_, play)| play.total_episodes()).sum()
    };

    let mut groups: Vec<Vec<(Role, Play)>> = Vec::new();
    for entry in round {
        match groups.last_mut() {
            Some(group) if episodes(group) < least => group.push(entry),
            _ => groups.push(vec![entry]),
        }
    }
    groups.into_iter().map(|group| Task { genes: Vec::new(), work: Work::Train(group) }).collect()
}

fn training_results(outcomes: Vec<Outcome>) -> Vec<(Role, Play, Option<Played>)> {
    let mut results = Vec::new();
    for (task, finding) in outcomes {
        let Work::Train(plays) = task.work else { continue };
        let played = if let Some(Finding::Played(each)) = finding { each } else { Vec::new() };
        let mut played = played.into_iter();
        results.extend(plays.into_iter().map(|(role, play)| (role, play, played.next())));
    }
    results
}
