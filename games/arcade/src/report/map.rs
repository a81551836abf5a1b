//! The map: every game, placed by what its player goes after and what it must keep away from.

use std::collections::BTreeSet;

use maud::{Markup, html};

use crate::export::{Entry, Standing};
use crate::movement::Movement;
use crate::rules::{Effect, Piece, Rules};

const MOVEMENTS: [(Option<Movement>, &str); 5] = [
    (Some(Movement::Still), "still things"),
    (Some(Movement::RandomShort), "jittering things"),
    (Some(Movement::RandomLong), "roaming things"),
    (Some(Movement::Clockwise), "circling things"),
    (None, "nothing"),
];

/// The movements of the most rewarding colour, and of the most harmful.
fn place(rules: &Rules) -> [Option<Movement>; 2] {
    let worth = |colour| match rules.impact(Piece::Agent, colour).effect {
        Effect::Death => -3,
        _ => rules.points(colour, Piece::Agent),
    };
    [1, -1].map(|sign| {
        let colours = rules.colours().filter(|&colour| sign * worth(colour) > 0);
        let foremost =
            colours.max_by_key(|&colour| (sign * worth(colour), rules.herd(colour).count));
        foremost.map(|colour| rules.herd(colour).movement.unmirrored())
    })
}

/// The indices of `count` games: the best of each square, as long as those are as sound as the
/// best game of all, and then the best of the rest.
pub(super) fn showcase(entries: &[Entry], count: usize) -> Vec<usize> {
    let mut squares = BTreeSet::new();
    let (mut shown, rest): (Vec<_>, Vec<_>) = (0..entries.len()).partition(|&index| {
        let entry = &entries[index];
        entry.standing() == entries[0].standing() && squares.insert(place(&entry.game.rules))
    });
    shown.extend(rest);
    shown.truncate(count);
    shown.sort_unstable();
    shown
}

pub(super) fn section(entries: &[Entry]) -> Markup {
    let places: Vec<_> = entries.iter().map(|entry| place(&entry.game.rules)).collect();
    let games_at = |place| {
        (1..).zip(entries).zip(&places).filter(move |&(_, at)| *at == place).map(|(game, _)| game)
    };

    let standings = [
        Standing::Strategic,
        Standing::Deep,
        Standing::Certified,
        Standing::Failed,
        Standing::Unchecked,
    ];
    let shown =
        standings.into_iter().filter(|&s| entries.iter().any(|entry| entry.standing() == s));

    html! {
        section {
            h2 { "The map of games" }
            p.muted { "One mark for each game, the best first in every square. Choose one to see it played." }
            p.key { @for (class, label) in shown.map(Standing::labels) { span { i.mark.(class) {} (label) } } }
            div.card.map {
                table {
                    tr { td {} @for (_, hazard) in MOVEMENTS { th scope="col" { "Avoid " (hazard) } } }
                    @for (prey, name) in MOVEMENTS {
                        tr {
                            th scope="row" { "Catch " (name) }
                            @for (hazard, _) in MOVEMENTS {
                                td { @for (number, entry) in games_at([prey, hazard]) { (mark(number, entry)) } }
                            }
                        }
                    }
                }
            }
        }
    }
}

fn mark(number: usize, entry: &Entry) -> Markup {
    let (class, label) = entry.standing().labels();
    html! { button.mark.(class) value=(number) title={ "Game " (number) ": " (label) } {} }
}
