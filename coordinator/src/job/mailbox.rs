//! The way to a job's thread.

use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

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
    /// Nothing is ever sent. It is closed when the thread lets go of its [`Inbox`].
    exit: Arc<Mutex<Receiver<()>>>,
}

/// The thread's end of a [`Mailbox`].
pub(super) struct Inbox {
    pub(super) messages: Receiver<Message>,
    _alive: Sender<()>,
}

impl Mailbox {
    pub(super) fn new() -> (Self, Inbox) {
        let (sender, messages) = channel();
        let (_alive, exit) = channel();
        let exit = Arc::new(Mutex::new(exit));
        (Self { sender, stopped_at: Arc::default(), exit }, Inbox { messages, _alive })
    }

    /// False too while another caller waits for that.
    pub(super) fn has_exited(&self) -> bool {
        self.exit.try_lock().is_some_and(|exit| exit.try_recv() == Err(TryRecvError::Disconnected))
    }

    pub(super) fn await_exit(&self) {
        let _ = self.exit.lock().recv();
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
