//! Chooses clearly different weapons, and writes each one's files.

use std::collections::BTreeMap;

use ludoforge_kind::report::thousands;
use ludoforge_kind::{Best, Export, Forebear, History, Lineage, Records};
use serde_json::json;

use crate::armoury::{Armoury, Key, Record, Shelf, Source, Weapon};
use crate::pick::Pick;
use crate::picture::{preview, trails};
use crate::{Pattern, Session, Style, Weapons, network, report};

const MAX_EXPORTED: usize = 12;
/// Two weapons are clearly different at this [`Pattern::distance`], as a share of the longest reach.
pub(crate) const CLEARLY_DIFFERENT: f64 = 0.07;
/// Of a live armoury's weapons, only this many of the most fired are looked at.
const MAX_CANDIDATES: usize = 1000;
/// Of a weapon's lineage, only this many of the latest are drawn.
const MAX_DRAWN: usize = 24;

pub(crate) fn of_sessions(rules: &Weapons, runs: &[Session], history: &History) -> Export {
    let mut queues: Vec<Vec<Pick>> = Style::ALL.iter().map(|_| Vec::new()).collect();
    for (run, session) in (0..).zip(runs) {
        for (&id, favourite) in &session.favourites {
            let Some(weapon) = session.weapon(id) else { continue };
            let pick = Pick::new(rules, weapon, |id| session.weapon(id));
            queues[favourite.style as usize].push(Pick {
                run,
                style: Some(favourite.style),
                fitness: favourite.value,
                ..pick
            });
        }
    }
    let picks = choose(rules, queues);
    let mut export = write(rules, &picks);
    export.headline =
        format!("{} clearly different weapons, chosen by simulated players.", picks.len());
    let checked = runs.iter().all(|session| session.checked);
    export.body = report::of_sessions(rules, &picks, &export.best, checked, history);
    export
}

pub(crate) fn of_records(rules: &Weapons, records: &Records) -> Result<Export, String> {
    let read = |prefix| {
        records
            .with_prefix::<Weapons, Record>(prefix)
            .map(|all| all.into_iter().map(|(_, record)| record))
    };
    let armoury = Armoury::restore(0, read(Key::WORKING_SET)?);
    let retired: Vec<Weapon> =
        read(Shelf::Retired.prefix())?.filter_map(Record::into_weapon).collect();
    let held = armoury.players().values().flat_map(|player| &player.slots);
    let all: BTreeMap<u64, &Weapon> =
        retired.iter().chain(held).map(|weapon| (weapon.id, weapon)).collect();
    let mut fired: Vec<&Weapon> = all
        .values()
        .copied()
        .filter(|one| one.shots > 0 && one.source != Source::Starter)
        .collect();
    fired.sort_by_key(|weapon| std::cmp::Reverse(weapon.shots));
    let candidates = fired
        .into_iter()
        .take(MAX_CANDIDATES)
        .map(|weapon| Pick::new(rules, weapon, |id| all.get(&id).copied()));

    let picks = choose(rules, vec![candidates.collect()]);
    let mut export = write(rules, &picks);
    let totals = armoury.totals();
    let drops = thousands(totals.bred + totals.pooled + totals.random);
    export.headline =
        format!("The most fired of {drops} drops: {} clearly different weapons.", picks.len());
    export.body = report::of_armoury(&picks, &export.best, &armoury);
    Ok(export)
}

/// Takes from each queue in turn its best weapon that is unlike all those taken. Best first.
fn choose<'a>(rules: &Weapons, mut queues: Vec<Vec<Pick<'a>>>) -> Vec<Pick<'a>> {
    let ballistics = rules.ballistics();
    let apart = (CLEARLY_DIFFERENT * ballistics.speed * ballistics.frames as f64) as f32;
    queues.iter_mut().for_each(|queue| queue.sort_by(|a, b| a.fitness.total_cmp(&b.fitness)));
    let mut picks: Vec<Pick> = Vec::new();
    while picks.len() < MAX_EXPORTED && queues.iter().any(|queue| !queue.is_empty()) {
        for queue in &mut queues {
            let is_new = |next: &Pick| {
                picks.iter().all(|taken| taken.pattern.distance(&next.pattern) >= apart)
            };
            let next = std::iter::from_fn(|| queue.pop()).find(is_new);
            picks.extend(next.filter(|_| picks.len() < MAX_EXPORTED));
        }
    }
    picks.sort_by(|a, b| b.fitness.total_cmp(&a.fitness));
    picks
}

fn write(rules: &Weapons, picks: &[Pick]) -> Export {
    let mut export = Export { style: include_str!("report/report.css"), ..Export::default() };
    let mut lineage =
        Lineage::new("Each weapon was bred from the one before, while a player held that.");
    for (place, pick) in (1..).zip(picks) {
        let line = pick.lineage.iter().enumerate().rev().map(|it| (it.1.id, it));
        lineage.trace(pick.run, line, |(age, weapon)| Forebear {
            title: format!("Generation {}", weapon.generation),
            notes: vec![format!(
                "{}, fired {} times",
                weapon.source.name(),
                thousands(weapon.shots)
            )],
            picture: (age < MAX_DRAWN)
                .then(|| trails(&Pattern::new(&weapon.genome, rules.ballistics())).into_string()),
        });
        let (weapon, network) = (pick.lineage[0], network(&pick.lineage[0].genome));
        let files = [
            ("genome", ".json", network.to_json()),
            ("preview", ".svg", preview(&pick.pattern).into_string()),
            ("network", "-network.svg", network.to_svg().into_string()),
        ];
        let add = |(role, ending, text): (&str, &str, String)| {
            (role.to_owned(), export.add_file(&format!("weapon-{place:02}{ending}"), text))
        };
        let files = files.into_iter().map(add).collect();
        let details = json!({
            "id": weapon.id,
            "generation": weapon.generation,
            "ancestors": pick.lineage[1..].iter().map(|ancestor| ancestor.id).collect::<Vec<_>>(),
            "shots": weapon.shots,
            "style": pick.style.map(Style::name),
            "ballistics": rules.ballistics(),
        });
        let details = details.as_object().cloned().unwrap_or_default();
        export.best.push(Best { run: pick.run, fitness: pick.fitness, files, details });
    }
    lineage.add_to(&mut export);
    export
}
