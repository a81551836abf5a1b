//! The games of an output folder: their order, their files and their entries in `results.json`.

use ludoforge_kind::{Best, Export, Forebear, History, Lineage, Suggestion};
use serde_json::json;

use crate::entry::Entry;
use crate::fitness::Estimate;
use crate::{report, scene, tileset};

/// Takes entries in order of fitness.
pub(crate) fn assemble(mut entries: Vec<Entry>, history: &History) -> Export {
    entries.sort_by_key(Entry::standing);

    let mut export = Export { headline: headline(&entries), ..Export::default() };
    let mut lineage = Lineage::new(
        "These were the best games of its run. Each is a team of a map, a layout and a set of power-ups, which evolve apart.",
    );

    for (number, entry @ Entry { run, fitness, level, proof, milestones }) in (1..).zip(&entries) {
        lineage.trace(*run, (0..).zip(milestones), |(generation, level, fitness)| Forebear {
            title: format!("Generation {generation}"),
            notes: vec![format!("Fitness {fitness:.1}")],
            picture: Some(level.to_svg().into_string()),
        });
        let name = format!("{}-{number:04}", if entry.is_proved() { "game" } else { "draft" });
        let mut files = vec![
            ("game", export.add_file(&format!("{name}.tmj"), level.to_tiled())),
            ("tileset", export.add_file(tileset::FILE, tileset::png())),
        ];
        if let Some(solution) = &proof.solution {
            let file = export.add_file(&format!("{name}.keys.json"), solution.to_json());
            files.push(("solution", file));
        }
        let details = [
            ("solvable", json!(proof.solvable())),
            ("verdict", json!(proof.verdict())),
            ("required_powerups", json!(proof.required_powerups)),
            ("skippable_powerups", json!(proof.skippable_powerups)),
            ("stuck_cells", json!(proof.stuck.as_ref().map(Vec::len))),
            ("can_fall_out", json!(proof.can_fall_out)),
            ("wins_with_enemies", json!(entry.is_proved().then(|| proof.wins_with_enemies(level)))),
            ("enemies_met", json!(proof.enemies_met(level))),
            ("quickest", json!(proof.quickest)),
            ("terms", json!(Estimate::of(level).terms)),
        ];
        export.best.push(Best {
            run: *run,
            fitness: *fitness,
            files: files.into_iter().map(|(role, path)| (role.into(), path)).collect(),
            details: details.into_iter().map(|(key, value)| (key.into(), value)).collect(),
        });
    }

    for (path, sprite) in scene::sprite_files() {
        export.add_file(&path, sprite);
    }
    lineage.add_to(&mut export);

    export.suggestion = export.best.first().map(|best| Suggestion {
        purpose: "Check the best game".into(),
        arguments: vec!["metroidvania".into(), "check".into(), best.files["game"].clone()],
    });
    export.body = report::body(&entries, &export.best, history);
    Export { style: report::STYLE, ..export }
}

fn headline(entries: &[Entry]) -> String {
    let proved = entries.iter().filter(|entry| entry.is_proved()).count();
    let Some(best) = entries.first().filter(|_| proved > 0) else {
        return "No game has been proved winnable.".into();
    };

    let (count, subject) = match proved {
        1 => ("1 game".into(), "It"),
        _ => (format!("{proved} games"), "The best"),
    };
    let needs = match best.proof.required_powerups {
        Some(1) => "1 power-up".into(),
        Some(count) => format!("{count} power-ups"),
        None => "an unknown number of power-ups".into(),
    };
    let traps = match best.proof.stuck.as_deref() {
        Some([]) => " and has nowhere to get stuck",
        Some(_) => ", but a player can get stuck in it",
        None => "",
    };

    // Only a game of rooms was made to be long.
    let route = best.proof.quickest.as_ref().filter(|_| best.level.room.is_some());
    let time = route.map(|it| format!(" Its quickest route takes {:.0} seconds.", it.seconds));

    format!("{count} proved winnable. {subject} needs {needs}{traps}.{}", time.unwrap_or_default())
}
