//! Settings against each other, over their seeds.

use axum::extract::Query;
use ludoforge_compare::{
    Comparison, JobOutput, Question, SIGNIFICANCE, compare, figure, shared_columns,
};
use ludoforge_kind::engine::Extent;
use ludoforge_kind::input::InputError;
use ludoforge_kind::report::{band_chart, thousands};
use ludoforge_proto::v1::Job;
use maud::{Markup, html};

use super::status::{badge, is_live, name_of};
use crate::Source;
use crate::app::Visit;
use crate::page::{Page, empty, prose};
use crate::problem::{Problem, Result, blocking};

/// The newest jobs that are offered.
const MAX_OFFERED: usize = 1000;

/// Each `job` is an id. A `sweep` stands for every job whose name has that first word.
pub(crate) async fn page(visit: Visit, Query(query): Query<Vec<(String, String)>>) -> Result<Page> {
    let mut jobs = visit.coordinator()?.jobs();
    jobs.retain(|job| !is_live(job));
    jobs.drain(..jobs.len().saturating_sub(MAX_OFFERED));

    blocking(move || {
        let has = |key: &str, value: &str| query.iter().any(|pair| pair.0 == key && pair.1 == value);
        let given = |key: &str| {
            let value = query.iter().find(|pair| pair.0 == key).map(|pair| pair.1.trim());
            value.filter(|value| !value.is_empty())
        };
        let is_chosen = |job: &Job| match given("sweep") {
            Some(sweep) => sweep_of(job) == Some(sweep),
            None => has("job", &job.id),
        };

        let chosen = jobs.iter().filter(|job| is_chosen(job));
        let outputs: Result<Vec<_>> = chosen.map(|job| read(&visit.app.source, &job.id)).collect();
        let columns = outputs.as_deref().map(shared_columns).unwrap_or_default();
        let answer = outputs.and_then(|outputs| answer(&outputs, given("column"), given("at")));
        let body = html! {
            h1 { "Compare" }
            (answer.unwrap_or_else(|problem| problem.notice()))
            form method="get" action="/compare" {
                div.fields {
                    label { "By" select name="column" {
                        option value="" { "reported fitness" }
                        @for column in &columns { option selected[has("column", column)] { (column) } }
                    } }
                    label { "After this many evaluations" input name="at" inputmode="numeric" placeholder="all" value=[given("at")]; }
                }
                (chooser(&jobs, &is_chosen))
            }
        };
        Ok(visit.page("Compare", &body))
    })
    .await
}

/// `submit --sweep` names its jobs `NAME key=value`.
fn sweep_of(job: &Job) -> Option<&str> {
    Some(job.name.split_once('=')?.0.rsplit_once(' ')?.0)
}

fn read(source: &Source, id: &str) -> Result<JobOutput> {
    let files = source.files(id, Extent::WithoutReport)?;
    Ok(JobOutput::read(id, |file| files.text(file))?)
}

fn answer(outputs: &[JobOutput], column: Option<&str>, at: Option<&str>) -> Result<Markup> {
    if outputs.is_empty() {
        return Ok(
            html! { p.muted { "Choose some jobs. Those that differ only in their seeds make one group." } },
        );
    }
    let at = at.map(|text| text.replace(',', "").parse()).transpose();
    let at =
        at.map_err(|_| Problem::from(InputError::new("The evaluations", "give a whole number")))?;
    let comparison = compare(outputs, &Question { column: column.map(String::from), at })?;

    let bands = comparison.groups.iter().map(|group| {
        let points = group.band.iter().map(|point| {
            let quartiles = point.quartiles;
            (point.evaluations as f64, [quartiles.low, quartiles.median, quartiles.high])
        });
        (group.setting.clone(), points.collect())
    });
    Ok(html! {
        p.headline { (prose(&comparison.verdict())) }
        @for warning in &comparison.warnings { p.notice { (warning) } }
        (table(&comparison))
        (band_chart("Evaluations of each run", &comparison.column, bands))
        p.muted {
            "A line is the median of a setting's runs, and its band holds the middle half. "
            "The p-value is a Mann-Whitney test against the best, allowing for every pair."
        }
    })
}

fn table(comparison: &Comparison) -> Markup {
    html! {
        div.card.wide { table #groups {
            tr {
                th { "Setting" } th.number { "Runs" } th.number { "Evaluations" }
                th.number { "Median " (comparison.measure) } th.number { "Middle half" }
                th.number { "Beats the best" } th.number { "p" }
            }
            @for (place, group) in comparison.groups.iter().enumerate() {
                @let test = comparison.against_best(place);
                tr {
                    td.name { code { (group.setting) } }
                    td.number { (group.values.len()) }
                    td.number { (thousands(group.evaluations.round() as u64)) }
                    td.number { b { (figure(group.quartiles.median)) } }
                    td.number { (figure(group.quartiles.low)) " to " (figure(group.quartiles.high)) }
                    td.number { @if let Some(test) = test { (format!("{:.0}%", 100.0 * (1.0 - test.win_chance))) } }
                    td.number.muted[test.is_some_and(|it| it.adjusted_p >= SIGNIFICANCE)] {
                        @if let Some(test) = test { (figure(test.adjusted_p)) }
                    }
                }
            }
        } }
    }
}

fn chooser(jobs: &[Job], is_chosen: &dyn Fn(&Job) -> bool) -> Markup {
    if jobs.is_empty() {
        return empty(
            &html! { "There are no jobs yet. " code { "ludoforge submit --sweep" } " makes many at once." },
        );
    }
    let mut sweeps: Vec<&str> = jobs.iter().filter_map(sweep_of).collect();
    sweeps.sort_unstable();
    sweeps.dedup();

    html! {
        div.buttons {
            button.primary { "Compare the ticked jobs" }
            @for sweep in sweeps { button name="sweep" value=(sweep) { "All of " (sweep) } }
        }
        div.card.ticks {
            @for job in jobs.iter().rev() {
                label { input type="checkbox" name="job" value=(job.id) checked[is_chosen(job)]; span { (name_of(job)) } (badge(job)) }
            }
        }
    }
}
