//! Weapons: fly with what a live armoury gives, or try out a weapon that was exported.

mod armoury;
mod live_flight;
mod panel;

use std::sync::Arc;

use axum::Router;
use axum::routing::get;
use ludoforge_host::pages::{
    Artifact, Card, KindPages, PlaySession, Playable, Result, picture, serve,
};
use ludoforge_kind::input::{InputError, parse_json};
use ludoforge_kind::report::thousands;
use ludoforge_weapons::{Ballistics, Craft, Pattern, parse_genome};
use maud::{Markup, html};
use serde::{Deserialize, Serialize};

use self::live_flight::LiveFlight;
use crate::arena::{arena_stage, fly};

const LIVE_JOB: &str = "# An armoury that every player shares, until the job is cancelled.\n\
              kind = \"weapons\"\n\n[weapons]\nmode = \"live\"\n";
const INVITATION: &str =
    "Fly, shoot and pick up drops. New weapons are bred from those that everyone fires most.";

pub(crate) fn pages() -> KindPages {
    KindPages::new("weapons")
        .with_noun("Weapon")
        .with_card(card)
        .with_view(view)
        .with_live_job(LIVE_JOB, INVITATION)
        .with_routes(|| {
            Router::new()
                .route("/live/{job}/weapons", get(live_flight::page))
                .route(LiveFlight::PATH, get(serve::<LiveFlight>))
                .route(Trial::PATH, get(serve::<Trial>))
        })
        .with_style(include_str!("pages.css"))
}

fn card(weapon: Artifact) -> Result<Card, InputError> {
    let count = |name| thousands(weapon.detail(name).as_u64().unwrap_or(0));
    let caption = html! {
        @if let Some(form) = weapon.detail("form").as_str() { p { b { "A " (form) } } }
        p { "Generation " (count("generation")) ", fired " (count("shots")) " times." }
        @if let Some(style) = weapon.detail("style").as_str() { p.muted { "Favoured by a simulated " (style) " player." } }
    };
    Ok(Card::new(caption).with_picture(weapon.text("preview")?))
}

fn view(weapon: Artifact) -> Result<Markup, InputError> {
    let genome = weapon.checked_text("genome", parse_genome)?;
    let ballistics = parse_json("ballistics", &weapon.detail("ballistics").to_string())?;
    Ok(html! {
        div.split {
            (arena_stage(&Trial { genome, ballistics }, &[], &[]))
            aside { (picture(&weapon.text("preview")?, "The weapon firing")) (card(weapon)?.caption) }
        }
    })
}

#[derive(Serialize, Deserialize)]
struct Trial {
    genome: String,
    ballistics: Ballistics,
}

impl Playable for Trial {
    const PATH: &str = "/play/weapons";

    async fn play(self, session: &mut PlaySession) -> Result<()> {
        self.ballistics.check().map_err(|invalid| InputError::new("ballistics", invalid))?;
        let weapon =
            Arc::new(Pattern::new(&parse_genome("the weapon", &self.genome)?, &self.ballistics));
        fly(session, &Craft::default(), &[("", weapon)]).await
    }
}
