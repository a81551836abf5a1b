//! What the example's games are like to go through, on seeds that nothing was tuned on.

use anyhow::{Error, Result};
use ludoforge_host::bench::{Effort, Figure};
use ludoforge_metroidvania::study::{self, JOB};
use serde_json::Value;

const FIRST_SEED: u32 = 101;
const LONG_ENOUGH: f64 = 40.0;

/// Each differs from the example in these settings.
const RIVALS: [(&str, &[&str]); 6] = [
    ("ours", &[]),
    ("the best script", &["metroidvania.search=random"]),
    ("the best of nine scripts", &["metroidvania.search=random", "generations=1", "population=3"]),
    ("no aim for the route", &["metroidvania.route_seconds=0"]),
    ("tiles", &["metroidvania.map=tiles"]),
    (
        "tiles, with no aim",
        &[
            "metroidvania.map=tiles",
            "metroidvania.route_seconds=0",
            "metroidvania.enemies_on_route=false",
        ],
    ),
];

/// The entries of `best`, from every seed.
fn games(effort: Effort, changes: &[&str]) -> Result<Vec<Value>> {
    let mut games = Vec::new();
    for seed in FIRST_SEED..FIRST_SEED + effort.pick(5, 1) {
        let seed = format!("seed={seed}");
        let quick = ["runs=1", "generations=1", "population=3", "metroidvania.rows=2"];
        let changes = [&[seed.as_str()][..], changes, effort.pick(&[][..], &quick)].concat();
        games.extend(study::best(&study::run(JOB, &changes).map_err(Error::msg)?));
    }
    Ok(games)
}

fn seconds(game: &Value) -> Option<f64> {
    game["quickest"]["seconds"].as_f64()
}

fn returns(game: &Value) -> bool {
    let rooms = game["quickest"]["rooms_returned"].as_array();
    rooms.is_some_and(|rooms| rooms.iter().any(|it| it.as_u64() >= Some(2)))
}

/// A measure's median over the games that have it, and its least and most.
fn spread(name: &str, unit: &'static str, values: impl Iterator<Item = f64>) -> Vec<Figure> {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    let picks = [
        ("median", values.get(values.len() / 2)),
        ("least", values.first()),
        ("most", values.last()),
    ];
    let figure = |(pick, value): (&str, Option<&f64>)| {
        Some(Figure::new(format!("{name}, {pick}"), *value?, unit))
    };
    picks.into_iter().filter_map(figure).collect()
}

fn figures(prefix: &str, games: &[Value]) -> Vec<Figure> {
    let of = |name: &str, unit, pointer: &str| {
        let values = games.iter().filter_map(|game| game.pointer(pointer)?.as_f64());
        spread(&format!("{prefix}{name}"), unit, values)
    };
    [
        of("quickest route", "s", "/quickest/seconds"),
        of("first power-up", "s", "/quickest/powerup_seconds/0"),
        of("share in new rooms", "", "/quickest/fresh_share"),
        of("fitness", "", "/fitness"),
        of("enemies met", "", "/enemies_met"),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn meets_every_target(game: &Value) -> bool {
    study::is_sound(game)
        && game["required_powerups"] == 3
        && game["wins_with_enemies"] == true
        && seconds(game) >= Some(LONG_ENOUGH)
        && returns(game)
}

fn successes(prefix: &str, games: &[Value]) -> Figure {
    let count = games.iter().filter(|game| meets_every_target(game)).count();
    Figure::new(format!("{prefix}meet every target, of {}", games.len()), count as f64, "games")
}

pub(super) fn quality(effort: Effort) -> Result<Vec<Figure>> {
    let games = games(effort, &[])?;
    let mut all = vec![successes("", &games).at_least(games.len() as f64)];
    all.extend(figures("", &games));
    Ok(all)
}

pub(super) fn rivals(effort: Effort) -> Result<Vec<Figure>> {
    let mut all = Vec::new();
    for (name, changes) in RIVALS {
        let games = games(effort, &[&["runs=1"], changes].concat())?;
        let prefix = format!("{name}: ");
        all.push(successes(&prefix, &games));
        all.extend(figures(&prefix, &games));
    }
    Ok(all)
}
