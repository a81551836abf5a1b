//! A flight in the terminal. A terminal never says that a key is let go, so keys latch.

use std::collections::BTreeSet;
use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crossterm::event::{self, Event, KeyCode, KeyEventKind, KeyModifiers};
use ludoforge_host::terminal::Terminal;
use ludoforge_kind::Seed;
use ludoforge_kind::scene::{Scenery, Sprite};
use ludoforge_weapons::{Controls, Craft, Flight, Pattern};

use super::braille;

/// The screen is drawn at half the arena's rate.
const STEPS_A_PICTURE: u32 = 2;
const PICTURE_TIME: Duration = Duration::from_micros(33_333);
/// How long one press turns the ship for.
const TURN_STEPS: i32 = 5;
const HELP: &str = "←→ turn   ↑↓ throttle   space: fire or cease   r: retry   q: quit";

pub(super) fn fly(craft: &Craft, weapon: &Arc<Pattern>, seed: Seed) -> io::Result<()> {
    let terminal = Terminal::open()?;
    let scenery = Flight::scenery_with(craft);
    let mut flight = Flight::with_craft(seed, craft.clone());
    let mut controls = Controls::default();
    // Steps still to turn for: to the right if above 0.
    let mut turning = 0;

    loop {
        let due = Instant::now() + PICTURE_TIME;
        for _ in 0..STEPS_A_PICTURE {
            flight.step(Controls { turn: i32::signum(turning) as f32, ..controls }, weapon);
            turning -= turning.signum();
        }
        terminal.show(&screen(&flight, craft, &scenery, controls, terminal.size()))?;

        while event::poll(due.saturating_duration_since(Instant::now()))? {
            let Event::Key(key) = event::read()? else { continue };
            match key.code {
                _ if key.kind == KeyEventKind::Release => {}
                KeyCode::Char('c') if key.modifiers.contains(KeyModifiers::CONTROL) => {
                    return Ok(());
                }
                KeyCode::Char('q' | 'Q') | KeyCode::Esc => return Ok(()),
                KeyCode::Char('r' | 'R') => flight = Flight::with_craft(seed, craft.clone()),
                KeyCode::Char(' ') => controls.fire = !controls.fire,
                KeyCode::Left | KeyCode::Char('a') => turning = -TURN_STEPS,
                KeyCode::Right | KeyCode::Char('d') => turning = TURN_STEPS,
                KeyCode::Up | KeyCode::Char('w') => {
                    controls.thrust = (controls.thrust + 1.0).min(1.0)
                }
                KeyCode::Down | KeyCode::Char('s') => {
                    controls.thrust = (controls.thrust - 1.0).max(-1.0)
                }
                _ => {}
            }
        }
    }
}

fn screen(
    flight: &Flight,
    craft: &Craft,
    scenery: &Scenery,
    controls: Controls,
    [columns, rows]: [usize; 2],
) -> Vec<String> {
    let state = match (flight.hull(), controls.thrust) {
        (0, _) => "Your ship is destroyed",
        (_, 0.5..) => "Ahead",
        (_, ..-0.5) => "Astern",
        _ => "Drifting",
    };
    let facts =
        format!("Hull {}   Kills {}   Shots {}", flight.hull(), flight.kills(), flight.shots());

    let mut lines = picture(flight, craft, scenery, [columns, rows.saturating_sub(2)]);
    lines.extend([format!("{facts}   {state}"), HELP.to_owned()]);
    lines
}

/// The ship in the middle, enemies as rings, bullets as crosses and all else as dots.
fn picture(
    flight: &Flight,
    craft: &Craft,
    scenery: &Scenery,
    [columns, rows]: [usize; 2],
) -> Vec<String> {
    let sprites = flight.scene().sprites;
    let Some((ship, others)) = sprites.split_last() else { return Vec::new() };
    let middle = [columns as f32, 2.0 * rows as f32];
    let dots_a_cell = (2.0 * middle[0] / scenery.view[0]).min(2.0 * middle[1] / scenery.view[1]);

    let mut dots = BTreeSet::new();
    for sprite in others {
        let at = [0, 1].map(|axis| middle[axis] + (sprite.at[axis] - ship.at[axis]) * dots_a_cell);
        let marks = marks_of(sprite, scenery).iter();
        dots.extend(marks.map(|mark| [0, 1].map(|axis| at[axis].floor() as i64 + mark[axis])));
    }

    let [across, down] = ship.facing.unwrap_or([0.0, -1.0]);
    let on_screen = |[right, ahead]: [f32; 2]| {
        let offset = [ahead * across - right * down, ahead * down + right * across];
        [0, 1].map(|axis| f64::from(middle[axis] + offset[axis] * dots_a_cell))
    };
    let corners: Vec<[f64; 2]> = craft.outline_in_cells().map(on_screen).collect();
    let is_near = |x: usize, y: usize| {
        (x as f32 - middle[0]).abs().max((y as f32 - middle[1]).abs()) < 3.0 * dots_a_cell
    };

    braille::lines(columns, rows, |x, y| {
        dots.contains(&[x as i64, y as i64])
            || (is_near(x, y) && braille::is_inside(&corners, x, y))
    })
}

fn marks_of(sprite: &Sprite, scenery: &Scenery) -> &'static [[i64; 2]] {
    match scenery.shapes[sprite.shape].name() {
        "an enemy" => &[[-2, 0], [-2, -1], [-1, -2], [0, -2], [1, -1], [1, 0], [0, 1], [-1, 1]],
        "a bullet" => &[[0, 0], [-1, 0], [1, 0], [0, -1], [0, 1]],
        _ => &[[0, 0]],
    }
}
