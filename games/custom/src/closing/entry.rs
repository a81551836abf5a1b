//! A solution that a run may report, with what has been learnt of it since the search.

use ludoforge_kind::Checked;
use serde::{Deserialize, Serialize};

use crate::problem::Problem;
use crate::score::{Found, Score};
use crate::shown::Shown;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub(crate) found: Found,
    /// Its fitness on seeds that neither the search nor the choice of it saw.
    pub(crate) checked: Option<Checked>,
    /// On how many of those seeds it was infeasible.
    pub(crate) infeasible_samples: u32,
    pub(crate) shown: Shown,
    /// Its scores in the present stage, a seed at a time.
    pub(super) samples: Vec<Option<Score>>,
}

impl From<Found> for Entry {
    fn from(found: Found) -> Self {
        let shown = Shown::default();
        Self { found, checked: None, infeasible_samples: 0, shown, samples: Vec::new() }
    }
}

impl Entry {
    /// Its check, in the user's own sign.
    pub(crate) fn checked_for(&self, job: &Problem) -> Option<Checked> {
        self.checked.map(|checked| checked.signed(|value| job.signed(value)))
    }

    fn feasible_samples(&self) -> impl Iterator<Item = &Score> {
        self.samples.iter().flatten().filter(|score| score.is_feasible())
    }

    /// The mean of its feasible samples, unless at least as many were infeasible: then of those.
    pub(super) fn mean_score(&self) -> Option<Score> {
        let is_feasible =
            2 * self.feasible_samples().count() > self.samples.iter().flatten().count();
        let mut alike = self.samples.iter().flatten().filter(|it| it.is_feasible() == is_feasible);
        let mut mean = alike.next()?.clone();
        alike.zip(2..).for_each(|(sample, count)| mean.take_in(sample, count));
        Some(mean)
    }

    pub(super) fn check(&mut self) {
        let fitnesses: Vec<f64> = self.feasible_samples().map(|score| score.fitness).collect();
        self.checked = Checked::of(&fitnesses);
        self.infeasible_samples = (self.samples.iter().flatten().count() - fitnesses.len()) as u32;
    }

    /// Whether it scored above `rival` on the seeds that they share, by well over what chance gives.
    pub(super) fn clearly_beats(&self, rival: &Self) -> bool {
        let lead = |(own, other): (&Option<Score>, &Option<Score>)| {
            let (own, other) = own.as_ref().zip(other.as_ref())?;
            (own.is_feasible() && other.is_feasible())
                .then(|| own.fitness / 2.0 - other.fitness / 2.0)
        };
        let leads: Vec<f64> = self.samples.iter().zip(&rival.samples).filter_map(lead).collect();
        // Half as much again as the interval's margin, since there are several runners-up.
        Checked::of(&leads).is_some_and(|lead| lead.mean > 1.5 * (lead.mean - lead.low))
    }
}
