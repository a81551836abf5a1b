//! The canonical form of a rule set, found without playing it.

use crate::rules::{Effect, Impact, Piece, Rules};

/// The same game, without what cannot matter: pairs that never meet, colours that touch nothing,
/// and whatever else a deadly touch does. A pair's points are shared out in one standard way.
pub(super) fn tidy(rules: &Rules) -> Rules {
    let mut tidy = Rules::empty(rules.time_limit, rules.target_score);
    let relevant = relevant_pieces(rules);

    for colour in rules.colours().filter(|&colour| relevant[colour as usize]) {
        tidy.herds[colour as usize] = rules.herd(colour);
    }

    for (a, b) in Piece::pairs().filter(|&(a, b)| rules.matters(a, b)) {
        let [on_a, on_b] = [rules.impact(a, b), rules.impact(b, a)];
        let points = rules.points(a, b);
        if b == Piece::Agent && on_b.effect == Effect::Death {
            tidy.impact_mut(b, a).effect = Effect::Death;
        } else if tidy.can_meet(a, b) {
            *tidy.impact_mut(a, b) = Impact { score: points / 2, ..on_a };
            *tidy.impact_mut(b, a) = Impact { score: points.signum(), ..on_b };
        }
    }
    tidy
}

/// The agent, the colours that score, and any colour that acts on one of those, however indirectly.
fn relevant_pieces(rules: &Rules) -> [bool; 4] {
    let mut relevant = [false, false, false, true];
    for _ in Piece::COLOURS {
        for colour in Piece::COLOURS {
            relevant[colour as usize] = Piece::ALL.into_iter().any(|other| {
                let acts = other != colour && rules.impact(other, colour).effect != Effect::None;
                let scores = rules.points(colour, other) != 0;
                rules.can_meet(colour, other) && (scores || acts && relevant[other as usize])
            });
        }
    }
    relevant
}
