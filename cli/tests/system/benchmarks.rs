//! The cluster's benchmarks still run. What they measure is not judged here.

use crate::harness::Sandbox;

#[test]
fn each_gives_finite_figures() {
    let names = [
        "scaling",
        "memory",
        "tracing",
        "overhead",
        "endurance",
        "crowd",
        "armoury-load",
        "armoury-drops",
    ];
    let run = Sandbox::new().run(&format!("bench --quick --json {}", names.join(" "))).json();
    for name in names {
        let figures = run["benchmarks"][name].as_array().unwrap();
        assert!(
            !figures.is_empty() && figures.iter().all(|figure| figure["value"].is_f64()),
            "{name}"
        );
    }
}
