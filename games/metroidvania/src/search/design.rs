//! A member of each species, and the game that they make together.

use ludoforge_evolve::population::Variation;
use ludoforge_kind::Rng;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::Genome;
use super::layout::Layout;
use super::map::Map;
use super::powerset::Powerset;
use super::settings::Settings;
use crate::archetype::Movement;
use crate::cell::Cell;
use crate::level::{Enemy, Level, Powerup, VINE};

/// The share of children that are mutated after crossover.
const MUTANTS: f64 = 0.9;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Design {
    map: Map,
    layout: Layout,
    powerset: Powerset,
}

impl Design {
    pub(crate) fn random(settings: &Settings, rng: &mut Rng) -> Self {
        Self {
            map: Map::random(settings, rng),
            layout: Layout::random(settings, rng),
            powerset: Powerset::random(settings, rng),
        }
    }

    pub(super) fn of_team(team: Vec<Part>) -> Option<Self> {
        match <[Part; 3]>::try_from(team).ok()? {
            [Part::Map(map), Part::Layout(layout), Part::Powerset(powerset)] => {
                Some(Self { map, layout, powerset })
            }
            _ => None,
        }
    }

    /// Whatever cannot fly is lowered to the floor beneath it.
    pub(crate) fn level(&self, settings: &Settings) -> Level {
        let Layout { start, exit, archetypes, enemies } = &self.layout;
        let [width, height] = settings.size().map(|side| side as i32);
        let bare = Level {
            width,
            height,
            cells: self.map.cells(settings),
            physics: settings.physics,
            start: *start,
            exit: *exit,
            powerups: Vec::new(),
            enemies: Vec::new(),
            weights: settings.weights,
        };

        let lowered = |at: Cell| {
            let floor = (i32::from(at.y)..height).find(|&y| bare.is_solid(at.x.into(), y, VINE));
            Cell { y: floor.map_or(at.y, |floor| (floor - 1).max(at.y.into()) as u8), ..at }
        };
        let enemy = |&(at, number): &(Cell, u8)| {
            let archetype = archetypes[usize::from(number)];
            Enemy {
                at: if archetype.movement == Movement::Flies { at } else { lowered(at) },
                archetype,
            }
        };

        Level {
            start: lowered(*start),
            exit: lowered(*exit),
            powerups: self
                .powerset
                .0
                .iter()
                .map(|&it| Powerup { at: lowered(it.at), ..it })
                .collect(),
            enemies: enemies.iter().map(enemy).collect(),
            ..bare
        }
    }
}

/// A member of any species.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Part {
    Map(Map),
    Layout(Layout),
    Powerset(Powerset),
}

/// How one species breeds.
pub(super) struct Species<'a> {
    settings: &'a Settings,
    create: fn(&Settings, &mut Rng) -> Part,
}

impl<'a> Species<'a> {
    /// In the order of [`SPECIES`](crate::species::SPECIES).
    pub(super) fn all(settings: &'a Settings) -> [Self; 3] {
        [
            Self { settings, create: |settings, rng| Part::Map(Map::random(settings, rng)) },
            Self { settings, create: |settings, rng| Part::Layout(Layout::random(settings, rng)) },
            Self {
                settings,
                create: |settings, rng| Part::Powerset(Powerset::random(settings, rng)),
            },
        ]
    }

    fn mutated(&self, mut part: Part, rng: &mut Rng) -> Part {
        match &mut part {
            Part::Map(map) => map.mutate(self.settings, rng),
            Part::Layout(layout) => layout.mutate(self.settings, rng),
            Part::Powerset(powerset) => powerset.mutate(self.settings, rng),
        }
        part
    }
}

impl Variation for Species<'_> {
    type Genome = Part;

    fn create(&self, rng: &mut Rng) -> Part {
        (self.create)(self.settings, rng)
    }

    fn mutate(&self, parent: &Part, rng: &mut Rng) -> Part {
        self.mutated(parent.clone(), rng)
    }

    fn mate(&self, fitter: &Part, other: &Part, rng: &mut Rng) -> Part {
        let settings = self.settings;
        let child = match (fitter, other) {
            (Part::Map(a), Part::Map(b)) => Part::Map(a.cross(b, settings, rng)),
            (Part::Layout(a), Part::Layout(b)) => Part::Layout(a.cross(b, settings, rng)),
            (Part::Powerset(a), Part::Powerset(b)) => Part::Powerset(a.cross(b, settings, rng)),
            _ => fitter.clone(),
        };
        if rng.random_bool(MUTANTS) { self.mutated(child, rng) } else { child }
    }
}
