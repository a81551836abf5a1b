//! The `[metroidvania]` table of a job.

use ludoforge_kind::input::{Invalid, within};
use serde::{Deserialize, Serialize};

use crate::budget::DEFAULT_BUDGET;
use crate::level::{MAX_POWERUPS, MAX_SIDE};
use crate::physics::Physics;
use crate::terms::Terms;

/// A way to search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Method {
    /// Coevolution in which a game must pass the real physics before it takes the lead.
    Proved,
    /// The paper's coevolution, on the estimate alone.
    Paper,
    /// As many games, each drawn afresh.
    Random,
}

/// What a map is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum MapStyle {
    /// The paper's tiles, each with a border of its own.
    Tiles,
    /// Walled rooms, with passages and gates between them.
    Rooms,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub(crate) search: Method,
    pub(crate) map: MapStyle,
    /// How long the quickest route should take. At 0, the route has no part in the fitness.
    pub(crate) route_seconds: f64,
    pub(crate) enemies_on_route: bool,
    pub(crate) survivors: f64,
    pub(crate) columns: u32,
    pub(crate) rows: u32,
    pub(crate) tile_width: u32,
    pub(crate) tile_height: u32,
    pub(crate) powerups: u32,
    pub(crate) archetypes: u32,
    pub(crate) enemies: u32,
    pub(crate) proof_budget: u64,
    pub(crate) physics: Physics,
    pub(crate) weights: Terms,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            search: Method::Proved,
            map: MapStyle::Tiles,
            route_seconds: 0.0,
            enemies_on_route: false,
            survivors: 0.1,
            columns: 3,
            rows: 3,
            tile_width: 16,
            tile_height: 16,
            powerups: 3,
            archetypes: 4,
            enemies: 10,
            proof_budget: DEFAULT_BUDGET,
            physics: Physics::default(),
            weights: Terms::usual_weights(),
        }
    }
}

impl Settings {
    pub(crate) fn check(&self) -> Result<(), Invalid> {
        within("route_seconds", self.route_seconds, 0.0..=3600.0)?;
        within("survivors", self.survivors, 0.001..=0.9)?;
        within("tile_width", self.tile_width, 8..=64)?;
        within("tile_height", self.tile_height, 8..=64)?;
        within("columns", self.columns, 1..=MAX_SIDE / self.tile_width)?;
        within("rows", self.rows, 1..=MAX_SIDE / self.tile_height)?;
        within("powerups", self.powerups, 0..=MAX_POWERUPS)?;
        within("archetypes", self.archetypes, 1..=24)?;
        within("enemies", self.enemies, 0..=200)?;
        within("proof_budget", self.proof_budget, 1..=20 * DEFAULT_BUDGET)?;
        self.physics.check().map_err(|invalid| invalid.under("physics"))?;
        self.weights.check_weights().map_err(|invalid| invalid.under("weights"))
    }

    /// The map's width and height in cells.
    pub(crate) fn size(&self) -> [u32; 2] {
        [self.columns * self.tile_width, self.rows * self.tile_height]
    }

    /// Whether the job asks for anything of the route. Others keep the files of release 0.1.0.
    pub(crate) fn heeds_route(&self) -> bool {
        self.map == MapStyle::Rooms || self.route_seconds > 0.0 || self.enemies_on_route
    }

    /// Whether breeding may go beyond the paper's mutations.
    pub(crate) fn has_extra_mutations(&self) -> bool {
        self.search == Method::Proved
    }
}
