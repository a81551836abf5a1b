//! The engine, the learners, the searches, and the cluster under the main job.

mod collector;
mod engine;
mod harvest;
mod learning;
mod main_job;
mod paper_games;
mod results;
mod searches;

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
            "the arcade learners on the paper's games, as medians of 10 seeds",
            learning::learning,
        ),
        Benchmark::new(
            "harvest",
            "the games that the main job finds with each of 5 seeds, on one thread",
            harvest::harvest,
        ),
        Benchmark::new(
            "searches",
            "each arcade learner with each search, with 10 CPU-seconds for each of 5 seeds",
            searches::searches,
        ),
    ];
    own.into_iter().chain(main_job::benchmarks()).collect()
}
