//! What a live job keeps in memory between calls.

use std::any::Any;
use std::collections::HashMap;
use std::sync::{Arc, Weak};

use ludoforge_kind::engine::Plan;
use ludoforge_proto::v1::Outcome;
use parking_lot::Mutex;
use tokio::sync::{Mutex as KeyLock, OnceCell, oneshot};

use crate::dispatcher::Report;
use crate::ids::RoundId;

pub(crate) struct LiveState {
    pub(crate) plan: Arc<dyn Plan>,
    pub(crate) waiting: Mutex<HashMap<RoundId, oneshot::Sender<Outcome>>>,
    pub(crate) locks: Mutex<HashMap<String, Weak<KeyLock<()>>>>,
    pub(crate) memory: OnceCell<Arc<dyn Any + Send + Sync>>,
}

impl LiveState {
    pub(crate) fn new(plan: Arc<dyn Plan>) -> Self {
        Self { plan, waiting: Mutex::default(), locks: Mutex::default(), memory: OnceCell::new() }
    }

    pub(crate) fn take(&self, report: Report) {
        // A live job goes on through broken workers: each caller is told, and may try again.
        let Report::Settled(round, mut outcomes) = report else { return };
        if let Some((caller, outcome)) = self.waiting.lock().remove(&round).zip(outcomes.pop()) {
            // The caller may have hung up.
            let _ = caller.send(outcome);
        }
    }
}
