//! A game's certificate, beside that of the game that it was edited from.

use ludoforge_arcade::{Certificate, Controller, Game, Learner, Record, Training, Tuned};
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
    let training = Training::new(Learner::Symmetric, 10, 10, 100).expect("these are in range");
    let new = training.learn(&engine, game, seed.child(0)).controller;
    let wins = |controller| {
        let audition = Certificate::new(&engine, game, Some(controller), AUDITION, seed.child(1));
        audition.controller().map_or(0.0, |record| record.win_rate)
    };
    if wins(old) > wins(&new) { old.clone() } else { new }
}

/// Takes whether a game is certified and whether it is deep, once it has been checked.
pub(super) fn badge(flags: Option<[bool; 2]>) -> Markup {
    let (class, label) = match flags {
        Some([_, true]) => ("accent", "★ certified and deep"),
        Some([true, _]) => ("good", "✓ certified"),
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
        "The best naive player wins",
        "The best chaser wins",
        "Skill gap (0.5 certifies it)",
        "Chaser gap (0.2 makes it deep)",
    ];
    html! {
        div.card #certificate role="status" {
            h3 { "The certificate " (badge(verdict.map(|it| [it.certified, it.deep]))) }
            table {
                @if edited.is_some() { tr { td {} th.number { "As found" } th.number { "Edited" } } }
                @for (row, name) in rows.into_iter().enumerate() {
                    tr { th { (name) } @for column in &columns { td.number { (column[row]) } } }
                }
            }
            small.muted {
                "Simulated players, on " (thousands(Certificate::GAMES.into())) " deals that no learner saw."
            }
        }
    }
}

fn figures(certificate: &Certificate) -> [String; 5] {
    let best = |records: &mut dyn Iterator<Item = Record>| {
        format!("{:.1}%", 100.0 * records.map(|record| record.win_rate).fold(0.0, f64::max))
    };
    let gaps = certificate.verdict().map(|verdict| [verdict.skill_gap, verdict.chaser_gap]);
    let [skill_gap, chaser_gap] = gaps.unwrap_or_default().map(|gap| format!("{gap:.3}"));
    [
        best(&mut certificate.controller().into_iter()),
        best(&mut certificate.naive().map(|it| it.1)),
        best(&mut certificate.chasers().map(|it| it.1)),
        skill_gap,
        chaser_gap,
    ]
}
