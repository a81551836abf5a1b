//! The way to a job's thread.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use crate::dispatcher::Report;

/// A job that is told to stop has this long to reach a point at which it can save.
const STOPPING_GRACE: Duration = Duration::from_secs(2);

pub(super) enum Message {
    Report(Report),
    /// Save now. Dropping the sender says that it is done.
    Save(Sender<()>),
    Stop,
}

#[derive(Clone)]
pub(super) struct Mailbox {
    sender: Sender<Message>,
    stopped_at: Arc<OnceLock<Instant>>,
}

impl Mailbox {
    pub(super) fn new() -> (Self, Receiver<Message>) {
        let (sender, receiver) = channel();
        (Self { sender, stopped_at: Arc::default() }, receiver)
    }

    pub(super) fn send(&self, message: Message) {
        // A thread that has ended has saved all that it will.
        let _ = self.sender.send(message);
    }

    pub(super) fn stop(&self) {
        self.stopped_at.get_or_init(Instant::now);
        self.send(Message::Stop);
    }

    /// Whether the job must drop what it is breeding, and stand at its last save.
    pub(super) fn is_past_stopping(&self) -> bool {
        self.stopped_at.get().is_some_and(|at| at.elapsed() > STOPPING_GRACE)
    }

    /// Waits until all that the job has been sent is on disk.
    pub(super) fn flush(&self) {
        let (done, wait) = channel();
        self.send(Message::Save(done));
        let _ = wait.recv();
    }
}
