//! The cheap ways to please a player, which need no model. A study sets them against the search.

use ludoforge_kind::Rng;
use rand::RngExt;

use crate::content::{Amounts, HIGH};
use crate::geometry::Site;
use crate::map::Map;
use crate::statistics::mean;

/// The chance that a remix draws an amount afresh.
const REMIX_MUTATION: f64 = 0.1;

/// The map with the best mean rating over all its servings, so one that has palled gives way to the
/// next. Of equals, it is the one that was served longest ago.
pub(crate) fn best_to_repeat(maps: &[Map]) -> Option<&Map> {
    let mut best: Option<(f64, &Map)> = None;
    for (at, map) in maps.iter().enumerate() {
        let is_same = |other: &&Map| other.content == map.content && other.geometry == map.geometry;
        if maps[at + 1..].iter().any(|later| is_same(&later)) {
            continue;
        }
        let ratings = maps.iter().filter(is_same).filter_map(|it| it.rating.map(f64::from));
        if let Some(rating) = mean(ratings).filter(|&it| best.is_none_or(|(best, _)| it > best)) {
            best = Some((rating, map));
        }
    }
    best.map(|(_, map)| map)
}

/// The latest of the best rated maps, so that remixes climb as a (1+1) evolutionary algorithm does.
pub(crate) fn best_to_remix(maps: &[Map]) -> Option<&Map> {
    maps.iter().filter(|map| map.rating.is_some()).max_by_key(|map| map.rating)
}

/// Lays the rooms of `parent` over `sites`, with those on the way out kept in order, and mutates them.
pub(super) fn remix(parent: &Map, sites: &[Site], rng: &mut Rng) -> Vec<Amounts> {
    let path = parent.along_path();
    let mut steps = 0;
    let room = |site: &Site| {
        let source = if site.on_path {
            steps += 1;
            path[(steps - 1) % path.len()]
        } else {
            parent.content[rng.random_range(0..parent.content.len())]
        };
        source
            .map(|it| if rng.random_bool(REMIX_MUTATION) { rng.random_range(0..=HIGH) } else { it })
    };
    sites.iter().map(room).collect()
}
