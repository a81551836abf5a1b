//! The fitness of a rule set, by the paper's measure and by skill.

use ludoforge_kind::Seed;

use super::breed::could_be_won;
use super::found::Found;
use super::simplify::simplify;
use crate::certificate::CERTIFIED_GAP;
use crate::engine::{Engine, Series};
use crate::learning::{Shortcuts, Training};
use crate::outcome::{Ending, Outcome, mean, rate};
use crate::players::naive::Naive;
use crate::players::{Controller, Players, symmetric};
use crate::rules::Game;

/// The paper's screen: this many playouts for each random player, and the mean that fails it.
const SCREEN_PLAYOUTS: usize = 10;
const TOO_EASY: f64 = 0.3;
/// The fitness of a game that a screen turned away.
pub(super) const REJECTED: f64 = -1.0;
/// A game that lasts fewer steps than this loses some of its bonus.
const FULL_LENGTH: f64 = 25.0;
/// The share of its bonus that a game keeps if a thing in it can be farmed.
const FARMING: f64 = 0.25;

/// The branches of a task's seed. A certificate's is one that nothing else reads.
pub(super) enum Stage {
    Screen,
    Learning,
    Audition,
    Simplifying,
    Rating,
    Certificate,
    Heats,
}

pub(super) struct Judge<'a> {
    pub(super) engine: &'a dyn Engine,
    pub(super) training: &'a Training,
    pub(super) seed: Seed,
}

impl Judge<'_> {
    /// The best mean fitness in the learner's last generation, unless a random player does well.
    pub(super) fn as_in_the_paper(&self, game: &Game) -> Found {
        let outcomes =
            self.play(game, Players::Naive(&Naive::RANDOM), SCREEN_PLAYOUTS, Stage::Screen);
        let does_well = |trials| mean(trials, |outcome| outcome.fitness(game)) > TOO_EASY;
        if outcomes.chunks(SCREEN_PLAYOUTS).any(does_well) {
            return self.found(game, None, REJECTED);
        }
        let learned = self.training.learn(self.engine, game, self.seed_of(Stage::Learning));
        self.found(game, Some(learned.controller), learned.last_best)
    }

    /// Tests that grow dearer, each for the games that passed the one before.
    pub(super) fn by_skill(&self, game: &Game, ancestor: Option<&Controller>) -> Found {
        let naive = self.best_win_rate(game, Players::Naive(&Naive::ALL), 32, Stage::Screen);
        if naive > 1.0 - CERTIFIED_GAP {
            return self.found(game, None, REJECTED);
        }

        let shortcuts = Shortcuts { ancestor, impatient: true };
        let learning = self.seed_of(Stage::Learning);
        let mut controller =
            self.training.learn_with(self.engine, game, shortcuts, learning).controller;

        let gap = self.best_win_rate(game, controller.as_players(), 128, Stage::Audition) - naive;
        if gap < CERTIFIED_GAP {
            return self.found(game, Some(controller), gap);
        }

        let game = game.with_rules(simplify(
            self.engine,
            game,
            controller.as_players(),
            could_be_won,
            self.seed_of(Stage::Simplifying),
        ));
        controller.forget_absent(&game.rules);

        let fitness = self.rate(&game, &controller);
        self.found(&game, Some(controller), fitness)
    }

    /// The skill gap and, once that is wide enough, a bonus for skill that no script has.
    fn rate(&self, game: &Game, controller: &Controller) -> f64 {
        let outcomes = self.play(game, controller.as_players(), 256, Stage::Rating);
        let lead = |rivals| {
            rate(&outcomes, Ending::Won) - self.best_win_rate(game, rivals, 64, Stage::Rating)
        };

        let skill_gap = lead(Players::Naive(&Naive::ALL));
        if skill_gap < CERTIFIED_GAP {
            return skill_gap;
        }

        // Chasers trail a moving thing for ever, which would make any game of catching one look deep.
        // They also ignore a second colour that scores. Two more sorts of script close those gaps.
        let hunters = game.rules.colours().map(symmetric::hunter);
        let scripts: Vec<_> = hunters.chain([symmetric::glutton(&game.rules)]).collect();
        let chasers = game.rules.colours().map(Players::Chaser);
        let depth = chasers.chain([Players::Symmetric(&scripts)]).map(lead).fold(1.0, f64::min);

        skill_gap + depth.max(0.0) * liveliness(game, &outcomes)
    }

    pub(super) fn best_win_rate(
        &self,
        game: &Game,
        players: Players,
        each: usize,
        stage: Stage,
    ) -> f64 {
        let outcomes = self.play(game, players, each, stage);
        outcomes.chunks(each).map(|trials| rate(trials, Ending::Won)).fold(0.0, f64::max)
    }

    pub(super) fn play(
        &self,
        game: &Game,
        players: Players,
        each: usize,
        stage: Stage,
    ) -> Vec<Outcome> {
        Series::new(game, players, each, self.seed_of(stage)).play_on(self.engine)
    }

    pub(super) fn seed_of(&self, stage: Stage) -> Seed {
        self.seed.child(stage as u64)
    }

    pub(super) fn found(&self, game: &Game, controller: Option<Controller>, fitness: f64) -> Found {
        // Short enough for every JSON reader to keep exactly.
        let certificate_seed = Seed(self.seed_of(Stage::Certificate).0 >> 16);
        let rules = game.rules;
        Found {
            rules,
            controller,
            fitness,
            certificate_seed,
            certificate: None,
            member: None,
            walls: None,
        }
    }
}

/// From 0 to 1. It falls for the three ways to win without really playing: waiting in one place,
/// winning at once, and staying on a thing that pays at every step.
pub(super) fn liveliness(game: &Game, outcomes: &[Outcome]) -> f64 {
    let steps = mean(outcomes, |outcome| outcome.steps.into());
    let idle = mean(outcomes, |outcome| outcome.idle_steps.into()) / steps;
    (1.0 - idle)
        * (steps / FULL_LENGTH).min(1.0)
        * if game.rules.can_be_farmed() { FARMING } else { 1.0 }
}
