//! What a search for strategy keeps out. Each of these would widen a controller's lead, or make a
//! rule seem to matter, and leave a person with a worse game.

use super::breed::could_be_won;
use super::tidy::tidy;
use crate::rules::{Piece, Rules};

/// A planner follows sixty things as easily as six, and a person cannot.
const MOST_THINGS: u8 = 24;
/// The most steps that a game may take.
pub(super) const LONGEST: u8 = 70;

/// The nearest game that is worth a person's time, if there is one.
pub(super) fn playable(mut rules: Rules) -> Option<Rules> {
    rules.time_limit = rules.time_limit.min(LONGEST);
    let things = u16::from(rules.things().max(MOST_THINGS));
    for herd in &mut rules.herds {
        herd.count = (u16::from(herd.count) * u16::from(MOST_THINGS) / things) as u8;
    }

    for (a, b) in Piece::pairs().filter(|&(_, b)| b != Piece::Agent) {
        if is_lottery(&rules, a, b) {
            rules.forget_points(a, b);
        }
    }

    let rules = tidy(&rules);
    is_playable(&rules).then_some(rules)
}

pub(super) fn is_playable(rules: &Rules) -> bool {
    let has_lottery = rules.rules_between_things().any(|(a, b)| is_lottery(rules, a, b));
    !has_lottery && !rules.can_be_farmed() && could_be_won(rules)
}

/// Whether two things' meetings score, and the player can do nothing about it.
fn is_lottery(rules: &Rules, a: Piece, b: Piece) -> bool {
    rules.points(a, b) != 0 && !rules.can_interfere_with(a) && !rules.can_interfere_with(b)
}

#[cfg(test)]
mod tests {
    use ludoforge_kind::Seed;

    use super::*;
    use crate::tests::game;

    #[test]
    fn points_between_things_stay_only_if_the_player_can_remove_one_of_the_two() {
        let described = |on_red: &str| {
            let game = game(&format!(
                "time_limit = 90\ntarget_score = 2\nblue.count = 9
                red = {{ count = 20, movement = 'clockwise' }}\ncollision = [
                    {{ between = ['blue', 'agent'], effects = ['death', 'none'], scores = [0, 1] }},
                    {{ between = ['red', 'agent'], effects = ['{on_red}', 'none'] }},
                    {{ between = ['red', 'red'], scores = [-1, -1] }},
                ]"
            ));
            game.with_rules(playable(game.rules).unwrap()).describe().join(" ")
        };
        assert!(!described("none").contains("red"));
        let kept = described("death");
        assert!(kept.starts_with("Reach 2 points within 70 steps. 16 red things"), "{kept}");
        assert!(kept.ends_with("When two red things meet, you lose 2 points."), "{kept}");
    }

    #[test]
    fn a_playable_game_is_left_as_it_is() {
        let mut rng = Seed(1).rng();
        let games: Vec<Rules> =
            (0..500).filter_map(|_| playable(Rules::random(&mut rng))).collect();
        assert!((100..480).contains(&games.len()), "{}", games.len());
        for rules in games {
            assert_eq!(playable(rules), Some(rules));
            assert!(!rules.can_be_farmed() && rules.things() <= MOST_THINGS);
        }
    }
}
