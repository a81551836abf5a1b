//! What a method has proposed, on its way through the job's generations.
//!
//! A batch may be larger than a generation, as after a restart of CMA-ES. It then takes several.

use serde::{Deserialize, Serialize};

use super::known::KnownScores;
use crate::genome::Solution;
use crate::score::Score;
use crate::task::Task;

/// A solution, with its score unless every try failed.
pub(super) type Outcome = (Solution, Option<Score>);

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Batch(Vec<Slot>);

#[derive(Serialize, Deserialize)]
enum Slot {
    Waiting(Task),
    Out,
    Done(Outcome),
}

impl Batch {
    pub(super) fn new(tasks: impl IntoIterator<Item = Task>) -> Self {
        Self(tasks.into_iter().map(Slot::Waiting).collect())
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// Hands out up to `most` tasks. With `known`, none is for a genome that has been asked about.
    pub(super) fn take(&mut self, most: usize, mut known: Option<&mut KnownScores>) -> Vec<Task> {
        let mut tasks = Vec::new();
        // After all that are out, since outcomes come back in order.
        let first =
            self.0.iter().rposition(|slot| matches!(slot, Slot::Out)).map_or(0, |at| at + 1);
        for slot in &mut self.0[first..] {
            let Slot::Waiting(task) = slot else { continue };
            if tasks.len() == most {
                break;
            }
            let is_new = known.as_mut().is_none_or(|known| known.claim(&task.solution));
            if is_new && let Slot::Waiting(task) = std::mem::replace(slot, Slot::Out) {
                tasks.push(task);
            }
        }
        tasks
    }

    /// Takes the outcomes of what was handed out first, in order. A run of release 0.1.0 has no slots yet.
    pub(super) fn put_back(&mut self, outcomes: Vec<Outcome>) {
        let mut outcomes = outcomes.into_iter().map(Slot::Done);
        let out = self.0.iter_mut().filter(|slot| matches!(slot, Slot::Out));
        out.zip(&mut outcomes).for_each(|(slot, done)| *slot = done);
        self.0.extend(outcomes);
    }

    pub(super) fn settle_from(&mut self, known: &KnownScores) {
        for slot in &mut self.0 {
            if let Slot::Waiting(task) = slot
                && let Some(score) = known.get(KnownScores::key(&task.solution))
            {
                *slot = Slot::Done((task.solution.clone(), Some(score.clone())));
            }
        }
    }

    /// Every outcome, once they are all in. The batch is then empty.
    pub(super) fn finish(&mut self) -> Option<Vec<Outcome>> {
        let outcome = |slot| if let Slot::Done(outcome) = slot { Some(outcome) } else { None };
        let is_done = !self.0.is_empty() && self.0.iter().all(|slot| matches!(slot, Slot::Done(_)));
        is_done.then(|| self.0.drain(..).filter_map(outcome).collect())
    }
}
