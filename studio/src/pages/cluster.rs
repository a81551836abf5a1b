//! The first page: jobs, workers, throughput and failures.

use axum::response::{IntoResponse, Redirect, Response};
use ludoforge_kind::report::{duration, stacked_chart, thousands};
use ludoforge_proto::v1::{Job, JobState, Worker};
use maud::{Markup, html};

use super::status::{badge, buttons, name_of, progress};
use crate::app::Visit;
use crate::output_cache::FOLDER_JOB;
use crate::page::{empty, facts, number, prose};

/// The rows of one table. The command line lists them all.
const MAX_ROWS: usize = 100;

pub(crate) async fn page(visit: Visit) -> Response {
    let Ok(coordinator) = visit.coordinator() else {
        return Redirect::to(&format!("/jobs/{FOLDER_JOB}")).into_response();
    };
    let (mut jobs, mut workers, rates) =
        (coordinator.jobs(), coordinator.workers(), visit.app.throughput.rates());
    jobs.reverse();
    workers.sort_by_key(|worker| (worker.note.is_empty(), worker.id));
    let rate: f64 = rates.iter().filter_map(|(_, points)| points.last()).map(|it| it.1).sum();
    let running = jobs.iter().filter(|job| job.state() == JobState::Running).count();
    let summary = [
        ("Jobs running", running as u64),
        ("Workers", workers.len() as u64),
        ("Threads", workers.iter().map(|worker| u64::from(worker.threads)).sum()),
        ("Evaluations a second", rate.round() as u64),
        ("Failed evaluations", jobs.iter().map(|job| job.failures).sum()),
    ];
    let body = html! {
        div #cluster data-refresh="/" data-every="1000" {
            div.heading { h1 { "Cluster" } a.button.primary href="/submit" { "New job" } }
            div.card.large { (facts(summary.map(|(name, count)| (name, thousands(count))))) }
            section { h2 { "Jobs" } (job_table(&jobs)) }
            section {
                h2 { "Throughput" }
                @if rates.is_empty() { (empty(&html! { "Nothing has been evaluated in the last five minutes." })) }
                @else { (stacked_chart("Seconds since the coordinator started", "Evaluations a second", rates)) }
            }
            section { h2 { "Workers" } (worker_table(&workers)) }
            section { h2 { "Failures" } (failures(&jobs)) }
        }
    };
    visit.page("Cluster", &body).into_response()
}

fn rest(count: usize, command: &str) -> Markup {
    html! {
        @if count > MAX_ROWS { p.muted { code { "ludoforge " (command) } " lists all " (thousands(count as u64)) "." } }
    }
}

/// Takes them newest first. Rows keep their places as jobs end, unless there are too many to show.
fn job_table(jobs: &[Job]) -> Markup {
    if jobs.is_empty() {
        return empty(&html! { "There are no jobs yet. " a href="/submit" { "Submit one" } "." });
    }
    let recent =
        jobs.iter().enumerate().filter(|(at, job)| *at < MAX_ROWS || !job.state().has_ended());
    html! {
        div.card.wide { table {
            tr {
                th { "Job" } th { "State" } th { "Progress" } th.number { "Best" }
                th.number { "Evaluations" } th.number { "Time" } td {}
            }
            @for (_, job) in recent {
                tr #{ "job-" (job.id) } {
                    td.name {
                        a href={ "/jobs/" (job.id) } { (name_of(job)) }
                        small.muted { (job.kind) @if !job.note.is_empty() { " · " (prose(&job.note)) } }
                    }
                    td { (badge(job)) }
                    td { (progress(job)) }
                    td.number { (job.best_fitness.map(number).unwrap_or_default()) }
                    td.number { (thousands(job.evaluations)) }
                    td.number { @if job.seconds > 0.0 { (duration(job.seconds)) } }
                    td { (buttons(job, "/", "cluster")) }
                }
            }
        } }
        (rest(jobs.len(), "jobs"))
    }
}

fn worker_table(workers: &[Worker]) -> Markup {
    if workers.is_empty() {
        return empty(&html! {
            "No worker is connected, so jobs wait. Start one with "
            code { "ludoforge worker --access DATA/access/worker.toml" }
        });
    }
    html! {
        div.card.wide { table {
            tr {
                th { "Worker" } th.number { "Threads" } th { "Vectors" } th { "Busy" }
                th.number { "Evaluations" } th.number { "Connected" }
            }
            @for worker in workers.iter().take(MAX_ROWS) {
                tr {
                    td.name {
                        (worker.name)
                        small.muted {
                            (worker.address)
                            @for name in &worker.evaluators { " · " (name) }
                            @if !worker.note.is_empty() { " · " b.bad { (worker.note) } }
                        }
                    }
                    td.number { (worker.threads) }
                    td { (worker.simd) }
                    td {
                        progress value=(format!("{:.2}", worker.utilisation)) aria-label="Busy" {}
                        small.muted { (format!("{:.0}%", 100.0 * worker.utilisation)) }
                    }
                    td.number { (thousands(worker.evaluations)) }
                    td.number { (duration(worker.connected_seconds)) }
                }
            }
        } }
        (rest(workers.len(), "workers"))
    }
}

fn failures(jobs: &[Job]) -> Markup {
    let troubled = jobs.iter().filter(|job| job.failures > 0 || job.state() == JobState::Failed);
    let troubled: Vec<&Job> = troubled.take(MAX_ROWS).collect();
    html! {
        @if troubled.is_empty() { (empty(&html! { "Nothing has failed." })) }
        @for job in troubled {
            div.card {
                a href={ "/jobs/" (job.id) } { (name_of(job)) } " " (badge(job))
                " Failed evaluations: " (thousands(job.failures))
                pre { @if job.last_failure.is_empty() { (job.note) } @else { (job.last_failure) } }
            }
        }
    }
}
