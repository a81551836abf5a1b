//! Feeds damaged copies of good inputs to every parser of ours. None may panic, a refusal must name
//! the file, and what is accepted must work, and come back the same from the file that we write.
//!
//! `LUDOFORGE_FUZZ_SEEDS=0..500000 cargo test --workspace --test fuzz -- --nocapture` tries more.

mod damage;
mod files;
mod wire;

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use ludoforge_kind::Seed;
use rand::seq::IndexedRandom;

const USUAL_SEEDS: Range<u64> = 0..1500;

fn seeds() -> Range<u64> {
    let Ok(text) = std::env::var("LUDOFORGE_FUZZ_SEEDS") else { return USUAL_SEEDS };
    let ends =
        text.split_once("..").and_then(|(first, end)| Some(first.parse().ok()?..end.parse().ok()?));
    ends.expect("LUDOFORGE_FUZZ_SEEDS should be a range, such as 0..500000")
}

/// `accepts` says whether it took an input, and panics if it finds a fault.
fn fuzz(target: &str, samples: &[impl AsRef<[u8]>], mut accepts: impl FnMut(&[u8]) -> bool) {
    let samples: Vec<&[u8]> = samples.iter().map(AsRef::as_ref).collect();
    for sample in &samples {
        assert!(accepts(sample), "a sample is refused: {}", String::from_utf8_lossy(sample));
    }

    let mut accepted = 0;
    for seed in seeds() {
        let rng = &mut Seed(seed).rng();
        let input = damage::damaged(samples.choose(rng).unwrap(), &samples, rng);
        match catch_unwind(AssertUnwindSafe(|| accepts(&input))) {
            Ok(was_accepted) => accepted += usize::from(was_accepted),
            Err(_) => panic!(
                "LUDOFORGE_FUZZ_SEEDS={seed}..{} fails on:\n{}",
                seed + 1,
                String::from_utf8_lossy(&input)
            ),
        }
    }

    let tried = seeds().count();
    println!("{target}: accepted {accepted} of {tried} inputs");
    // Otherwise the damage is too heavy to get past the first check, or too light to matter.
    assert!(tried < 1000 || (tried / 100..tried).contains(&accepted));
}
