//! Damaged copies of this kind's files.

use ludoforge_kind::engine::{kind_of, run_bare};
use ludoforge_network::Network;
use ludoforge_ships::{Hull, Ships, Taste};

use crate::harness::fuzz::{NAME, artifacts, fuzz_format, fuzz_jobs, fuzz_on_disk, plan};

#[test]
fn jobs() {
    fuzz_jobs::<Ships>(&[]);
}

#[test]
fn hulls_tastes_and_genomes() {
    let job = "kind = 'ships'\nruns = 1\ngenerations = 10\npopulation = 40";
    let plan = plan::<Ships>(job).unwrap();
    let folder = run_bare(&plan).unwrap();
    let judge = kind_of::<Ships>(&*plan).unwrap().judge();

    let hull = r#"{"points": [[0, 1], [-1, -1], [0, -0.5], [1, -1]],
        "attachments": [{"point": 0, "kind": "weapon"}, {"point": 2, "kind": "thruster"}]}"#;
    fuzz_format("hulls", &[hull], Hull::parse, Hull::to_json, |hull| {
        assert!(judge.assess(hull).fitness.is_none_or(f64::is_finite));
    });
    fuzz_on_disk("tastes", &[judge.taste().to_json()], Taste::read);

    let genomes = artifacts(&folder, Network::parse);
    let lines: Vec<_> =
        genomes.iter().map(|it| Network::parse(NAME, it).unwrap().to_json_line()).collect();
    fuzz_format(
        "genomes",
        &[genomes, lines].concat(),
        Network::parse,
        Network::to_json,
        |network| {
            assert!(!network.to_svg().into_string().contains("<b>"));
        },
    );
}
