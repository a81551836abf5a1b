//! A weapon that was chosen for export.

use crate::armoury::Weapon;
use crate::{Pattern, Style, Weapons};

pub(crate) struct Winner<'a> {
    pub(crate) run: u32,
    /// The weapon, and then its ancestors by first parent.
    pub(crate) lineage: Vec<&'a Weapon>,
    pub(crate) pattern: Pattern,
    pub(crate) style: Option<Style>,
    pub(crate) fitness: f64,
}

impl<'a> Winner<'a> {
    pub(crate) fn new(
        rules: &Weapons,
        weapon: &'a Weapon,
        find: impl Fn(u64) -> Option<&'a Weapon>,
    ) -> Self {
        let lineage =
            std::iter::successors(Some(weapon), |child| find(*child.parents.first()?)).collect();
        let pattern = Pattern::new(&weapon.genome, rules.ballistics());
        Self { run: 0, lineage, pattern, style: None, fitness: weapon.shots as f64 }
    }

    /// Whether their common ancestors make up over a quarter of the longer lineage.
    pub(crate) fn is_close_kin_of(&self, other: &Self) -> bool {
        let from_the_start = self.lineage.iter().rev().zip(other.lineage.iter().rev());
        let common = from_the_start.take_while(|(ours, theirs)| ours.id == theirs.id).count();
        self.run == other.run && 4 * common > self.lineage.len().max(other.lineage.len())
    }
}
