//! The engine, the learners, the searches, and the cluster under the main job.

mod collector;
mod engine;
mod main_job;
mod paper_games;
mod quality;

use ludoforge_host::bench::Benchmark;

pub(crate) fn benchmarks() -> Vec<Benchmark> {
    let own = vec![
        Benchmark::new(
            "engine",
            "the paper's arcade learner on its example game, breeding included, on each engine",
            engine::engine,
        )
        .headline(),
        Benchmark::new(
            "learning",
            "both arcade learners on the paper's games, as medians of 10 seeds",
            quality::learning,
        ),
        Benchmark::new(
            "harvest",
            "the games that the main job finds, on one thread",
            quality::harvest,
        ),
        Benchmark::new(
            "searches",
            "three arcade searches, with 10 CPU-seconds for each of 10 seeds",
            quality::searches,
        ),
    ];
    own.into_iter().chain(main_job::benchmarks()).collect()
}
