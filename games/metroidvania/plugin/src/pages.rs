//! Metroidvania: play with enemies and power-ups, or watch the proof.

use axum::Router;
use axum::routing::get;
use ludoforge_host::pages::{
    Artifact, Card, Event, Frame, Key, KindPages, PlaySession, Playable, Result, picture, serve,
    stage,
};
use ludoforge_kind::input::InputError;
use ludoforge_metroidvania::{Ending, Keys, Level, Play, Recording};
use maud::{Markup, html};
use serde::{Deserialize, Serialize};

pub(crate) fn pages() -> KindPages {
    KindPages::new("metroidvania")
        .with_noun("Game")
        .with_card(card)
        .with_view(view)
        .with_networks(|_| Vec::new())
        .with_routes(|| Router::new().route(Setup::PATH, get(serve::<Setup>)))
}

fn card(game: Artifact) -> Result<Card, InputError> {
    let level = game.read_with("game", Level::parse_with)?;
    Ok(Card::new(caption(game)).with_picture(level.to_svg().into_string()))
}

fn caption(game: Artifact) -> Markup {
    html! {
        @if game.detail("solvable") == true { span.badge.good { "✓ proved winnable" } }
        @else { span.badge.bad { "✕ not proved" } }
        @if let Some(count) = game.detail("required_powerups").as_u64() { p { "Power-ups needed: " (count) } }
        @if let Some(seconds) = game.detail("quickest")["seconds"].as_f64() { p { "Quickest route: " (format!("{seconds:.0}")) " s" } }
        @if game.detail("wins_with_enemies") == false { p { "The proof does not survive the enemies." } }
        @match game.detail("stuck_cells").as_u64() {
            Some(0) => p { "Nowhere to get stuck." }
            Some(_) => p { "A player can get stuck." }
            None => {}
        }
    }
}

fn view(game: Artifact) -> Result<Markup, InputError> {
    let has_proof = game.has_file("solution");
    let proof = has_proof.then(|| game.text("solution")).transpose()?;
    let mut buttons = vec![(Key::Play, "Play"), (Key::Retry, "Retry"), (Key::Pause, "Pause")];
    if has_proof {
        buttons.insert(1, (Key::Watch, "Watch the proof"));
    }
    let keys = [("← →", "run"), ("↑", "jump"), ("Space", "shoot"), ("R", "retry"), ("P", "pause")];
    let level = game.read_with("game", Level::parse_with)?;
    Ok(html! {
        div.split {
            (stage(&Setup { game: level.to_tiled(), proof }, &buttons, &keys))
            aside {
                (picture(&level.to_svg().into_string(), "The whole map"))
                div.card {
                    div.caption { (caption(game)) }
                    p.muted { "Reach the exit. A key opens the doors that have its shape, and those of the keys before it." }
                    (level.scenery().key())
                }
            }
        }
    })
}

#[derive(Serialize, Deserialize)]
struct Setup {
    game: String,
    proof: Option<String>,
}

impl Playable for Setup {
    const PATH: &str = "/play/metroidvania";

    async fn play(self, session: &mut PlaySession) -> Result<()> {
        let level = Level::parse("the game", &self.game)?;
        let proof = self.proof.map(|text| Recording::parse("the proof", &text)).transpose()?;
        // Keys from an earlier release, or from before an edit, may get the player killed.
        let wins = |keys: &Recording| Play::new(&level).replay(keys).ending() == Some(Ending::Won);
        let proof_fights = proof.as_ref().is_some_and(wins);
        session.set_scenery(&level.scenery()).await?;
        // There is a script while the proof is being watched.
        let (mut play, mut script) = (Play::new(&level), None);
        loop {
            match session.next().await? {
                Event::Press(key @ (Key::Play | Key::Watch | Key::Retry)) => {
                    let watches = key == Key::Watch || key == Key::Retry && script.is_some();
                    script = proof.as_ref().filter(|_| watches).map(Recording::frames);
                    play = if watches && !proof_fights {
                        Play::without_enemies(&level)
                    } else {
                        Play::new(&level)
                    };
                }
                Event::Press(_) => continue,
                Event::Tick => {
                    let keys = match &mut script {
                        Some(script) => (!session.is_paused()).then(|| script.next()).flatten(),
                        None => session.reason_to_wait().is_none().then(|| held(session)),
                    };
                    keys.into_iter().for_each(|keys| play.step(keys));
                }
            }
            session.show(&frame(&play, script.is_some(), proof_fights, session)).await?;
        }
    }
}

fn held(session: &PlaySession) -> Keys {
    let [left, right, jump, fire] =
        [Key::Left, Key::Right, Key::Up, Key::Fire].map(|key| session.holds(key));
    Keys { left, right, jump, fire }
}

fn frame(play: &Play, is_proof: bool, proof_fights: bool, session: &PlaySession) -> Frame {
    let message = match play.ending() {
        Some(Ending::Won) if is_proof && proof_fights => "The proof reaches the exit.",
        Some(Ending::Won) if is_proof => "The proof reaches the exit. It leaves the enemies out.",
        Some(Ending::Won) => "You won!",
        Some(Ending::Fell) => "You fell out of the map. Press R to retry.",
        Some(Ending::Killed) => "The enemies got you. Press R to retry.",
        Some(_) => "This game starts inside a wall.",
        None if is_proof && session.is_paused() => "Paused.",
        None if is_proof => "",
        None => session.reason_to_wait().unwrap_or_default(),
    };
    let powers = Some(play.powers().join(", ")).filter(|all| !all.is_empty());
    let facts = vec![
        ("Hearts", play.hearts().to_string()),
        ("Seconds", format!("{:.1}", play.seconds())),
        ("Power-ups", powers.unwrap_or_else(|| "none".to_owned())),
    ];
    let mode = Some(if is_proof { Key::Watch } else { Key::Play });
    Frame { scene: play.scene(), glide: 0, facts, message: message.to_owned(), mode }
}
