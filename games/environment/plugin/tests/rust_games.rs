//! Games that a user writes in Rust, sound and not.

use ludoforge_environment::{Design, Environment, Game, Space, Step};
use ludoforge_kind::Seed;
use ludoforge_kind::engine::{FAILURES_FILE, HISTORY_FILE, RESULTS_FILE, run_bare};
use serde_json::Value;

use crate::harness::fuzz::plan;

/// One step, in which the player should repeat the sign that it sees. `params.fault` spoils it.
struct Echo {
    fault: String,
    luck: f64,
    seed: u32,
    resets: u32,
}

impl Game for Echo {
    const NAME: &str = "echo";

    fn new(design: &Design) -> Result<Self, String> {
        let fault = design.get("fault").and_then(Value::as_str).unwrap_or_default().to_owned();
        Ok(Self { fault, luck: design.number("luck", 0.0)?, seed: 0, resets: 0 })
    }

    fn observation_space(&self) -> Space {
        Space::tuple([Space::reals(1), Space::discrete(2)])
    }

    fn action_space(&self) -> Space {
        Space::discrete(2)
    }

    fn reset(&mut self, seed: u32, observation: &mut [f32]) {
        self.resets += 1;
        self.seed = if self.fault == "unseeded" { self.resets } else { seed };
        let sign = if self.seed.is_multiple_of(2) { -1.0 } else { 1.0 };
        let size = 1.0 + (self.seed % 1000) as f32 / 1000.0;
        observation
            .copy_from_slice(&[sign * size, if self.fault == "outside" { 2.0 } else { 0.0 }]);
    }

    fn step(&mut self, action: &[f32], observation: &mut [f32]) -> Step {
        assert!(self.fault != "rare" || !self.seed.is_multiple_of(29), "a rare seed");
        observation.copy_from_slice(&[if self.fault == "nan" { f32::NAN } else { 0.0 }, 0.0]);

        let is_lucky = Seed(self.seed.into()).child(9).0.is_multiple_of(10);
        let reward = f64::from(action[0] as u32 == self.seed % 2) + self.luck * f64::from(is_lucky);
        let reward = if self.fault == "reward" { f64::INFINITY } else { reward };
        Step { reward, is_over: self.fault != "endless" }
    }
}

/// The job's results with a count of its `generations`, and the reasons for its failures.
fn run(top: &str, settings: &str) -> (Value, String) {
    let job =
        format!("kind = 'environment'\n{top}\n[environment]\nevaluator = 'rust:echo'\n{settings}");
    let files = run_bare(&plan::<Environment<Echo>>(&job).unwrap()).unwrap().files;
    let failures = files.get(FAILURES_FILE).cloned().unwrap_or_default();
    let mut results: Value = serde_json::from_slice(&files[RESULTS_FILE]).unwrap();
    results["generations"] =
        files[HISTORY_FILE].trim_ascii().split(|&byte| byte == b'\n').skip(1).count().into();
    (results, String::from_utf8(failures).unwrap())
}

#[test]
fn a_lucky_episode_never_meets_the_stop() {
    // One episode in ten scores 10 more, and no controller averages 4.
    for seed in 1..=5 {
        let (results, _) =
            run(&format!("seed = {seed}\nstop.fitness = 4\ngenerations = 40"), "params.luck = 10");
        assert_eq!(results["generations"], 40);
    }

    let (results, _) = run("stop.fitness = 1", "win_return = 1");
    assert!(results["generations"].as_u64() < Some(20));
    let best = &results["best"][0];
    assert_eq!(
        (&best["win_rate"], &best["naive"]["always 0"]["win_rate"]),
        (&1.0.into(), &0.5.into())
    );
}

#[test]
fn each_fault_of_a_game_is_named() {
    for (fault, phrase) in [
        ("nan", "observation has NaN at index 0"),
        ("outside", "has 2 for a Discrete that runs from 0 to 1"),
        ("reward", "reward made a return of inf"),
        ("endless", "never ends its episode"),
    ] {
        let (results, failures) = run("", &format!("params.fault = '{fault}'"));
        assert!(failures.contains(phrase) && results["best"][0].is_null(), "{failures}");
    }
}

#[test]
fn a_game_that_sometimes_fails_or_ignores_its_seed_is_still_learnt() {
    for (fault, phrase) in [("rare", "a rare seed"), ("unseeded", "ignores its seed")] {
        let (results, failures) = run("generations = 20", &format!("params.fault = '{fault}'"));
        assert!(failures.contains(phrase), "{failures}");
        assert_eq!(results["best"][0]["checked"]["mean"], 1.0);
    }
}

#[test]
fn an_endless_game_is_cut_short_if_the_job_says_where() {
    let (results, failures) = run("generations = 5", "params.fault = 'endless'\nmax_steps = 7");
    assert_eq!(failures, "");
    let mean = results["best"][0]["checked"]["mean"].as_f64().unwrap();
    assert!((3.0..=7.0).contains(&mean), "{mean}");
}
