//! The armoury under the paper's load, and what simulated players get out of it.

mod load;
mod quality;

use ludoforge_host::bench::Benchmark;
use ludoforge_host::runtime::block_on;

pub(crate) fn benchmarks() -> Vec<Benchmark> {
    vec![
        Benchmark::new(
            "armoury-load",
            "the weapons paper's two months of events, through gRPC",
            |effort| block_on(load::replay(effort)),
        ),
        Benchmark::new(
            "armoury-drops",
            "a drop's latency with 32 players, beside the main job",
            |effort| block_on(load::latency(effort)),
        ),
        Benchmark::new(
            "weapons-quality",
            "examples/weapons.toml against the same simulated players with no breeding",
            quality::flying,
        ),
        Benchmark::new(
            "weapons-standing",
            "the same from ships that stand still, and for a job with no settings",
            quality::standing,
        ),
    ]
}
