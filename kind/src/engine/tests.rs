//! Extending a run, with a kind whose state shows the order of every call that it has had.

use super::*;
use crate::input::Invalid;
use crate::{Export, History, Rng, Scored, Size, Summary};

#[derive(Default, serde::Serialize, serde::Deserialize)]
struct Diary {
    window: usize,
    /// How many tasks `closing` gives. It changes the state even when that is none.
    checks: usize,
}

impl Kind for Diary {
    const NAME: &str = "diary";
    const TEMPLATE: &str = "";
    const STATE_FORMAT: u32 = 1;

    type Settings = Self;
    type Search = String;
    type Task = ();
    type Score = ();

    fn default_size(_: &Self) -> Size {
        Size { runs: 1, generations: 1, population: 1 }
    }

    fn new(_: &Job, settings: Self) -> Result<Self, Invalid> {
        Ok(settings)
    }

    fn start(&self, _: &mut Rng) -> String {
        String::new()
    }

    fn window(&self) -> usize {
        self.window
    }

    fn ask(&self, calls: &mut String, _: &mut Rng) -> Vec<()> {
        calls.push('a');
        vec![()]
    }

    fn evaluate(&self, (): &(), _: Seed) -> Result<(), String> {
        Ok(())
    }

    fn check(&self, (): &()) -> Result<(), String> {
        Ok(())
    }

    fn tell(&self, calls: &mut String, _: Vec<Scored<Self>>) -> Summary {
        calls.push('t');
        Summary::default()
    }

    fn closing(&self, calls: &mut String) -> Vec<()> {
        let is_first = !calls.ends_with('c');
        calls.push('c');
        vec![(); if is_first { self.checks } else { 0 }]
    }

    fn export(&self, _: &[String], _: &History) -> Export {
        Export::default()
    }
}

fn finish(mut run: Box<dyn Run>) -> Box<dyn Run> {
    run.ask();
    while !run.open().is_empty() {
        run.tell(&mut std::iter::repeat(Ok(&[][..])));
        run.ask();
    }
    run
}

#[test]
fn a_run_that_is_extended_sees_the_calls_that_the_larger_budget_would_have_made() {
    for (window, checks, first) in [(1, 0, 2), (1, 2, 2), (3, 0, 1), (3, 2, 4)] {
        let plan_of = |generations| {
            let settings = format!("diary = {{ window = {window}, checks = {checks} }}");
            let job = format!("kind = 'diary'\ngenerations = {generations}\n{settings}");
            plan::<Diary>(&Document::parse("job", &job).unwrap()).unwrap()
        };
        let long = plan_of(7);
        let mut short = finish(plan_of(first).start(0));

        let (reopened, _) = long.reopen(&short.take_budget_checkpoint().unwrap()).unwrap();
        let extended = finish(Arc::clone(&long).restore(0, &reopened).unwrap());
        assert_eq!(extended.save(), finish(long.start(0)).save(), "{window} {checks}");
    }
}
