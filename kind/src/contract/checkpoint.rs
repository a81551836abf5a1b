//! A kind's state, as it is stored.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Kind;
use crate::input::known_format;

/// A run, or a live job's record, as MessagePack with field names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Checkpoint {
    /// The kind's `STATE_FORMAT` when it was written.
    pub format: u32,
    /// The encoded state.
    pub bytes: Vec<u8>,
}

impl Checkpoint {
    /// Stores a state under `K`'s current format.
    pub fn encode<K: Kind>(state: &impl Serialize) -> Self {
        let bytes = rmp_serde::to_vec_named(state).expect("a kind's state encodes as MessagePack");
        Self { format: K::STATE_FORMAT, bytes }
    }

    /// Reads the state, unless `K` does not know its format.
    pub fn decode<K: Kind, T: DeserializeOwned>(&self) -> Result<T, String> {
        let fail =
            |cause: &dyn std::fmt::Display| format!("its saved state cannot be read: {cause}");
        known_format(self.format, K::STATE_FORMAT).map_err(|invalid| fail(&invalid))?;
        rmp_serde::from_slice(&self.bytes).map_err(|error| fail(&error))
    }
}
