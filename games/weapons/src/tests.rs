//! Flight, the arena and a whole simulation.

use ludoforge_kind::Catalog;
use ludoforge_kind::engine::{Plan, kind_of, run_bare};
use ludoforge_kind::input::{Document, InputError};
use serde_json::Value;

use super::*;

fn plan(job: &str) -> Result<std::sync::Arc<dyn Plan>, InputError> {
    Catalog::default()
        .with::<Weapons>()
        .plan(&Document::parse("job.toml", &format!("kind = 'weapons'\n{job}"))?)
}

pub(crate) fn weapons(settings: &str) -> Weapons {
    kind_of::<Weapons>(&*plan(&format!("[weapons]\n{settings}")).unwrap()).unwrap().clone()
}

#[test]
fn a_starter_flies_straight_from_across_the_muzzle() {
    let rules =
        weapons("ballistics = { particles = 3, frames = 10, speed = 0.25, muzzle_width = 1 }");
    let pattern = Pattern::new(&rules.starters[0], rules.ballistics());
    let last: Vec<_> = pattern.frames()[9].iter().map(|particle| particle.place).collect();
    assert_eq!(last, [[-0.5, 2.5], [0.0, 2.5], [0.5, 2.5]]);
    assert_eq!(pattern.distance(&pattern), 0.0);
}

#[test]
fn enemies_shoot_back_and_particles_cancel_their_bullets() {
    let rules = weapons("");
    let fight = |rules: &Weapons| {
        Style::Defensive.fight(&Pattern::new(&rules.starters[0], rules.ballistics()), Seed(1))
    };
    let armed = fight(&rules);
    let barely = fight(&weapons("ballistics = { particles = 1, frames = 2, speed = 0.001 }"));
    assert!(
        armed.blocked > 0 && armed.hits > 0 && armed.wounds < barely.wounds,
        "{armed:?} {barely:?}"
    );
    assert_eq!((barely.blocked, barely.hits), (0, 0));
    assert_eq!(armed, fight(&rules));
}

#[test]
fn a_session_exports_different_weapons_that_beat_the_starter_and_load_as_a_pool() {
    let folder = run_bare(&plan("population = 9\ngenerations = 30").unwrap()).unwrap();
    let results: Value = serde_json::from_slice(&folder.files["results.json"]).unwrap();
    let best = results["best"].as_array().unwrap();
    let text = |entry: &Value| {
        String::from_utf8(folder.files[entry["files"]["genome"].as_str().unwrap()].clone()).unwrap()
    };
    let texts: Vec<String> = best.iter().map(text).collect();
    let loaded = weapons(&format!("spawning_pool = {}", Value::from(texts)));
    let patterns: Vec<_> =
        loaded.spawning.iter().map(|genome| Pattern::new(genome, loaded.ballistics())).collect();
    assert!(patterns.len() >= 9 && patterns.len() == best.len(), "{}", patterns.len());
    for (at, pattern) in patterns.iter().enumerate() {
        assert!(patterns[..at].iter().all(|other| other.distance(pattern) > 0.125));
    }
    let starter = Pattern::new(&loaded.starters[0], loaded.ballistics());
    for style in Style::ALL {
        let top = &patterns[best.iter().position(|entry| entry["style"] == style.name()).unwrap()];
        assert!(
            style.appraise(top, 20, Seed(99)) > style.appraise(&starter, 20, Seed(99)),
            "{style:?}"
        );
    }
    assert!(
        best.iter()
            .all(|entry| entry["ancestors"].as_array().unwrap().len() == entry["generation"])
    );
}

#[test]
fn bad_settings_name_their_place_and_cure() {
    for (settings, phrase) in [
        ("slots = 0", "job.toml:3: `weapons.slots`"),
        ("mode = 'liev'", "did you mean `live`?"),
        ("odds = { roulette = 0, pool = 0, random = 0 }", "raise one"),
        ("ballistics.particles = 129", "use 1 to 128"),
        ("spawning_pool = ['{}']", "`weapons.spawning_pool[0]`"),
    ] {
        let error = plan(&format!("[weapons]\n{settings}")).err().unwrap().to_string();
        assert!(error.contains(phrase), "{error}");
    }
}
