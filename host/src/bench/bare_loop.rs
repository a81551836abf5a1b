//! A job in a plain loop, which is the baseline for the cluster.

use std::sync::Arc;
use std::time::Instant;

use anyhow::{Result, anyhow};
use ludoforge_kind::Catalog;
use ludoforge_kind::engine::{Plan, run_bare};
use ludoforge_kind::input::Document;

use super::averages::median;
use super::cluster::BenchCluster;
use crate::runtime::block_on;

/// Checks the text of a job of the kind that `add_kind` adds, with `changes` such as
/// `generations=1` made to it.
pub fn plan(
    add_kind: fn(Catalog) -> Catalog,
    job: &str,
    changes: &[String],
) -> Result<Arc<dyn Plan>> {
    let mut document = Document::parse("the benchmark", job)?;
    changes.iter().try_for_each(|change| document.set(change))?;
    Ok(add_kind(Catalog::default()).plan(&document)?)
}

/// Seconds a job, when each of `threads` runs its own copy in a bare loop with nothing to wait for.
pub fn bare_seconds(plan: &Arc<dyn Plan>, threads: usize) -> Result<f64> {
    let time_one = || {
        let began = Instant::now();
        run_bare(plan).map(|_| began.elapsed().as_secs_f64())
    };
    let rate = std::thread::scope(|scope| {
        let loops: Vec<_> = (0..threads).map(|_| scope.spawn(time_one)).collect();
        let times =
            loops.into_iter().map(|one| one.join().unwrap_or_else(|_| Err("a panic".into())));
        times.map(|seconds| seconds.map(f64::recip)).sum::<Result<f64, String>>()
    });
    rate.map(f64::recip).map_err(|reason| anyhow!("the bare loop failed: {reason}"))
}

/// A job's throughput through gRPC, as a percentage of a bare loop's on the same two cores. It is
/// the median of some rounds, since a machine's speed drifts between the two halves of one.
pub fn share_of_bare_loop(plan: &Arc<dyn Plan>, rounds: usize) -> Result<f64> {
    let share = |_| {
        let bare = bare_seconds(plan, 2)?;
        let (_, cluster) =
            block_on(async { BenchCluster::start(2).await?.time(plan.resolved()).await })?;
        Ok(100.0 * bare / cluster)
    };
    (0..rounds).map(share).collect::<Result<_>>().map(median)
}
