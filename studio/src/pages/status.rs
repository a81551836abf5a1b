//! How a job stands, and the buttons that steer it.

use ludoforge_kind::report::thousands;
use ludoforge_proto::v1::{Job, JobState};
use maud::{Markup, html};

pub(crate) fn is_live(job: &Job) -> bool {
    job.planned_generations == 0
}

pub(crate) fn name_of(job: &Job) -> &str {
    if job.name.trim().is_empty() { &job.id } else { &job.name }
}

pub(crate) fn badge(job: &Job) -> Markup {
    let (class, mark) = match job.state() {
        JobState::Running => ("accent", "▶"),
        JobState::Succeeded => ("good", "✓"),
        JobState::Failed => ("bad", "✕"),
        JobState::Paused => ("muted", "❙❙"),
        _ => ("muted", "■"),
    };
    let is_serving = is_live(job) && job.state() == JobState::Running;
    html! {
        span.badge.(class) {
            span aria-hidden="true" { (mark) " " } @if is_serving { "live" } @else { (job.state().name()) }
        }
    }
}

pub(crate) fn progress(job: &Job) -> Markup {
    let Some(share) = job.share_done() else { return Markup::default() };
    let generations = thousands(job.generations);
    let is_cut_short = share > job.generations as f64 / job.planned_generations as f64;
    html! {
        progress value=(format!("{share:.4}")) aria-label="Done" {}
        small.muted {
            @if job.state() == JobState::Running && share == 1.0 { "checking the best" }
            @else if is_cut_short && job.state() == JobState::Succeeded { "done after " (generations) " generations" }
            @else if is_cut_short { (generations) " generations, " ((100.0 * share).floor()) "% of its budget" }
            @else { (generations) " of " (thousands(job.planned_generations)) " generations" }
        }
    }
}

/// `back` is the page that they are on, and `region` the part of it that they change.
pub(crate) fn buttons(job: &Job, back: &str, region: &str) -> Markup {
    let first = match job.state() {
        JobState::Running => Some(("pause", "Pause")),
        JobState::Paused | JobState::Failed => Some(("resume", "Resume")),
        _ => None,
    };
    let name = name_of(job);
    html! {
        form.buttons method="post" action={ "/jobs/" (job.id) "/steer" } data-update=(region) {
            input type="hidden" name="back" value=(back);
            @if is_live(job) && job.state() == JobState::Running {
                a.button.primary href={ "/live/" (job.id) } { "Play" }
            }
            @if let Some((change, label)) = first {
                button name="change" value=(change) aria-label={ (label) " " (name) } { (label) }
            }
            @if !job.state().has_ended() {
                button name="change" value="cancel" aria-label={ "Cancel " (name) }
                    data-confirm={ "Cancel " (name) " for good? Its best so far is kept." } { "Cancel" }
            }
        }
    }
}
