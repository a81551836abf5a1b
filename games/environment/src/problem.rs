//! A job, checked and ready to use.

use ludoforge_kind::input::{Invalid, within};
use ludoforge_kind::{Footprint, Job};
use serde_json::{Map, Value};

use crate::design::Brief;
use crate::game::{Compiled, Design};
use crate::learn::{Enough, Method};
use crate::play::Rules;
use crate::seeds;
use crate::settings::Settings;

const DEFAULT_HIDDEN: [usize; 1] = [16];
/// The candidates in the first generations of a design's training.
const INNER_POPULATION: usize = 16;
const MAX_POPULATION: u32 = 10_000;

pub(crate) struct Problem {
    pub(crate) settings: Settings,
    /// Nothing if the game is an outside evaluator.
    pub(crate) compiled: Option<Compiled>,
    pub(crate) rules: Rules,
    pub(crate) method: Method,
    /// Nothing if the job only learns to play.
    pub(crate) brief: Option<Brief>,
    pub(crate) certificate_seed: u32,
    params: Map<String, Value>,
}

impl Problem {
    pub(crate) fn new(job: &Job, settings: Settings, games: &[Compiled]) -> Result<Self, Invalid> {
        let least = if settings.design.is_some() { 1 } else { 4 };
        within("population", job.population, least..=MAX_POPULATION.min(job.max_population()))?;
        Self::read(job, settings, games).map_err(|invalid| invalid.under("environment"))
    }

    fn read(job: &Job, settings: Settings, games: &[Compiled]) -> Result<Self, Invalid> {
        settings.check()?;
        let compiled = settings.compiled_game().map(|name| Compiled::find(games, name));
        let compiled = compiled.transpose().map_err(|cure| Invalid::new("evaluator", cure))?;
        let brief = Brief::new(job, &settings)?;

        let rules = Rules {
            copies: settings.copies,
            max_steps: settings.max_steps,
            win_return: settings.win_return,
            numbers: brief.iter().flat_map(|brief| brief.axes.info_names()).collect(),
        };
        let widths = |hidden: &Vec<u32>| hidden.iter().map(|&width| width as usize).collect();
        let method = Method {
            sort: settings.controller,
            hidden: settings.hidden.as_ref().map_or(DEFAULT_HIDDEN.to_vec(), widths),
            population: if brief.is_some() { INNER_POPULATION } else { job.population as usize },
            slip: settings.slip,
            enough: match &brief {
                Some(brief) => brief.enough(),
                None => job.stop.fitness.map_or(Enough::Never, |wanted| Enough::Return {
                    wanted,
                    episodes: settings.certificate_episodes,
                }),
            },
        };

        let as_json = |(name, value): (&String, _)| {
            (name.clone(), serde_json::to_value(value).unwrap_or_default())
        };
        let params = settings.params.iter().map(as_json).collect();
        let certificate_seed = seeds::of_certificates(job.seed);
        Ok(Self { settings, compiled, rules, method, brief, certificate_seed, params })
    }

    /// A controller's size is not known until the game has been seen, so this takes a usual one.
    pub(crate) fn footprint(&self, job: &Job) -> Footprint {
        const CONTROLLER_BYTES: u64 = 2000;
        const PLAYERS: u64 = 8;
        const REPLAY_BYTES: u64 = 30_000;

        let population = u64::from(job.population);
        let Some(brief) = &self.brief else {
            // Stalls make a generation up to eight times as large.
            return Footprint::of_tasks(8 * population, CONTROLLER_BYTES).keeping(1, 1 << 20);
        };

        let results = brief.most_results() as u64;
        let design = 9 * brief.space.length() as u64;
        let certificate = 9 * PLAYERS * u64::from(self.settings.certificate_episodes);
        Footprint::of_tasks(population.max(PLAYERS * results), CONTROLLER_BYTES + 2 * design)
            .keeping(results, 2 * CONTROLLER_BYTES + 20 * design + certificate)
            .keeping(results.min(self.settings.replays.into()), REPLAY_BYTES)
            .exporting(results, 4 * CONTROLLER_BYTES + 4 * design)
            .sized_by(
                "`population`, `environment.certificate_episodes` or the descriptors' `cells`",
            )
    }

    /// The wanted win rate, if the job looks for a difficulty.
    pub(crate) fn target(&self) -> Option<f64> {
        self.brief.as_ref()?.target
    }

    /// What the game is made with: the job's `params`, and a design's values.
    pub(crate) fn design(&self, genes: &[f64]) -> Design {
        let mut design = self.params.clone();
        design.extend(self.brief.iter().flat_map(|brief| brief.values(genes)));
        Design(design)
    }
}
