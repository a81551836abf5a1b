//! The fitness of a game by strategy: how far its controller leads the scripts that have read the
//! rules, and how much the rules between things matter. This is a worker's main task.

use std::slice;

use super::breed::LEAST_TIME;
use super::found::Found;
use super::judge::{Judge, REJECTED, Stage, liveliness};
use super::playable::{LONGEST, is_playable};
use super::simplify::simplify;
use crate::certificate::CERTIFIED_GAP;
use crate::engine::Series;
use crate::learning::Shortcuts;
use crate::outcome::{Ending, Outcome, rate};
use crate::players::naive::Naive;
use crate::players::script::Script;
use crate::players::{Controller, Players};
use crate::rivals::best_scripts;
use crate::rules::Game;

/// The skill gap that a game needs here, so that its certificate seldom fails by luck.
const SAFE_GAP: f64 = CERTIFIED_GAP + 0.08;
/// The win rate that a time limit must leave the controller, above the naive players'.
const FAIR_GAP: f64 = SAFE_GAP + 0.08;
/// The scripts that win their heats, and the deals of the first heat.
const FINALISTS: usize = 2;
const HEAT_DEALS: usize = 4;
const SCREEN_DEALS: usize = 32;
const FIRST_LOOK_DEALS: usize = 12;
const AUDITION_DEALS: usize = 64;
const RATING_DEALS: usize = 128;
const RULE_DEALS: usize = 64;
/// The lead in its audition that earns a game a rating on new deals.
const PROMISING_LEAD: f64 = 0.15;
/// The most that a rule between things adds to a lead. It is earned as the rule's effect on the win
/// rate, and the lead itself, each go from the first of their two values to the second.
const INTERPLAY_BONUS: f64 = 0.35;
const REWARDED_EFFECTS: [f64; 2] = [0.1, 0.35];
const REWARDED_LEADS: [f64; 2] = [0.15, 0.3];

