//! Compares the settings of jobs over their seeds, for `ludoforge compare` and the studio.
//!
//! Jobs that differ only in their seeds make a group, and each of their runs is one sample of it.
//! This is not a supported interface.

mod groups;
mod job_output;
mod rank_test;

use ludoforge_kind::Goal;
use ludoforge_kind::input::InputError;
use serde::Serialize;

pub use self::job_output::JobOutput;
use self::job_output::{BEST, Curve, FITNESS, MEAN};
use self::rank_test::{adjust_by_holm, mann_whitney};

/// The points of a group's band.
const BAND_POINTS: u64 = 100;
/// With more groups than this, there are too many pairs to test.
const MAX_GROUPS: usize = 100;
/// Groups whose evaluations differ by this factor have not had the same budget.
const UNEQUAL_BUDGETS: f64 = 1.1;
/// With fewer runs a group, no rank test reaches [`SIGNIFICANCE`].
const LEAST_RUNS: usize = 4;
/// The p-value below which a difference is taken to be real.
pub const SIGNIFICANCE: f64 = 0.05;

/// What to compare the jobs by.
#[derive(Default)]
pub struct Question {
    /// A column of `history.csv`. By default it is the fitness that each run reports.
    pub column: Option<String>,
    /// Compare each run as it stood after this many evaluations, in place of at its end.
    pub at: Option<u64>,
}

/// The answer.
#[derive(Serialize)]
pub struct Comparison {
    /// `fitness`, or a column of `history.csv`.
    pub measure: String,
    /// The column that the bands follow.
    pub column: String,
    /// Which way is taken to be better.
    pub goal: Goal,
    /// As in the question.
    pub at: Option<u64>,
    /// The best median first.
    pub groups: Vec<Group>,
    /// One for each pair of groups.
    pub tests: Vec<Test>,
    /// Reasons for doubt.
    pub warnings: Vec<String>,
}

/// The jobs that have one setting.
#[derive(Serialize)]
pub struct Group {
    /// What sets it apart, as `key=value`.
    pub setting: String,
    /// Their ids or folders.
    pub jobs: Vec<String>,
    /// The measure of each run.
    pub values: Vec<f64>,
    /// The median of its runs' evaluations.
    pub evaluations: f64,
    /// Of the values.
    #[serde(flatten)]
    pub quartiles: Quartiles,
    /// The quartiles over the course of the runs.
    pub band: Vec<BandPoint>,
}

/// The middle of some values, and the band that holds half of them.
#[derive(Clone, Copy, Serialize)]
pub struct Quartiles {
    /// The lower quartile.
    pub low: f64,
    /// The median.
    pub median: f64,
    /// The upper quartile.
    pub high: f64,
}

/// How a group's runs stood at one point.
#[derive(Serialize)]
pub struct BandPoint {
    /// Of each run.
    pub evaluations: u64,
    /// Of the column.
    #[serde(flatten)]
    pub quartiles: Quartiles,
}

/// A two-sided Mann-Whitney test of two groups.
#[derive(Serialize)]
pub struct Test {
    /// Their places in `groups`.
    pub groups: [usize; 2],
    /// The chance that a run of the first beats one of the second, with a tie as a half.
    pub win_chance: f64,
    /// For this pair alone.
    pub p: f64,
    /// Allowing for all the pairs, by Holm's method.
    pub adjusted_p: f64,
}

impl Quartiles {
    /// Between two values it interpolates, as NumPy and R do.
    fn of(values: impl Iterator<Item = f64>) -> Option<Self> {
        let mut values: Vec<f64> = values.collect();
        values.sort_by(f64::total_cmp);
        let last = values.len().checked_sub(1)?;
        let [low, median, high] = [0.25, 0.5, 0.75].map(|share| {
            let place = share * last as f64;
            let [below, above] = [place.floor(), place.ceil()].map(|at| values[at as usize]);
            let weight = place.fract();
            ((1.0 - weight) * below + weight * above).max(below).min(above)
        });
        Some(Self { low, median, high })
    }
}

