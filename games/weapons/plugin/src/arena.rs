//! The arena as a game in the studio, for this kind's pages and for another kind's.

use std::sync::Arc;

use ludoforge_host::pages::{Event, Frame, Key, PlaySession, Playable, Result, stage};
use ludoforge_kind::Seed;
use ludoforge_weapons::{Controls, Craft, Flight, Pattern};
use maud::Markup;

const BUTTONS: [(Key, &str); 2] = [(Key::Retry, "Retry"), (Key::Pause, "Pause")];
const KEYS: [(&str, &str); 4] =
    [("← →", "turn"), ("↑ ↓", "fly"), ("Space", "fire"), ("P", "pause")];

/// The arena's place in a page, with any buttons and keys besides those that every flight has.
pub fn arena_stage(
    setup: &impl Playable,
    buttons: &[(Key, &str)],
    keys: &[(&str, &str)],
) -> Markup {
    stage(setup, &[&BUTTONS, buttons].concat(), &[&KEYS, keys].concat())
}

/// Flies a craft until the session ends. Each weapon has a name, and a number key chooses it.
///
/// # Panics
///
/// If there is no weapon.
pub async fn fly(
    session: &mut PlaySession,
    craft: &Craft,
    weapons: &[(&str, Arc<Pattern>)],
) -> Result<()> {
    session.set_scenery(&Flight::scenery_with(craft)).await?;
    let mut flight = take_off(craft.clone());
    let mut slot = 0;

    loop {
        match session.next().await? {
            Event::Press(Key::Retry) => flight = take_off(craft.clone()),
            Event::Press(Key::Slot(key)) if usize::from(key) < weapons.len() => slot = key,
            Event::Press(_) => {}
            Event::Tick => {
                let (name, weapon) = &weapons[usize::from(slot)];
                controls(session).inspect(|&controls| flight.step(controls, weapon));

                let mut frame = frame(&flight, session);
                if weapons.len() > 1 {
                    frame.facts.push(("Weapon", (*name).to_owned()));
                }
                session.show(&frame).await?;
            }
        }
    }
}

pub(crate) fn take_off(craft: Craft) -> Flight {
    Flight::with_craft(Seed(rand::random()), craft)
}

/// None while the game stands still.
pub(crate) fn controls(session: &PlaySession) -> Option<Controls> {
    let axis =
        |less, more| f32::from(i8::from(session.holds(more)) - i8::from(session.holds(less)));
    let (turn, thrust) = (axis(Key::Left, Key::Right), axis(Key::Down, Key::Up));
    session.reason_to_wait().is_none().then(|| Controls {
        turn,
        thrust,
        fire: session.holds(Key::Fire),
    })
}

pub(crate) fn frame(flight: &Flight, session: &PlaySession) -> Frame {
    let message = match flight.hull() {
        0 => "Your ship is destroyed. Press R to fly again.",
        _ => session.reason_to_wait().unwrap_or_default(),
    };
    let counts = [("Hull", flight.hull()), ("Kills", flight.kills()), ("Shots", flight.shots())];
    let facts = counts.map(|(name, count)| (name, count.to_string())).into();
    Frame { scene: flight.scene(), facts, message: message.to_owned(), ..Frame::default() }
}
