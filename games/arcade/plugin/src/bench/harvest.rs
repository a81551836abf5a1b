//! What the main job finds, and how much of it holds on other deals and against another rival.

use std::collections::BTreeSet;

use anyhow::{Result, anyhow};
use ludoforge_arcade::{Certificate, Controller, Game, Learner, Training, Tuned};
use ludoforge_host::bench::{Effort, Figure, mean, plan, thread_cpu_time};
use ludoforge_kind::Seed;
use ludoforge_kind::engine::run_bare;
use serde_json::Value;

use super::results::{FRESH_DEALS, MAIN_JOB, best_of, count, read_back, spread};

/// The games at the head of `best` that are checked again.
const TOP: usize = 200;
const LEAD: f64 = 0.2;
/// Seeds that the method was not tuned on.
const SEEDS: [u64; 5] = [201, 202, 203, 204, 205];

/// What one seed gives.
struct Harvest {
    best: Vec<Value>,
    /// Of the top games.
    checks: Vec<Check>,
    rooms: usize,
    seconds: f64,
}

/// A figure's name and unit, the least that any seed may give, and how to measure it.
type Measure = (&'static str, &'static str, Option<f64>, fn(&Harvest) -> f64);

const MEASURES: [Measure; 9] = [
    ("certified, with distinct mechanics", "games", Some(500.0), |it| it.count("certified")),
    ("strategic", "games", None, |it| it.count("strategic")),
    ("deep", "games", Some(30.0), |it| it.count("deep")),
    ("top 200 on other deals: certified", "%", Some(90.0), |it| it.share(|it| it.is_certified)),
    ("top 200: 0.2 ahead of every script", "%", Some(80.0), |it| it.share(|it| it.is_strategic)),
    ("top 200: 0.2 ahead of a symmetric controller", "%", None, |it| {
        it.share(|it| it.leads_reactive)
    }),
    ("top 200: a rule between things matters by 0.2", "%", Some(30.0), |it| {
        it.share(|it| it.hangs_on_key_rule)
    }),
    ("top 200: different rooms", "rooms", None, |it| it.rooms as f64),
    ("the whole job", "CPU-seconds", None, |it| it.seconds),
];

pub(super) fn harvest(effort: Effort) -> Result<Vec<Figure>> {
    let seeds = SEEDS[..effort.pick(SEEDS.len(), 1)].iter();
    let harvests = seeds.map(|&seed| Harvest::of(seed, effort)).collect::<Result<Vec<_>>>()?;

    let mut figures = Vec::new();
    for (name, unit, target, measure) in MEASURES {
        let [median, least, most] = spread(name, unit, harvests.iter().map(measure).collect());
        let least = match target {
            Some(target) => least.at_least(target),
            None => least,
        };
        figures.extend([median, least, most]);
    }
    Ok(figures)
}

impl Harvest {
    fn of(seed: u64, effort: Effort) -> Result<Self> {
        let mut settings = vec![format!("seed={seed}")];
        let cuts = ["generations=1", "population=30", "arcade.keep=2"];
        settings.extend(effort.pick(&[][..], &cuts).iter().map(|&cut| cut.to_owned()));
        let plan = plan(ludoforge_arcade::add_to, MAIN_JOB, &settings)?;

        let began = thread_cpu_time();
        let folder = run_bare(&plan).map_err(|reason| anyhow!(reason))?;
        let seconds = (thread_cpu_time() - began).as_secs_f64();

        let best = best_of(&folder)?;
        let reactive = Training::new(Learner::Symmetric, 25, 10, effort.pick(100, 1))?;
        let mut checks = Vec::new();
        let mut rooms = BTreeSet::new();
        for entry in best.iter().take(TOP) {
            let (game, controller) = read_back(&folder, entry)?;
            checks.push(Check::of(&game, &controller, &reactive));
            rooms.insert(game.scenery().draw(&[]).into_string());
        }
        Ok(Self { best, checks, rooms: rooms.len(), seconds })
    }

    fn count(&self, flag: &str) -> f64 {
        count(&self.best, flag)
    }

    /// In percent.
    fn share(&self, holds: fn(&Check) -> bool) -> f64 {
        100.0 * mean(self.checks.iter().map(|check| f64::from(holds(check))))
    }
}

/// What a game shows on deals that neither chose it nor ranked it.
struct Check {
    is_certified: bool,
    is_strategic: bool,
    hangs_on_key_rule: bool,
    leads_reactive: bool,
}

impl Check {
    /// `reactive` trains a rival that does not plan, and that the search never had to beat.
    fn of(game: &Game, controller: &Controller, reactive: &Training) -> Self {
        let engine = Tuned::default();
        let certify = |controller| {
            Certificate::new(&engine, game, Some(controller), Certificate::GAMES, FRESH_DEALS)
        };
        let own = certify(controller).verdict().expect("a controller played");
        let rival = reactive.learn(&engine, game, Seed(1)).controller;
        let rival = certify(&rival).verdict().expect("a controller played");

        Self {
            is_certified: own.certified,
            is_strategic: own.strategic,
            hangs_on_key_rule: own.hangs_on_key_rule(),
            leads_reactive: own.skill_gap - rival.skill_gap >= LEAD,
        }
    }
}
