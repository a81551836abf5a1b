//! Chooses clearly different weapons, and writes each one's files.

use std::collections::BTreeMap;

use ludoforge_kind::report::thousands;
use ludoforge_kind::{Best, Export, Forebear, History, Lineage, Records};
use maud::{Markup, html};
use serde_json::json;

use crate::armoury::{Armoury, Key, Record, Shelf, Source, Weapon};
use crate::form::Form;
use crate::picture::{preview, trails};
use crate::settings::Habit;
use crate::winner::Winner;
use crate::{Pattern, Simulation, Style, Weapons, network, report, selection, sprite};

/// Of a live armoury's weapons, only this many of the most fired are looked at.
const MAX_CANDIDATES: usize = 1000;
/// Of a weapon's lineage, only this many of the latest are drawn.
const MAX_DRAWN: usize = 24;
/// Of the archive of player-killers, this many are written.
const MAX_KILLERS: usize = 12;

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

    let winners = match rules.settings.players.habit {
        Habit::Hasty => selection::by_distance(rules, queues),
        Habit::Collecting => selection::by_look(rules, queues),
    };
    let mut export = write(rules, &winners);
    let killers = rules.has_duels().then(|| write_killers(rules, runs, &mut export));

    export.headline =
        format!("{} clearly different weapons, chosen by simulated players.", winners.len());
    let checked = runs.iter().all(|simulation| simulation.checked);
    export.body = html! {
        (report::of_simulations(rules, &winners, &export.best, checked, history))
        @if let Some(killers) = killers { (killers) }
    };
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

    let winners = selection::by_distance(rules, vec![candidates.collect()]);
    let mut export = write(rules, &winners);
    let totals = armoury.totals();
    let drops = thousands(totals.bred + totals.pooled + totals.random);
    export.headline =
        format!("The most fired of {drops} drops: {} clearly different weapons.", winners.len());
    export.body = report::of_armoury(&winners, &export.best, &armoury);
    Ok(export)
}

/// Writes the weapons that won most duels. Returns their section of the report.
fn write_killers(rules: &Weapons, runs: &[Simulation], export: &mut Export) -> Markup {
    let mut killers: Vec<&Weapon> = runs.iter().flat_map(Simulation::player_killers).collect();
    killers.sort_by_key(|weapon| std::cmp::Reverse(weapon.player_kills));
    killers.truncate(MAX_KILLERS);

    let mut entries = Vec::new();
    for (place, weapon) in (1..).zip(&killers) {
        let name = format!("player-killers/weapon-{place:02}.json");
        let genome = export.add_file(&name, network(&weapon.genome).to_json());
        entries
            .push(json!({"id": weapon.id, "player_kills": weapon.player_kills, "genome": genome}));
    }
    let archived: u64 = runs.iter().map(|run| run.armoury.totals().player_killers).sum();
    let index = json!({"format": 1, "archived": archived, "weapons": entries});
    export.add_file("player-killers/archive.json", ludoforge_network::one_item_a_line(&index));

    report::of_killers(rules, &killers, archived)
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
            ("genome", ".json", network.to_json().into_bytes()),
            ("preview", ".svg", preview(&winner.pattern).into_string().into_bytes()),
            ("sprite", ".png", sprite::trails(&winner.pattern)),
            ("network", "-network.svg", network.to_svg().into_string().into_bytes()),
        ];
        let add = |(role, ending, bytes): (&str, &str, Vec<u8>)| {
            (role.to_owned(), export.add_file(&format!("weapon-{place:02}{ending}"), bytes))
        };
        let files = files.into_iter().map(add).collect();
        let details = json!({
            "id": weapon.id,
            "generation": weapon.generation,
            "ancestors": winner.lineage[1..].iter().map(|ancestor| ancestor.id).collect::<Vec<_>>(),
            "shots": weapon.shots,
            "player_kills": weapon.player_kills,
            "form": Form::of(&winner.pattern).to_string(),
            "style": winner.style.map(Style::name),
            "ballistics": rules.ballistics(),
        });
        let details = details.as_object().cloned().unwrap_or_default();
        export.best.push(Best { run: winner.run, fitness: winner.fitness, files, details });
    }

    lineage.add_to(&mut export);
    if !winners.is_empty() {
        for (path, png) in sprite::of_arena() {
            export.add_file(&path, png);
        }
    }
    export
}
