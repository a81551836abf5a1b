//! The exported weapons' family tree, with a generation to each step across.

use std::collections::BTreeMap;

use maud::{Markup, html};

use crate::winner::Winner;

const WIDTH: f64 = 960.0;
const LEFT: f64 = 90.0;
const RIGHT: f64 = 150.0;
const ROW: f64 = 28.0;

pub(super) fn section(winners: &[Winner]) -> Markup {
    let descent = |winner: &Winner| {
        (winner.run, winner.lineage.iter().rev().map(|weapon| weapon.id).collect::<Vec<_>>())
    };
    let mut ordered: Vec<(usize, &Winner)> = (1..).zip(winners).collect();
    ordered.sort_by_key(|(_, winner)| descent(winner));
    let deepest = winners.iter().map(|winner| winner.lineage.len()).max().unwrap_or(0);
    let x =
        |depth: usize| LEFT + (WIDTH - LEFT - RIGHT) * depth as f64 / (deepest.max(2) - 1) as f64;
    let y = |row: usize| ROW * (row as f64 + 0.75);

    // Each weapon gets a row, on which its lineage runs from where it leaves an earlier row's.
    // An ancestor of another comes after it, so that the row does not run through its label.
    ordered.reverse();
    let mut row_of = BTreeMap::new();
    let mut rows = Vec::new();
    for (row, (place, winner)) in ordered.into_iter().enumerate() {
        let (run, ids) = descent(winner);
        let shared =
            ids[..ids.len() - 1].iter().take_while(|&&id| row_of.contains_key(&(run, id))).count();
        let fork = shared.checked_sub(1).map(|depth| (x(depth), y(row_of[&(run, ids[depth])])));
        ids[shared..].iter().for_each(|&id| _ = row_of.entry((run, id)).or_insert(row));
        let end = x(ids.len() - 1);
        let from = fork.unwrap_or((LEFT, y(row)));
        rows.push(html! {
            path d=(format!("M{:.0} {:.0}V{:.0}H{end:.0}", from.0, from.1, y(row))) {}
            @for depth in shared..ids.len() - 1 { circle cx=(format!("{:.0}", x(depth))) cy=(y(row)) r="2.5" {} }
            circle.leaf cx=(format!("{end:.0}")) cy=(y(row)) r="6" {}
            text x=(format!("{:.0}", end + 12.0)) y=(y(row) + 5.0) { "Weapon " (place) }
            @if let (None, Some(root)) = (fork, winner.lineage.last()) {
                text x=(LEFT - 12.0) y=(y(row) + 5.0) text-anchor="end" { (root.source.name()) }
            }
        });
    }
    html! {
        @if !winners.is_empty() {
            section {
                h2 { "The family tree" }
                p.muted { "Each dot is a weapon that a player held, one generation after the dot on its left." }
                div.card.tree {
                    svg viewBox={ "0 0 " (WIDTH) " " (y(winners.len())) } role="img" aria-label="The weapons' family tree" {
                        @for row in rows { (row) }
                    }
                }
            }
        }
    }
}
