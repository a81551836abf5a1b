//! The games of an output folder: their order, their files and their entries in `results.json`.

use ludoforge_kind::report::thousands;
use ludoforge_kind::{Best, Export, Suggestion};
use serde_json::json;

use super::certificate::{Certificate, Verdict};
use super::players::Controller;
use super::rules::Game;

/// A game to report.
pub(super) struct Entry {
    pub(super) run: u32,
    pub(super) game: Game,
    pub(super) controller: Controller,
    pub(super) fitness: f64,
    /// None until the game has been checked.
    pub(super) certificate: Option<Certificate>,
    /// Its number in its run's family.
    pub(super) member: Option<u32>,
}

/// How far a game has been shown to be good, from the best down.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    Deep,
    Certified,
    Failed,
    Unchecked,
}

impl Entry {
    pub(super) fn verdict(&self) -> Option<Verdict> {
        self.certificate.as_ref()?.verdict()
    }

    pub(super) fn standing(&self) -> Standing {
        match self.verdict() {
            Some(Verdict { deep: true, .. }) => Standing::Deep,
            Some(Verdict { certified: true, .. }) => Standing::Certified,
            Some(_) => Standing::Failed,
            None => Standing::Unchecked,
        }
    }
}

/// Takes entries in order of fitness, and puts them in the order of its `best`.
/// `distinct` says that no two have the same mechanics.
pub(super) fn assemble(entries: &mut [Entry], distinct: bool) -> Export {
    // The certificate has just contradicted the fitness of a game that failed, so its gap ranks it.
    let miss =
        |entry: &Entry| entry.verdict().filter(|v| !v.certified).map_or(0.0, |v| -v.skill_gap);
    entries.sort_by(|a, b| a.standing().cmp(&b.standing()).then(miss(a).total_cmp(&miss(b))));

    let mut export = Export { headline: headline(entries, distinct), ..Export::default() };
    for (number, entry) in (1..).zip(&*entries) {
        let rules = export.add_file(&format!("game-{number:04}.toml"), entry.game.to_toml());
        let controller =
            export.add_file(&format!("game-{number:04}.json"), entry.controller.to_json());
        let verdict = entry.verdict();
        let details = [
            ("skill_gap", json!(verdict.map(|verdict| verdict.skill_gap))),
            ("certified", json!(entry.standing() <= Standing::Certified)),
            ("chaser_gap", json!(verdict.map(|verdict| verdict.chaser_gap))),
            ("deep", json!(entry.standing() == Standing::Deep)),
            ("certificate_seed", json!(entry.certificate.as_ref().map(|checked| checked.seed))),
        ];
        export.best.push(Best {
            run: entry.run,
            fitness: entry.fitness,
            files: [("rules".into(), rules), ("controller".into(), controller)].into(),
            details: details.into_iter().map(|(key, value)| (key.into(), value)).collect(),
        });
    }

    export.suggestion = export.best.first().map(|best| Suggestion {
        purpose: "Play the best game".into(),
        arguments: vec!["arcade".into(), "play".into(), best.files["rules"].clone()],
    });
    export
}

fn headline(entries: &[Entry], distinct: bool) -> String {
    let up_to =
        |standing| entries.iter().filter(|entry| entry.standing() <= standing).count() as u64;
    let deep = up_to(Standing::Deep);
    let certified = up_to(Standing::Certified);

    let gaps = entries.iter().filter_map(Entry::verdict).map(|verdict| verdict.skill_gap);
    let found = match (certified, gaps.reduce(f64::max)) {
        (_, None) => "No game has been certified yet.".to_owned(),
        (0, Some(gap)) => {
            format!("No game was certified: the widest skill gap is {gap:.3}, and 0.5 is needed.")
        }
        (1, _) => {
            format!("1 certified game, which is {}deep.", if deep == 1 { "" } else { "not " })
        }
        _ => {
            let mechanics = if distinct { " with distinct mechanics" } else { "" };
            let deep = if deep == 0 { "none".to_owned() } else { thousands(deep) };
            format!("{} certified games{mechanics}, {deep} of them deep.", thousands(certified))
        }
    };

    match entries.len() as u64 - up_to(Standing::Failed) {
        0 => found,
        unchecked => format!("{found} Still to be checked: {}.", thousands(unchecked)),
    }
}
