//! The output folder: some players' favourite maps, every rating, and the analysis.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use ludoforge_kind::report::thousands;
use ludoforge_kind::{Best, Export, Forebear, Lineage, Suggestion};
use serde_json::json;

use crate::analysis::{Analysis, Subject, Trial, trend, trials};
use crate::condition::Condition;
use crate::content::FEATURE_NAMES;
use crate::picture::sprite_files;
use crate::study::{Findings, plays_csv};
use crate::{Dungeons, Level, Map, TILESET_FILE, network, report, tileset};

const MAX_EXPORTED: usize = 9;
/// A map's lineage goes back this many maps at most.
const MAX_FOREBEARS: usize = 10;

pub(crate) fn export(rules: &Dungeons, subjects: &[Subject]) -> Export {
    let trials = trials(subjects);
    let analysis = Analysis::new(&rules.generator.templates, subjects, &trials);
    let mut export = Export { style: include_str!("report/report.css"), ..Export::default() };
    export.add_file("analysis.json", format!("{}\n", json!(analysis)));
    export.add_file("ratings.csv", ratings_csv(&trials));
    if rules.settings.is_played() {
        export.add_file("plays.csv", plays_csv(subjects));
    }
    let findings = rules.is_study().then(|| Findings::new(subjects, &trials));
    if let Some(findings) = &findings {
        export.add_file("study.json", format!("{}\n", json!(findings)));
    }
    for (path, sprite) in sprite_files() {
        export.add_file(&path, sprite);
    }
    let tiles = export.add_file(TILESET_FILE, tileset());

    let mut gallery = Vec::new();
    let mut lineage = Lineage::new(
        "These are one player's maps, in order. A personalised map has the shape of the one before, or of a child of it.",
    );
    for (place, trial) in (1..).zip(favourites(rules, subjects, &trials)) {
        let subject = &subjects[trial.subject];
        let map = trial.map;
        let level = Level::new(rules, &map.geometry, &map.content);
        let picture = level.to_svg();
        let mut files = BTreeMap::from([
            ("map".into(), export.add_file(&format!("map-{place}.tmj"), level.to_tiled())),
            ("picture".into(), export.add_file(&format!("map-{place}.svg"), picture.0.clone())),
            ("tileset".into(), tiles.clone()),
        ]);
        if let Some(moves) = rules.surviving_moves(map) {
            let file = export.add_file(&format!("map-{place}-moves.txt"), moves + "\n");
            files.insert("moves".into(), file);
        }
        if let Some(genome) = subject.player.networks.get(&trial.number) {
            let drawing = network(genome).to_svg().into_string();
            files.insert(
                "network".into(),
                export.add_file(&format!("map-{place}-network.svg"), drawing),
            );
        }
        let earlier = (1..).zip(&subject.player.maps).take(trial.number as usize);
        let line = earlier.skip((trial.number as usize).saturating_sub(MAX_FOREBEARS));
        lineage
            .trace(place, line.map(|it| (it.0, it)), |(number, map)| forebear(rules, number, map));
        let details = json!({
            "player": trial.subject + 1,
            "simulated_taste": subject.taste,
            "number": trial.number,
            "personalised": map.is_personalised(),
            "predicted": map.predicted,
            "rooms": map.geometry.rooms(),
        });
        let details = details.as_object().cloned().unwrap_or_default();
        gallery.push(report::card(trial, subject, &picture, &files["map"]));
        export.best.push(Best { run: subject.run, fitness: trial.rating.into(), files, details });
    }
    lineage.add_to(&mut export);
    export.suggestion = export.best.first().map(|best| Suggestion {
        purpose: "Play a favourite map".to_owned(),
        arguments: ["dungeons", "play", &best.files["map"]].map(String::from).into(),
    });
    export.headline = headline(&analysis, findings.as_ref(), trials.len());
    export.body = report::body(&analysis, findings.as_ref(), &gallery);
    export
}

