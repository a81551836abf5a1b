//! The cooperative coevolution of maps, layouts and powersets, as a [`Kind`].

mod design;
mod guards;
mod judge;
mod layout;
mod map;
mod pacing;
mod powerset;
mod rooms;
mod settings;
mod templates;

use ludoforge_evolve::coevolution::{Adoption, Coevolution};
use ludoforge_evolve::population::Variation;
use ludoforge_kind::input::{Invalid, within};
use ludoforge_kind::{
    Export, Footprint, History, Job, Kind, Rng, Scored, Seed, Size, Summary, finite,
};
use rand::RngExt;
use serde::{Deserialize, Serialize};

pub(crate) use self::design::Design;
use self::design::{Part, Species};
use self::judge::Judgement;
use self::settings::Method;
pub(crate) use self::settings::{MapStyle, Settings};
use crate::cell::Cell;
use crate::entry::Entry;
use crate::export;
use crate::keys::Recording;
use crate::level::Level;
use crate::proof::Proof;
use crate::solution::KeysWanted;
use crate::species::SPECIES;

const MAX_POPULATION: u32 = 100_000;
/// A run keeps a champion for each doubling of its generations.
const MILESTONES: u64 = 32;
/// A cell in a game's map file and pictures, with those of its forebears.
const EXPORTED_CELL_BYTES: u64 = 200;
/// An export of an unfinished job proves this many games itself, and leaves out the others.
const PROVED_EARLY: usize = 10;
/// A map of rooms is evolved from the best scripted game of this many generations.
const SCRIPTED_GENERATIONS: u32 = 5;
/// The farthest that a small mutation moves something along each axis, in cells.
const NUDGE: i32 = 5;

/// What the three species have in common.
trait Genome {
    fn random(settings: &Settings, rng: &mut Rng) -> Self;
    fn cross(&self, other: &Self, settings: &Settings, rng: &mut Rng) -> Self;
    fn mutate(&mut self, settings: &Settings, rng: &mut Rng);
}

fn below(count: usize, rng: &mut Rng) -> usize {
    rng.random_range(0..count as u32) as usize
}

fn either<T>(a: T, b: T, rng: &mut Rng) -> T {
    if rng.random_bool(0.5) { a } else { b }
}

fn somewhere(settings: &Settings, rng: &mut Rng) -> Cell {
    let [x, y] = settings.size().map(|side| rng.random_range(0..side) as u8);
    Cell { x, y }
}

fn moved(from: Cell, settings: &Settings, rng: &mut Rng) -> Cell {
    if settings.has_extra_mutations() && rng.random_bool(0.5) {
        return somewhere(settings, rng);
    }
    let [width, height] = settings.size();
    let mut nudge = |at: u8, side: u32| {
        (i32::from(at) + rng.random_range(-NUDGE..=NUDGE)).clamp(0, side as i32 - 1) as u8
    };
    Cell { x: nudge(from.x, width), y: nudge(from.y, height) }
}

/// The `metroidvania` kind.
pub struct Metroidvania {
    settings: Settings,
    population: usize,
}

#[derive(Serialize, Deserialize)]
pub struct Search {
    /// None while games are drawn afresh: in a random search, and at first for a map of rooms.
    species: Option<Coevolution<Part>>,
    /// The ranks of the last generation, which the next is bred from.
    ranks: Vec<Option<(f64, bool)>>,
    /// The fittest game so far.
    champion: Option<(Design, Judgement)>,
    proof: Option<Proof>,
    #[serde(default)]
    generation: u32,
    /// Champions by generation: the first, one each time that the generations had doubled, and the latest.
    #[serde(default)]
    milestones: Vec<(u32, Design, f64)>,
}

impl Search {
    fn mark_generation(&mut self) {
        self.generation += 1;
        let is_new =
            |(design, _): &&(Design, _)| self.milestones.last().is_none_or(|it| it.1 != *design);
        let Some((design, judged)) = self.champion.as_ref().filter(is_new) else { return };
        if matches!(self.milestones[..], [.., (earlier, ..), (latest, ..)] if latest / 2 < earlier)
        {
            self.milestones.pop();
        }
        self.milestones.push((self.generation, design.clone(), judged.fitness));
    }
}

