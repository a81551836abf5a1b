//! Lets the caller of a long breeding step abandon it.
//!
//! A search calls [`check`] inside its long loops. That never changes a result: the step either
//! finishes as it would have, or unwinds and gives nothing.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

type Condition = Box<dyn Fn() -> bool>;

thread_local! {
    static CONDITION: RefCell<Option<Condition>> = const { RefCell::new(None) };
}

/// The work was abandoned. Whatever it was changing is half changed, and must be thrown away.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interrupted;

/// Runs `work`, and abandons it at the first [`check`] at which `should_stop` is true.
///
/// ```
/// use ludoforge_evolve::interrupt::{Interrupted, check, unless};
///
/// assert_eq!(unless(|| false, || 7), Ok(7));
/// assert_eq!(unless(|| true, || loop { check() }), Err::<(), _>(Interrupted));
/// ```
pub fn unless<T>(
    should_stop: impl Fn() -> bool + 'static,
    work: impl FnOnce() -> T,
) -> Result<T, Interrupted> {
    let outer = CONDITION.replace(Some(Box::new(should_stop)));
    let result = catch_unwind(AssertUnwindSafe(work));
    CONDITION.set(outer);

    result.map_err(|payload| match payload.is::<Interrupted>() {
        true => Interrupted,
        false => resume_unwind(payload),
    })
}

/// Unwinds to the enclosing [`unless`] if its condition holds. It costs a few nanoseconds.
pub fn check() {
    if CONDITION.with_borrow(|condition| condition.as_ref().is_some_and(|holds| holds())) {
        resume_unwind(Box::new(Interrupted));
    }
}
