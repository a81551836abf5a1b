//! `compare`: settings against each other, over their seeds.

use anyhow::Result;
use ludoforge_compare::{Comparison, Group, JobOutput, Question, compare, figure};
use ludoforge_host::print::{self, Format};
use ludoforge_kind::Goal;
use ludoforge_kind::input::{InputError, read_text};
use ludoforge_kind::report::thousands;

use crate::source::{Source, Sources};

const PLOT_WIDTH: usize = 25;

#[derive(clap::Args)]
pub(crate) struct Compare {
    /// Jobs' ids, or output folders. Those that differ only in their seeds make one group
    #[arg(value_name = "ID|DIR", required = true)]
    jobs: Vec<String>,
    /// Compare this column of history.csv [default: the fitness that each run reports]
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// Compare each run after this many evaluations [default: at its end]
    #[arg(long, value_name = "N")]
    at: Option<u64>,
    /// Wait for each job to end first
    #[arg(long)]
    wait: bool,
    #[command(flatten)]
    sources: Sources,
    #[command(flatten)]
    format: Format,
}

impl Compare {
    pub(super) async fn run(self) -> Result<()> {
        let mut outputs = Vec::new();
        // The ids that `submit` printed may come as one quoted word.
        for job in self.jobs.iter().flat_map(|word| word.lines()) {
            outputs.push(self.read(job).await?);
        }

        let comparison = compare(&outputs, &Question { column: self.column, at: self.at })?;
        self.format.print(&comparison, || describe(&comparison))?;
        for warning in &comparison.warnings {
            print::note(format!("warning: {}", print::printable(warning)));
        }
        Ok(())
    }

    async fn read(&self, job: &str) -> Result<JobOutput> {
        let client = match self.sources.find(job)? {
            Source::Folder(path) => {
                return Ok(JobOutput::read(job, |it| read_text(&path.join(it)))?);
            }
            Source::Coordinator(client) => client,
        };
        if self.wait {
            client.watch(job, |_| {}).await?;
        }

        let folder = client.export(job).await?;
        let text_of = |file: &str| match folder.files.get(file) {
            Some(bytes) => Ok(String::from_utf8_lossy(bytes).into_owned()),
            None => Err(InputError::new(job, format!("its export has no {file}"))),
        };
        Ok(JobOutput::read(job, text_of)?)
    }
}

fn describe(comparison: &Comparison) -> String {
    let values = || comparison.groups.iter().flat_map(|group| group.values.iter().copied());
    let scale = [values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max)];

    let row = |(place, group): (usize, &Group)| {
        let test = comparison.against_best(place);
        let [low, median, high] =
            [group.quartiles.low, group.quartiles.median, group.quartiles.high];
        [
            group.setting.clone(),
            group.values.len().to_string(),
            thousands(group.evaluations.round() as u64),
            figure(median),
            format!("{} to {}", figure(low), figure(high)),
            box_plot(group, scale),
            test.map(|test| format!("{:.0}%", 100.0 * (1.0 - test.win_chance))).unwrap_or_default(),
            test.map(|test| figure(test.adjusted_p)).unwrap_or_default(),
        ]
    };
    let headings =
        ["SETTING", "RUNS", "EVALUATIONS", "MEDIAN", "MIDDLE HALF", "", "BEATS BEST", "P"];
    let table = print::table(headings, comparison.groups.iter().enumerate().map(row));

    let better = if comparison.goal == Goal::Minimise { "lower" } else { "higher" };
    let text = format!(
        "By `{}`, {better} first:\n\n{table}\n\n{}",
        comparison.measure,
        comparison.verdict()
    );
    print::printable(&text)
}

/// Dashes from the lowest run to the highest, the middle half thick, and a bar at the median.
fn box_plot(group: &Group, [least, most]: [f64; 2]) -> String {
    let place = |value: f64| {
        let share = (value / 2.0 - least / 2.0) / (most / 2.0 - least / 2.0);
        (share * (PLOT_WIDTH - 1) as f64).round() as usize
    };
    let places = || group.values.iter().map(|&value| place(value));
    let all = places().min().unwrap_or(0)..=places().max().unwrap_or(0);
    let half = place(group.quartiles.low)..=place(group.quartiles.high);

    let mark = |at| match at {
        _ if at == place(group.quartiles.median) => '|',
        _ if half.contains(&at) => '=',
        _ if all.contains(&at) => '-',
        _ => ' ',
    };
    (0..PLOT_WIDTH).map(mark).collect()
}
