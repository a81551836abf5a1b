//! Finds moves that survive a map, and thins its enemies until there are some.

use ludoforge_kind::Seed;

use super::bot::{Leg, Style, play};
use super::floorplan::Floorplan;
use crate::attempt::Outcome;
use crate::content::Amounts;
use crate::{Dungeons, Geometry};

/// Straight to the exit, then through every room, and then by luck, which often runs past a fight.
const STYLES: [Style; 6] = [
    style(0.0, 0.0),
    style(0.0, 1.0),
    style(0.0, 0.5),
    style(0.2, 0.5),
    style(0.2, 0.0),
    style(0.8, 0.0),
];

const fn style(clumsiness: f64, curiosity: f64) -> Style {
    Style { clumsiness, curiosity, is_greedy: false }
}

/// Keys that reach the exit alive. If the bot finds none, it gives the legs of its first try.
pub(crate) fn surviving_moves(plan: &Floorplan) -> Result<String, Vec<Leg>> {
    let rng = &mut Seed(0).rng();
    let mut first_legs = None;
    for style in STYLES {
        let playthrough = play(plan, style, rng);
        if playthrough.attempt.outcome == Outcome::Escaped {
            return Ok(playthrough.moves);
        }
        first_legs.get_or_insert(playthrough.legs);
    }
    Err(first_legs.unwrap_or_default())
}

/// Lowers the enemies of the room that hurt most until the bot survives, and gives its moves.
pub(crate) fn make_survivable(
    rules: &Dungeons,
    geometry: &Geometry,
    content: &mut [Amounts],
) -> Option<String> {
    loop {
        let legs = match surviving_moves(&Floorplan::new(rules, geometry, content)) {
            Ok(moves) => return Some(moves),
            Err(legs) => legs,
        };

        // Enemies can come out of a room that the bot never entered.
        let damage = |&site: &usize| legs.iter().find(|it| it.site == site).map(|it| it.damage);
        let guarded = (0..content.len()).filter(|&site| content[site][..3] != [0; 3]);
        for amount in &mut content[guarded.max_by_key(damage)?][..3] {
            *amount = amount.saturating_sub(1);
        }
    }
}
