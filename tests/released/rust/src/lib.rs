//! Compiles only while every released public item keeps its path and its type. Nothing here runs.
//!
//! An error in an `api.rs` means that a user's program would stop compiling too. Put the item
//! back, by a re-export or a deprecated alias if it has moved.

#![allow(unused, deprecated, unreachable_patterns, clippy::all)]

/// Accepts a field of exactly this type.
fn is<T>(_: &T) {}

macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {
        const _: fn() = || {
            fn check<T: $($bounds)+>() {}
            check::<$type>();
        };
    };
}

include!(concat!(env!("OUT_DIR"), "/checks.rs"));
