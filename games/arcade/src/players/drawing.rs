//! A controller as an SVG picture. Blue weights are positive, and orange ones negative.

use ludoforge_kind::scene::{NIGHT, PRIMARIES, WHITE};
use maud::{Markup, html};

use super::network::{self, BEARINGS, HIDDEN, INPUTS, OUTPUTS, WALLS};
use super::planner::{ColourValues, Values};
use super::symmetric::{COLOUR_CUES, MOVE_CUES, Weights};
use super::{Controller, Policy};
use crate::rules::Piece;

const SIZE: [f32; 2] = [720.0, 400.0];
const MOVE_NAMES: [&str; MOVE_CUES] = ["blocked", "repeat", "reverse", "inward"];
const COLOUR_NAMES: [&str; COLOUR_CUES] =
    ["meet", "beside", "near", "approach", "pounce", "intercept"];

impl Controller {
    /// A drawing of its weights, which can stand alone or go in a page.
    pub fn to_svg(&self) -> Markup {
        html! {
            svg xmlns="http://www.w3.org/2000/svg" viewBox={ "0 0 " (SIZE[0]) " " (SIZE[1]) }
                font-family="sans-serif" font-size="14" fill=(WHITE) {
                rect width="100%" height="100%" rx="10" fill=(NIGHT) {}
                @match &self.0 {
                    Policy::Network(weights) => (perceptron(weights)),
                    Policy::Symmetric(weights) => (cues(weights)),
                    Policy::Planner(values) => (plans(values)),
                }
            }
        }
    }
}

fn colour_of(weight: f32) -> &'static str {
    if weight > 0.0 { "#56b4e9" } else { "#e69f00" }
}

/// A titled set of named numbers.
struct Group {
    title: String,
    rows: Vec<(&'static str, i32)>,
}

fn cues(weights: &Weights) -> Markup {
    let group = |subject: &str, names: &[&'static str], weights: &[i8]| Group {
        title: format!("Cues about {subject}"),
        rows: names.iter().copied().zip(weights.iter().map(|&it| it.into())).collect(),
    };
    let (moves, colours) = weights.split_at(MOVE_CUES);

    let mut groups = vec![group("the move itself", &MOVE_NAMES, moves)];
    for ((name, ..), own) in PRIMARIES.iter().zip(colours.chunks(COLOUR_CUES)) {
        groups.push(group(&format!("{name} things"), &COLOUR_NAMES, own));
    }
    bars(&groups)
}

fn plans(values: &Values) -> Markup {
    let by_colour = |value: fn(ColourValues) -> i32| {
        Piece::COLOURS.map(|colour| (colour.name(), value(values.of(colour)))).to_vec()
    };
    bars(&[
        Group { title: "A touch, in tenths of a point".into(), rows: by_colour(|it| it.touch) },
        Group { title: "Its worth a step later, in percent".into(), rows: by_colour(|it| it.fade) },
        Group {
            title: "Other events, in tenths of a point".into(),
            rows: vec![("meeting", values.meeting), ("teleport", values.teleport)],
        },
    ])
}

/// Up to four groups, with a bar for each number.
fn bars(groups: &[Group]) -> Markup {
    let numbers = groups.iter().flat_map(|group| &group.rows).map(|(_, number)| number.abs());
    let largest = numbers.max().unwrap_or(0).max(1);

    html! {
        @for (at, Group { title, rows }) in (0..).zip(groups) {
            g transform={ "translate(" (24 + at % 2 * 352) " " (34 + at / 2 * 186) ")" } {
                text font-weight="bold" { (title) }
                path d={ "M190 12v" (24 * rows.len()) } stroke="#56637f" {}
                @for (row, &(name, number)) in (1..).zip(rows) {
                    @let length = 90.0 * number as f32 / largest as f32;
                    text y=(24 * row + 4) { (name) }
                    path d=(format!("M190 {}h{length:.1}", 24 * row)) stroke=(colour_of(length)) stroke-width="12" {}
                    text x="316" y=(24 * row + 4) text-anchor="end" { (number) }
                }
            }
        }
    }
}

fn perceptron(weights: &[f32]) -> Markup {
    let (hidden, output) = network::layers(weights);
    let largest = weights.iter().fold(f32::MIN_POSITIVE, |most, weight| most.max(weight.abs()));
    let counts = [INPUTS, HIDDEN, OUTPUTS];

    let place = |layer: usize, unit: usize| {
        [110.0 + 260.0 * layer as f32, 10.0 + 380.0 * (unit as f32 + 0.5) / counts[layer] as f32]
    };
    let links = |layer: usize, unit: usize, row: &[f32]| {
        let [x2, y2] = place(layer + 1, unit);
        html! {
            @for (from, &weight) in row[..counts[layer]].iter().enumerate() {
                @let ([x1, y1], share) = (place(layer, from), weight / largest);
                path d=(format!("M{x1} {y1:.0}L{x2} {y2:.0}")) stroke=(colour_of(weight))
                    stroke-opacity=(format!("{:.2}", share * share)) {}
            }
        }
    };

    let fields = ["red", "green", "blue", "walls", "bearings"];
    html! {
        @for (unit, row) in hidden.iter().enumerate() { (links(0, unit, row)) }
        @for (unit, row) in output.iter().enumerate() { (links(1, unit, row)) }
        @for (layer, count) in counts.into_iter().enumerate() {
            @for [x, y] in (0..count).map(|unit| place(layer, unit)) {
                circle cx=(x) cy=(format!("{y:.0}")) r=(if layer == 0 { 2 } else { 7 }) {}
            }
        }
        @for (at, name) in fields.into_iter().enumerate() {
            text x="98" y=(place(0, (BEARINGS - WALLS) * at + 6)[1]) text-anchor="end" { (name) }
        }
        @for (unit, name) in ["up", "right", "down", "left"].into_iter().enumerate() {
            text x="645" y=(place(2, unit)[1] + 5.0) { (name) }
        }
    }
}
