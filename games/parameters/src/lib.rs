//! What the kinds that search a user's named parameters share.

mod cell;
mod genes;
mod table;

pub use self::cell::cell_of;
pub use self::genes::{Parameter, Parameters};
pub use self::table::ParameterTable;
