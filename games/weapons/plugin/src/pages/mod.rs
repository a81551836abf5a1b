//! Weapons: fly with what a live armoury gives, or try out a weapon that was exported.

mod armoury;
mod live_flight;
mod panel;

use std::sync::Arc;

use axum::Router;
use axum::routing::get;
use ludoforge_host::pages::{
    Artifact, Card, Event, Frame, Key, KindPages, PlaySession, Playable, Result, picture, serve,
    stage,
};
use ludoforge_kind::Seed;
use ludoforge_kind::input::{InputError, parse_json};
use ludoforge_kind::report::thousands;
use ludoforge_weapons::{Ballistics, Controls, Flight, Pattern, parse_genome};
use maud::{Markup, html};
use serde::{Deserialize, Serialize};

use self::live_flight::LiveFlight;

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

const BUTTONS: [(Key, &str); 2] = [(Key::Retry, "Retry"), (Key::Pause, "Pause")];
const KEYS: [(&str, &str); 4] =
    [("← →", "turn"), ("↑ ↓", "fly"), ("Space", "fire"), ("P", "pause")];

fn card(weapon: Artifact) -> Result<Card, InputError> {
    let count = |name| thousands(weapon.detail(name).as_u64().unwrap_or(0));
    let caption = html! {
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
            (stage(&Trial { genome, ballistics }, &BUTTONS, &KEYS))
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
        session.set_scenery(&Flight::scenery()).await?;
        let mut flight = take_off();
        loop {
            match session.next().await? {
                Event::Press(Key::Retry) => flight = take_off(),
                Event::Press(_) => {}
                Event::Tick => {
                    controls(session).inspect(|&controls| flight.step(controls, &weapon));
                    session.show(&frame(&flight, session)).await?;
                }
            }
        }
    }
}

fn take_off() -> Flight {
    Flight::new(Seed(rand::random()))
}

/// None while the game stands still.
fn controls(session: &PlaySession) -> Option<Controls> {
    let axis =
        |less, more| f32::from(i8::from(session.holds(more)) - i8::from(session.holds(less)));
    let (turn, thrust) = (axis(Key::Left, Key::Right), axis(Key::Down, Key::Up));
    session.reason_to_wait().is_none().then(|| Controls {
        turn,
        thrust,
        fire: session.holds(Key::Fire),
    })
}

fn frame(flight: &Flight, session: &PlaySession) -> Frame {
    let message = match flight.hull() {
        0 => "Your ship is destroyed. Press R to fly again.",
        _ => session.reason_to_wait().unwrap_or_default(),
    };
    let counts = [("Hull", flight.hull()), ("Kills", flight.kills()), ("Shots", flight.shots())];
    let facts = counts.map(|(name, count)| (name, count.to_string())).into();
    Frame { scene: flight.scene(), facts, message: message.to_owned(), ..Frame::default() }
}
