//! A bot that plays the real game, a room at a time. It fights what it sees, and takes what it needs.

use ludoforge_kind::Rng;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::floorplan::Floorplan;
use crate::attempt::{Attempt, Outcome};
use crate::game::{Action, FULL_HEALTH, Game, HEALTH_PACK, MAX_POWER};
use crate::grid::{Cell, STEPS, add};
use crate::thing::Thing;

/// The bot gives up after this many turns for one room. The largest template has 1,600 cells.
const MAX_LEG_TURNS: u32 = 20_000;
/// With this many shots it leaves ammunition lying.
const ENOUGH_AMMO: u32 = 40;
const WALKS: [Action; 4] = [Action::Up, Action::Right, Action::Down, Action::Left];

/// How somebody plays.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Style {
    /// The chance of walking on in a turn that called for a blow or a shot.
    pub(crate) clumsiness: f64,
    /// The chance of going into a room that is not on the way out.
    pub(crate) curiosity: f64,
    /// Whether they take pick-ups that they have no need of.
    pub(crate) is_greedy: bool,
}

/// What happened on the way to one room, and in it.
#[derive(Clone, Default)]
pub(crate) struct Leg {
    pub(crate) site: usize,
    pub(crate) damage: u32,
    /// The turns that began with an enemy in sight.
    pub(crate) fighting_turns: u32,
    /// For each [`Thing`], how many were destroyed or picked up.
    pub(crate) met: [u32; 6],
}

pub(crate) struct Playthrough {
    pub(crate) attempt: Attempt,
    /// In the keys of [`Action::key`].
    pub(crate) moves: String,
    /// In the order of play. There is at least one.
    pub(crate) legs: Vec<Leg>,
}

struct Bot<'a> {
    plan: &'a Floorplan,
    style: Style,
    rng: &'a mut Rng,
    game: Game,
    moves: String,
}

pub(crate) fn play(plan: &Floorplan, style: Style, rng: &mut Rng) -> Playthrough {
    let mut itinerary = Vec::new();
    plan_visits(plan, 0, style.curiosity, rng, &mut itinerary);

    let game = Game::new(plan.level.clone());
    let mut bot = Bot { plan, style, rng, game, moves: String::new() };
    let mut legs = Vec::new();
    for site in itinerary {
        if !bot.game.is_over() {
            legs.push(bot.visit(site));
        }
    }
    if let Some(last) = legs.last_mut() {
        bot.go(&[plan.level.exit], last);
    }

    let status = bot.game.status();
    let outcome = match status.health {
        _ if status.escaped => Outcome::Escaped,
        0 => Outcome::Died,
        _ => Outcome::Quit,
    };
    let attempt = Attempt { outcome, turns: status.turns, seconds: None };
    Playthrough { attempt, moves: bot.moves, legs }
}

/// A room, then some of its side rooms, and then the rooms towards the exit.
fn plan_visits(plan: &Floorplan, site: usize, curiosity: f64, rng: &mut Rng, to: &mut Vec<usize>) {
    to.push(site);
    for on_path in [false, true] {
        for (child, it) in plan.sites.iter().enumerate() {
            let is_next = it.parent == Some(site) && it.on_path == on_path;
            if is_next && (on_path || rng.random_bool(curiosity)) {
                plan_visits(plan, child, curiosity, rng, to);
            }
        }
    }
}

impl Bot<'_> {
    fn visit(&mut self, site: usize) -> Leg {
        let mut leg = Leg { site, ..Leg::default() };
        let mut goals = vec![self.plan.middles[site]];
        while self.go(&goals, &mut leg) {
            let is_wanted = |&&(cell, thing): &&(Cell, Thing)| {
                self.plan.site_at(cell) == Some(site) && self.wants(thing)
            };
            goals = self.game.pickups().iter().filter(is_wanted).map(|&(cell, _)| cell).collect();
        }
        leg
    }

    fn wants(&self, thing: Thing) -> bool {
        let status = self.game.status();
        let is_needed = match thing {
            Thing::Health => status.health + HEALTH_PACK / 2 <= FULL_HEALTH,
            Thing::Ammo => status.ammo < ENOUGH_AMMO,
            _ => status.power < MAX_POWER,
        };
        is_needed || self.style.is_greedy
    }

    /// Fights its way to the nearest of `goals`, and says whether it got there.
    fn go(&mut self, goals: &[Cell], leg: &mut Leg) -> bool {
        if goals.is_empty() {
            return false;
        }
        let before = self.game.remaining();
        let mut way = self.plan.way(self.game.player(), goals);

        for _ in 0..MAX_LEG_TURNS {
            let Some(&direction) = way.last().filter(|_| !self.game.is_over()) else { break };
            let sees_enemy = self.game.target().is_some();
            let is_alert = sees_enemy && !self.rng.random_bool(self.style.clumsiness);
            let attack = if is_alert { self.attack() } else { None };
            let action = attack.unwrap_or(WALKS[direction]);

            let from = self.game.player();
            self.game.act(action);
            self.moves.push(action.key());
            if self.game.player() != from {
                way.pop();
            }
            leg.damage += self.game.last_damage();
            leg.fighting_turns += u32::from(sees_enemy);
        }

        for ((met, before), after) in leg.met.iter_mut().zip(before).zip(self.game.remaining()) {
            *met += before - after;
        }
        way.is_empty() && !self.game.is_over()
    }

    /// A blow where one will do or no shot is left, and otherwise a shot.
    fn attack(&self) -> Option<Action> {
        let has_ammo = self.game.status().ammo > 0;
        let is_worth_a_blow = |&direction: &usize| {
            let armour = self.game.armour_at(add(self.game.player(), STEPS[direction]));
            armour.is_some_and(|armour| armour == 1 || !has_ammo)
        };
        let blow = (0..STEPS.len()).find(is_worth_a_blow).map(|direction| WALKS[direction]);
        blow.or(has_ammo.then_some(Action::Fire))
    }
}
