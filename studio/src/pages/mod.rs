//! The pages that every kind shares.

pub(crate) mod artifact;
pub(crate) mod cluster;
pub(crate) mod compare;
pub(crate) mod diagnostics;
pub(crate) mod download;
mod gallery;
pub(crate) mod job;
pub(crate) mod live;
pub(crate) mod sign_in;
mod status;
pub(crate) mod submit;
