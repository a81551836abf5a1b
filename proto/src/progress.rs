//! How far a job has come.

use crate::v1::{Job, JobState};

impl Job {
    /// From 0 to 1, towards whichever of its limits it is nearest to. A live job has none.
    pub fn share_done(&self) -> Option<f64> {
        let of_generations = self.generations as f64 / self.planned_generations as f64;
        match self.state() {
            _ if self.planned_generations == 0 => None,
            JobState::Succeeded => Some(1.0),
            _ => Some(of_generations.max(self.budget_used).min(1.0)),
        }
    }
}
