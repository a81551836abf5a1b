//! The results of a study: each condition against personalised maps. It is also `study.json`.
//!
//! The unit is the player, because one player's ratings are not independent of each other.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::analysis::{SETTLED, Subject, Trial};
use crate::condition::Condition;
use crate::statistics::{Estimate, Tally, mann_whitney, mean, tally};

#[derive(Serialize)]
pub(crate) struct Findings {
    format: u32,
    pub(crate) all_maps: Groups,
    pub(crate) from_tenth_map: Groups,
    /// From the tenth map on.
    pub(crate) by_taste: BTreeMap<&'static str, Groups>,
}

pub(crate) type Groups = BTreeMap<Condition, Group>;

/// The rated maps of one condition.
#[derive(Serialize)]
pub(crate) struct Group {
    pub(crate) players: usize,
    pub(crate) ratings: Tally,
    /// Over the players' own means.
    pub(crate) rating: Option<Estimate>,
    /// The chance that a personalised map is rated above one of these. A tie counts as half.
    pub(crate) personalised_wins: Option<f64>,
    /// The share of the played maps whose exit was reached. The rest are means over those maps too.
    pub(crate) completion: Option<f64>,
    pub(crate) deaths: Option<f64>,
    pub(crate) turns: Option<f64>,
    pub(crate) seconds: Option<f64>,
}

impl Findings {
    pub(crate) fn new(subjects: &[Subject], trials: &[Trial]) -> Self {
        let settled = || trials.iter().filter(|trial| trial.number >= SETTLED);
        let of_taste = |taste| {
            (taste, groups(settled().filter(|it| subjects[it.subject].taste == Some(taste))))
        };
        let mut tastes = Vec::from_iter(subjects.iter().filter_map(|subject| subject.taste));
        tastes.sort_unstable();
        tastes.dedup();

        Self {
            format: 1,
            all_maps: groups(trials.iter()),
            from_tenth_map: groups(settled()),
            by_taste: tastes.into_iter().map(of_taste).collect(),
        }
    }
}

/// A random map that the player asked for was not assigned, so it is in no group.
fn groups<'a>(trials: impl Iterator<Item = &'a Trial<'a>>) -> Groups {
    let mut assigned = BTreeMap::<_, Vec<_>>::new();
    for trial in trials {
        if let Some(condition) = trial.map.condition {
            assigned.entry(condition).or_default().push(trial);
        }
    }

    let personalised = assigned.get(&Condition::Personalised).into_iter().flatten();
    let personalised = tally(personalised.map(|trial| trial.rating));
    assigned.into_iter().map(|(name, its)| (name, Group::new(&its, &personalised))).collect()
}

impl Group {
    /// `trials` are in the order of their players.
    fn new(trials: &[&Trial], personalised: &Tally) -> Self {
        let players = trials.chunk_by(|a, b| a.subject == b.subject);
        let means = players.filter_map(|own| mean(own.iter().map(|trial| trial.rating.into())));
        let means = Vec::from_iter(means);
        let ratings = tally(trials.iter().map(|trial| trial.rating));
        let played = || trials.iter().map(|trial| trial.map).filter(|it| !it.attempts.is_empty());

        Self {
            players: means.len(),
            ratings,
            rating: Estimate::of(&means),
            personalised_wins: mann_whitney(personalised, &ratings).map(|it| it.effect_size),
            completion: mean(played().map(|map| map.is_completed().into())),
            deaths: mean(played().map(|map| map.deaths() as f64)),
            turns: mean(played().map(|map| map.turns() as f64)),
            seconds: mean(played().filter_map(|map| map.seconds())),
        }
    }
}

/// Every map that was served, rated or not, so that those who dropped out can be counted.
pub(crate) fn plays_csv(subjects: &[Subject]) -> String {
    let mut csv =
        "player,map,condition,rating,attempts,deaths,completed,turns,seconds\n".to_owned();
    for (player, subject) in (1..).zip(subjects) {
        for (number, map) in (1..).zip(&subject.player.maps) {
            csv += &format!(
                "{player},{number},{},{},{},{},{},{},{}\n",
                map.condition.map_or("", Condition::name),
                map.rating.map(|rating| rating.to_string()).unwrap_or_default(),
                map.attempts.len(),
                map.deaths(),
                u8::from(map.is_completed()),
                map.turns(),
                map.seconds().map(|seconds| format!("{seconds:.3}")).unwrap_or_default(),
            );
        }
    }
    csv
}
