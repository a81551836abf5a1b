//! The names of the three populations that coevolve.

pub(crate) const SPECIES: [&str; 3] = ["map", "layout", "powerset"];
