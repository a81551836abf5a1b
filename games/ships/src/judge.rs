//! From a genome to a hull, and from a hull to a verdict.

use std::collections::BTreeMap;

use ludoforge_evolve::cppn::Genome;
use ludoforge_evolve::two_population::Verdict;
use ludoforge_kind::input::Invalid;
use serde::Serialize;

use super::constraints::{Constraint, Constraints, Violation};
use super::encoding::{self, Thresholds};
use super::hull::Hull;
use super::property::{Outline, PAPER_PROPERTIES};
use super::settings::Settings;
use super::taste::{Taste, weighted_sum};

/// A job's constraints and taste. The default is that of a job with no settings.
#[derive(Clone, Debug)]
pub struct Judge {
    thresholds: Thresholds,
    constraints: Constraints,
    pub(super) taste: Taste,
}

/// All that a judge has to say of a hull.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Assessment {
    /// Whether it keeps every constraint.
    pub feasible: bool,
    /// The constraints that it breaks.
    pub violations: Vec<Violation>,
    /// F. Like the area and the scores, it needs an outline that does not cross itself.
    pub fitness: Option<f64>,
    /// The area inside the outline.
    pub area: Option<f64>,
    /// Its score on the paper's five properties, and on any other that has a weight.
    pub scores: BTreeMap<String, f64>,
    /// Its score on the rest of the pool.
    pub other_scores: BTreeMap<String, f64>,
}

impl Judge {
    pub(super) fn new(settings: &Settings) -> Result<Self, Invalid> {
        settings.attachments.check().map_err(|invalid| invalid.under("attachments"))?;
        settings.constraints.check().map_err(|invalid| invalid.under("constraints"))?;

        let Settings { attachments, constraints, .. } = settings;
        if constraints.min_weapons > 0 && attachments.weapon_above == 1.0 {
            let problem = "allows no weapon, yet `min_weapons` asks for some; lower it";
            return Err(Invalid::new("attachments.weapon_above", problem));
        }
        if constraints.min_thrusters > 0 && attachments.thruster_below == -1.0 {
            let problem = "allows no thruster, yet `min_thrusters` asks for some; raise it";
            return Err(Invalid::new("attachments.thruster_below", problem));
        }

        Ok(Self {
            thresholds: attachments.clone(),
            constraints: constraints.clone(),
            taste: Taste::new(&settings.weights, &settings.properties)?,
        })
    }

    /// The same constraints with another taste.
    #[must_use]
    pub fn with_taste(&self, taste: Taste) -> Self {
        Self { thresholds: self.thresholds.clone(), constraints: self.constraints.clone(), taste }
    }

    /// What it likes.
    pub fn taste(&self) -> &Taste {
        &self.taste
    }

    /// The hull of a genome.
    ///
    /// # Panics
    ///
    /// If the genome is not a ship's, with three or four inputs and three outputs.
    pub fn grow(&self, genome: &Genome) -> Hull {
        encoding::grow(genome, &self.thresholds)
    }

    /// Checks and scores any hull.
    pub fn assess(&self, hull: &Hull) -> Assessment {
        let outline = Outline::new(&hull.points);
        let mut violations = self.constraints.violations(hull, &outline);
        if outline.tangle > 0.0 {
            // These two help a search to untangle it, but mean nothing without an inside.
            violations
                .retain(|it| !matches!(it.constraint, Constraint::Area | Constraint::LineOfFire));
        }

        let all = if outline.is_simple() { self.taste.scores(&outline) } else { Vec::new() };
        let mut scores = BTreeMap::new();
        let mut other_scores = BTreeMap::new();
        for (index, ((name, weight), &score)) in self.taste.weights().zip(&all).enumerate() {
            let matters = index < PAPER_PROPERTIES || weight > 0.0;
            let list = if matters { &mut scores } else { &mut other_scores };
            list.insert(name.to_owned(), score);
        }

        Assessment {
            feasible: violations.is_empty(),
            violations,
            fitness: outline.is_simple().then(|| weighted_sum(&self.taste.weights, &all)),
            area: outline.is_simple().then(|| outline.polygon.area()),
            scores,
            other_scores,
        }
    }

    /// What a search needs: the distance from feasibility, or a measure for each of the aims.
    pub(super) fn verdict(&self, genome: &Genome) -> Verdict<Vec<f64>> {
        self.verdict_with(genome, |_, outline| self.taste.measures(outline).collect())
    }

    /// The same, with whatever `measure` makes of a feasible hull.
    pub(super) fn verdict_with<T>(
        &self,
        genome: &Genome,
        measure: impl FnOnce(&Hull, &Outline) -> T,
    ) -> Verdict<T> {
        let hull = self.grow(genome);
        let outline = Outline::new(&hull.points);
        match &self.constraints.violations(&hull, &outline)[..] {
            [] => Verdict::Feasible(measure(&hull, &outline)),
            broken => Verdict::Infeasible(broken.iter().map(|broken| broken.distance).sum()),
        }
    }
}

impl Default for Judge {
    fn default() -> Self {
        Self::new(&Settings::default()).expect("the default settings are valid")
    }
}
