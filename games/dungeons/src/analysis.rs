//! The paper's analysis, of real or simulated players. It is also `analysis.json`.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::condition::Condition;
use crate::content::{difference, filled_spots, totals};
use crate::geometry::Templates;
use crate::model::{foretells, is_liked};
use crate::statistics::{ChiSquared, MannWhitney, Tally, chi_squared, mann_whitney, mean, tally};
use crate::thing::Thing;
use crate::{Map, Player};

/// The map number from which a model has had time to learn.
pub(crate) const SETTLED: u32 = 10;
/// The heat maps' bins are 5% wide.
pub(crate) const BINS: usize = 20;
const TWO_ROOMS: &str = "two rooms";

/// A player of the study.
pub(crate) struct Subject<'a> {
    pub(crate) run: u32,
    pub(crate) player: &'a Player,
    /// Only a simulated player's is known.
    pub(crate) taste: Option<&'static str>,
}

/// A rated map.
pub(crate) struct Trial<'a> {
    /// An index among the subjects.
    pub(crate) subject: usize,
    pub(crate) number: u32,
    pub(crate) map: &'a Map,
    pub(crate) rating: u8,
    /// Whether the player had liked most of their random maps before this one.
    habit: bool,
    /// For a personalised map, how much it differs from the personalised one before it.
    change: Option<f64>,
}

pub(crate) fn trials<'a>(subjects: &[Subject<'a>]) -> Vec<Trial<'a>> {
    let mut trials = Vec::new();
    for (subject, Subject { player, .. }) in subjects.iter().enumerate() {
        let mut lead = 0;
        let mut before = None;
        for (number, map) in (1..).zip(&player.maps) {
            let now = map.is_personalised().then(|| map.features());
            let change = now.and_then(|now| Some(difference(&before.replace(now)?, &now)));
            let Some(rating) = map.rating else { continue };
            trials.push(Trial { subject, number, map, rating, habit: lead > 0, change });
            if map.origin() == Condition::Random {
                lead += if is_liked(rating) { 1 } else { -1 };
            }
        }
    }
    trials
}

#[derive(Serialize)]
pub(crate) struct Analysis {
    format: u32,
    pub(crate) simulated: bool,
    pub(crate) players: usize,
    pub(crate) all_maps: Comparison,
    pub(crate) from_tenth_map: Comparison,
    /// From the tenth map on.
    pub(crate) by_taste: BTreeMap<&'static str, Comparison>,
    pub(crate) by_map_number: Vec<Stage>,
    pub(crate) trends: Vec<Trend>,
    /// Personalised maps, then random ones: counts by bin of pick-ups, then by bin of enemies.
    pub(crate) heat_maps: [[[u32; BINS]; BINS]; 2],
}

/// Personalised maps against random ones.
#[derive(Serialize)]
pub(crate) struct Comparison {
    pub(crate) personalised: Group,
    pub(crate) random: Group,
    pub(crate) mann_whitney: Option<MannWhitney>,
    pub(crate) chi_squared: Option<ChiSquared>,
    /// The accuracy on random maps of guessing each player's usual verdict on them, with no model.
    pub(crate) habit_accuracy: Option<f64>,
    /// The mean difference between a player's consecutive personalised maps.
    pub(crate) change: Option<f64>,
}

#[derive(Serialize)]
pub(crate) struct Group {
    pub(crate) ratings: Tally,
    pub(crate) mean_rating: Option<f64>,
    /// The share whose like or dislike the model foretold.
    pub(crate) accuracy: Option<f64>,
}

/// Every player's map of one number.
#[derive(Serialize)]
pub(crate) struct Stage {
    pub(crate) number: u32,
    pub(crate) personalised: Group,
    pub(crate) random: Group,
    pub(crate) leave_one_out: Option<f64>,
}

/// The personalised maps whose difficulty takes one course.
#[derive(Serialize)]
pub(crate) struct Trend {
    pub(crate) name: &'static str,
    pub(crate) ratings: Tally,
    /// Against the other personalised maps with three rooms or more on their path.
    pub(crate) mann_whitney: Option<MannWhitney>,
}

