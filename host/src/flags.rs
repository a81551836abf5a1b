//! Parsers for flags that many commands have.

/// The parser of every `--threads`.
pub fn thread_count() -> clap::builder::RangedU64ValueParser<usize> {
    (1..=u64::from(ludoforge_proto::MAX_THREADS)).into()
}
