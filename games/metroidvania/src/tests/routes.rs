//! The quickest route against a plain search, its measures, and the fight along it.

use rustc_hash::FxHashSet;

use super::reach::games;
use super::{LOCKED, drawn};
use crate::archetype::{Archetype, Movement};
use crate::keys::Keys;
use crate::player::Player;
use crate::quickest::quickest_keys;
use crate::search::{Design, MapStyle, Settings};
use crate::solution::KeysWanted;
use crate::{DEFAULT_BUDGET, Ending, Level, Play, Proof};

/// Breadth first, through every state of the real game.
fn fewest_frames(level: &Level) -> Option<usize> {
    let mut seen = FxHashSet::default();
    let mut frontier = vec![Player::new(level)];
    for frames in 0.. {
        if frontier.iter().any(|player| player.ending == Some(Ending::Won)) {
            return Some(frames);
        }
        let mut next = Vec::new();
        for player in frontier.into_iter().filter(|player| player.ending.is_none()) {
            for jump in [false, true].into_iter().filter(|&it| !it || player.is_standing(level)) {
                let moves = (-1..=1).map(|way| player.step(level, Keys::moving(way, jump)));
                next.extend(moves.filter(|&it| seen.insert(it)));
            }
        }
        if next.is_empty() {
            break;
        }
        frontier = next;
    }
    None
}

#[test]
fn the_quickest_route_has_as_few_frames_as_a_plain_search_finds() {
    let rng = &mut ludoforge_kind::Seed(1).rng();
    let settings =
        Settings { map: MapStyle::Rooms, columns: 2, rows: 2, powerups: 1, ..Settings::default() };
    let rooms = (0..2).map(|_| Design::random(&settings, rng).level(&settings));

    let mut won = 0;
    for level in games(5, &[[1, 1, 16, 16], [2, 1, 9, 12], [1, 2, 12, 8]], 300).chain(rooms) {
        let keys = quickest_keys(&level, DEFAULT_BUDGET);
        assert_eq!(keys.as_ref().map(Vec::len), fewest_frames(&level), "{}", level.to_tiled());
        if let Some(keys) = keys {
            let play = Play::without_enemies(&level).replay(&keys.into_iter().collect());
            assert_eq!(play.ending(), Some(Ending::Won));
            won += 1;
        }
    }
    assert!(won >= 15, "{won}");
}

#[test]
fn a_return_counts_the_earlier_rooms_between_a_power_up_and_what_it_opens() {
    let route = |row: &str| {
        let wall = "#".repeat(row.len());
        let level = Level { room: Some([4, 3]), ..drawn(&format!("{wall} {row} {wall}")) };
        Proof::of(&level, DEFAULT_BUDGET).quickest.unwrap()
    };

    let back = route("#k............S..D.E");
    assert_eq!((&back.rooms_returned[..], back.returns()), (&[3][..], 1));
    assert!((back.seconds - 3.0).abs() < 0.15 && (back.powerup_seconds[0] - 1.25).abs() < 0.1);
    assert!((0.5..0.6).contains(&back.fresh_share), "{back:?}");

    let onward = route("#S.......k.......D.E");
    assert_eq!((&onward.rooms_returned[..], onward.fresh_share), (&[0][..], 1.0));
    assert_eq!(Proof::of(&drawn(LOCKED), DEFAULT_BUDGET).quickest.unwrap().returns(), 0);
}

#[test]
fn keys_that_would_get_the_player_killed_learn_to_shoot() {
    let row = format!("#S{}..E#", "............x".repeat(7));
    let wall = "#".repeat(row.len());
    let mut level = drawn(&format!("{wall} {row} {wall}"));
    for enemy in &mut level.enemies {
        enemy.archetype = Archetype { movement: Movement::Patrols, actions: [false, true, false] };
    }
    let unarmed = quickest_keys(&level, DEFAULT_BUDGET).unwrap().into_iter().collect();
    assert_eq!(Play::new(&level).replay(&unarmed).ending(), Some(Ending::Killed));

    for wanted in [KeysWanted::Quickest, KeysWanted::FirstThatSurvive] {
        let proof = Proof::with_keys(&level, DEFAULT_BUDGET, wanted);
        assert_eq!(proof.enemies_met(&level), Some(7));
        let play = Play::new(&level).replay(&proof.solution.unwrap());
        assert_eq!((play.ending(), play.hearts()), (Some(Ending::Won), 5));
    }
}
