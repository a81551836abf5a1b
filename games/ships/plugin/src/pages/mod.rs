//! Ships: pick a favourite, and see the next hulls and what was learnt. Fly any of them.

mod flight;

use axum::routing::get;
use axum::{Form, Router};
use ludoforge_host::pages::{
    Artifact, Card, KindPages, LivePlayer, Page, Playable, Problem, Result, download, picture,
    serve,
};
use ludoforge_kind::input::InputError;
use ludoforge_proto::v1::ships_client::ShipsClient;
use ludoforge_proto::v1::{ShipsChoice, ShipsLesson, ShipsPlayer, ShipsRound};
use ludoforge_ships::Hull;
use maud::{Markup, html};
use serde::Deserialize;

use self::flight::HullFlight;

const EXAMPLE: &str = include_str!("../jobs/ships-online.toml");
const INVITATION: &str =
    "Pick your favourite spaceship, round after round, and the next ones follow your taste.";

pub(crate) fn pages() -> KindPages {
    KindPages::new("ships")
        .with_noun("Ship")
        .with_card(card)
        .with_view(view)
        .with_live_job(EXAMPLE, INVITATION)
        .with_routes(|| {
            Router::new()
                .route("/live/{job}/ships", get(look).post(choose))
                .route("/live/{job}/ships/fly", get(fly))
                .route(HullFlight::PATH, get(serve::<HullFlight>))
        })
        .with_style(include_str!("pages.css"))
}

fn card(ship: Artifact) -> Result<Card, InputError> {
    let caption = html! {
        @if let Some(player) = ship.detail("player").as_str() { p { "Chosen by " b { (player) } } }
        p.muted { "Weapons: " (ship.detail("weapons").to_string()) " · thrusters: " (ship.detail("thrusters").to_string()) }
    };
    Ok(Card::new(caption).with_picture(ship.text("svg")?))
}

fn view(ship: Artifact) -> Result<Markup, InputError> {
    let scores = ship.detail("scores").as_object().into_iter().flatten();
    let scores = scores.filter_map(|(name, score)| Some((name, score.as_f64()?)));
    let about = html! {
        (picture(&ship.text("svg")?, "The ship"))
        div.card {
            h3 { "Its scores" }
            @for (name, score) in scores { (bar(name, score, 1.0, &format!("{score:.2}"))) }
            (card(ship)?.caption)
        }
    };
    flight::arena(&ship.read("hull", Hull::parse)?, &about)
}

fn bar(property: &str, value: f64, most: f64, label: &str) -> Markup {
    let name = property.replace('_', " ");
    html! {
        div.score { span { (name) } progress value=(format!("{value:.4}")) max=(most) aria-label=(name) {} span.number { (label) } }
    }
}

async fn look(live: LivePlayer) -> Page {
    live.page(None, round(&live).await)
}

#[derive(Deserialize)]
struct Choice {
    round: u32,
    hull: u32,
}

async fn choose(
    live: LivePlayer,
    Form(Choice { round: number, hull }): Form<Choice>,
) -> Result<Page> {
    let (job, player) = (live.job.id.clone(), live.player.clone());
    let choice = ShipsChoice { job, player, round: number, hull };
    Ok(match ShipsClient::new(live.visit.connect()?).choose(choice).await {
        Ok(next) => live.page(None, Ok(draw(&live, next.get_ref()))),
        Err(refusal) => live.page(Some(Problem::from(refusal)), round(&live).await),
    })
}

async fn current_round(live: &LivePlayer) -> Result<ShipsRound> {
    let player = ShipsPlayer { job: live.job.id.clone(), player: live.player.clone() };
    Ok(ShipsClient::new(live.visit.connect()?).show(player).await?.into_inner())
}

async fn round(live: &LivePlayer) -> Result<Markup> {
    Ok(draw(live, &current_round(live).await?))
}

/// The arena, with the first hull of the player's round. After a choice, that is the chosen one.
async fn fly(live: LivePlayer) -> Page {
    let arena = async {
        let round = current_round(&live).await?;
        let chosen = round.hulls.first().ok_or_else(|| Problem::internal("a round has no hull"))?;
        let beside =
            html! { (picture(&chosen.svg, "Your ship")) (go_to(&live, "", "Back to choosing")) };
        Ok(flight::arena(&Hull::parse("the hull", &chosen.hull_json)?, &beside)?)
    };
    live.page(None, arena.await)
}

/// A button that takes the player to one of this job's pages.
fn go_to(live: &LivePlayer, page: &str, label: &str) -> Markup {
    html! {
        form.buttons action={ "/live/" (live.job.id) "/ships" (page) } {
            input type="hidden" name="player" value=(live.player);
            button { (label) }
        }
    }
}

fn draw(live: &LivePlayer, round: &ShipsRound) -> Markup {
    let hulls = html! {
        input type="hidden" name="round" value=(round.number);
        div.choices {
            @for hull in &round.hulls {
                @let is_last_choice = hull.number == 1 && round.lesson.is_some();
                button.card name="hull" value=(hull.number) aria-label={ "Ship " (hull.number) } aria-keyshortcuts=(hull.number) {
                    (picture(&hull.svg, ""))
                    span { kbd { (hull.number) } @if is_last_choice { " your last choice" } }
                }
            }
        }
    };
    html! {
        div.split {
            div { h2 { "Round " (round.number) ": pick your favourite" } (live.form("Breeding the next ships…", &hulls)) }
            aside {
                @if round.lesson.is_some() { (go_to(live, "/fly", "Fly your last choice")) }
                h2 { "Your taste" }
                div.card { (taste(round)) }
            }
        }
    }
}

fn taste(round: &ShipsRound) -> Markup {
    let mut weights: Vec<_> = round.weights.iter().collect();
    weights.sort_by(|a, b| b.1.total_cmp(a.1).then(a.0.cmp(b.0)));
    let most = weights.first().map_or(1.0, |it| *it.1).max(2.0 / weights.len().max(1) as f64);
    html! {
        p #lesson role="status" {
            (round.lesson.as_ref().map_or("Nothing is known yet, so every property counts the same.".to_owned(), lesson))
        }
        @for (name, &weight) in weights { (bar(name, weight, most, &format!("{:.0}%", 100.0 * weight))) }
        @if let Some(chosen) = round.hulls.first().filter(|_| round.lesson.is_some()) {
            div.buttons {
                (download("taste.json", round.taste_json.as_bytes()))
                (download("ship.svg", chosen.svg.as_bytes()))
                @if let Ok(hull) = Hull::parse("the hull", &chosen.hull_json) { (download("ship.png", &hull.to_png())) }
                (download("ship.hull.json", chosen.hull_json.as_bytes()))
            }
        }
    }
}

fn lesson(lesson: &ShipsLesson) -> String {
    let verdict = match lesson.settled {
        true => "These weights now put your last choice above the rest of its round.",
        false => "These weights do not yet put your last choice above the rest of its round.",
    };
    let focus = match lesson.focus.split_last() {
        None => return verdict.to_owned(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
    };
    format!("These ships were bred for {}. {verdict}", focus.replace('_', " "))
}
