//! Flight, the arena and a whole simulation.

use ludoforge_evolve::cppn::Link;
use ludoforge_kind::Catalog;
use ludoforge_kind::engine::{Folder, Plan, kind_of, run_bare};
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
        Style::Defensive.fight(
            settings::Ships::Standing,
            &Pattern::new(&rules.starters[0], rules.ballistics()),
            Seed(1),
        )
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
        ("players.drops = 0", "`weapons.players.drops`"),
        ("players.ships = 'flyng'", "did you mean `flying`?"),
        ("mode = 'liev'", "did you mean `live`?"),
        ("odds = { roulette = 0, pool = 0, random = 0 }", "raise one"),
        ("ballistics.particles = 129", "use 1 to 128"),
        ("spawning_pool = ['{}']", "`weapons.spawning_pool[0]`"),
    ] {
        let error = plan(&format!("[weapons]\n{settings}")).err().unwrap().to_string();
        assert!(error.contains(phrase), "{error}");
    }
}

const COLLECTORS: &str =
    "[weapons]\nplayers = { ships = 'flying', habit = 'collecting', drops = 6, duel_every = 2 }";

fn json_in(folder: &Folder, path: &str) -> Value {
    serde_json::from_slice(&folder.files[path]).unwrap()
}

#[test]
fn collectors_export_unlike_weapons_with_each_styles_best_and_fill_the_killers_archive() {
    let plan = plan(&format!("population = 6\ngenerations = 40\n{COLLECTORS}")).unwrap();
    let rules = kind_of::<Weapons>(&*plan).unwrap();
    let folder = run_bare(&plan).unwrap();
    let pattern_in = |path: &Value| {
        let text = str::from_utf8(&folder.files[path.as_str().unwrap()]).unwrap();
        Pattern::new(&parse_genome("weapon.json", text).unwrap(), rules.ballistics())
    };

    let results = json_in(&folder, "results.json");
    let best = results["best"].as_array().unwrap();
    let patterns: Vec<_> = best.iter().map(|entry| pattern_in(&entry["files"]["genome"])).collect();
    assert!(best.len() >= 8, "{}", best.len());
    for (at, pattern) in patterns.iter().enumerate() {
        assert!(patterns[..at].iter().all(|other| other.shape_distance(pattern) >= 0.149));
    }
    for &style in Style::ALL {
        let top = best.iter().position(|entry| entry["style"] == style.name()).unwrap();
        let value = rules.appraise(style, &patterns[top], 20, Seed(99));
        assert!(value > 0.95 * selection::starter_value(rules, style), "{style:?}");
    }

    let archive = json_in(&folder, "best/player-killers/archive.json");
    let killers = archive["weapons"].as_array().unwrap();
    assert!(killers.len() >= 3 && archive["archived"].as_u64() >= Some(killers.len() as u64));
    for killer in killers {
        assert!(
            killer["player_kills"].as_u64() > Some(0)
                && pattern_in(&killer["genome"]).reach() > 0.0
        );
    }
}

#[test]
fn a_lone_collector_with_one_slot_has_nobody_to_duel_and_still_finds_a_weapon() {
    let job = format!(
        "population = 1\ngenerations = 30\n{COLLECTORS}\nslots = 1\nballistics.particles = 1"
    );
    let folder = run_bare(&plan(&job).unwrap()).unwrap();
    assert_eq!(json_in(&folder, "best/player-killers/archive.json")["archived"], 0);
    assert_eq!(json_in(&folder, "results.json")["best"][0]["style"], "long-range");
}

#[test]
fn a_simulated_pilot_flies_and_fights_better_than_an_idle_one() {
    let weapon = &stock_weapons()[0].1;
    let [mut flown, mut idle] = [(); 2].map(|()| Flight::new(Seed(1)));
    for _ in 0..900 {
        flown.step(flown.autopilot(), weapon);
        idle.step(Controls { fire: true, ..Controls::default() }, weapon);
    }
    let place = |flight: &Flight| flight.scene().sprites.last().unwrap().at;
    assert_ne!(place(&flown), place(&idle));
    assert!(flown.kills() > idle.kills(), "{} {}", flown.kills(), idle.kills());
}

#[test]
fn forms_name_the_built_in_designs_and_a_mirror_image_has_the_same_trace() {
    let form = |(_, pattern): &(_, std::sync::Arc<Pattern>)| form::Form::of(pattern).to_string();
    let forms: Vec<String> = stock_weapons().iter().map(form).collect();
    assert_eq!(
        [&forms[0], &forms[1], &forms[3]],
        ["straight beam", "straight fan", "weaving beam"]
    );

    let rules = weapons("");
    let trace = |genome: &Genome| trace::Trace::of(&Pattern::new(genome, rules.ballistics()));
    let weave = &rules.spawning[2];
    let flip =
        |link: Link| Link { weight: if link.to == 4 { -link.weight } else { link.weight }, ..link };
    let links: Vec<Link> = weave.links().map(flip).collect();
    let mirrored = Genome::from_parts(weave.shape(), weave.nodes(), &links).unwrap();
    assert!(trace(weave).distance(&trace(&mirrored)) < 0.1);
    assert!(trace(weave).distance(&trace(&rules.spawning[0])) > 0.2);
}
