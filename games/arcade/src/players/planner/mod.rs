//! The controller that plans. Before each move it forecasts where things will go and which will
//! meet, and takes the first step of the route through space and time that is worth most.
//!
//! It never sees the dice, so its forecast of a random mover is a guess, and a thing that
//! teleports drops out of it.

mod forecast;
mod routes;
mod values;

use self::forecast::Forecast;
use self::routes::{Gain, Layer, Routes};
pub(crate) use self::values::{ColourValues, Values};
use super::sight::{CERTAIN, Seen, Sight, Sighted};
use crate::cell::Direction;
use crate::movement::Movement;
use crate::rules::{Effect, Piece};
use crate::terrain::Terrain;

/// The steps of a plan.
const HORIZON: u8 = 12;
/// While no route has gained anything, a plan grows by so many steps at a time, up to a limit.
const FURTHER: u8 = 4;
const FAR_HORIZON: u8 = 28;
/// A route's worth is counted this much more finely than a planner's values.
const FINE: i32 = 16;
/// A fading worth is kept finer still, by this many bits.
const FADING_BITS: u32 = 8;

impl Sighted for Values {
    #[inline(always)]
    fn choose(&self, sight: &Sight) -> Direction {
        let board = &sight.game.board;
        let terrain = board.terrain();
        let steps_left = sight.game.rules.time_limit.saturating_sub(sight.steps);

        let mut layers = [Layer::UNREACHED; 2];
        let mut forecast = Forecast::empty();
        forecast.look(sight, self);
        let mut plan = Plan {
            values: self,
            sight,
            terrain,
            routes: Routes::new(board.ends(sight.agent), terrain, &mut layers),
            forecast: &mut forecast,
            worths: Piece::COLOURS.map(|colour| (self.of(colour).touch * FINE) << FADING_BITS),
        };

        for step in 1..steps_left.min(FAR_HORIZON) + 1 {
            if step == 1 {
                plan.take_first_step();
            } else {
                plan.take_later_step();
            }
            plan.foresee_teleports(steps_left.min(HORIZON).saturating_sub(step));
            plan.foresee_meetings(step);

            if step >= HORIZON && step % FURTHER == 0 {
                let (first_move, gains_anything) = plan.routes.best();
                if gains_anything || !plan.forecast.has_prizes {
                    return first_move;
                }
            }
        }
        plan.routes.best().0
    }
}

struct Plan<'a> {
    values: &'a Values,
    sight: &'a Sight<'a>,
    terrain: &'a Terrain,
    routes: Routes<'a>,
    forecast: &'a mut Forecast,
    /// By colour: the worth of a touch at the step that the plan has reached.
    worths: [i32; 3],
}

impl Plan<'_> {
    /// The odds of the coming step are known exactly, even for things that move at random.
    #[inline(always)]
    fn take_first_step(&mut self) {
        let game = self.sight.game;
        let ends = game.board.ends(self.sight.agent);

        for thing in self.forecast.things_mut() {
            let worth = self.worths[thing.colour as usize] >> FADING_BITS;
            let seen = Seen { cell: thing.track.cell(), heading: thing.track.heading() };
            thing.track = self.terrain.advance(thing.track);

            if !game.rules.herd(thing.colour).movement.is_random() {
                self.routes.touch(thing.track.cell(), thing.mark, Gain::new(worth));
            } else if self.sight.is_near(seen.cell) {
                for (way, chance) in self.sight.chances(thing.colour, seen).into_iter().enumerate()
                {
                    // Two moves into walls are one route.
                    if !ends[..way].contains(&ends[way]) {
                        let mark = if 2 * chance > CERTAIN { thing.mark } else { 0 };
                        self.routes.touch(ends[way], mark, Gain::new(worth * chance / CERTAIN));
                    }
                }
            }
        }
    }

    /// Moves the routes and the things on, and credits each route with what it runs into.
    #[inline(always)]
    fn take_later_step(&mut self) {
        let mut gains = [Gain::default(); 4];
        for colour in Piece::COLOURS {
            let worth = &mut self.worths[colour as usize];
            *worth = *worth * self.values.of(colour).fade / 100;
            // A jitterer could as well have gone another way.
            let is_jittery = self.sight.game.rules.herd(colour).movement == Movement::RandomShort;
            gains[colour as usize] = Gain::new(*worth >> (FADING_BITS + u32::from(is_jittery)));
        }

        self.routes.extend();
        for thing in self.forecast.things_mut() {
            thing.track = self.terrain.advance(thing.track);
            self.routes.touch(thing.track.cell(), thing.mark, gains[thing.colour as usize]);
        }
    }

    /// Ends the routes that are sure to teleport the agent, with so many steps of the plan left.
    #[inline(always)]
    fn foresee_teleports(&mut self, steps_left: u8) {
        let rules = &self.sight.game.rules;
        let gain = Gain::new(self.values.teleport * FINE * i32::from(steps_left) / 10);

        for colour in Piece::COLOURS {
            let teleports = rules.touch(colour).on_agent == Effect::Teleport;
            if teleports && !rules.herd(colour).movement.is_random() {
                for thing in self.forecast.things_of(colour) {
                    self.routes.end(thing.track.cell(), gain);
                }
            }
        }
    }

    /// A route that took either of two things first has prevented their meeting, and its points.
    #[inline(always)]
    fn foresee_meetings(&mut self, step: u8) {
        let worth = self.values.meeting * FINE;
        self.forecast.meet(
            &self.sight.game.rules,
            step,
            #[inline(always)]
            |marks, points| {
                if marks != 0 && points != 0 {
                    self.routes.reward_marked(marks, Gain::new(-i32::from(points) * worth));
                }
            },
        );
    }
}
