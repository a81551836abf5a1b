//! A game's map, with its stages and its winning route.

use std::fmt::Write;

use ludoforge_kind::scene::{NIGHT, Shape};
use maud::{Markup, html};

use crate::level::{Enemy, Held, Level};

use crate::budget::DEFAULT_BUDGET;
use crate::cell::Cell;
use crate::physics::CELL_PIXELS;
use crate::play::Play;
use crate::proof::Proof;
use crate::reach::{Question, Reach};
use crate::scene::Look;

/// The colour of the start's area, and then of what each power-up opens.
const STAGES: [&str; 9] = [
    "#56b4e9", "#f0c419", "#e0709f", "#2fbf8f", "#9a7be8", "#f2803a", "#9fc13a", "#36c5d0",
    "#b08968",
];
const OFF_ROUTE: &str = "#8a8f99";

pub(super) fn figure(level: &Level, proof: &Proof) -> Markup {
    let mut play = Play::without_enemies(level);
    let mut route = String::new();
    for keys in proof.solution.iter().flat_map(|solution| solution.frames()) {
        let [x, y] = play.position().map(|pixels| pixels / f64::from(CELL_PIXELS));
        let _ = write!(route, "{}{x:.2} {y:.2}", if route.is_empty() { "M" } else { "L" });
        play.step(keys);
    }

    let scenery = level.scenery();
    let order = play.powerups();
    let stages = stage_of_each_cell(level, order);
    let colour = |stage: usize| if stage <= order.len() { STAGES[stage] } else { OFF_ROUTE };
    let stuck = proof.stuck.as_deref().unwrap_or_default();
    let stage_of = |powerup| order.iter().position(|&taken| taken == powerup).map(|at| at + 1);

    html! {
        figure {
            svg.map viewBox={ "0 0 " (level.width) " " (level.height) } role="img" aria-label="The map" {
                rect width="100%" height="100%" fill=(NIGHT) {}
                g.stage shape-rendering="crispEdges" {
                    @for stage in 0..=order.len() + 1 {
                        @let cells = stages.iter().map(|&first| first == Some(stage));
                        (Shape::of_cells("", colour(stage), level.width as usize, cells).to_svg())
                    }
                }
                (scenery.draw(&level.enemy_sprites()))
                @for cell in stuck {
                    path.stuck d={ "M" (cell.x) " " (cell.y) "m.2 .2l.6 .6m0-.6l-.6 .6" } {}
                }
                @for Enemy { at, archetype } in &level.enemies {
                    rect x=(at.x) y=(at.y) width="1" height="1" opacity="0" {
                        title { "Enemy: " (archetype.describe()) }
                    }
                }
                path.route d=(route) {}
                (marker(level.start, "S", STAGES[0], "The start"))
                (marker(level.exit, "E", "#fff", "The exit"))
                @for (index, powerup) in level.powerups.iter().enumerate() {
                    @let stage = stage_of(index);
                    @let label = stage.map_or("+".into(), |stage| stage.to_string());
                    (marker(powerup.at, &label, stage.map_or(OFF_ROUTE, colour), &powerup.to_string()))
                }
                @if !route.is_empty() {
                    circle.runner r=".45" {
                        animateMotion path=(route) dur={ (format!("{:.2}", play.seconds())) "s" }
                            calcMode="linear" repeatCount="indefinite" {}
                    }
                }
            }
            figcaption {
                (key(STAGES[0], "S: open from the start"))
                @for (stage, &taken) in (1..).zip(order) {
                    (key(STAGES[stage], &format!("{stage}: {}", level.powerups[taken])))
                }
                @if stages.contains(&Some(order.len() + 1)) { (key(OFF_ROUTE, "opened off the route")) }
                span { "E: the exit" }
                @if order.len() < level.powerups.len() { span { "+: a power-up off the route" } }
                @if !level.enemies.is_empty() { span { (scenery.shapes[Look::Enemy as usize].icon()) " an enemy" } }
                @if !stuck.is_empty() { span { b.bad { "×" } " stuck for good" } }
            }
        }
    }
}

/// For each cell, how many of the power-ups in `order` it takes to get there. A cell that opens
/// only some other way gets one more than all of them.
fn stage_of_each_cell(level: &Level, order: &[usize]) -> Vec<Option<usize>> {
    let reach = Reach::exact(level, Question::everything(level), &mut { DEFAULT_BUDGET });
    let held_after = |count| order[..count].iter().fold(0 as Held, |held, taken| held | 1 << taken);
    let stage =
        |held| (0..=order.len()).find(|&at| held_after(at) == held).unwrap_or(order.len() + 1);
    let first_stage = |at: i32| {
        let [left, right] = level.physics.lanes().touching(at % level.width);
        let row = at / level.width;
        let areas = reach.areas.iter();
        let entered = areas.filter(|(_, area)| (left..=right).any(|lane| area.contains(lane, row)));
        entered.map(|(&held, _)| stage(held)).min()
    };
    (0..level.width * level.height).map(first_stage).collect()
}

fn marker(at: Cell, label: &str, colour: &str, name: &str) -> Markup {
    html! {
        g.marker transform={ "translate(" (at.x) ".5 " (at.y) ".5)" } {
            title { (name) }
            circle r="1" fill=(colour) {}
            text y=".48" { (label) }
        }
    }
}

fn key(colour: &str, meaning: &str) -> Markup {
    html! { span { i style={ "background:" (colour) } {} (meaning) } }
}
