//! A finished game, as the export and the report both see it.

use crate::level::Level;
use crate::proof::{Proof, Verdict};

/// A game to report.
pub(crate) struct Entry {
    pub(crate) run: u32,
    pub(crate) fitness: f64,
    pub(crate) level: Level,
    pub(crate) proof: Proof,
    /// Some of its run's champions, with their generations and fitnesses. It is the last.
    pub(crate) milestones: Vec<(u32, Level, f64)>,
}

impl Entry {
    pub(crate) fn is_proved(&self) -> bool {
        self.proof.verdict() == Verdict::Solvable
    }

    fn has_no_traps(&self) -> bool {
        self.proof.stuck.as_ref().is_some_and(Vec::is_empty)
    }

    /// Lower is better. A game that needs fewer than two power-ups is hardly of the genre.
    pub(crate) fn standing(&self) -> [bool; 4] {
        // Older proofs have no route, and their games keep their order.
        let is_deadly = self.proof.quickest.is_some() && !self.proof.wins_with_enemies(&self.level);
        [!self.is_proved(), is_deadly, self.proof.required_powerups < Some(2), !self.has_no_traps()]
    }
}
