//! The outer evolution: the search through rule sets, as a [`Kind`].

mod breed;
mod family;
mod found;
mod judge;
mod mechanics;
mod playable;
mod propose;
mod settings;
mod simplify;
mod strategy;
#[cfg(test)]
mod tests;
mod tidy;
mod walls;

use std::collections::BTreeSet;
use std::sync::Arc;

use ludoforge_evolve::map_elites::Archive;
use ludoforge_kind::input::{Invalid, within};
use ludoforge_kind::{
    Export, Footprint, History, Job, Kind, Overlap, Rng, Scored, Seed, Size, Summary, finite,
};
use serde::{Deserialize, Serialize};

use self::family::Family;
use self::found::Found;
use self::judge::Judge;
use self::mechanics::Mechanics;
use self::propose::{Proposal, Proposer, Rooms};
use self::settings::{Fitness, Learning, Method, Settings};
use self::walls::Walls;
use super::board::Board;
use super::certificate::{CERTIFIED_GAP, Certificate};
use super::export::{self, Entry, Ranking};
use super::learning::Training;
use super::players::Controller;
use super::report;
use super::rules::{Game, Rules};
use super::tuned::Tuned;

/// Generations of MAP-Elites that are out at once.
const WINDOW: usize = 4;
const MAX_KEEP: u32 = 10_000;
/// Saved rules with their controller.
const GAME_BYTES: u64 = 1000;
/// A game's files, and its part of the report.
const EXPORTED_GAME_BYTES: u64 = 40_000;
/// An archive takes many core-hours to pass this, and is then measured as it is saved.
const LARGE_ARCHIVE: u64 = 20_000;
/// An export of an unfinished job certifies this many games itself, and no others.
const CERTIFIED_EARLY: usize = 20;

/// The `arcade` kind.
pub struct Arcade {
    method: Method,
    fitness: Fitness,
    rooms: Rooms,
    population: usize,
    keep: usize,
    training: Training,
    board: Arc<Board>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Search {
    /// The games that look as if they will be certified.
    archive: Archive<Mechanics, Found>,
    /// The climber's place. In the other searches, the fittest game so far.
    leader: Option<Found>,
    /// The games to report, once they have their certificates.
    finalists: Option<Vec<Found>>,
    #[serde(default)]
    family: Family,
}

#[derive(Serialize, Deserialize)]
pub enum Task {
    Judge {
        rules: Stored,
        ancestor: Option<Controller>,
        /// Its number in the run's family.
        #[serde(default)]
        parent: Option<u32>,
        /// None for the job's own walls.
        #[serde(default)]
        walls: Option<Walls>,
        /// Whether they differ from its parent's.
        #[serde(default)]
        has_new_walls: bool,
    },
    Certify(Found),
}

/// Keeps [`Rules`] out of the public interface.
#[derive(Serialize, Deserialize)]
#[serde(transparent)]
pub struct Stored(Rules);

impl Kind for Arcade {
    const NAME: &'static str = "arcade";
    const TEMPLATE: &'static str = include_str!("template.toml");
    const STATE_FORMAT: u32 = 1;

    type Settings = Settings;
    type Search = Search;
    type Task = Task;
    type Score = Found;

    fn default_size(settings: &Settings) -> Size {
        match settings.search {
            Method::HillClimb => Size { runs: 30, generations: 100, population: 1 },
            _ => Size { runs: 1, generations: 45, population: 100 },
        }
    }

    fn new(job: &Job, settings: Settings) -> Result<Self, Invalid> {
        let Learning { learner, parents, trials, generations } = settings.learning;
        let training = Training::new(learner, parents, trials, generations);
        within("arcade.keep", settings.keep, 1..=MAX_KEEP)?;

        let board = Board::from_rows(settings.walls.as_deref()).map_err(|e| e.under(Self::NAME))?;
        let rooms = match (settings.evolve_walls, settings.walls) {
            (false, _) => Rooms::Fixed,
            (true, None) => Rooms::Any,
            (true, Some(_)) => Rooms::From(Walls::of(&board)),
        };

        Ok(Self {
            method: settings.search,
            fitness: settings.fitness,
            rooms,
            population: job.population as usize,
            keep: settings.keep as usize,
            training: training.map_err(|invalid| invalid.under("arcade.learning"))?,
            board,
        })
    }

