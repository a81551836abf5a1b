//! Learns which of a job's tasks take longest, so that they can go first.
//!
//! It fits the logarithm of a task's time to its features, by recursive least squares.

use bytes::Bytes;
use ludoforge_evolve::math::ln;

/// Gives the numbers on which an encoded task's time may depend.
pub(crate) type CostFeatures = Box<dyn Fn(&[u8]) -> Vec<f64> + Send>;

/// A constant, the task's size, and 16 of its kind's.
const FEATURES: usize = 18;
/// A larger task goes by its size alone, since reading it would hold the scheduler up.
const LARGEST_READ_BYTES: usize = 16 << 10;
/// The variance of a weight of which nothing is known.
const FIRST_VARIANCE: f64 = 10.0;
/// The search moves on, so after this many samples the weights are doubted again.
const SAMPLES_TO_FORGET: u64 = 2000;
const LEAST_SAMPLES: u64 = 10;

type Vector = [f64; FEATURES];

pub(super) struct Forecast {
    features: CostFeatures,
    weights: Vector,
    covariance: Box<[Vector; FEATURES]>,
    samples: u64,
}

impl Forecast {
    pub(super) fn new(features: CostFeatures) -> Self {
        Self { features, weights: [0.0; FEATURES], covariance: Box::default(), samples: 0 }
    }

    pub(super) fn learn(&mut self, task: &[u8], seconds: f64) {
        if self.samples.is_multiple_of(SAMPLES_TO_FORGET) {
            for (at, row) in self.covariance.iter_mut().enumerate() {
                *row = [0.0; FEATURES];
                row[at] = FIRST_VARIANCE;
            }
        }
        self.samples += 1;

        let features = self.features_of(task);
        let gain = self.covariance.map(|row| dot(&row, &features));
        let scale = 1.0 + dot(&gain, &features);
        let error = ln(seconds.max(1e-6)) - dot(&self.weights, &features);
        for (at, row) in self.covariance.iter_mut().enumerate() {
            self.weights[at] += gain[at] * error / scale;
            row.iter_mut().zip(gain).for_each(|(cell, other)| *cell -= gain[at] * other / scale);
        }
    }

    /// The indices of `tasks`, those that look longest first. Nothing while it knows too little.
    pub(super) fn longest_first(&self, tasks: &[Bytes]) -> Option<Vec<u32>> {
        (self.samples >= LEAST_SAMPLES).then(|| {
            let lengths = tasks.iter().map(|task| dot(&self.weights, &self.features_of(task)));
            let mut ranked: Vec<(u32, f64)> = (0..).zip(lengths).collect();
            ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
            ranked.into_iter().map(|(index, _)| index).collect()
        })
    }

    fn features_of(&self, task: &[u8]) -> Vector {
        let own = if task.len() <= LARGEST_READ_BYTES { (self.features)(task) } else { Vec::new() };
        let all = [1.0, ln(task.len() as f64 + 1.0)].into_iter().chain(own);

        let mut features = [0.0; FEATURES];
        for (place, feature) in features.iter_mut().zip(all) {
            *place = if feature.is_finite() { feature.clamp(-1e3, 1e3) } else { 0.0 };
        }
        features
    }
}

fn dot(a: &Vector, b: &Vector) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