#[derive(Serialize, Deserialize)]
pub enum Task {
    /// With the fitness above which a game is to be audited.
    Judge(Design, Option<f64>),
    Prove(Design),
}

#[derive(Serialize, Deserialize)]
pub enum Score {
    Judged(Judgement),
    Proved(Box<Proof>),
}

impl Metroidvania {
    fn prove(&self, level: &Level) -> Proof {
        let is_quickest = self.settings.heeds_route();
        let wanted = if is_quickest { KeysWanted::Quickest } else { KeysWanted::FirstThatSurvive };
        Proof::with_keys(level, self.settings.proof_budget, wanted)
    }

    /// Species of a game's parts, and their mutants.
    fn descendants(&self, founder: &Design, rng: &mut Rng) -> Coevolution<Part> {
        let members = |(species, part): (Species, Part)| {
            let mutants = Vec::from_iter((1..self.population).map(|_| species.mutate(&part, rng)));
            [vec![part], mutants].concat()
        };
        let parts = Species::all(&self.settings).into_iter().zip(founder.clone().into_team());
        Coevolution::new(parts.map(members).collect())
    }
}

impl Kind for Metroidvania {
    const NAME: &'static str = "metroidvania";
    const TEMPLATE: &'static str = include_str!("template.toml");
    const STATE_FORMAT: u32 = 1;

    type Settings = Settings;
    type Search = Search;
    type Task = Task;
    type Score = Score;

    fn default_size(settings: &Settings) -> Size {
        match settings.search {
            Method::Proved => Size { runs: 6, generations: 60, population: 60 },
            Method::Paper | Method::Random => Size { runs: 1, generations: 400, population: 200 },
        }
    }

    fn new(job: &Job, settings: Settings) -> Result<Self, Invalid> {
        within("population", job.population, 3..=MAX_POPULATION)?;
        settings.check().map_err(|invalid| invalid.under(Self::NAME))?;
        Ok(Self { settings, population: job.population as usize })
    }

    fn footprint(&self, job: &Job) -> Footprint {
        let Settings { columns, rows, powerups, archetypes, enemies, .. } = self.settings;
        let tile = if self.settings.map == MapStyle::Rooms { 50 } else { 17 };
        let design = 100 + tile * columns * rows + 60 * powerups + 60 * archetypes + 25 * enemies;
        let cells: u32 = self.settings.size().iter().product();
        let population = u64::from(job.population);
        Footprint::of_tasks(SPECIES.len() as u64 * population, design.into())
            .keeping(population + MILESTONES, design.into())
            .exporting(1, EXPORTED_CELL_BYTES * u64::from(cells))
            .sized_by("`population`, `metroidvania.enemies` or the size of the map")
    }

    fn start(&self, rng: &mut Rng) -> Search {
        let founders =
            |species: Species| (0..self.population).map(|_| species.create(rng)).collect();
        let species = (self.settings.search != Method::Random
            && self.settings.map == MapStyle::Tiles)
            .then(|| Coevolution::new(Species::all(&self.settings).map(founders).into()));
        Search {
            species,
            ranks: Vec::new(),
            champion: None,
            proof: None,
            generation: 0,
            milestones: Vec::new(),
        }
    }

    fn ask(&self, search: &mut Search, rng: &mut Rng) -> Vec<Task> {
        let settings = &self.settings;
        let mut ranks = std::mem::take(&mut search.ranks);
        let proved = settings.search == Method::Proved;
        let is_scripted = settings.search == Method::Random && settings.map == MapStyle::Rooms;
        let bar = (proved || is_scripted)
            .then(|| search.champion.as_ref().map_or(f64::MIN, |best| best.1.fitness));

        let is_due = settings.search != Method::Random && search.generation >= SCRIPTED_GENERATIONS;
        if let (None, Some((founder, _)), true) = (&search.species, &search.champion, is_due) {
            search.species = Some(self.descendants(founder, rng));
            ranks.clear();
        }
        let Some(species) = &mut search.species else {
            let draw = |_| Task::Judge(Design::random(settings, rng), bar);
            return (0..SPECIES.len() * self.population).map(draw).collect();
        };

        if !ranks.is_empty() {
            let survivors = (settings.survivors * self.population as f64).round() as usize;
            let adoption = if proved { Adoption::BestOnly } else { Adoption::Every };
            species.advance(&Species::all(settings), ranks, survivors, adoption, rng);
        }
        species.teams().filter_map(Design::of_team).map(|team| Task::Judge(team, bar)).collect()
    }

