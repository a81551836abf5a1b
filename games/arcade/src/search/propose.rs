//! The games that a search tries next.

use std::collections::BTreeMap;

use ludoforge_evolve::map_elites::Archive;
use ludoforge_kind::Rng;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::breed;
use super::found::Found;
use super::mechanics::Mechanics;
use super::playable::playable;
use super::settings::{Fitness, Method};
use super::walls::Walls;
use crate::rules::Rules;

/// The share of MAP-Elites' rule sets that are drawn afresh.
const NEWCOMERS: f64 = 0.1;
/// The share that are tried, of the children whose mechanics already have a game.
const CHALLENGERS: f64 = 0.1;
/// The same in a search for strategy, once it has all the mechanics that it is to report.
const LATER_CHALLENGERS: f64 = 0.35;
/// A parent is the fittest of this many elites, or of this many themes' best.
const CONTESTANTS: usize = 3;
const THEME_CONTESTANTS: usize = 12;
/// The share that a search for strategy tries, of the games that have no rule between things.
const PLAIN: f64 = 0.2;
/// Of the games that may have other walls than their parents', the share with one more stroke.
const REDECORATED: f64 = 0.3;
/// And the share that move to a new room.
const REHOUSED: f64 = 0.05;

/// The walls that a job's games may have.
#[derive(Clone, Copy)]
pub(super) enum Rooms {
    /// Only the job's own.
    Fixed,
    /// Whatever evolves from the job's own.
    From(Walls),
    Any,
}

impl Rooms {
    fn first(self, rng: &mut Rng) -> Option<Walls> {
        match self {
            Self::Fixed => None,
            Self::From(walls) => Some(walls),
            Self::Any => Some(Walls::random(rng)),
        }
    }

    fn after(self, parent: &Found, rng: &mut Rng) -> Option<Walls> {
        let walls = parent.walls?;
        if rng.random_bool(REHOUSED) {
            self.first(rng)
        } else if rng.random_bool(REDECORATED) {
            Some(walls.mutated(rng))
        } else {
            Some(walls)
        }
    }
}

pub(super) struct Proposal<'a> {
    pub(super) rules: Rules,
    /// None for the job's own walls.
    pub(super) walls: Option<Walls>,
    pub(super) parent: Option<&'a Found>,
}

pub(super) struct Proposer {
    pub(super) method: Method,
    pub(super) fitness: Fitness,
    pub(super) rooms: Rooms,
    pub(super) population: usize,
    pub(super) keep: usize,
}

impl Proposer {
    pub(super) fn generation<'a>(
        &self,
        archive: &'a Archive<Mechanics, Found>,
        leader: Option<&'a Found>,
        rng: &mut Rng,
    ) -> Vec<Proposal<'a>> {
        let places = 0..self.population;
        match (self.method, self.fitness) {
            (Method::HillClimb, _) => self.climb(leader, rng),
            (Method::Random, _) => {
                places.map(|_| self.newcomer(self.suitable(breed::uniform, rng), rng)).collect()
            }
            (Method::MapElites, Fitness::Skill) => {
                let pick = |rng: &mut Rng| Some(&archive.pick(CONTESTANTS, rng)?.value);
                places.map(|_| self.offspring(archive, pick, rng)).collect()
            }
            (Method::MapElites, Fitness::Strategy) => {
                let themes = Themes::of(archive);
                places.map(|_| self.offspring(archive, |rng| themes.pick(rng), rng)).collect()
            }
        }
    }

    /// The first rule set from `draw` that suits the fitness.
    fn suitable(&self, mut draw: impl FnMut(&mut Rng) -> Rules, rng: &mut Rng) -> Rules {
        if self.fitness == Fitness::Skill {
            return draw(rng);
        }
        loop {
            let Some(rules) = playable(draw(rng)) else { continue };
            if rules.rules_between_things().next().is_some() || rng.random_bool(PLAIN) {
                return rules;
            }
        }
    }

    fn newcomer<'a>(&self, rules: Rules, rng: &mut Rng) -> Proposal<'a> {
        Proposal { rules, walls: self.rooms.first(rng), parent: None }
    }

    /// The climber's own game, and then mutated copies of it.
    fn climb<'a>(&self, leader: Option<&'a Found>, rng: &mut Rng) -> Vec<Proposal<'a>> {
        let original = match leader {
            Some(at) => Proposal { rules: at.rules, walls: at.walls, parent: leader },
            None => self.newcomer(Rules::random(rng), rng),
        };
        let Proposal { rules, walls, parent } = original;
        let copy = |_| Proposal {
            rules: rules.mutated(rng),
            walls: leader.map_or(walls, |leader| self.rooms.after(leader, rng)),
            parent,
        };
        [original].into_iter().chain((0..self.population).map(copy)).collect()
    }

    /// Mostly a child of an elite, with mechanics that the archive lacks.
    fn offspring<'a>(
        &self,
        archive: &Archive<Mechanics, Found>,
        pick: impl Fn(&mut Rng) -> Option<&'a Found>,
        rng: &mut Rng,
    ) -> Proposal<'a> {
        let (child, challengers): (fn(&Rules, &mut Rng) -> Rules, f64) = match self.fitness {
            Fitness::Skill => (breed::child, CHALLENGERS),
            Fitness::Strategy if archive.elites().len() < self.keep => {
                (breed::close_child, CHALLENGERS)
            }
            Fitness::Strategy => (breed::close_child, LATER_CHALLENGERS),
        };

        let afresh = rng.random_bool(NEWCOMERS);
        loop {
            let Some(parent) = pick(rng).filter(|_| !afresh) else {
                return self.newcomer(self.suitable(breed::sparse, rng), rng);
            };
            let rules = self.suitable(|rng| child(&parent.rules, rng), rng);
            if archive.get(&Mechanics::of(&rules)).is_none() || rng.random_bool(challengers) {
                return Proposal {
                    rules,
                    walls: self.rooms.after(parent, rng),
                    parent: Some(parent),
                };
            }
        }
    }
}

/// The fittest elite of each theme. Breeding from all elites would favour the themes that have
/// the most variations already.
struct Themes<'a>(Vec<&'a Found>);

impl<'a> Themes<'a> {
    fn of(archive: &'a Archive<Mechanics, Found>) -> Self {
        let mut fittest = BTreeMap::new();
        for elite in archive.ranked() {
            fittest.entry(elite.niche.theme()).or_insert(&elite.value);
        }
        Self(fittest.into_values().collect())
    }

    fn pick(&self, rng: &mut Rng) -> Option<&'a Found> {
        let contestants = (0..THEME_CONTESTANTS).filter_map(|_| self.0.choose(rng).copied());
        contestants.max_by(|a, b| a.fitness.total_cmp(&b.fitness))
    }
}
