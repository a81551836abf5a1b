//! Windows.

pub(crate) mod child;
pub(crate) mod files;
pub(crate) mod lock;
pub(crate) mod machine;
pub(crate) mod private;
pub(crate) mod shell;
pub(crate) mod streams;
