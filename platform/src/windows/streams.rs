//! A child's streams. Windows cannot poll a pipe, so each has a thread that waits on it.
//!
//! A thread ends when its stream does, which the child's death brings about.

use std::fs::File;
use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::os::windows::io::OwnedHandle;
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::time::Duration;

use crate::child::Answers;

const READ_BYTES: usize = 64 << 10;
/// The pieces of output that may wait for us. A child that prints more then waits, as on a full pipe.
const QUEUED_PIECES: usize = 16;
/// How long a piece of the log may be on its way from its thread.
const LOG_DELAY: Duration = Duration::from_millis(1);
const STACK_BYTES: usize = 128 << 10;

#[derive(Clone, Copy, PartialEq)]
enum Source {
    Stdout,
    Stderr,
    Socket,
}

/// What a stream gave. It is empty at the stream's end.
type Piece = (Source, Vec<u8>);

pub(crate) struct Streams {
    requests: Option<Sender<Vec<u8>>>,
    has_read: Arc<AtomicBool>,
    pieces: Receiver<Piece>,
    /// For the socket's thread, if there comes to be one.
    new_pieces: SyncSender<Piece>,
    answers_from: Source,
    /// Answers that came while we looked for the log.
    early_answers: Vec<u8>,
    state: Answers,
}

impl Streams {
    /// Gives `command` its three standard streams.
    pub(super) fn for_command(command: &mut Command) -> io::Result<Self> {
        let (new_pieces, pieces) = mpsc::sync_channel(QUEUED_PIECES);
        let output = |source| {
            let (ours, theirs) = io::pipe()?;
            start_reading(ours, source, new_pieces.clone()).map(|()| theirs)
        };
        command.stdout(output(Source::Stdout)?).stderr(output(Source::Stderr)?);

        let (theirs, ours) = io::pipe()?;
        command.stdin(theirs);
        let has_read = Arc::new(AtomicBool::new(false));
        let stdin = Stdin { pipe: OwnedHandle::from(ours).into(), has_read: Arc::clone(&has_read) };

        Ok(Self {
            requests: Some(start_writing(stdin, drop)?),
            has_read,
            pieces,
            new_pieces,
            answers_from: Source::Stdout,
            early_answers: Vec::new(),
            state: Answers::Open,
        })
    }

    pub(crate) fn switch_to(&mut self, socket: TcpStream) -> io::Result<()> {
        socket.set_nonblocking(false)?;
        start_reading(socket.try_clone()?, Source::Socket, self.new_pieces.clone())?;
        self.requests = Some(start_writing(socket, |it| drop(it.shutdown(Shutdown::Write)))?);
        self.answers_from = Source::Socket;
        self.early_answers.clear();
        self.state = Answers::Open;
        Ok(())
    }

    pub(crate) fn send(&mut self, request: &mut &[u8]) {
        if let Some(requests) = &self.requests {
            let _ = requests.send(std::mem::take(request).to_vec());
        }
    }

    pub(crate) fn end_requests(&mut self) {
        self.requests = None;
    }

    pub(crate) fn has_read_from(&self, _sent: usize) -> bool {
        self.has_read.load(Ordering::Acquire)
    }

    /// A request is always taken whole, so there is no waiting to send.
    pub(crate) fn receive(
        &mut self,
        _are_sending: bool,
        timeout: Duration,
        answers: &mut Vec<u8>,
        log: &mut dyn FnMut(&[u8]),
    ) -> io::Result<Answers> {
        if self.early_answers.is_empty() && self.state == Answers::Open {
            self.take_piece(timeout, log);
        }
        let state = if self.early_answers.is_empty() { self.state } else { Answers::Open };
        answers.append(&mut self.early_answers);
        Ok(state)
    }

    pub(crate) fn read_log(&mut self, log: &mut dyn FnMut(&[u8])) {
        for _ in 0..QUEUED_PIECES {
            if self.early_answers.len() > READ_BYTES || !self.take_piece(LOG_DELAY, log) {
                return;
            }
        }
    }

    /// Whether one came in time.
    fn take_piece(&mut self, timeout: Duration, log: &mut dyn FnMut(&[u8])) -> bool {
        let Ok((source, bytes)) = self.pieces.recv_timeout(timeout) else { return false };
        match (source == self.answers_from, bytes.is_empty()) {
            (true, true) => self.state = Answers::Closed,
            (true, false) => self.early_answers.extend(bytes),
            (false, _) => log(&bytes),
        }
        true
    }
}

/// The child's standard input, which notes when the child first reads it.
struct Stdin {
    pipe: File,
    has_read: Arc<AtomicBool>,
}

impl Write for Stdin {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.has_read.load(Ordering::Acquire) {
            return self.pipe.write(bytes);
        }

        // Syncing a pipe waits until it is empty, or until its other end is closed.
        let count = self.pipe.write(&bytes[..bytes.len().min(1)])?;
        self.pipe.sync_all()?;
        self.has_read.store(true, Ordering::Release);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn start_reading(
    mut stream: impl Read + Send + 'static,
    source: Source,
    pieces: SyncSender<Piece>,
) -> io::Result<()> {
    start_thread(move || {
        let mut buffer = vec![0; READ_BYTES];
        loop {
            let count = stream.read(&mut buffer).unwrap_or(0);
            if pieces.send((source, buffer[..count].to_vec())).is_err() || count == 0 {
                return;
            }
        }
    })
}

/// `close` gets the stream once the sender has been dropped, and all that it sent is written.
fn start_writing<W: Write + Send + 'static>(
    mut stream: W,
    close: fn(W),
) -> io::Result<Sender<Vec<u8>>> {
    let (sender, requests) = mpsc::channel::<Vec<u8>>();
    start_thread(move || {
        let _ = requests.iter().try_for_each(|request| stream.write_all(&request));
        close(stream);
    })?;
    Ok(sender)
}

fn start_thread(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    let thread = std::thread::Builder::new().name("child's stream".into()).stack_size(STACK_BYTES);
    thread.spawn(work).map(drop)
}
