//! Flying a hull in the weapons arena.

use ludoforge_host::pages::{Key, PlaySession, Playable, Result};
use ludoforge_kind::input::InputError;
use ludoforge_ships::Hull;
use ludoforge_weapons::stock_weapons;
use ludoforge_weapons_plugin::arena::{arena_stage, fly};
use maud::{Markup, html};
use serde::{Deserialize, Serialize};

use crate::craft::{craft_of, handling};

const NAME: &str = "the hull";

#[derive(Serialize, Deserialize)]
pub(super) struct HullFlight {
    /// The text of a hull file.
    hull: String,
}

/// The game, with `beside` next to it.
pub(super) fn arena(hull: &Hull, beside: &Markup) -> Result<Markup, InputError> {
    let craft = craft_of(NAME, hull)?;
    let weapons = stock_weapons();
    let buttons: Vec<_> = (0..).map(Key::Slot).zip(weapons.iter().map(|(name, _)| *name)).collect();
    let keys = [("1 2 3 4 5", "choose a weapon")];

    Ok(html! {
        div.split {
            (arena_stage(&HullFlight { hull: hull.to_json() }, &buttons, &keys))
            aside { (beside) p.muted { (handling(&craft)) } }
        }
    })
}

impl Playable for HullFlight {
    const PATH: &str = "/live/play/hull";

    async fn play(self, session: &mut PlaySession) -> Result<()> {
        let craft = craft_of(NAME, &Hull::parse(NAME, &self.hull)?)?;
        fly(session, &craft, &stock_weapons()).await
    }
}
