//! Elementary functions computed in software, because the platform's differ in the last bit.

pub use libm::{cos, erfc, exp, log as ln, sin};