fn forebear(rules: &Dungeons, number: u64, map: &Map) -> Forebear {
    let origin = map.origin().name();
    let rating = map.rating.map_or("Not rated", |it| report::RATINGS[usize::from(it) - 1]);
    Forebear {
        title: format!("Map {number}, {origin}"),
        notes: vec![rating.to_owned()],
        picture: Some(Level::new(rules, &map.geometry, &map.content).to_svg().into_string()),
    }
}

/// The latest of the best rated maps, personalised if possible, and one a player at most.
fn favourites<'a>(
    rules: &Dungeons,
    subjects: &[Subject],
    trials: &'a [Trial<'a>],
) -> Vec<&'a Trial<'a>> {
    let mut ranked = Vec::from_iter(trials);
    ranked.sort_by_key(|it| Reverse((it.rating, it.map.is_personalised(), it.number)));
    let mut shown = BTreeSet::new();
    ranked.retain(|trial| shown.insert(trial.subject));

    // Tastes take turns, or the one that is easiest to please would fill the gallery.
    if rules.settings.simulation.plays {
        let mut counts = BTreeMap::<_, usize>::new();
        let with_turn = |trial: &'a Trial<'a>| {
            let count = counts.entry(subjects[trial.subject].taste).or_default();
            *count += 1;
            (*count, trial)
        };
        let mut turns = Vec::from_iter(ranked.into_iter().map(with_turn));
        turns.sort_by_key(|&(turn, trial)| (Reverse(trial.rating), turn));
        ranked = turns.into_iter().map(|(_, trial)| trial).collect();
    }
    ranked.truncate(MAX_EXPORTED);
    ranked
}

fn headline(analysis: &Analysis, findings: Option<&Findings>, ratings: usize) -> String {
    let sort = if analysis.simulated { "simulated " } else { "" };
    let count = |n: usize, what: &str| {
        format!("{} {what}{}", thousands(n as u64), if n == 1 { "" } else { "s" })
    };

    let study = format!(
        "{} from {}",
        count(ratings, "rating"),
        count(analysis.players, &format!("{sort}player"))
    );
    if let Some(margins) = findings.and_then(margins) {
        return format!("{study}: a personalised map beats {margins}.");
    }
    match &analysis.all_maps.mann_whitney {
        Some(test) => format!(
            "{study}: a personalised map beats a random one with probability {:.2}.",
            test.effect_size
        ),
        None => format!("{study}, too few to compare personalised maps with random ones."),
    }
}

/// Such as "a random one with probability 0.80, and a repeat with 0.70".
fn margins(findings: &Findings) -> Option<String> {
    let mut margins = Vec::new();
    for (condition, group) in &findings.all_maps {
        let rival = match condition {
            Condition::Personalised => continue,
            Condition::Random => "a random one",
            Condition::Repeat => "a repeat of the player's best",
            Condition::Remix => "a remix of their best",
        };
        let measure = if margins.is_empty() { "probability " } else { "" };
        margins.push(format!("{rival} with {measure}{:.2}", group.personalised_wins?));
    }
    let (last, others) = margins.split_last()?;
    Some(if others.is_empty() {
        last.clone()
    } else {
        format!("{}, and {last}", others.join(", "))
    })
}

/// Players go by number, so the file holds nothing that anybody typed.
fn ratings_csv(trials: &[Trial]) -> String {
    let row = |Trial { subject, number, map, rating, .. }: &Trial| {
        let left_out = map.leave_one_out.map(|share| share.to_string()).unwrap_or_default();
        format!(
            "{},{number},{},{rating},{},{left_out},{},{},{},{}\n",
            subject + 1,
            u8::from(map.is_personalised()),
            map.predicted,
            map.evaluations,
            map.geometry.rooms(),
            trend(map),
            map.features().map(|feature| feature.to_string()).join(","),
        )
    };
    let columns = "player,map,personalised,rating,predicted,leave_one_out,evaluations,rooms,trend";
    format!("{columns},{}\n", FEATURE_NAMES.join(",")) + &trials.iter().map(row).collect::<String>()
}
