//! Dungeons: choose a shape, play it, rate it, and get the next.

mod playing;

use axum::routing::get;
use axum::{Form, Router};
use ludoforge_dungeons::{Level, RATINGS, TILESET_FILE};
use ludoforge_host::pages::{
    Artifact, Card, Key, KindPages, LivePlayer, Page, Playable, Result, download, picture, serve,
    stage,
};
use ludoforge_kind::input::InputError;
use ludoforge_proto::v1::dungeons_client::DungeonsClient;
use ludoforge_proto::v1::{
    DungeonsChoice, DungeonsMap, DungeonsMapNumber, DungeonsOffer, DungeonsPlayer, DungeonsRandom,
    DungeonsRating,
};
use maud::{Markup, html};
use serde::Deserialize;
use tonic::Code;

use self::playing::{Exported, Served, verdict_switch};

const LIVE_JOB: &str = "# Dungeons that follow each player's ratings, until the job is cancelled.\n\
              kind = \"dungeons\"\n\n[dungeons]\nmode = \"live\"\n\
              model.classifier = \"pacing\"\nsearch.encoding = \"direct\"\nsearch.evaluations = 1000\n";
const INVITATION: &str = "Choose a dungeon's shape, fight your way out and rate it, so that later ones can follow your taste.";

pub(crate) fn pages() -> KindPages {
    KindPages::new("dungeons")
        .with_noun("Dungeon")
        .with_card(card)
        .with_view(view)
        .with_live_job(LIVE_JOB, INVITATION)
        .with_routes(|| {
            Router::new()
                .route("/live/{job}/dungeons", get(look).post(act))
                .route(Exported::PATH, get(serve::<Exported>))
                .route(Served::PATH, get(serve::<Served>))
        })
        .with_style(include_str!("pages.css"))
}

fn card(map: Artifact) -> Result<Card, InputError> {
    let rating = RATINGS.get((map.fitness() as usize).wrapping_sub(1)).unwrap_or(&"Rated");
    let who = if map.detail("simulated_taste").is_null() { "player" } else { "simulated player" };
    let caption = html! { p { (rating) ", to " (who) " " (map.detail("player").to_string()) } };
    Ok(Card::new(caption).with_picture(map.text("picture")?))
}

fn view(map: Artifact) -> Result<Markup, InputError> {
    let moves = map.has_file("moves").then(|| map.text("moves")).transpose()?;
    let watch = moves.is_some().then_some((Key::Watch, "Watch a way out"));
    let moves = moves.unwrap_or_default();
    let setup = Exported { map: map.read_with("map", Level::parse_with)?.to_tiled(), moves };
    Ok(board(&setup, watch, &map.text("picture")?, &card(map)?.caption))
}

fn board(setup: &impl Playable, button: Option<(Key, &str)>, svg: &str, beside: &Markup) -> Markup {
    let keys = [
        ("← ↑ → ↓", "move, or strike"),
        ("Space", "shoot the nearest"),
        (".", "wait"),
        ("R", "retry"),
    ];
    let buttons = Vec::from_iter([(Key::Retry, "Retry")].into_iter().chain(button));
    html! {
        div.split {
            (stage(setup, &buttons, &keys))
            aside { (picture(svg, "The whole dungeon")) (beside) }
        }
    }
}

async fn look(live: LivePlayer) -> Page {
    live.page(None, current(&live).await)
}

/// A rating of the map `number`, or an answer to the offer `number`. No shape means a random map.
#[derive(Deserialize)]
struct Answer {
    number: u32,
    shape: Option<u32>,
    rating: Option<u32>,
}

async fn act(
    live: LivePlayer,
    Form(Answer { number, shape, rating }): Form<Answer>,
) -> Result<Page> {
    let mut service = DungeonsClient::new(live.visit.connect()?);
    let (job, player) = (live.job.id.clone(), live.player.clone());
    let refusal = match (rating, shape) {
        (Some(rating), _) => {
            service.rate(DungeonsRating { job, player, map: number, rating }).await.err()
        }
        (_, Some(shape)) => {
            service.choose(DungeonsChoice { job, player, offer: number, shape }).await.err()
        }
        _ => service.randomise(DungeonsRandom { job, player, offer: number }).await.err(),
    };
    Ok(live.page(refusal.map(Into::into), current(&live).await))
}

/// The player's latest map until they have rated it, and then their next offer.
async fn current(live: &LivePlayer) -> Result<Markup> {
    let mut service = DungeonsClient::new(live.visit.connect()?);
    let (job, player) = (live.job.id.clone(), live.player.clone());
    let latest = DungeonsMapNumber { job: job.clone(), player: player.clone(), map: 0 };
    let rating = match service.get_map(latest).await.map(tonic::Response::into_inner) {
        Ok(map) if map.rating.is_none() => return Ok(playing(live, &map)),
        Ok(map) => map.rating,
        Err(refusal) if refusal.code() == Code::NotFound => None,
        Err(refusal) => return Err(refusal.into()),
    };
    Ok(choosing(live, service.offer(DungeonsPlayer { job, player }).await?.get_ref(), rating))
}

fn choosing(live: &LivePlayer, offer: &DungeonsOffer, last_rating: Option<u32>) -> Markup {
    let last_rating = last_rating.and_then(|it| RATINGS.get((it as usize).wrapping_sub(1)));
    let shapes = html! {
        input type="hidden" name="number" value=(offer.number);
        div.choices.shapes {
            @for shape in &offer.shapes {
                button.card name="shape" value=(shape.number) autofocus[shape.number == 1] aria-keyshortcuts=(shape.number) {
                    (picture(&shape.svg, ""))
                    span {
                        kbd { (shape.number) } " " (shape.rooms) @if shape.rooms == 1 { " room" } @else { " rooms" }
                        @if shape.number == 1 && last_rating.is_some() { ", as last time" }
                    }
                }
            }
        }
        @if !offer.blind { div.buttons { button { "Give me a random dungeon instead" } } }
    };
    html! {
        section #offer {
            h2 { "Dungeon " (offer.number) ": choose a shape" }
            p.muted role="status" {
                @match last_rating {
                    _ if offer.blind => "It is then filled with enemies and pick-ups.",
                    Some(rating) => { "You rated the last one " b { (rating.to_lowercase()) } ". The next is filled from all your ratings so far." }
                    None => "It is then filled with enemies and pick-ups. Each rating teaches it more of your taste.",
                }
            }
            (live.form("Filling the dungeon…", &shapes))
        }
    }
}

fn playing(live: &LivePlayer, map: &DungeonsMap) -> Markup {
    let setup = Served { job: live.job.id.clone(), player: live.player.clone(), map: map.number };
    let ratings = html! {
        h3 { "How was it?" }
        input type="hidden" name="number" value=(map.number);
        div.ratings { @for (rating, name) in (1..).zip(RATINGS) { button name="rating" value=(rating) { (name) } } }
    };
    let beside = html! {
        (verdict_switch(!map.attempts.is_empty()))
        div.card.verdict { (live.form("Saving your rating…", &ratings)) }
        div.buttons { (download("dungeon.tmj", map.tiled_json.as_bytes())) (download(TILESET_FILE, &map.tileset_png)) }
    };
    let board = board(&setup, Some((Key::Leave, "Give up")), &map.svg, &beside);
    html! { section #map { h2 { "Dungeon " (map.number) ": find the exit" } (board) } }
}
