//! Evaluations a second over the last few minutes, by kind.

use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::sync::Arc;
use std::time::{Duration, Instant};

use ludoforge_coordinator::LocalHandle;
use ludoforge_proto::v1::Job;
use parking_lot::Mutex;

const PERIOD: Duration = Duration::from_secs(1);
const SAMPLES: usize = 300;
/// Generations end in bursts, so a rate is taken over this many samples.
const SMOOTHING: usize = 5;

#[derive(Default)]
pub(crate) struct Throughput(Mutex<VecDeque<Sample>>);

struct Sample {
    /// Since the studio started.
    second: f64,
    /// Each kind's evaluations up to then.
    totals: BTreeMap<String, u64>,
}

impl Throughput {
    /// Takes samples until it is dropped.
    pub(crate) async fn watch(self: Arc<Self>, coordinator: LocalHandle) {
        let counts =
            |jobs: Vec<Job>| jobs.into_iter().map(|job| (job.id, job.evaluations)).collect();
        let (began, mut totals) = (Instant::now(), BTreeMap::new());
        let mut counted: HashMap<String, u64> = counts(coordinator.jobs());
        loop {
            let jobs = coordinator.jobs();
            for job in &jobs {
                let new =
                    job.evaluations.saturating_sub(counted.get(&job.id).copied().unwrap_or(0));
                if new > 0 {
                    *totals.entry(job.kind.clone()).or_default() += new;
                }
            }
            counted = counts(jobs);
            self.add(Sample { second: began.elapsed().as_secs_f64(), totals: totals.clone() });
            tokio::time::sleep(PERIOD).await;
        }
    }

    fn add(&self, sample: Sample) {
        let mut samples = self.0.lock();
        if samples.len() == SAMPLES {
            samples.pop_front();
        }
        samples.push_back(sample);
    }

    /// For each kind that has had any evaluations lately, its rate at each second.
    pub(crate) fn rates(&self) -> Vec<(String, Vec<(f64, f64)>)> {
        let samples = self.0.lock();
        let kinds: BTreeSet<&String> = samples.iter().flat_map(|it| it.totals.keys()).collect();
        let rates = |kind: &String| {
            let total = |sample: &Sample| sample.totals.get(kind).copied().unwrap_or(0);
            let rate = |at: usize| {
                let (then, now) = (&samples[at.saturating_sub(SMOOTHING)], &samples[at]);
                (now.second.round(), (total(now) - total(then)) as f64 / (now.second - then.second))
            };
            (kind.clone(), (1..samples.len()).map(rate).collect::<Vec<_>>())
        };
        kinds.into_iter().map(rates).filter(|(_, all)| all.iter().any(|it| it.1 > 0.0)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rates_are_smoothed_and_a_kind_that_has_long_been_idle_is_left_out() {
        let throughput = Throughput::default();
        for second in 0..400 {
            let totals =
                [("bursty".to_owned(), second / 5 * 50), ("idle".to_owned(), second.min(9))];
            throughput.add(Sample { second: second as f64, totals: totals.into() });
        }
        let [(kind, rates)] = &throughput.rates()[..] else { panic!("not one kind") };
        assert_eq!((kind.as_str(), rates.len()), ("bursty", SAMPLES - 1));
        assert!(rates[SMOOTHING..].iter().all(|&(_, rate)| rate == 10.0));
    }
}
