//! Learning to play one game. The coordinator drives this for a job with no design, and a worker
//! for each design that it tries.

mod contest;
mod effort;
mod learner;
mod method;
mod training;

pub(crate) use self::contest::Enough;
pub(crate) use self::method::Method;
pub(crate) use self::training::{Point, Role, Training};