impl Judge<'_> {
    /// Tests that grow dearer, each for the games that passed the one before.
    pub(super) fn by_strategy(&self, game: &Game, ancestor: Option<&Controller>) -> Found {
        let naive =
            self.best_win_rate(game, Players::Naive(&Naive::ALL), SCREEN_DEALS, Stage::Screen);
        if naive > 1.0 - SAFE_GAP {
            return self.found(game, None, REJECTED);
        }

        // With time to spare, the same playouts show what each shorter limit would do.
        let time_limit = (game.time_limit() + game.time_limit() / 2).min(LONGEST);
        let roomy = game.with_rules(game.rules.with_time_limit(time_limit));
        let shortcuts = Shortcuts { ancestor, impatient: true };
        let learning = self.seed_of(Stage::Learning);
        let mut controller =
            self.training.learn_with(self.engine, &roomy, shortcuts, learning).controller;

        let audition = self.audition(&roomy, &controller, naive + CERTIFIED_GAP);
        let gap = rate(&audition, Ending::Won) - naive;
        if gap < FAIR_GAP {
            return self.found(game, Some(controller), gap - (FAIR_GAP - CERTIFIED_GAP));
        }

        let scripts = self.scripts(game);
        let (time_limit, lead) = self.telling_time_limit(&roomy, &audition, &scripts, naive);
        let timed = game.with_rules(game.rules.with_time_limit(time_limit));

        let expert = Players::Scripts(&scripts[..1]);
        let game = game.with_rules(simplify(
            self.engine,
            &timed,
            expert,
            is_playable,
            self.seed_of(Stage::Simplifying),
        ));
        controller.forget_absent(&game.rules);

        // Such a game is kept until a better one has its mechanics, and is not worth a closer look.
        if lead < PROMISING_LEAD {
            return self.found(
                &game,
                Some(controller),
                (1.0 + lead - PROMISING_LEAD).max(CERTIFIED_GAP),
            );
        }

        let fitness = self.rate_strategy(&game, &controller);
        self.found(&game, Some(controller), fitness)
    }

    /// It is cut short if the controller's first playouts fall below the win rate that is `needed`.
    fn audition(&self, game: &Game, controller: &Controller, needed: f64) -> Vec<Outcome> {
        let seed = self.seed_of(Stage::Audition);
        let series = Series::new(game, controller.as_players(), AUDITION_DEALS, seed);
        let mut outcomes = self.engine.play(&series, 0..FIRST_LOOK_DEALS);
        if rate(&outcomes, Ending::Won) > needed {
            outcomes.extend(self.engine.play(&series, FIRST_LOOK_DEALS..AUDITION_DEALS));
        }
        outcomes
    }

    fn scripts(&self, game: &Game) -> Vec<Script> {
        best_scripts(self.engine, game, FINALISTS, HEAT_DEALS, self.seed_of(Stage::Heats))
    }

    /// The limit at which the controller leads the scripts by most, and still wins often enough,
    /// with that lead.
    fn telling_time_limit(
        &self,
        roomy: &Game,
        audition: &[Outcome],
        scripts: &[Script],
        naive: f64,
    ) -> (u8, f64) {
        let play = |script| {
            self.play(
                roomy,
                Players::Scripts(slice::from_ref(script)),
                AUDITION_DEALS,
                Stage::Audition,
            )
        };
        let rivals: Vec<Vec<Outcome>> = scripts.iter().map(play).collect();

        let lead = |limit: u8| {
            let best_rival = rivals.iter().map(|it| win_rate_within(it, limit)).fold(0.0, f64::max);
            win_rate_within(audition, limit) - best_rival
        };
        // The limits on either side count too, which evens out the luck of so few deals.
        let steady_lead = |limit: u8| (limit - 2..=limit + 2).map(lead).sum::<f64>() / 5.0;

        let limits = LEAST_TIME..=roomy.time_limit();
        let fair = limits.filter(|&limit| win_rate_within(audition, limit) - naive >= FAIR_GAP);
        let leads = fair.map(|limit| (limit, steady_lead(limit)));
        leads.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((roomy.time_limit(), 0.0))
    }

    /// About 1 if the controller only equals the best script. Below 0.5 if it will not be certified.
    fn rate_strategy(&self, game: &Game, controller: &Controller) -> f64 {
        let outcomes = self.play(game, controller.as_players(), RATING_DEALS, Stage::Rating);
        let win_rate = rate(&outcomes, Ending::Won);
        let lead_over =
            |rivals, deals| win_rate - self.best_win_rate(game, rivals, deals, Stage::Rating);

        let skill_gap = lead_over(Players::Naive(&Naive::ALL), 2 * SCREEN_DEALS);
        if skill_gap < SAFE_GAP {
            return skill_gap - (SAFE_GAP - CERTIFIED_GAP);
        }

        // The heats are run again, since the time limit and the rules may have changed.
        let lead = lead_over(Players::Scripts(&self.scripts(game)), RATING_DEALS).min(skill_gap);
        if lead <= 0.0 {
            return (1.0 + lead).max(CERTIFIED_GAP);
        }

        let mut bonus = INTERPLAY_BONUS * share_of(REWARDED_LEADS, lead);
        if bonus > 0.0 {
            bonus *= share_of(REWARDED_EFFECTS, self.interplay(game, controller, &outcomes));
        }
        1.0 + (lead + bonus) * liveliness(game, &outcomes)
    }

    /// The most that the removal of one rule between things changes the win rate of `rating`.
    fn interplay(&self, game: &Game, controller: &Controller, rating: &[Outcome]) -> f64 {
        let with_all = rate(&rating[..RULE_DEALS], Ending::Won);
        let effect = |pair| {
            let without = game.with_rules(game.rules.without(pair));
            let players = controller.as_players();
            (with_all - self.best_win_rate(&without, players, RULE_DEALS, Stage::Rating)).abs()
        };
        game.rules.rules_between_things().map(effect).fold(0.0, f64::max)
    }
}

/// How far `value` is from the first end to the second, from 0 to 1.
fn share_of([least, most]: [f64; 2], value: f64) -> f64 {
    ((value - least) / (most - least)).clamp(0.0, 1.0)
}

fn win_rate_within(outcomes: &[Outcome], time_limit: u8) -> f64 {
    let wins = outcomes.iter().filter(|it| it.ending == Ending::Won && it.steps <= time_limit);
    wins.count() as f64 / outcomes.len() as f64
}
