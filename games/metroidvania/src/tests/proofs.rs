//! Proofs and fitness terms of games whose answers can be seen by eye.

use super::{LOCKED, drawn, walled};
use crate::cell::Cell;
use crate::fitness::legitimate_traces;
use crate::level::{Level, ROCK};
use crate::reach::Reach;
use crate::{DEFAULT_BUDGET, Ending, Estimate, Play, Proof, Verdict};

const PIT: &str = "########
                   #......#
                   #S....E#
                   ###..###
                   ###..### ###..### ###..### ###..### ###..###
                   ########";

fn prove(level: &Level) -> Proof {
    Proof::of(level, DEFAULT_BUDGET)
}

#[test]
fn a_door_needs_its_key_and_the_solution_takes_it() {
    let level = drawn(LOCKED);
    let proof = prove(&level);
    assert_eq!((proof.required_powerups, &proof.stuck), (Some(1), &Some(vec![])));
    let play = Play::new(&level).replay(proof.solution.as_ref().unwrap());
    assert_eq!((play.ending(), play.powerups()), (Some(Ending::Won), &[0][..]));
    assert_eq!(prove(&drawn(&LOCKED.replace('k', "j"))).verdict(), Verdict::NotSolvable);
}

#[test]
fn each_power_up_and_both_together_clear_higher_walls() {
    for (things, highest) in [("S..", 5), ("Sj.", 9), ("Sg.", 9), ("Sjg", 13)] {
        let low = walled(things, highest);
        let high = walled(things, highest + 1);
        let needed = things.matches(['j', 'g']).count() as u32;
        assert_eq!(prove(&low).required_powerups, Some(needed), "{things}");
        assert_eq!(prove(&high).solvable(), Some(false), "{things}");
        assert_eq!(Estimate::of(&high).required_powerups, None, "{things}");
    }
}

#[test]
fn a_useless_power_up_in_the_way_is_not_required() {
    let proof = prove(&drawn("####### #S.j.E# #######"));
    assert_eq!((proof.required_powerups, proof.skippable_powerups), (Some(0), Some(vec![0])));
}

#[test]
fn either_of_two_power_ups_may_be_skipped_but_not_both() {
    let level = walled("j.S.g", 7);
    let proof = prove(&level);
    assert_eq!((proof.required_powerups, &proof.skippable_powerups), (Some(1), &Some(vec![0, 1])));
    assert!(
        proof.describe(&level).join(" ").contains("without the power-up gravity 250 at (5, 13)")
    );
}

#[test]
fn the_power_ups_required_are_those_of_the_smallest_game_that_can_be_won() {
    let mut counts = Vec::new();
    for things in ["kSDjg", "jkSDg", "gDSjk", "SkDjDg", "jDkSg"] {
        for height in [3, 7, 12] {
            let level = walled(things, height);
            let wins = |&kept: &u8| {
                let powerups = level.members(kept).map(|at| level.powerups[at]).collect();
                prove(&Level { powerups, ..level.clone() }).solvable() == Some(true)
            };
            let fewest = (0..=level.every_powerup()).filter(wins).map(u8::count_ones).min();
            assert_eq!(prove(&level).required_powerups, fewest, "{things} {height}");
            counts.extend(fewest);
        }
    }
    // A door up to the ceiling puts both other power-ups out of reach until its key is taken.
    let shaft = "#...D..#..# ".repeat(11);
    let level = drawn(&format!("{} {shaft} #kS.Djg#.E# ###########", "#...D.....# ".repeat(2)));
    assert_eq!(prove(&level).required_powerups, Some(3));
    assert!((0..=2).all(|count| counts.contains(&count)), "{counts:?}");
}

#[test]
fn legitimate_traces_count_the_orders_with_nothing_to_spare() {
    let traces = |level: Level| {
        let reach = Reach::estimate(&level);
        legitimate_traces(&level, &reach, &reach.prospects())
    };
    assert_eq!(traces(walled("j.S.g", 3)), Some((1, 0)));
    assert_eq!(traces(walled("j.S.g", 7)), Some((2, 1)));
    assert_eq!(traces(walled("j.S.g", 12)), Some((2, 2)));
    assert_eq!(traces(walled("j.Skg", 12)), Some((2, 2)));
    assert_eq!(traces(walled("..S.g", 12)), None);
}

#[test]
fn a_pit_is_a_trap_unless_a_power_up_leads_out() {
    let mut level = drawn(PIT);
    assert_eq!(prove(&level).stuck, Some(vec![Cell { x: 3, y: 8 }, Cell { x: 4, y: 8 }]));
    assert!(Estimate::of(&level).terms.dead_ends < 0.6);
    level.powerups =
        drawn(&PIT.replace("###..###\n                   ########", "###j.### ########")).powerups;
    assert_eq!(prove(&level).stuck, Some(vec![]));
    assert_eq!(Estimate::of(&level).terms.dead_ends, 1.0);
}

#[test]
fn a_hole_in_the_floor_is_out_of_bounds() {
    let whole = drawn(PIT);
    let holed = drawn("####### #.....# #S...E# ###.###");
    assert_eq!([&whole, &holed].map(|level| prove(level).can_fall_out), [Some(false), Some(true)]);
    assert_eq!(Estimate::of(&whole).terms.in_bounds, 1.0);
    assert!(Estimate::of(&holed).terms.in_bounds < 1.0);
}

#[test]
fn the_other_terms_reward_what_they_name() {
    let terms =
        |drawing: &str| Estimate::of(&drawn(&format!("{0} #{drawing}# {0}", "#".repeat(14)))).terms;
    let staged = terms("kS.D.......E");
    let open = terms("kS.........E");
    assert!(staged.staged_growth > open.staged_growth && staged.powerup_gain > 0.8);
    assert_eq!((open.powerup_gain, open.legitimate_traces, open.reachable_exit), (0.0, 0.0, 1.0));
    assert!(open.path_length > terms("kS.E........").path_length);
    assert_eq!(terms("kS.#.......E").reachable_exit, 0.0);
    let apart = |things| Estimate::of(&walled(things, 12)).terms.powerup_distance;
    assert!(apart("Sj....g") > apart("Sjg...."));

    let mut level = drawn("######### #kSxDx.E# #########");
    assert_eq!(Estimate::of(&level).terms.gradual_enemies, 0.5);
    level.enemies[1].archetype.actions[0] = true;
    let Estimate { terms, .. } = Estimate::of(&level);
    assert_eq!((terms.gradual_enemies, terms.valid_placement), (1.0, 1.0));
    level.enemies[1].at.y = 0;
    assert_eq!(Estimate::of(&level).terms.valid_placement, 0.75);
}

#[test]
fn a_start_in_a_wall_is_not_solvable() {
    let mut level = drawn(LOCKED);
    level.cells[13] = ROCK;
    assert_eq!(prove(&level).verdict(), Verdict::NotSolvable);
    assert_eq!(Play::new(&level).ending(), Some(Ending::Buried));
    assert_eq!(Estimate::of(&level).terms.valid_placement, 0.0);
}

#[test]
fn no_budget_turns_a_yes_into_a_no() {
    let level = walled("j.S.g", 12);
    let proofs: Vec<Proof> = (0..26).map(|power| Proof::of(&level, 1 << power)).collect();
    let mut verdicts: Vec<Verdict> = proofs.iter().map(Proof::verdict).collect();
    verdicts.dedup();
    assert_eq!(verdicts, [Verdict::Unknown, Verdict::Solvable]);
    assert!(proofs.iter().all(|proof| proof.required_powerups.is_none_or(|count| count == 2)));
}
