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

/// What orders the certified games, and leads the headline.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ranking {
    /// Deep games first, and each group by its fitness.
    ByFitness,
    ByScriptGap,
}

/// How far a game has been shown to be good, from the best down.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    Strategic,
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
            Some(Verdict { strategic: true, .. }) => Standing::Strategic,
            Some(Verdict { deep: true, .. }) => Standing::Deep,
            Some(Verdict { certified: true, .. }) => Standing::Certified,
            Some(_) => Standing::Failed,
            None => Standing::Unchecked,
        }
    }

    /// Its group, and what puts it first within that. Ties stay in order of fitness.
    fn rank(&self, ranking: Ranking) -> (Standing, f64) {
        match (self.verdict(), ranking) {
            // The certificate has just contradicted its fitness, so its gap ranks it.
            (Some(verdict), _) if !verdict.certified => (Standing::Failed, verdict.skill_gap),
            (Some(verdict), Ranking::ByScriptGap) => {
                (Standing::Certified, verdict.script_gap.unwrap_or(f64::MIN))
            }
            _ => (self.standing().max(Standing::Deep), 0.0),
        }
    }
}

/// Takes entries in order of fitness, and puts them in the order of its `best`.
/// `distinct` says that no two have the same mechanics.
pub(super) fn assemble(entries: &mut [Entry], distinct: bool, ranking: Ranking) -> Export {
    entries.sort_by(|a, b| {
        let (a, b) = (a.rank(ranking), b.rank(ranking));
        a.0.cmp(&b.0).then(b.1.total_cmp(&a.1))
    });

    let mut export = Export { headline: headline(entries, distinct, ranking), ..Export::default() };
    for (number, entry) in (1..).zip(&*entries) {
        let rules = export.add_file(&format!("game-{number:04}.toml"), entry.game.to_toml());
        let controller =
            export.add_file(&format!("game-{number:04}.json"), entry.controller.to_json());
        let verdict = entry.verdict();
        let details = [
            ("skill_gap", json!(verdict.map(|verdict| verdict.skill_gap))),
            ("certified", json!(entry.standing() <= Standing::Certified)),
            ("chaser_gap", json!(verdict.map(|verdict| verdict.chaser_gap))),
            ("deep", json!(entry.standing() <= Standing::Deep)),
            ("certificate_seed", json!(entry.certificate.as_ref().map(|checked| checked.seed))),
            ("script_gap", json!(verdict.and_then(|verdict| verdict.script_gap))),
            ("strategic", json!(entry.standing() == Standing::Strategic)),
            ("key_rule", json!(verdict.and_then(|verdict| verdict.key_rule))),
            ("key_rule_effect", json!(verdict.and_then(|verdict| verdict.key_rule_effect))),
        ];
        export.best.push(Best {
            run: entry.run,
            fitness: entry.fitness,
            files: [("rules".into(), rules), ("controller".into(), controller)].into(),
            details: details.into_iter().map(|(key, value)| (key.into(), value)).collect(),
        });
    }

    for (path, picture) in entries.first().map(|it| it.game.sprite_files()).unwrap_or_default() {
        export.add_file(&path, picture);
    }

    export.suggestion = export.best.first().map(|best| Suggestion {
        purpose: "Play the best game".into(),
        arguments: vec!["arcade".into(), "play".into(), best.files["rules"].clone()],
    });
    export
}

fn headline(entries: &[Entry], distinct: bool, ranking: Ranking) -> String {
    let up_to =
        |standing| entries.iter().filter(|entry| entry.standing() <= standing).count() as u64;
    let (quality, special) = match ranking {
        Ranking::ByFitness => ("deep", up_to(Standing::Deep)),
        Ranking::ByScriptGap => ("strategic", up_to(Standing::Strategic)),
    };
    let certified = up_to(Standing::Certified);

    let gaps = entries.iter().filter_map(Entry::verdict).map(|verdict| verdict.skill_gap);
    let found = match (certified, gaps.reduce(f64::max)) {
        (_, None) => "No game has been certified yet.".to_owned(),
        (0, Some(gap)) => {
            format!("No game was certified: the widest skill gap is {gap:.3}, and 0.5 is needed.")
        }
        (1, _) => {
            format!(
                "1 certified game, which is {}{quality}.",
                if special == 1 { "" } else { "not " }
            )
        }
        _ => {
            let mechanics = if distinct { " with distinct mechanics" } else { "" };
            let special = if special == 0 { "none".to_owned() } else { thousands(special) };
            format!(
                "{} certified games{mechanics}, {special} of them {quality}.",
                thousands(certified)
            )
        }
    };

    match entries.len() as u64 - up_to(Standing::Failed) {
        0 => found,
        unchecked => format!("{found} Still to be checked: {}.", thousands(unchecked)),
    }
}
