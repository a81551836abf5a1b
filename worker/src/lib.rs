//! The Ludoforge worker: takes batches, evaluates them, keeps nothing.
