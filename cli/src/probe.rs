//! `probe`: a trivial search that puts a known load on a cluster.
//!
//! Every score feeds the next generation, so a lost or misplaced one shows in the result.

use std::time::Duration;

use bytes::Bytes;
use ludoforge_evolve::math::exp;
use ludoforge_evolve::random::normal;
use ludoforge_kind::input::{Invalid, within};
use ludoforge_kind::{
    Best, Export, Footprint, History, Job, Kind, Overlap, Rng, Scored, Seed, Size, Summary, finite,
};
use rand::RngExt;
use serde::{Deserialize, Serialize};

const MAX_BALLAST_BYTES: u64 = 2 << 30;
const MAX_SLEEP_SPREAD: f64 = 3.0;

pub(crate) struct Probe {
    population: u32,
    settings: Settings,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Settings {
    sleep_ms: u32,
    /// The standard deviation of the logarithm of a task's sleep.
    sleep_spread: f64,
    payload_bytes: u32,
    #[cfg(feature = "drills")]
    drill: Option<drill::Drill>,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Search {
    best: Option<f64>,
    digest: u64,
    asked: u64,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Task {
    number: u64,
    genome: u64,
    ballast: Bytes,
}

impl Kind for Probe {
    const NAME: &str = "probe";
    const TEMPLATE: &str = include_str!("probe.toml");
    const STATE_FORMAT: u32 = 1;

    type Settings = Settings;
    type Search = Search;
    type Task = Task;
    type Score = f64;

    fn default_size(_: &Settings) -> Size {
        Size { runs: 1, generations: 100, population: 1000 }
    }

    fn new(job: &Job, settings: Settings) -> Result<Self, Invalid> {
        let room = MAX_BALLAST_BYTES / (u64::from(job.runs) * u64::from(job.population));
        within("probe.payload_bytes", settings.payload_bytes.into(), 0..=room)?;
        within("probe.sleep_spread", settings.sleep_spread, 0.0..=MAX_SLEEP_SPREAD)?;
        Ok(Self { population: job.population, settings })
    }

    fn footprint(&self, job: &Job) -> Footprint {
        Footprint::of_tasks(job.population.into(), 40 + u64::from(self.settings.payload_bytes))
            .sized_by("`population` or `probe.payload_bytes`")
    }

    fn start(&self, _: &mut Rng) -> Search {
        Search::default()
    }

    fn overlap(&self) -> Overlap {
        Overlap::OnRequest
    }

    fn ask(&self, search: &mut Search, rng: &mut Rng) -> Vec<Task> {
        let ballast = Bytes::from(vec![0xa5; self.settings.payload_bytes as usize]);
        let first = search.asked;
        search.asked += u64::from(self.population);
        let task = |number| Task {
            number,
            genome: search.digest ^ rng.random::<u64>(),
            ballast: ballast.clone(),
        };
        (first..search.asked).map(task).collect()
    }

    fn evaluate(&self, task: &Task, seed: Seed) -> Result<f64, String> {
        #[cfg(feature = "drills")]
        if let Some(score) =
            self.settings.drill.as_ref().and_then(|drill| drill.strike(task.number))
        {
            return Ok(score);
        }
        if self.settings.sleep_ms > 0 {
            let stretch = exp(self.settings.sleep_spread * normal(&mut seed.rng()));
            let median = Duration::from_millis(self.settings.sleep_ms.into());
            std::thread::sleep(median.mul_f64(stretch));
        }
        Ok(seed.child(task.genome).child(task.ballast.len() as u64).rng().random())
    }

    fn check(&self, score: &f64) -> Result<(), String> {
        finite("score", *score)
    }

    fn tell(&self, search: &mut Search, results: Vec<Scored<Self>>) -> Summary {
        #[cfg(feature = "drills")]
        if let Some(drill) = &self.settings.drill {
            results.iter().for_each(|result| drill.strike_coordinator(result.task.number));
        }
        let scores = || results.iter().filter_map(|result| result.score);
        search.digest = scores().fold(Seed(search.digest), |seed, s| seed.child(s.to_bits())).0;
        search.best = scores().chain(search.best).reduce(f64::max);
        Summary { best: search.best, ..Summary::of(scores()) }
    }

    fn export(&self, runs: &[Search], _: &History) -> Export {
        let entry = |(run, search): (u32, &Search)| {
            let digest = ("digest".to_owned(), format!("{:016x}", search.digest).into());
            Some(Best {
                run,
                fitness: search.best?,
                details: [digest].into_iter().collect(),
                ..Best::default()
            })
        };
        let mut best: Vec<Best> = (0..).zip(runs).filter_map(entry).collect();
        best.sort_by(|a, b| b.fitness.total_cmp(&a.fitness));
        Export { best, headline: "A probe of the cluster.".to_owned(), ..Export::default() }
    }
}

/// Genomes that misbehave, for the tests.
#[cfg(feature = "drills")]
mod drill {
    use serde::{Deserialize, Serialize};

    #[derive(Serialize, Deserialize)]
    pub(super) struct Drill {
        fault: Fault,
        /// The task that misbehaves, counting through the run. Without one, they all do.
        task: Option<u64>,
    }

    #[derive(Serialize, Deserialize)]
    #[serde(rename_all = "lowercase")]
    enum Fault {
        Panic,
        Hang,
        Kill,
        Nan,
        /// The coordinator dies as it takes the score.
        Crash,
        /// The coordinator breeds for ever.
        Stall,
    }

    impl Drill {
        fn fault_of(&self, task: u64) -> Option<&Fault> {
            self.task.is_none_or(|chosen| chosen == task).then_some(&self.fault)
        }

        pub(super) fn strike(&self, task: u64) -> Option<f64> {
            match self.fault_of(task)? {
                Fault::Panic => panic!("a drill"),
                Fault::Hang => loop {
                    std::thread::park();
                },
                Fault::Kill => std::process::exit(137),
                Fault::Nan => Some(f64::NAN),
                Fault::Crash | Fault::Stall => None,
            }
        }

        pub(super) fn strike_coordinator(&self, task: u64) {
            match self.fault_of(task) {
                Some(Fault::Crash) => std::process::exit(137),
                Some(Fault::Stall) => loop {
                    ludoforge_evolve::interrupt::check();
                    std::thread::sleep(std::time::Duration::from_millis(10));
                },
                _ => {}
            }
        }
    }
}
