//! The straightforward engine and its players, in positions that are set up by hand.

use std::collections::BTreeSet;

use ludoforge_kind::Seed;

use super::{example_game, game};
use crate::Direction::{Down, Left, Right, Up};
use crate::players::naive::chase;
use crate::players::symmetric::{cues, cues_of, hunter};
use crate::players::{Players, network};
use crate::{Cell, Certificate, Direction, Ending, Game, Piece, Playout, Reference, Series};

/// A game with a target of 2, whose `herds` and `collisions` are inline TOML.
fn rules(herds: &str, collisions: &[&str]) -> Game {
    let collisions: Vec<_> = collisions.iter().map(|fields| format!("{{ {fields} }}")).collect();
    game(&format!(
        "time_limit = 9\ntarget_score = 2\n{herds}\ncollision = [{}]",
        collisions.join(",")
    ))
}

fn position<'a>(game: &'a Game, agent: (u8, u8), things: &[(u8, u8, Direction)]) -> Playout<'a> {
    let mut playout = Playout::new(game, Seed(1), 0);
    assert_eq!(playout.things.len(), things.len());
    playout.agent = Cell::new(agent.0, agent.1);
    for (thing, &(x, y, heading)) in playout.things.iter_mut().zip(things) {
        thing.cell = Cell::new(x, y);
        thing.course.heading = heading;
    }
    playout
}

fn cells(playout: &Playout) -> Vec<(u8, u8)> {
    playout.pieces().map(|(_, cell)| (cell.x(), cell.y())).collect()
}

#[test]
fn starts_cover_every_allowed_cell_and_no_other() {
    let game = rules("red.count = 20", &[]);
    let mut agents = BTreeSet::new();
    let mut things = BTreeSet::new();
    let mut nearest = u8::MAX;
    for playout in (0..300).map(|deal| Playout::new(&game, Seed(1), deal)) {
        agents.insert((playout.agent.x(), playout.agent.y()));
        for thing in &playout.things {
            assert!(!game.is_wall(thing.cell));
            things.insert(thing.cell.0);
            nearest = nearest.min(thing.cell.distance(playout.agent));
        }
    }
    assert_eq!(agents, (5..=8).flat_map(|x| (5..=8).map(move |y| (x, y))).collect());
    assert_eq!((things.len(), nearest), (13 * 13 - 14, 2));
}

#[test]
fn circling_things_spend_a_step_on_each_turn_and_walls_stop_the_agent() {
    let herds = "red = { count = 1, movement = 'clockwise' }\n\
                 blue = { count = 1, movement = 'counterclockwise' }";
    let game = rules(herds, &[]);
    let mut playout = position(&game, (5, 4), &[(7, 1, Up), (7, 1, Up)]);
    playout.step(Up);
    assert_eq!(cells(&playout), [(7, 1), (7, 1), (5, 4)]);
    playout.step(Left);
    assert_eq!(cells(&playout), [(8, 1), (6, 1), (4, 4)]);
}

#[test]
fn a_random_long_mover_keeps_a_heading_for_one_to_ten_steps() {
    let game =
        game("time_limit = 100\ntarget_score = 1\nred = { count = 20, movement = 'random-long' }");
    let mut first_runs = [0.0_f64; 11];
    for deal in 0..400 {
        let mut playout = Playout::new(&game, Seed(1), deal);
        let mut headings = Vec::new();
        for _ in 0..11 {
            playout.step(Up);
            headings
                .push(playout.things.iter().map(|thing| thing.course.heading).collect::<Vec<_>>());
        }
        for thing in 0..20 {
            let run = headings.iter().take_while(|now| now[thing] == headings[0][thing]).count();
            first_runs[run - 1] += 1.0 / 8000.0;
        }
    }
    // A run ends with chance 1/10 at each length, and a quarter of new headings are the old one.
    for (length, share) in first_runs[..10].iter().enumerate() {
        let expected = (0..length).fold(0.075, |share, _| share * 1.025);
        assert!((share - expected).abs() < 0.012, "{share} at {length}");
    }
}

#[test]
fn swapping_cells_is_no_collision() {
    let deadly = "between = ['red', 'agent'], effects = ['none', 'death']";
    let game = rules("red = { count = 1, movement = 'clockwise' }", &[deadly]);
    let mut swapped = position(&game, (5, 5), &[(6, 5, Left)]);
    swapped.step(Right);
    assert_eq!(swapped.ending(), None);
    let mut met = position(&game, (5, 5), &[(7, 5, Left)]);
    met.step(Right);
    assert_eq!(met.ending(), Some(Ending::Died));
}

#[test]
fn every_pair_in_a_cell_scores_before_anything_dies_and_death_beats_teleport() {
    let game = rules(
        "red.count = 3\ngreen.count = 1",
        &[
            "between = ['red', 'red'], effects = ['teleport', 'teleport'], scores = [-1, -1]",
            "between = ['green', 'red'], effects = ['none', 'death'], scores = [0, -1]",
        ],
    );
    let mut playout = position(&game, (5, 5), &[(1, 1, Up); 4]);
    playout.step(Down);
    assert_eq!((playout.score(), cells(&playout)), (-3 * 2 - 3, vec![(1, 1), (5, 6)]));
}