impl Analysis {
    pub(crate) fn new(templates: &Templates, subjects: &[Subject], trials: &[Trial]) -> Self {
        // A study's other conditions are in its own findings.
        let is_the_papers =
            |it: &&Trial| matches!(it.map.origin(), Condition::Personalised | Condition::Random);
        let trials = &Vec::from_iter(trials.iter().filter(is_the_papers));
        let settled = || trials.iter().copied().filter(|trial| trial.number >= SETTLED);
        let mut tastes = BTreeMap::<_, Vec<_>>::new();
        let mut stages = BTreeMap::<_, Vec<_>>::new();
        for trial in settled() {
            if let Some(taste) = subjects[trial.subject].taste {
                tastes.entry(taste).or_default().push(trial);
            }
        }

        let mut heat_maps = [[[0; BINS]; BINS]; 2];
        for &trial in trials {
            stages.entry(trial.number).or_default().push(trial);
            let [enemies, pickups] = bins(templates, trial.map);
            heat_maps[usize::from(!trial.map.is_personalised())][pickups][enemies] += 1;
        }

        let stage = |(number, trials): (u32, Vec<&Trial>)| Stage {
            number,
            personalised: Group::new(&trials, true),
            random: Group::new(&trials, false),
            leave_one_out: mean(trials.iter().filter_map(|trial| trial.map.leave_one_out)),
        };
        Self {
            format: 1,
            simulated: subjects.iter().any(|subject| subject.taste.is_some()),
            players: subjects.len(),
            all_maps: Comparison::new(trials),
            from_tenth_map: Comparison::new(&Vec::from_iter(settled())),
            by_taste: tastes.into_iter().map(|(name, its)| (name, Comparison::new(&its))).collect(),
            by_map_number: stages.into_iter().map(stage).collect(),
            trends: trends(trials),
            heat_maps,
        }
    }
}

impl Comparison {
    fn new(trials: &[&Trial]) -> Self {
        let [personalised, random] = [true, false].map(|sort| Group::new(trials, sort));
        let of_random = trials.iter().filter(|trial| !trial.map.is_personalised());
        Self {
            mann_whitney: mann_whitney(&personalised.ratings, &random.ratings),
            chi_squared: chi_squared(&personalised.ratings, &random.ratings),
            habit_accuracy: mean(of_random.map(|it| f64::from(it.habit == is_liked(it.rating)))),
            change: mean(trials.iter().filter_map(|trial| trial.change)),
            personalised,
            random,
        }
    }
}

impl Group {
    fn new(trials: &[&Trial], personalised: bool) -> Self {
        let own = || trials.iter().filter(|trial| trial.map.is_personalised() == personalised);
        Self {
            ratings: tally(own().map(|trial| trial.rating)),
            mean_rating: mean(own().map(|trial| trial.rating.into())),
            accuracy: mean(own().map(|trial| foretells(trial.map.predicted, trial.rating).into())),
        }
    }
}

/// The course of enemies minus pick-ups, from the start to the exit.
pub(crate) fn trend(map: &Map) -> &'static str {
    let balance = |[enemies, pickups]: [u8; 2]| i16::from(enemies) - i16::from(pickups);
    let path: Vec<i16> = map.along_path().iter().map(totals).map(balance).collect();
    match (path.is_sorted(), path.iter().rev().is_sorted()) {
        _ if path.len() < 3 => TWO_ROOMS,
        (true, true) => "constant",
        (true, false) => "increasing",
        (false, true) => "decreasing",
        (false, false) => "fluctuating",
    }
}

fn trends(trials: &[&Trial]) -> Vec<Trend> {
    let personalised = trials.iter().filter(|trial| trial.map.is_personalised());
    let courses: Vec<_> = personalised.map(|trial| (trend(trial.map), trial.rating)).collect();
    let of = |wanted: &dyn Fn(&str) -> bool| {
        tally(courses.iter().filter(|(course, _)| wanted(course)).map(|&(_, rating)| rating))
    };
    let trend = |name| {
        let ratings = of(&|course| course == name);
        let others = of(&|course| course != name && course != TWO_ROOMS);
        Trend { name, ratings, mann_whitney: mann_whitney(&ratings, &others) }
    };
    ["increasing", "decreasing", "fluctuating", "constant", TWO_ROOMS].map(trend).into()
}

/// The bins of the filled share of a map's enemy spots, and of its pick-up spots.
fn bins(templates: &Templates, map: &Map) -> [usize; 2] {
    let mut counts = [(0, 0); 2];
    for (site, amounts) in map.geometry.sites().iter().zip(&map.content) {
        for (thing, &amount) in Thing::ALL.into_iter().zip(amounts) {
            let spots = templates.rooms[site.template].capacity[thing as usize];
            let (filled, all) = &mut counts[usize::from(!thing.is_enemy())];
            *filled += filled_spots(amount, spots);
            *all += spots;
        }
    }
    counts.map(|(filled, all)| (BINS * filled / all.max(1)).min(BINS - 1))
}
