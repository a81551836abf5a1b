//! Arcade: play a game with its rules beside it, watch its controller, or edit a rule.

mod certificate;
mod editor;
mod play;

use axum::response::Html;
use axum::routing::{get, post};
use axum::{Form, Router};
use ludoforge_arcade::{Controller, Game, Playout};
use ludoforge_host::pages::{
    Artifact, Card, Key, KindPages, Page, Playable, Problem, Result, blocking, download, serve,
    stage, waiting,
};
use ludoforge_kind::Seed;
use ludoforge_kind::input::InputError;
use maud::{Markup, html};
use serde::{Deserialize, Serialize};
use serde_json::json;
use tokio::sync::Semaphore;

use self::editor::Fields;
use self::play::Setup;

pub(crate) fn pages() -> KindPages {
    KindPages::new("arcade")
        .with_noun("Game")
        .with_card(card)
        .with_view(view)
        .with_networks(|game| {
            Vec::from_iter(game.read("controller", Controller::parse).map(|it| it.to_svg().0))
        })
        .with_routes(|| {
            Router::new().route(Setup::PATH, get(serve::<Setup>)).route(EDIT_PATH, post(edit))
        })
        .with_style(include_str!("pages.css"))
}

const EDIT_PATH: &str = "/edit/arcade";
/// Training takes a core from the coordinator, so edits take turns.
static TRAINING: Semaphore = Semaphore::const_new(1);

/// A game as its job found it. The editor's form carries it, so that an edit needs no job.
#[derive(Serialize, Deserialize)]
struct Original {
    rules: String,
    controller: String,
    certificate_seed: u64,
}

fn card(artifact: Artifact) -> Result<Card, InputError> {
    let game = artifact.read("rules", Game::parse)?;
    let opening = Playout::new(&game, Seed(artifact.number as u64), 0).scene();
    let flags = ["certified", "deep", "strategic"].map(|name| artifact.detail(name) == true);
    let caption = html! {
        (certificate::badge(artifact.detail("skill_gap").is_number().then_some(flags)))
        p { (game.describe().join(" ")) }
    };
    Ok(Card::new(caption).with_picture(game.scenery().to_svg(&opening.sprites).into_string()))
}

fn view(artifact: Artifact) -> Result<Markup, InputError> {
    let original = Original {
        rules: artifact.checked_text("rules", Game::parse)?,
        controller: artifact.checked_text("controller", Controller::parse)?,
        certificate_seed: artifact.detail("certificate_seed").as_u64().unwrap_or(1),
    };
    workbench(&original, None)
}

async fn edit(Form(fields): Form<Fields>) -> Result<Page> {
    let turn = TRAINING.acquire().await.map_err(Problem::internal)?;
    blocking(move || {
        let _turn = turn;
        let original = serde_json::from_str(fields.get("original"));
        let original =
            original.map_err(|_| InputError::new("the form", "is damaged; reload the page"))?;
        let edits = Some(&fields).filter(|fields| fields.get("undo").is_empty());
        Ok(Html(workbench(&original, edits)?.into_string()))
    })
    .await
}

/// The game, its rules, its certificate and its editor. Edits that are refused stay in the form.
fn workbench(original: &Original, edits: Option<&Fields>) -> Result<Markup, InputError> {
    let seed = Seed(original.certificate_seed);
    let found = Game::parse("the rules", &original.rules)?;
    let its_controller = Controller::parse("the controller", &original.controller)?;
    let before = certificate::of(&found, &its_controller, seed);
    let edited = edits.map(|fields| fields.game(&found));
    let refusal = edited.as_ref().and_then(|game| game.as_ref().err()).cloned();
    let edited = edited.and_then(Result::ok).filter(|game| game.to_toml() != found.to_toml());
    let retrained = edited.as_ref().map(|game| certificate::retrain(game, &its_controller, seed));
    let (game, controller) =
        edited.as_ref().zip(retrained.as_ref()).unwrap_or((&found, &its_controller));
    let after = edited.is_some().then(|| certificate::of(game, controller, seed));

    let setup = Setup { rules: game.to_toml(), controller: controller.to_json(), seed: seed.0 };
    let buttons = [
        (Key::Play, "Play"),
        (Key::Watch, "Watch its controller"),
        (Key::Retry, "Retry"),
        (Key::Next, "New deal"),
    ];
    let keys = [
        ("← ↑ → ↓", "move; time waits for you"),
        ("R", "retry"),
        ("N", "new deal"),
        ("P", "pause"),
    ];
    let old_rules = found.describe();
    Ok(html! {
        div #workbench {
            div.pair {
                (stage(&setup, &buttons, &keys))
                div {
                    div.card {
                        h3 { @if after.is_some() { "The edited rules" } @else { "The rules" } }
                        ul #rules {
                            @for sentence in game.describe() {
                                li { @if old_rules.contains(&sentence) { (sentence) } @else { mark { (sentence) } } }
                            }
                        }
                        (game.scenery().key())
                    }
                    (certificate::card(&before, after.as_ref()))
                }
            }
            h2 { "Edit a rule" }
            form.card method="post" action=(EDIT_PATH) data-update="workbench" data-reveal {
                input type="hidden" name="original" value=(json!(original).to_string());
                (edits.cloned().unwrap_or_else(|| Fields::of(game)).form(&game.scenery()))
                div { @if let Some(refusal) = refusal { (Problem::from(refusal).notice()) } }
                div.buttons {
                    button.primary { "Certify and play" }
                    @if edits.is_some() { button name="undo" value="all" formnovalidate { "Undo my edits" } }
                    @if after.is_some() {
                        (download("edited.toml", setup.rules.as_bytes()))
                        (download("edited.json", setup.controller.as_bytes()))
                    }
                }
                div.doing { (waiting("Training a controller, and checking it…")) }
            }
        }
    })
}
