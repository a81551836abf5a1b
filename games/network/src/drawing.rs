//! A network as an SVG picture, with its inputs on the left and its outputs on the right.

use std::collections::BTreeMap;

use ludoforge_evolve::cppn::Activation;
use ludoforge_kind::scene::NIGHT;
use maud::{Markup, html};

use super::Network;

const COLUMN_GAP: f32 = 84.0;
const ROW_GAP: f32 = 52.0;
const RADIUS: f32 = 15.0;
/// Room for the names, left and right.
const MARGIN: f32 = 112.0;
const POSITIVE: &str = "#56b4e9";
const NEGATIVE: &str = "#e69f00";
const INK: &str = "#e8eaee";

impl Network {
    /// A drawing that can stand alone or go in a page. A node shows the graph of its activation.
    /// A link is blue if its weight is positive and orange if not, and is thicker if it is large.
    pub fn to_svg(&self) -> Markup {
        let layout = Layout::of(self);
        let [width, height] = layout.size;
        let output_ids = self.genome.shape().output_ids();

        html! {
            svg xmlns="http://www.w3.org/2000/svg" viewBox={ "0 0 " (width) " " (height) }
                role="img" aria-label="The network" font-family="sans-serif" font-size="14" {
                rect width=(width) height=(height) rx="10" fill=(NIGHT) {}
                g fill="none" stroke-opacity="0.75" {
                    @for link in self.genome.links() {
                        path d=(curve(layout.places[&link.from], layout.places[&link.to]))
                            stroke=(if link.weight > 0.0 { POSITIVE } else { NEGATIVE })
                            stroke-width=(format!("{:.1}", 0.5 + link.weight.abs().min(4.0))) {
                            title { "weight " (link.weight) }
                        }
                    }
                }
                @for (id, name) in (0..).zip(&self.inputs) {
                    @let [x, y] = layout.places[&id];
                    circle cx=(x) cy=(y) r="7" fill=(INK) {}
                    text x=(x - 14.0) y=(y + 5.0) text-anchor="end" fill=(INK) { (name) }
                }
                @for node in self.genome.nodes() {
                    @let [x, y] = layout.places[&node.id];
                    g transform={ "translate(" (x) " " (y) ")" } stroke=(INK) {
                        title { (node.activation.name()) }
                        circle r=(RADIUS) fill="#27324a" {}
                        polyline points=(graph(node.activation)) fill="none" stroke-width="1.5" {}
                    }
                }
                @for (id, name) in output_ids.zip(&self.outputs) {
                    @let [x, y] = layout.places[&id];
                    // Outlined, since links may run behind it.
                    text x=(x + RADIUS + 7.0) y=(y + 5.0) fill=(INK) stroke=(NIGHT) stroke-width="4" paint-order="stroke" { (name) }
                }
            }
        }
    }
}

struct Layout {
    places: BTreeMap<u64, [f32; 2]>,
    size: [f32; 2],
}

impl Layout {
    fn of(network: &Network) -> Self {
        let columns = columns(network);
        let rows = columns.iter().map(Vec::len).max().unwrap_or(1) as f32;
        let height = (rows + 1.0) * ROW_GAP;
        let gap = COLUMN_GAP.max(3.0 * COLUMN_GAP / (columns.len() - 1) as f32);
        let mut places = BTreeMap::new();
        for (depth, column) in columns.iter().enumerate() {
            // Staggered, so that a link which skips a column seldom runs behind a node.
            let stagger = [0.0, -0.3, 0.3][depth % 3] * ROW_GAP;
            for (row, &id) in column.iter().enumerate() {
                let y = height * (row as f32 + 1.0) / (column.len() as f32 + 1.0) + stagger;
                places.insert(id, [(MARGIN + depth as f32 * gap).round(), y.round()]);
            }
        }
        Self { places, size: [2.0 * MARGIN + (columns.len() - 1) as f32 * gap, height] }
    }
}

/// Each node stands right of all that feed it. An output that feeds nothing stands last.
fn columns(network: &Network) -> Vec<Vec<u64>> {
    let genome = &network.genome;
    let output_ids = genome.shape().output_ids();
    let mut depths: BTreeMap<u64, usize> = (0..output_ids.start).map(|id| (id, 0)).collect();
    for node in genome.nodes() {
        let sources = genome.links().filter(|link| link.to == node.id);
        depths.insert(node.id, 1 + sources.map(|link| depths[&link.from]).max().unwrap_or(0));
    }
    let last = depths.values().copied().max().unwrap_or(1);
    let mut columns = vec![Vec::new(); last + 1];
    for (id, depth) in depths {
        let is_end = output_ids.contains(&id) && genome.links().all(|link| link.from != id);
        columns[if is_end { last } else { depth }].push(id);
    }
    columns
}

fn curve([x1, y1]: [f32; 2], [x2, y2]: [f32; 2]) -> String {
    let middle = (x1 + x2) / 2.0;
    format!("M{x1} {y1}C{middle} {y1} {middle} {y2} {x2} {y2}")
}

fn graph(activation: Activation) -> String {
    let point = |step: i8| format!("{step},{:.1} ", -7.0 * activation.apply(f32::from(step) / 6.0));
    (-9..=9).map(point).collect()
}
