//! What a job evolves: one genome, or one for each of its parts.

mod cppn_inputs;
mod part;

pub(crate) use self::part::{Genes, Operators, Part, Solution, json};