    fn evaluate(&self, task: &Task, _seed: Seed) -> Result<Score, String> {
        let settings = &self.settings;
        Ok(match task {
            Task::Judge(design, bar) => Score::Judged(Judgement::of(design, settings, *bar)),
            Task::Prove(design) => Score::Proved(self.prove(&design.level(settings)).into()),
        })
    }

    fn check(&self, score: &Score) -> Result<(), String> {
        match score {
            Score::Judged(Judgement { fitness, by_species, .. }) => {
                by_species.iter().chain([fitness]).try_for_each(|&part| finite("fitness", part))
            }
            Score::Proved(proof) if proof.solution.as_ref().is_none_or(Recording::is_sound) => {
                Ok(())
            }
            Score::Proved(_) => Err("its solution is impossibly long".into()),
        }
    }

    fn tell(&self, search: &mut Search, results: Vec<Scored<Self>>) -> Summary {
        for Scored { task, score } in results {
            let (Task::Judge(design, _), Some(Score::Judged(mut judged))) = (task, score) else {
                search.ranks.push(None);
                continue;
            };
            match &search.champion {
                // The champion does not beat its own bar, so its audit is not repeated.
                Some((champion, known)) if *champion == design => judged = *known,
                Some((_, known)) if judged.rank() <= known.rank() => {}
                _ => search.champion = Some((design, judged)),
            }
            search.ranks.push(Some(judged.rank()));
        }
        search.mark_generation();

        let summarise =
            |ranks: &[Option<(f64, bool)>]| Summary::of(ranks.iter().flatten().map(|rank| rank.0));
        let best = search.champion.as_ref().map(|champion| champion.1);
        let means = search.ranks.chunks(self.population).map(|own| summarise(own).mean);
        let parts = best.map_or([0.0; 3], |best| best.by_species);

        Summary {
            best: best.map(|best| best.fitness),
            mean: summarise(&search.ranks).mean,
            extra: parts.into_iter().chain(means.map(|mean| mean.unwrap_or(0.0))).collect(),
        }
    }

    fn columns(&self) -> Vec<String> {
        let named = |ending| SPECIES.map(|species| format!("{species}_{ending}"));
        [named("terms"), named("mean")].concat()
    }

    fn closing(&self, search: &mut Search) -> Vec<Task> {
        let unproved = search.champion.iter().filter(|_| search.proof.is_none());
        unproved.map(|(design, _)| Task::Prove(design.clone())).collect()
    }

    fn tell_closing(&self, search: &mut Search, results: Vec<Scored<Self>>) {
        search.proof = Some(match results.into_iter().next().and_then(|result| result.score) {
            Some(Score::Proved(proof)) => *proof,
            _ => Proof::default(),
        });
    }

    fn export(&self, runs: &[Search], history: &History) -> Export {
        let mut champions: Vec<_> = (0..)
            .zip(runs)
            .filter_map(|(run, search)| Some((run, search.champion.as_ref()?, &search.proof)))
            .collect();
        champions.sort_by(|(_, a, _), (_, b, _)| b.1.fitness.total_cmp(&a.1.fitness));

        let mut entries = Vec::new();
        for (place, (run, (design, judged), proof)) in champions.into_iter().enumerate() {
            let level = design.level(&self.settings);
            let early = || (place < PROVED_EARLY).then(|| self.prove(&level));
            if let Some(proof) = proof.clone().or_else(early) {
                let milestones = runs[run as usize].milestones.iter();
                let milestones =
                    milestones.map(|(at, it, fitness)| (*at, it.sketch(&self.settings), *fitness));
                let fitness = judged.fitness;
                let milestones = milestones.collect();
                entries.push(Entry { run, fitness, level, proof, milestones });
            }
        }

        export::assemble(entries, history)
    }
}
