//! `report.html`: the frame that every kind shares, and charts for a kind's own sections.
//!
//! The shared style has light and dark colours (`--paper`, `--card`, `--ink`, `--muted`, `--line`,
//! `--accent`, `--good`, `--bad`) and the classes `card`, `gallery`, `badge`, `good`, `bad`,
//! `muted`, `number` and `key`.

mod chart;

pub use chart::{Series, band_chart, line_chart, scatter_chart, stacked_chart};
use maud::{DOCTYPE, Markup, PreEscaped, html};
use serde::Serialize;
use serde_json::Value;

use crate::{Export, Goal, History, Job};

#[derive(Serialize)]
pub(crate) struct Totals {
    pub(crate) finished: bool,
    pub(crate) evaluations: u64,
    pub(crate) failures: u64,
}

/// The style that reports and the studio share.
pub const STYLE: &str = include_str!("report.css");
/// Defines the class `Stage`, which paints a [`Scene`](crate::scene::Scene) on a canvas.
/// A report has it before any script of its kind's.
pub const STAGE_SCRIPT: &str = include_str!("stage.js");

/// The page needs nothing from anywhere else, and this has the browser hold it to that.
const POLICY: &str =
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// A line that is this many times smaller than another is under a pixel high beside it.
const DWARFING_RATIO: f64 = 1000.0;

pub(crate) fn page(
    job: &Job,
    is_live: bool,
    goal: Goal,
    resolved: &str,
    totals: &Totals,
    history: &History,
    export: &Export,
) -> String {
    let title = format!("Ludoforge: {}, seed {}", job.kind, job.seed);
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                link rel="icon" href="data:,";
                title { (title) }
                style { (PreEscaped(STYLE)) (PreEscaped(export.style)) }
            }
            body {
                main {
                    (heading(job, is_live, totals, history, &export.headline))
                    @if !history.rows.is_empty() {
                        section { h2 { "Fitness over time" } (fitness_chart_toward(goal, history)) }
                    }
                    (export.body)
                    details { summary { "The job" } pre { (resolved) } }
                }
                @if !export.script.is_empty() {
                    script { (PreEscaped(STAGE_SCRIPT)) }
                    script { (PreEscaped(export.script)) }
                }
            }
        }
    };
    page.into_string()
}

fn heading(job: &Job, is_live: bool, totals: &Totals, history: &History, headline: &str) -> Markup {
    let mut facts = vec![("Seed", job.seed.to_string())];
    if !is_live {
        // A budget may have ended it long before its last generation.
        let generations = history.rows.iter().map(|row| row.generation).max().unwrap_or(0);
        facts.extend([
            ("Runs", thousands(job.runs.into())),
            ("Generations", thousands(generations.into())),
            ("Population", thousands(job.population.into())),
            ("Evaluations", thousands(totals.evaluations)),
        ]);
    }
    html! {
        header {
            p.muted { "Ludoforge · " (job.kind) }
            h1 { (headline) }
            @if !totals.finished {
                p.notice { "This job has not finished. These are its best results so far." }
            }
            @if let Some(failures) = describe_failures(totals.failures, totals.evaluations) {
                p.notice {
                    b { (failures) ". " }
                    code { "failures.json" } " has the reasons."
                }
            }
            dl.facts { @for (name, value) in facts { div { dt { (name) } dd { (value) } } } }
        }
    }
}

/// The best and the mean fitness of each generation, over all the runs.
pub fn fitness_chart(history: &History) -> Markup {
    fitness_chart_toward(Goal::Maximise, history)
}

/// Like [`fitness_chart`], for either goal.
pub fn fitness_chart_toward(goal: Goal, history: &History) -> Markup {
    let best = |values: &[f64]| values.iter().fold(values[0], |a, &b| goal.better(a, b));
    let mut series = vec![Series::new("Best", history.series(|s| s.best, best))];
    if history.rows.iter().any(|row| row.run > 0) {
        series.push(Series::new("Mean of the runs' best", history.mean_series(|s| s.best)));
    }

    // A huge penalty in the mean would flatten the best into a straight line.
    let mean = Series::new("Mean", history.mean_series(|s| s.mean));
    if mean.reach() / DWARFING_RATIO > series[0].reach().max(1.0) {
        return html! {
            (line_chart("Generation", "Fitness", &series))
            (line_chart("Generation", "Mean fitness", &[mean]))
        };
    }
    series.push(mean);
    line_chart("Generation", "Fitness", &series)
}

/// Says how many evaluations failed, if any did, and warns when that is a tenth or more.
pub fn describe_failures(failures: u64, evaluations: u64) -> Option<String> {
    let counts = format!("{} of {} evaluations", thousands(failures), thousands(evaluations));
    match (failures * 100).checked_div(evaluations)? {
        _ if failures == 0 => None,
        ..10 => Some(format!("{counts} failed")),
        percent => Some(format!("{counts} ({percent}%) failed, so the results may be poor")),
    }
}

/// A count with commas between its thousands.
pub fn thousands(count: u64) -> String {
    match count / 1000 {
        0 => count.to_string(),
        high => format!("{},{:03}", thousands(high), count % 1000),
    }
}

/// A number to about four figures.
pub fn short(value: f64) -> String {
    match value.abs() {
        0.0 => "0".to_owned(),
        0.01..1e7 => format!("{value:.4}").trim_end_matches('0').trim_end_matches('.').to_owned(),
        _ => format!("{value:.3e}"),
    }
}

/// A number to about three figures, or to a whole number.
pub fn figure(value: f64) -> String {
    match value.abs() {
        100.0..1e7 => format!("{value:.0}"),
        _ => short(format!("{value:.2e}").parse().unwrap_or(value)),
    }
}

/// A value of the user's, as they would write it in prose.
pub fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(number) if number.is_f64() => short(number.as_f64().unwrap_or_default()),
        Value::Array(items) => format!("[{}]", Vec::from_iter(items.iter().map(plain)).join(", ")),
        other => other.to_string(),
    }
}

/// A length of time, in its two largest units.
pub fn duration(seconds: f64) -> String {
    match seconds.round() as u64 {
        whole @ ..60 => format!("{whole}s"),
        whole @ ..3600 => format!("{}m{:02}s", whole / 60, whole % 60),
        whole @ ..86_400 => format!("{}h{:02}m", whole / 3600, whole % 3600 / 60),
        whole => format!("{}d{:02}h", whole / 86_400, whole % 86_400 / 3600),
    }
}