/// The columns of `history.csv` that every one of the jobs has.
pub fn shared_columns(jobs: &[JobOutput]) -> Vec<String> {
    let own = jobs.iter().take(1).flat_map(|job| job.history.columns.iter().cloned());
    let shared = own.filter(|name| jobs.iter().all(|job| job.history.columns.contains(name)));
    [BEST, MEAN].map(String::from).into_iter().chain(shared).collect()
}

/// Groups the jobs by their settings, and sets the groups against each other.
pub fn compare(jobs: &[JobOutput], question: &Question) -> Result<Comparison, InputError> {
    let column = choose_column(jobs, question)?;
    let groups = groups::by_setting(jobs)?;
    if groups.len() > MAX_GROUPS {
        let cure = format!("have {} settings; compare {MAX_GROUPS} at most", groups.len());
        return Err(InputError::new("the jobs", cure));
    }

    // What a run reports has often been checked on new seeds, which its history has not.
    let is_asked = question.column.as_ref().is_none_or(|it| it.eq_ignore_ascii_case(FITNESS));
    let by_fitness =
        is_asked && question.at.is_none() && jobs.iter().all(JobOutput::reports_every_run);
    let is_a_fitness = column == BEST || column == MEAN || column.ends_with(FITNESS);
    let goal = if is_a_fitness { jobs[0].goal } else { Goal::Maximise };

    let mut warnings = Vec::new();
    let mut groups: Vec<Group> = (groups.into_iter())
        .filter_map(|(setting, jobs)| {
            let curves: Vec<Curve> = jobs.iter().flat_map(|job| job.curves(&column)).collect();
            let group = summarise(&setting, &jobs, &curves, question.at, by_fitness);
            let missing = curves.len() - group.as_ref().map_or(0, |group| group.values.len());
            if missing > 0 {
                warnings.push(format!(
                    "Runs of {setting} that have no value, and are left out: {missing}."
                ));
            }
            group
        })
        .collect();
    if groups.is_empty() {
        let cure = format!(
            "no run has a `{column}` by then; wait for some generations, or choose a later point"
        );
        return Err(InputError::new("the jobs", cure));
    }

    let merit = |group: &Group| goal.signed(group.quartiles.median);
    groups.sort_by(|a, b| merit(b).total_cmp(&merit(a)));
    warnings.extend(doubts(jobs, &groups));
    Ok(Comparison {
        measure: if by_fitness { FITNESS } else { &column }.to_owned(),
        tests: test_pairs(&groups, goal),
        at: question.at,
        column,
        goal,
        groups,
        warnings,
    })
}

fn choose_column(jobs: &[JobOutput], question: &Question) -> Result<String, InputError> {
    let first = jobs.first().ok_or_else(|| InputError::new("the jobs", "choose at least one"))?;
    if let Some(other) = jobs.iter().find(|job| job.kind != first.kind || job.goal != first.goal) {
        let problem =
            format!("is of another kind or goal than {}; compare like with like", first.name);
        return Err(InputError::new(&other.name, problem));
    }

    let wanted = question.column.as_deref().filter(|it| !it.eq_ignore_ascii_case(FITNESS));
    let columns = shared_columns(jobs);
    let names: Vec<&str> = columns.iter().map(String::as_str).collect();
    let chosen = ludoforge_kind::input::choose("column", wanted.unwrap_or(BEST), &names);
    Ok(columns[chosen.map_err(|problem| InputError::new("--column", problem))?].clone())
}

