//! Chooses clearly different weapons, and writes each one's files.

use std::collections::BTreeMap;

use ludoforge_kind::report::thousands;
use ludoforge_kind::{Best, Export, Forebear, History, Lineage, Records};
use serde_json::json;

use crate::armoury::{Armoury, Key, Record, Shelf, Source, Weapon};
use crate::picture::{preview, trails};
use crate::winner::Winner;
use crate::{Pattern, Simulation, Style, Weapons, network, report};

const MAX_EXPORTED: usize = 12;
/// Two weapons are clearly different at this [`Pattern::distance`], as a share of the longest reach.
pub(crate) const CLEARLY_DIFFERENT: f64 = 0.07;
/// Of a live armoury's weapons, only this many of the most fired are looked at.
const MAX_CANDIDATES: usize = 1000;
/// Of a weapon's lineage, only this many of the latest are drawn.
const MAX_DRAWN: usize = 24;

pub(crate) fn of_simulations(rules: &Weapons, runs: &[Simulation], history: &History) -> Export {
    let mut queues: Vec<Vec<Winner>> = Style::ALL.iter().map(|_| Vec::new()).collect();
    for (run, simulation) in (0..).zip(runs) {
        for (&id, favourite) in &simulation.favourites {
            let Some(weapon) = simulation.weapon(id) else { continue };
            let winner = Winner::new(rules, weapon, |id| simulation.weapon(id));
            queues[favourite.style as usize].push(Winner {
                run,
                style: Some(favourite.style),
                fitness: favourite.value,
                ..winner
            });
        }
    }

    let winners = choose(rules, queues);
    let mut export = write(rules, &winners);

    export.headline =
        format!("{} clearly different weapons, chosen by simulated players.", winners.len());
    let checked = runs.iter().all(|simulation| simulation.checked);
    export.body = report::of_simulations(rules, &winners, &export.best, checked, history);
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
        .map(|weapon| Winner::new(rules, weapon, |id| all.get(&id).copied()));

    let winners = choose(rules, vec![candidates.collect()]);
    let mut export = write(rules, &winners);
    let totals = armoury.totals();
    let drops = thousands(totals.bred + totals.pooled + totals.random);
    export.headline =
        format!("The most fired of {drops} drops: {} clearly different weapons.", winners.len());
    export.body = report::of_armoury(&winners, &export.best, &armoury);
    Ok(export)
}

/// Takes from each queue in turn its best weapon that is unlike all those taken. Best first.
fn choose<'a>(rules: &Weapons, mut queues: Vec<Vec<Winner<'a>>>) -> Vec<Winner<'a>> {
    let ballistics = rules.ballistics();
    let apart = (CLEARLY_DIFFERENT * ballistics.speed * ballistics.frames as f64) as f32;
    queues.iter_mut().for_each(|queue| queue.sort_by(|a, b| a.fitness.total_cmp(&b.fitness)));

    let mut winners: Vec<Winner> = Vec::new();
    while winners.len() < MAX_EXPORTED && queues.iter().any(|queue| !queue.is_empty()) {
        for queue in &mut queues {
            let is_new = |next: &Winner| {
                winners.iter().all(|taken| taken.pattern.distance(&next.pattern) >= apart)
            };
            let next = std::iter::from_fn(|| queue.pop()).find(is_new);
            winners.extend(next.filter(|_| winners.len() < MAX_EXPORTED));
        }
    }

    winners.sort_by(|a, b| b.fitness.total_cmp(&a.fitness));
    winners
}

fn write(rules: &Weapons, winners: &[Winner]) -> Export {
    let mut export = Export { style: include_str!("report/report.css"), ..Export::default() };
    let mut lineage =
        Lineage::new("Each weapon was bred from the one before, while a player held that.");

    for (place, winner) in (1..).zip(winners) {
        let line = winner.lineage.iter().enumerate().rev().map(|it| (it.1.id, it));
        lineage.trace(winner.run, line, |(age, weapon)| Forebear {
            title: format!("Generation {}", weapon.generation),
            notes: vec![format!(
                "{}, fired {} times",
                weapon.source.name(),
                thousands(weapon.shots)
            )],
            picture: (age < MAX_DRAWN)
                .then(|| trails(&Pattern::new(&weapon.genome, rules.ballistics())).into_string()),
        });
        let weapon = winner.lineage[0];
        let network = network(&winner.lineage[0].genome);
        let files = [
            ("genome", ".json", network.to_json()),
            ("preview", ".svg", preview(&winner.pattern).into_string()),
            ("network", "-network.svg", network.to_svg().into_string()),
        ];
        let add = |(role, ending, text): (&str, &str, String)| {
            (role.to_owned(), export.add_file(&format!("weapon-{place:02}{ending}"), text))
        };
        let files = files.into_iter().map(add).collect();
        let details = json!({
            "id": weapon.id,
            "generation": weapon.generation,
            "ancestors": winner.lineage[1..].iter().map(|ancestor| ancestor.id).collect::<Vec<_>>(),
            "shots": weapon.shots,
            "style": winner.style.map(Style::name),
            "ballistics": rules.ballistics(),
        });
        let details = details.as_object().cloned().unwrap_or_default();
        export.best.push(Best { run: winner.run, fitness: winner.fitness, files, details });
    }

    lineage.add_to(&mut export);
    export
}
