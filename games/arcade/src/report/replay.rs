//! A playout recorded frame by frame, so that the page needs no engine of its own.

use std::fmt::Write;

use ludoforge_kind::Seed;
use maud::{Markup, html};

use crate::cell::{Cell, SIZE};
use crate::engine::Series;
use crate::export::Entry;
use crate::outcome::Ending;
use crate::playout::Playout;
use crate::tuned::Tuned;

/// A replay of the controller's win of middle length among the first deals of its certificate,
/// or of the first deal if it won none.
pub(super) fn figure(entry: &Entry) -> Markup {
    let seed = entry.certificate.as_ref().map_or(Seed(0), |certificate| certificate.seed);
    let outcomes = Series::new(&entry.game, entry.controller.as_players(), 16, seed)
        .play_on(&Tuned::default());
    let mut wins: Vec<_> =
        (0..).zip(outcomes).filter(|(_, outcome)| outcome.ending == Ending::Won).collect();
    wins.sort_by_key(|(_, outcome)| outcome.steps);
    let deal = wins.get(wins.len() / 2).map_or(0, |&(deal, _)| deal);

    let mut playout = Playout::new(&entry.game, seed, deal);
    let slots: Vec<usize> = playout.things.iter().map(|thing| thing.slot).collect();
    let mut frames = vec![frame(&playout, &slots)];
    let ending = loop {
        match playout.ending() {
            Some(Ending::Won) => break "won",
            Some(Ending::Died) => break "died",
            Some(Ending::OutOfTime) => break "out of time",
            None => playout.step(entry.controller.choose(&playout)),
        }
        frames.push(frame(&playout, &slots));
    };
    let counts = entry.game.rules.herds.map(|herd| herd.count.to_string());
    let free = entry.game.board.free[..SIZE.into()].iter().map(|row| format!("{row:x}"));
    let free: Vec<String> = free.collect();
    html! {
        figure.replay data-free=(free.join(" ")) data-counts=(counts.join(" ")) data-ending=(ending) data-frames=(frames.join(" ")) {
            canvas role="img" aria-label="The controller playing" {}
            figcaption { button { "Pause" } span {} }
        }
    }
}

/// Two hexadecimal digits, y then x, for each thing and then the agent; a colon; the score.
fn frame(playout: &Playout, slots: &[usize]) -> String {
    let mut living = playout.things.iter().peekable();
    let cell_of = |&slot| {
        living.next_if(|thing| thing.slot == slot).map_or(Cell::NOWHERE, |thing| thing.cell)
    };
    let mut text = String::new();
    for Cell(cell) in slots.iter().map(cell_of).chain([playout.agent]) {
        write!(text, "{cell:02x}").expect("a string takes any text");
    }
    format!("{text}:{}", playout.score())
}