fn summarise(
    setting: &str,
    jobs: &[&JobOutput],
    curves: &[Curve],
    at: Option<u64>,
    by_fitness: bool,
) -> Option<Group> {
    let limit = at.unwrap_or(u64::MAX);
    let value = |curve: &Curve| if by_fitness { curve.reported } else { curve.at(limit) };
    let values: Vec<f64> = curves.iter().filter_map(value).collect();
    let lengths = || curves.iter().map(|curve| curve.evaluations.min(limit));

    let longest = lengths().max()?;
    let point = |step: u64| {
        let evaluations = (longest as f64 * step as f64 / BAND_POINTS as f64).round() as u64;
        let quartiles = Quartiles::of(curves.iter().filter_map(|curve| curve.at(evaluations)))?;
        Some(BandPoint { evaluations, quartiles })
    };
    let mut band: Vec<_> = (1..=BAND_POINTS).filter_map(point).collect();
    band.dedup_by_key(|point| point.evaluations);

    Some(Group {
        setting: setting.to_owned(),
        jobs: jobs.iter().map(|job| job.name.clone()).collect(),
        evaluations: Quartiles::of(lengths().map(|length| length as f64))?.median,
        quartiles: Quartiles::of(values.iter().copied())?,
        values,
        band,
    })
}

fn test_pairs(groups: &[Group], goal: Goal) -> Vec<Test> {
    let merits = |at: usize| Vec::from_iter(groups[at].values.iter().map(|&it| goal.signed(it)));
    let pairs = (0..groups.len()).flat_map(|a| (a + 1..groups.len()).map(move |b| [a, b]));
    let results: Vec<_> =
        pairs.map(|[a, b]| ([a, b], mann_whitney(&merits(a), &merits(b)))).collect();

    let adjusted = adjust_by_holm(&Vec::from_iter(results.iter().map(|(_, result)| result.p)));
    let tests = results.into_iter().zip(adjusted).map(|((groups, result), adjusted_p)| Test {
        groups,
        win_chance: result.win_chance,
        p: result.p,
        adjusted_p,
    });
    tests.collect()
}

fn doubts(jobs: &[JobOutput], groups: &[Group]) -> Vec<String> {
    let mut doubts = Vec::new();
    let unfinished = jobs.iter().filter(|job| !job.is_finished).count();
    if unfinished > 0 {
        doubts.push(format!("Jobs that have not finished, and count as they stand: {unfinished}."));
    }

    let budgets = || groups.iter().map(|group| group.evaluations);
    let least = budgets().fold(f64::MAX, f64::min);
    if budgets().any(|budget| budget > UNEQUAL_BUDGETS * least) {
        doubts.push(format!(
            "Their budgets differ. To level them, compare at {least:.0} evaluations."
        ));
    }
    if groups.len() > 1 && groups.iter().any(|group| group.values.len() < LEAST_RUNS) {
        doubts.push(format!(
            "A test needs {LEAST_RUNS} runs of each setting, and ten are better. Add seeds."
        ));
    }
    doubts
}

impl Comparison {
    /// The test of the best group against the one at this place, unless that is the best.
    pub fn against_best(&self, place: usize) -> Option<&Test> {
        self.tests.iter().find(|test| test.groups == [0, place])
    }

    /// What the tests show, in a sentence.
    pub fn verdict(&self) -> String {
        let best = &self.groups[0].setting;
        let others = self.groups.len() - 1;
        let tests = (1..=others).filter_map(|place| self.against_best(place));
        match tests.filter(|test| test.adjusted_p < SIGNIFICANCE && test.win_chance > 0.5).count() {
            _ if others == 0 => {
                "These jobs all have one setting, so there is nothing to test.".to_owned()
            }
            0 => format!("`{best}` has the best median, but its lead could be chance."),
            beaten if beaten == others => format!("`{best}` is best, by more than chance."),
            beaten => format!(
                "`{best}` has the best median. It beats {beaten} of the other {others} by more than chance."
            ),
        }
    }
}

/// A value to about four figures, so that close medians still differ.
pub fn figure(value: f64) -> String {
    let decimals = match value.abs() {
        0.0 | 1e3..1e9 => 0,
        1e2..1e3 => 1,
        1e1..1e2 => 2,
        1.0..1e1 => 3,
        0.1..1.0 => 4,
        1e-3..0.1 => 5,
        _ => return format!("{value:.3e}"),
    };
    format!("{value:.decimals$}")
}
