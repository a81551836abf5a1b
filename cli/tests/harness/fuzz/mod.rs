//! Feeds damaged copies of good inputs to every parser of ours. None may panic, a refusal must name
//! the file, and what is accepted must work, and come back the same from the file that we write.
//!
//! `LUDOFORGE_FUZZ_SEEDS=0..500000 cargo test --workspace --tests fuzz -- --nocapture` tries more.

mod damage;

use std::fmt::Debug;
use std::fs;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;

use ludoforge_kind::engine::{Folder, Plan};
use ludoforge_kind::input::{Document, InputError};
use ludoforge_kind::{Catalog, Kind, Seed};
use rand::seq::IndexedRandom;
use tempfile::NamedTempFile;

/// What the parsers are told that the file is called.
pub(crate) const NAME: &str = "users-file";
const USUAL_SEEDS: Range<u64> = 0..1500;

fn seeds() -> Range<u64> {
    let Ok(text) = std::env::var("LUDOFORGE_FUZZ_SEEDS") else { return USUAL_SEEDS };
    let ends =
        text.split_once("..").and_then(|(first, end)| Some(first.parse().ok()?..end.parse().ok()?));
    ends.expect("LUDOFORGE_FUZZ_SEEDS should be a range, such as 0..500000")
}

/// `accepts` says whether it took an input, and panics if it finds a fault.
pub(crate) fn fuzz(
    target: &str,
    samples: &[impl AsRef<[u8]>],
    mut accepts: impl FnMut(&[u8]) -> bool,
) {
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

/// The artifacts of a folder that `parse` takes.
pub(crate) fn artifacts<T>(
    folder: &Folder,
    parse: impl Fn(&str, &str) -> Result<T, InputError>,
) -> Vec<String> {
    let texts = folder.files.values().filter_map(|bytes| String::from_utf8(bytes.clone()).ok());
    texts.filter(|text| parse(NAME, text).is_ok()).collect()
}

/// What was parsed, unless it was refused in the file's name.
pub(crate) fn checked<T>(parsed: Result<T, InputError>, name: &str) -> Option<T> {
    parsed.inspect_err(|error| assert!(error.to_string().starts_with(name), "{error}")).ok()
}

/// Fuzzes a format that we write as well as read. `exercise` gets whatever is accepted.
pub(crate) fn fuzz_format<T: PartialEq + Debug>(
    target: &str,
    samples: &[impl AsRef<[u8]>],
    parse: impl Fn(&str, &str) -> Result<T, InputError>,
    write: impl Fn(&T) -> String,
    exercise: impl Fn(&T),
) {
    fuzz(target, samples, |input| {
        let Some(value) = checked(parse(NAME, &String::from_utf8_lossy(input)), NAME) else {
            return false;
        };
        assert_eq!(parse(NAME, &write(&value)).as_ref(), Ok(&value));
        exercise(&value);
        true
    });
}

/// Fuzzes a reader that takes a path.
pub(crate) fn fuzz_on_disk<T>(
    target: &str,
    samples: &[impl AsRef<[u8]>],
    read: impl Fn(&Path) -> Result<T, InputError>,
) {
    let file = NamedTempFile::new().unwrap();
    fuzz(target, samples, |input| {
        fs::write(&file, input).unwrap();
        checked(read(file.path()), file.path().to_str().unwrap()).is_some()
    });
}

pub(crate) fn plan<K: Kind>(job: &str) -> Result<Arc<dyn Plan>, InputError> {
    Catalog::default().with::<K>().plan(&Document::parse(NAME, job)?)
}

/// The texts of the TOML files in a folder of the repository, whose names start with `prefix`.
pub(crate) fn shipped_files(folder: &str, prefix: &str) -> Vec<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder);
    let entries = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().file_name());
    let mut names: Vec<_> = entries.filter_map(|name| name.into_string().ok()).collect();
    names.retain(|name| name.starts_with(prefix) && name.ends_with(".toml"));
    names.sort();
    names.iter().map(|name| fs::read_to_string(folder.join(name)).unwrap()).collect()
}

/// Fuzzes a kind's example jobs, and `others`.
pub(crate) fn fuzz_jobs<K: Kind>(others: &[&str]) {
    let others: Vec<String> = others.iter().copied().map(String::from).collect();
    let written = [shipped_files("examples", K::NAME), others.clone()].concat();
    // A resolved job has every setting, and no comment to soak up the damage.
    let resolved = written.iter().map(|job| plan::<K>(job).unwrap().resolved().to_owned());
    let samples: Vec<_> = resolved.chain(others).collect();

    fuzz("jobs", &samples, |input| {
        let Some(first) = checked(plan::<K>(&String::from_utf8_lossy(input)), NAME) else {
            return false;
        };
        assert_eq!(plan::<K>(first.resolved()).unwrap().resolved(), first.resolved());
        true
    });
}
