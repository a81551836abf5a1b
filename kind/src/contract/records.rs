//! What a live job remembers.

use serde::de::DeserializeOwned;

use super::{Checkpoint, Kind};

/// A live job's records as of one moment, in key order.
pub struct Records(Vec<(String, Checkpoint)>);

impl Records {
    #[doc(hidden)]
    pub fn new(records: Vec<(String, Checkpoint)>) -> Self {
        Self(records)
    }

    /// The records of kind `K` whose keys start with `prefix`, each with the rest of its key.
    pub fn with_prefix<K: Kind, T: DeserializeOwned>(
        &self,
        prefix: &str,
    ) -> Result<Vec<(String, T)>, String> {
        let matching =
            self.0.iter().filter_map(|(key, saved)| Some((key.strip_prefix(prefix)?, saved)));
        matching.map(|(rest, saved)| Ok((rest.to_owned(), saved.decode::<K, T>()?))).collect()
    }
}
