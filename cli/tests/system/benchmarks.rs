//! Every benchmark still runs, in its quick form. What they measure is not judged here.

use crate::harness::Sandbox;

/// They take a while, so the tests share them out.
const SHARES: usize = 3;

fn run_share(share: usize) {
    let sandbox = Sandbox::new();
    let names: Vec<String> =
        serde_json::from_value(sandbox.run("bench --list --json").json()).unwrap();
    assert!(names.len() >= SHARES);

    for name in names.iter().skip(share).step_by(SHARES) {
        let run = sandbox.run(&format!("bench --quick --json {name}")).json();
        let figures = run["benchmarks"][name].as_array().unwrap();
        assert!(!figures.is_empty(), "{name}");
        assert!(figures.iter().all(|figure| figure["value"].is_f64()), "{name}: {figures:?}");
    }
}

#[test]
fn the_first_share_gives_finite_figures() {
    run_share(0);
}

#[test]
fn the_second_share_gives_finite_figures() {
    run_share(1);
}

#[test]
fn the_third_share_gives_finite_figures() {
    run_share(2);
}