#[test]
fn death_loses_even_on_the_step_that_reaches_the_target() {
    for (effect, ending, fitness) in [("death", Ending::Died, -1.0), ("none", Ending::Won, 1.0)] {
        let touch =
            format!("between = ['agent', 'red'], effects = ['{effect}', 'none'], scores = [1, 1]");
        let game = rules("red.count = 2", &[&touch]);
        let outcome = position(&game, (5, 5), &[(6, 5, Up); 2]).finish(|_| Right);
        assert_eq!((outcome.ending, outcome.score, outcome.steps), (ending, 4, 1));
        assert_eq!(outcome.fitness(&game), fitness);
    }
}

#[test]
fn fitness_has_no_floor_and_a_game_without_time_is_lost() {
    let game = rules("red.count = 1", &["between = ['red', 'agent'], scores = [-1, -1]"]);
    let outcome = position(&game, (1, 2), &[(1, 1, Up)]).finish(|_| Up);
    assert_eq!((outcome.fitness(&game), outcome.idle_steps), (-9.0, 8));
    let game = super::game("time_limit = 0\ntarget_score = 1");
    assert_eq!(Playout::new(&game, Seed(1), 0).ending(), Some(Ending::OutOfTime));
}

#[test]
fn the_agent_teleports_first_and_things_land_clear_of_where_it_went() {
    let game =
        rules("red.count = 1", &["between = ['red', 'agent'], effects = ['teleport', 'teleport']"]);
    let mut least_jump = u8::MAX;
    let mut least_gap = u8::MAX;
    for deal in 0..300 {
        let mut playout = Playout::new(&game, Seed(1), deal);
        playout.agent = Cell::new(7, 6);
        playout.things[0].cell = Cell::CENTRE;
        playout.step(Down);
        least_jump = least_jump.min(playout.agent.distance(Cell::CENTRE));
        least_gap = least_gap.min(playout.agent.distance(playout.things[0].cell));
        assert!(playout.pieces().all(|(_, cell)| !game.is_wall(cell)));
    }
    assert_eq!((least_jump, least_gap), (3, 3));
}

#[test]
fn the_network_sees_fields_in_reading_order_and_the_earliest_nearest_thing() {
    let game = rules("red.count = 2\ngreen.count = 1", &[]);
    let playout = position(&game, (1, 7), &[(2, 8, Up), (1, 5, Up), (1, 7, Up)]);
    let inputs = network::inputs(&playout);
    let set: Vec<_> = (0..60).filter(|&input| inputs[input] == 1.0).collect();
    // Red above and below right; walls to the left, one of them off the grid; red is down, on a
    // tie of things and of axes; green is underfoot, which reads as up; there is no blue.
    assert_eq!(set, [0, 10, 37, 40, 41, 44, 50, 52]);
}

#[test]
fn a_chaser_goes_for_the_thing_that_is_nearest_by_path() {
    let game = rules("red.count = 2", &[]);
    let playout = position(&game, (7, 4), &[(7, 2, Up), (7, 9, Up)]);
    assert_eq!(chase(Piece::Red, &playout), Down);
    assert_eq!(chase(Piece::Blue, &playout), Up);
}

#[test]
fn the_symmetric_controller_sees_where_a_thing_is_going() {
    let game = rules("red = { count = 1, movement = 'clockwise' }", &[]);
    let meets = |heading| {
        cues(&position(&game, (5, 5), &[(7, 5, heading)]))
            .map(|cues| cues[cues_of(Piece::Red).start])
    };
    assert_eq!(meets(Left), [false, true, false, false]);
    assert_eq!(meets(Right), [false; 4]);
}

#[test]
fn on_the_example_game_naive_players_seldom_win_and_a_hunter_beats_the_chasers() {
    let game = example_game();
    let certificate = Certificate::new(&Reference, &game, None, 400, Seed(1));
    let best = certificate.naive().map(|(_, record)| record.win_rate).fold(0.0, f64::max);
    assert!((0.02..0.09).contains(&best), "{best}");
    let wins = |players| {
        let outcomes = Series::new(&game, players, 400, Seed(1)).play_on(&Reference);
        outcomes.iter().filter(|outcome| outcome.ending == Ending::Won).count()
    };
    let hunters = [hunter(Piece::Blue)];
    assert!(wins(Players::Symmetric(&hunters)) > 3 * wins(Players::Chaser(Piece::Blue)));
}

#[test]
fn a_certificate_has_the_record_of_a_chaser_with_nothing_to_chase() {
    let game = rules("red.count = 20", &["between = ['red', 'agent'], scores = [1, 0]"]);
    let outcomes =
        Series::new(&game, Players::Chaser(Piece::Blue), 99, Seed(1)).play_on(&Reference);
    let chasers: Vec<_> =
        Certificate::new(&Reference, &game, None, 99, Seed(1)).chasers().collect();
    assert_eq!(chasers[2], ("blue", crate::Record::of(&outcomes, &game)));
}
