//! How many maps had each share of their enemy spots, and of their pick-up spots, filled.

use maud::{Markup, html};

use crate::analysis::BINS;

pub(super) fn card(name: &str, counts: &[[u32; BINS]; BINS]) -> Markup {
    let most = counts.as_flattened().iter().copied().max().unwrap_or(0);
    // The root keeps a lone map visible beside a crowd.
    let shade = |count: u32| 0.1 + 0.9 * (f64::from(count) / f64::from(most)).sqrt();
    let span = |bin: usize| format!("{} to {}%", 100 * bin / BINS, 100 * (bin + 1) / BINS);

    html! {
        figure.card {
            h3 { (name) span.muted { " · the fullest bin has " (most) } }
            svg viewBox="-3.5 -1 25 24.5" role="img" aria-label={ (name) " maps, by enemies and pick-ups" } {
                rect.frame width=(BINS) height=(BINS) {}
                @for (pickups, row) in counts.iter().enumerate() {
                    @for (enemies, &count) in row.iter().enumerate().filter(|(_, count)| **count > 0) {
                        rect x=(enemies) y=(BINS - 1 - pickups) width="1" height="1" opacity=(format!("{:.2}", shade(count))) {
                            title { "Enemies " (span(enemies)) ", pick-ups " (span(pickups)) ": " (count) }
                        }
                    }
                }
                @for bin in (0..=BINS).step_by(BINS / 4) {
                    text x=(bin) y="21.2" { (100 * bin / BINS) }
                    text x="-1" y=(BINS - bin) dy="0.3" { (100 * bin / BINS) }
                }
                text x="10" y="22.7" { "Enemies, % of the most possible" }
                text transform="translate(-2.5 10) rotate(-90)" { "Pick-ups, % of the most possible" }
            }
        }
    }
}
