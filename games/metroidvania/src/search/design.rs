//! A member of each species, and the game that they make together.

use ludoforge_evolve::population::Variation;
use ludoforge_kind::Rng;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::layout::Layout;
use super::map::Map;
use super::powerset::Powerset;
use super::rooms::{Rooms, Script, lock_and_key};
use super::settings::{MapStyle, Settings};
use super::{Genome, guards};
use crate::archetype::Movement;
use crate::cell::Cell;
use crate::level::{Enemy, Level, Powerup, VINE};
use crate::quickest::quickest_keys;
use crate::reach::Reach;
use crate::route::{Waypoint, estimated_waypoints, played_waypoints};

/// The share of children that are mutated after crossover.
const MUTANTS: f64 = 0.9;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Design {
    /// Of this and `rooms`, the one that the job does not use is empty.
    map: Map,
    #[serde(default)]
    rooms: Rooms,
    layout: Layout,
    powerset: Powerset,
}

impl Design {
    pub(crate) fn random(settings: &Settings, rng: &mut Rng) -> Self {
        if settings.map == MapStyle::Rooms {
            let Script { rooms, start, exit, powerups } = lock_and_key(settings, rng);
            let layout = Layout { start, exit, ..Layout::random(settings, rng) };
            return Self { map: Map::default(), rooms, layout, powerset: Powerset(powerups) };
        }
        Self {
            map: Map::random(settings, rng),
            rooms: Rooms::default(),
            layout: Layout::random(settings, rng),
            powerset: Powerset::random(settings, rng),
        }
    }

    pub(super) fn of_team(team: Vec<Part>) -> Option<Self> {
        match <[Part; 3]>::try_from(team).ok()? {
            [Part::Map(map), Part::Layout(layout), Part::Powerset(powerset)] => {
                Some(Self { map, rooms: Rooms::default(), layout, powerset })
            }
            [Part::Rooms(rooms), Part::Layout(layout), Part::Powerset(powerset)] => {
                Some(Self { map: Map::default(), rooms, layout, powerset })
            }
            _ => None,
        }
    }

    /// The parts of a game of rooms, in the order of the species.
    pub(super) fn into_team(self) -> [Part; 3] {
        [Part::Rooms(self.rooms), Part::Layout(self.layout), Part::Powerset(self.powerset)]
    }

    /// The game, with any enemies on its route posted along the quickest one.
    pub(crate) fn level(&self, settings: &Settings) -> Level {
        let mut level = self.sketch(settings);
        if settings.enemies_on_route
            && let Some(keys) = quickest_keys(&level, settings.proof_budget)
        {
            self.post_enemies(&played_waypoints(&level, keys.into_iter()), settings, &mut level);
        }
        level
    }

    /// The game as the search sees it, which posts enemies along the estimate's route.
    pub(super) fn sketch(&self, settings: &Settings) -> Level {
        if settings.enemies_on_route { self.survey(settings).0 } else { self.as_evolved(settings) }
    }

    /// That sketch, and the estimate of where the player can go in it.
    pub(super) fn survey(&self, settings: &Settings) -> (Level, Reach) {
        let mut level = self.as_evolved(settings);
        let reach = Reach::estimate(&level);
        if settings.enemies_on_route {
            self.post_enemies(&estimated_waypoints(&level, &reach), settings, &mut level);
        }
        (level, reach)
    }

    fn post_enemies(&self, route: &[Waypoint], settings: &Settings, level: &mut Level) {
        let count = settings.enemies as usize;
        level.enemies = guards::post(level, route, &self.layout.archetypes, count);
    }

    /// Whatever cannot fly is lowered to the floor beneath it.
    fn as_evolved(&self, settings: &Settings) -> Level {
        let Layout { start, exit, archetypes, enemies } = &self.layout;
        let [width, height] = settings.size().map(|side| side as i32);
        let bare = Level {
            width,
            height,
            cells: match settings.map {
                MapStyle::Tiles => self.map.cells(settings),
                MapStyle::Rooms => self.rooms.cells(settings),
            },
            physics: settings.physics,
            start: *start,
            exit: *exit,
            powerups: Vec::new(),
            enemies: Vec::new(),
            weights: settings.weights,
            room: settings.heeds_route().then_some([settings.tile_width, settings.tile_height]),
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
    Rooms(Rooms),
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
            Self {
                settings,
                create: |settings, rng| match settings.map {
                    MapStyle::Tiles => Part::Map(Map::random(settings, rng)),
                    MapStyle::Rooms => Part::Rooms(Rooms::random(settings, rng)),
                },
            },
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
            Part::Rooms(rooms) => rooms.mutate(self.settings, rng),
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
            (Part::Rooms(a), Part::Rooms(b)) => Part::Rooms(a.cross(b, settings, rng)),
            (Part::Layout(a), Part::Layout(b)) => Part::Layout(a.cross(b, settings, rng)),
            (Part::Powerset(a), Part::Powerset(b)) => Part::Powerset(a.cross(b, settings, rng)),
            _ => fitter.clone(),
        };
        if rng.random_bool(MUTANTS) { self.mutated(child, rng) } else { child }
    }
}
