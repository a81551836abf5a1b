//! A game's certificate, beside that of the game that it was edited from.

use ludoforge_arcade::{Certificate, Controller, Game, Learner, Record, Training, Tuned, Verdict};
use ludoforge_kind::Seed;
use ludoforge_kind::report::thousands;
use maud::{Markup, html};

/// The deals on which a new controller is compared with the old one.
const AUDITION: u32 = 256;

pub(super) fn of(game: &Game, controller: &Controller, seed: Seed) -> Certificate {
    Certificate::new(&Tuned::default(), game, Some(controller), Certificate::GAMES, seed)
}

/// Learns an edited game, and keeps the old controller if that does better. Neither step sees the
/// certificate's deals.
pub(super) fn retrain(game: &Game, old: &Controller, certificate_seed: Seed) -> Controller {
    let (engine, seed) = (Tuned::default(), certificate_seed.child(u64::MAX));
    // A planner's playouts are far dearer, and it has far less to learn.
    let training = match old.learner() {
        Learner::Planner => Training::new(Learner::Planner, 10, 10, 20),
        _ => Training::new(Learner::Symmetric, 10, 10, 100),
    };
    let new = training.expect("these are in range").learn(&engine, game, seed.child(0)).controller;
    let wins = |controller| {
        let audition = Certificate::new(&engine, game, Some(controller), AUDITION, seed.child(1));
        audition.controller().map_or(0.0, |record| record.win_rate)
    };
    if wins(old) > wins(&new) { old.clone() } else { new }
}

/// Takes whether a game is certified, deep and strategic, once it has been checked.
pub(super) fn badge(flags: Option<[bool; 3]>) -> Markup {
    let (class, label) = match flags {
        Some([.., true]) => ("accent", "★ certified and strategic"),
        Some([_, true, _]) => ("good", "✓ certified and deep"),
        Some([true, ..]) => ("good", "✓ certified"),
        Some(_) => ("bad", "✕ not certified"),
        None => ("muted", "not checked yet"),
    };
    html! { span.badge.(class) { (label) } }
}

pub(super) fn card(original: &Certificate, edited: Option<&Certificate>) -> Markup {
    let columns: Vec<_> = [original].into_iter().chain(edited).map(figures).collect();
    let verdict = edited.unwrap_or(original).verdict();
    let rows = [
        "Its controller wins",
        "The best script wins",
        "The best chaser wins",
        "The best naive player wins",
        "Skill gap (0.5 certifies it)",
        "Chaser gap (0.2 makes it deep)",
        "Script gap (0.2 makes it strategic)",
    ];
    html! {
        div.card #certificate role="status" {
            h3 { "The certificate " (badge(verdict.map(|it| [it.certified, it.deep, it.strategic]))) }
            table {
                @if edited.is_some() { tr { td {} th.number { "As found" } th.number { "Edited" } } }
                @for (row, name) in rows.into_iter().enumerate() {
                    tr { th { (name) } @for column in &columns { td.number { (column[row]) } } }
                }
            }
            @if let Some(([a, b], effect)) = verdict.and_then(|it| it.key_rule.zip(it.key_rule_effect)) {
                p { "The rule for " (a.name()) " and " (b.name()) " changes the controller's win rate by " (format!("{effect:+.3}")) "." }
            }
            small.muted {
                "Simulated players, on " (thousands(Certificate::GAMES.into())) " deals that no learner saw."
            }
        }
    }
}

fn figures(certificate: &Certificate) -> [String; 7] {
    let best = |records: &mut dyn Iterator<Item = Record>| {
        format!("{:.1}%", 100.0 * records.map(|record| record.win_rate).fold(0.0, f64::max))
    };
    let gap = |gap: fn(Verdict) -> Option<f64>| {
        format!("{:.3}", certificate.verdict().and_then(gap).unwrap_or_default())
    };
    [
        best(&mut certificate.controller().into_iter()),
        best(&mut certificate.scripts().map(|it| it.1)),
        best(&mut certificate.chasers().map(|it| it.1)),
        best(&mut certificate.naive().map(|it| it.1)),
        gap(|verdict| Some(verdict.skill_gap)),
        gap(|verdict| Some(verdict.chaser_gap)),
        gap(|verdict| verdict.script_gap),
    ]
}