    fn footprint(&self, job: &Job) -> Footprint {
        let tasks = u64::from(job.population) + 1;
        let games = match self.method {
            Method::HillClimb => 1,
            _ => (tasks * u64::from(job.generations) / 2).min(LARGE_ARCHIVE),
        };
        let finalists = games.min(self.keep as u64);
        let board_bytes =
            if matches!(self.rooms, Rooms::Fixed) { 0 } else { self.training.board_bytes() };
        // A finalist is in the archive, in its closing task, and in the results.
        Footprint::of_tasks(tasks, GAME_BYTES)
            .keeping(games + 2 * finalists, GAME_BYTES)
            .exporting(finalists / u64::from(job.runs) + 1, EXPORTED_GAME_BYTES + board_bytes)
            .sized_by("`population` or `arcade.keep`")
    }

    fn start(&self, _rng: &mut Rng) -> Search {
        Search::default()
    }

    fn window(&self) -> usize {
        if self.method == Method::HillClimb { 1 } else { WINDOW }
    }

    fn overlap(&self) -> Overlap {
        if self.method == Method::HillClimb { Overlap::Never } else { Overlap::OnRequest }
    }

    fn ask(&self, search: &mut Search, rng: &mut Rng) -> Vec<Task> {
        let proposer = Proposer {
            method: self.method,
            fitness: self.fitness,
            rooms: self.rooms,
            population: self.population,
            keep: self.keep,
        };
        let task = |Proposal { rules, walls, parent }| Task::Judge {
            rules: Stored(rules),
            ancestor: parent
                .filter(|_| self.method != Method::HillClimb)
                .and_then(|it| it.controller.clone()),
            parent: parent.and_then(|parent| parent.member),
            walls,
            has_new_walls: parent.is_some_and(|parent| parent.walls != walls),
        };
        proposer
            .generation(&search.archive, search.leader.as_ref(), rng)
            .into_iter()
            .map(task)
            .collect()
    }

    fn evaluate(&self, task: &Task, seed: Seed) -> Result<Found, String> {
        let (game, walls, ancestor) = match task {
            Task::Judge { rules, walls, ancestor, .. } => {
                (self.game(rules.0, *walls), *walls, ancestor.as_ref())
            }
            Task::Certify(found) => return Ok(self.certify(found.clone())),
        };

        let judge = Judge { engine: &Tuned::default(), training: &self.training, seed };
        let found = match (self.method, self.fitness) {
            (Method::HillClimb, _) => judge.as_in_the_paper(&game),
            (_, Fitness::Skill) => judge.by_skill(&game, ancestor),
            (_, Fitness::Strategy) => judge.by_strategy(&game, ancestor),
        };
        Ok(Found { walls, ..found })
    }

    fn check(&self, found: &Found) -> Result<(), String> {
        if !found.controller.as_ref().is_none_or(Controller::is_sound) {
            return Err("its controller has the wrong weights".into());
        }
        if !found.certificate.as_deref().is_none_or(Certificate::is_sound) {
            return Err("its certificate has impossible numbers".into());
        }
        finite("fitness", found.fitness)
    }

    fn tell(&self, search: &mut Search, results: Vec<Scored<Self>>) -> Summary {
        let with_parent = |Scored { task, score }| match task {
            Task::Judge { parent, has_new_walls, .. } => Some((score?, (parent, has_new_walls))),
            Task::Certify(_) => None,
        };
        let judged: Vec<(Found, _)> = results.into_iter().filter_map(with_parent).collect();
        let mut summary = Summary::of(judged.iter().map(|(found, _)| found.fitness));

        search.family.begin_generation();
        if self.method == Method::HillClimb {
            // The last of equals wins, so a copy that ties replaces the original.
            let fittest = judged.into_iter().max_by(|a, b| a.0.fitness.total_cmp(&b.0.fitness));
            if let Some((mut found, (parent, has_new_walls))) = fittest {
                found.member = parent;
                if has_new_walls
                    || search.leader.as_ref().is_none_or(|leader| leader.rules != found.rules)
                {
                    found.member = Some(search.family.next_number());
                    search.family.add(parent, found.rules, found.fitness, has_new_walls);
                }
                search.leader = Some(found);
            }
            return summary;
        }

        let fittest = |a: &&Found, b: &&Found| a.fitness.total_cmp(&b.fitness);
        let contenders = judged.iter().map(|(found, _)| found).chain(&search.leader);
        search.leader = contenders.max_by(fittest).cloned();

        for (found, (parent, has_new_walls)) in
            judged.into_iter().filter(|it| it.0.fitness >= CERTIFIED_GAP)
        {
            let Found { rules, fitness, .. } = found;
            let found = Found { member: Some(search.family.next_number()), ..found };
            if search.archive.offer(Mechanics::of(&rules), fitness, found) {
                search.family.add(parent, rules, fitness, has_new_walls);
            }
        }

        summary.best = search.leader.as_ref().map(|leader| leader.fitness);
        summary.extra = vec![search.archive.elites().len() as f64];
        summary
    }

