//! One result: its replay, its design, and its controller beside the naive players.

use ludoforge_kind::report::{figure, plain, thousands};
use maud::{Markup, html};

use crate::certificate::{Finalist, Record};
use crate::controller::Sort;
use crate::design::TARGET_TOLERANCE;
use crate::problem::Problem;

/// The table has the controller, and the best of its naive players up to this many.
const NAIVE_ROWS: usize = 8;

/// A result as it is exported.
pub(crate) struct Reported {
    pub(crate) run: u32,
    pub(crate) finalist: Finalist,
    /// Empty if there is no map.
    pub(crate) cell: Vec<u32>,
    /// Whether its certificate shows what the job looked for.
    pub(crate) passes: bool,
    pub(crate) files: Vec<String>,
}

pub(crate) fn percent(share: f64) -> String {
    format!("{}%", (100.0 * share).round() + 0.0)
}

impl Reported {
    pub(crate) fn new(problem: &Problem, run: u32, finalist: Finalist, seen: &[[f64; 2]]) -> Self {
        let brief = problem.brief.as_ref();
        let certificate = &finalist.certificate;
        let passes = match (problem.target(), certificate.win_rate()) {
            (Some(target), Some(rate)) => (rate - target).abs() <= TARGET_TOLERANCE + 1e-9,
            _ => certificate.is_certified(),
        };
        let cell = brief.map(|brief| brief.axes.cell(&finalist.descriptors, seen));
        Self { run, finalist, cell: cell.unwrap_or_default(), passes, files: Vec::new() }
    }

    pub(super) fn title(problem: &Problem, place: usize) -> String {
        format!("{} {}", if problem.brief.is_some() { "Design" } else { "Controller" }, place + 1)
    }

    pub(super) fn replay(&self) -> Markup {
        html! {
            @if let Some(png) = &self.finalist.certificate.replay {
                img.replay src={ "data:image/png;base64," (png) } alt="A replay of its controller";
            }
        }
    }

    /// Its design's values by name.
    pub(super) fn values(&self, problem: &Problem) -> Vec<(String, String)> {
        let values = problem.brief.iter().flat_map(|brief| brief.values(&self.finalist.genes));
        let text = |value: serde_json::Value| match value.as_f64().filter(|_| value.is_f64()) {
            Some(number) => figure(number),
            None => format!("{:.200}", plain(&value)),
        };
        values.map(|(name, value)| (name, text(value))).collect()
    }

    pub(super) fn card(&self, problem: &Problem, place: usize) -> Markup {
        let controller = &self.finalist.controller;
        let sort = match controller.sort() {
            Sort::Linear => "A linear controller",
            Sort::Mlp => "A controller with hidden layers",
            Sort::Neat => "A NEAT controller",
        };
        html! {
            article.card.result {
                @if self.finalist.certificate.replay.is_some() { div { (self.replay()) } }
                div {
                    h3 { (Self::title(problem, place)) " " (self.badges(problem)) }
                    dl.facts {
                        @for (name, value) in self.values(problem) { div { dt { (name) } dd { (value) } } }
                    }
                    (self.players())
                    p.muted {
                        (sort) " of " (thousands(controller.weight_count() as u64)) " weights. "
                        @if problem.method.slip > 0.0 {
                            (percent(problem.method.slip)) " of its actions were replaced by random ones. "
                        }
                        @for path in &self.files { code { (path) } " " }
                    }
                }
            }
        }
    }

    fn badges(&self, problem: &Problem) -> Markup {
        let certificate = &self.finalist.certificate;
        let has_target = problem.target().is_some();
        let badge = |is_good: bool, what: &str| {
            html! { span.badge.good[is_good].bad[!is_good] { @if !is_good { "not " } (what) } " " }
        };
        html! {
            @if let Some(gap) = certificate.skill_gap() {
                @if has_target { (badge(self.passes, "on target")) }
                @if certificate.is_certified() || !has_target {
                    (badge(certificate.is_certified(), "certified"))
                }
                span.muted { "skill gap " (format!("{gap:.2}")) }
            }
        }
    }

    fn players(&self) -> Markup {
        let certificate = &self.finalist.certificate;
        let mut rows: Vec<&Record> =
            certificate.records.iter().filter(|it| it.tally.samples() > 0).collect();
        if certificate.checked().is_none() {
            return html! { p { "It has no certificate yet. Its fitness is " (figure(self.finalist.fitness)) "." } };
        }
        rows[1..].sort_by(|a, b| {
            b.tally
                .win_rate()
                .total_cmp(&a.tally.win_rate())
                .then(b.tally.mean().total_cmp(&a.tally.mean()))
        });
        rows.truncate(1 + NAIVE_ROWS);

        let means = || rows.iter().map(|record| record.tally.mean());
        let lowest = means().fold(f64::MAX, f64::min);
        let span = means().fold(f64::MIN, f64::max) - lowest;
        let win_rate = |at: usize| match at {
            0 => certificate.win_rate().unwrap_or(0.0),
            _ => rows[at].tally.win_rate(),
        };
        let bar = |at: usize| match certificate.knows_wins() {
            true => win_rate(at),
            false => (rows[at].tally.mean() - lowest) / span.max(f64::MIN_POSITIVE),
        };

        html! {
            div.scrolls { table.players {
                tr {
                    th { "Player" } th {}
                    @if certificate.knows_wins() { th.number { "Wins" } }
                    th.number { "Mean return" } th.number { "95% interval" } th.number { "Episodes" }
                }
                @for (at, record) in rows.iter().enumerate() {
                    tr {
                        td { (format!("{:.40}", record.name)) }
                        td.bar { i.own[at == 0] style={ "width:" (percent(bar(at))) } {} }
                        @if certificate.knows_wins() { td.number { (percent(win_rate(at))) } }
                        td.number { (figure(record.tally.mean())) }
                        td.number.muted {
                            @if let Some(it) = record.tally.checked() { (figure(it.low)) " to " (figure(it.high)) }
                        }
                        td.number.muted { (thousands(record.tally.samples().into())) }
                    }
                }
            } }
        }
    }
}