    fn columns(&self) -> Vec<String> {
        if self.method == Method::HillClimb { Vec::new() } else { vec!["mechanics".into()] }
    }

    fn closing(&self, search: &mut Search) -> Vec<Task> {
        match search.finalists {
            Some(_) => Vec::new(),
            None => self.candidates(search).into_iter().cloned().map(Task::Certify).collect(),
        }
    }

    fn tell_closing(&self, search: &mut Search, results: Vec<Scored<Self>>) {
        let finalist = |Scored { task, score }| match task {
            Task::Certify(unchecked) => score.or(Some(unchecked)),
            Task::Judge { .. } => None,
        };
        search.finalists = Some(results.into_iter().filter_map(finalist).collect());
    }

    fn export(&self, runs: &[Search], history: &History) -> Export {
        let (entries, export) = self.artifacts(runs);
        let body = report::body(&entries, &export.best, history);
        Export { body, style: report::STYLE, script: report::SCRIPT, ..export }
    }

    fn preview(&self, runs: &[Search], _: &History) -> Export {
        self.artifacts(runs).1
    }
}

impl Arcade {
    /// The games to report, in order, and all of an export but its report.
    fn artifacts(&self, runs: &[Search]) -> (Vec<Entry>, Export) {
        let mut games: Vec<(u32, &Found)> = Vec::new();
        for (run, search) in (0..).zip(runs) {
            games.extend(self.candidates(search).into_iter().map(|found| (run, found)));
        }
        games.sort_by(|(_, a), (_, b)| b.fitness.total_cmp(&a.fitness));

        let mut seen = BTreeSet::new();
        let distinct = self.method != Method::HillClimb;
        games.retain(|(_, found)| !distinct || seen.insert(Mechanics::of(&found.rules)));

        let entry = |(place, (run, found)): (usize, (u32, &Found))| {
            let early = place < CERTIFIED_EARLY
                && found.certificate.is_none()
                && found.controller.is_some();
            let found = if early { self.certify(found.clone()) } else { found.clone() };
            let game = self.game(found.rules, found.walls);
            let certificate = found.certificate.map(|boxed| *boxed);
            Some(Entry {
                run,
                game,
                controller: found.controller?,
                fitness: found.fitness,
                certificate,
                member: found.member,
            })
        };
        let games = games.into_iter().take(self.keep).enumerate();
        let mut entries: Vec<Entry> = games.filter_map(entry).collect();

        let mut export = export::assemble(&mut entries, distinct, self.ranking());

        let mut lineage = Family::lineage();
        for Entry { run, member, game, .. } in &entries {
            runs[*run as usize].family.trace(*run, *member, game, &mut lineage);
        }
        lineage.add_to(&mut export);

        (entries, export)
    }

    /// Jobs with another fitness keep the order and the headline that they were released with.
    fn ranking(&self) -> Ranking {
        match self.fitness {
            Fitness::Skill => Ranking::ByFitness,
            Fitness::Strategy => Ranking::ByScriptGap,
        }
    }

    fn game(&self, rules: Rules, walls: Option<Walls>) -> Game {
        let board = walls.map_or_else(|| Arc::clone(&self.board), |walls| Arc::new(walls.board()));
        Game { rules, board }
    }

    /// A run's games to report. A run with no promising game still shows its nearest miss.
    fn candidates<'a>(&self, search: &'a Search) -> Vec<&'a Found> {
        match (&search.finalists, search.archive.ranked()) {
            (Some(finalists), _) => finalists.iter().collect(),
            (None, elites) if elites.is_empty() => search.leader.iter().collect(),
            (None, elites) => {
                elites.into_iter().take(self.keep).map(|elite| &elite.value).collect()
            }
        }
    }

    /// Adds the certificate, after training a controller if the game has none.
    fn certify(&self, mut found: Found) -> Found {
        let engine = Tuned::default();
        let game = self.game(found.rules, found.walls);
        let seed = found.certificate_seed;
        let learn = || self.training.learn(&engine, &game, seed.child(u64::MAX)).controller;
        let controller = found.controller.get_or_insert_with(learn);
        let certificate =
            Certificate::new(&engine, &game, Some(controller), Certificate::GAMES, seed);
        Found { certificate: Some(Box::new(certificate)), ..found }
    }
}
