//! The streams to and from an evaluator. None of them can block us.

use std::io;
use std::net::{Shutdown, TcpStream};
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::process::{Child, ChildStdin, ChildStdout};
use std::time::{Duration, Instant};

use rustix::buffer::spare_capacity;
use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::{Errno, ioctl_fionbio, ioctl_fionread};

use super::stderr::Stderr;

const MAX_LINE_BYTES: usize = 16 << 20;
const READ_BYTES: usize = 64 << 10;

pub(super) struct Streams {
    channel: Channel,
    /// Standard error, and with a socket standard output too, until they are closed.
    logged: Vec<OwnedFd>,
    /// Output that has been read, and not yet taken.
    unread: Vec<u8>,
    /// How much of that is known to have no newline.
    searched: usize,
    pub(super) said: Stderr,
}

/// What carries the requests and the answers.
enum Channel {
    Pipes { stdin: Option<ChildStdin>, stdout: ChildStdout },
    Socket(TcpStream),
}

pub(super) enum Wait<T> {
    Got(T),
    Quiet,
    Closed,
}

impl Channel {
    fn requests(&self) -> Option<BorrowedFd<'_>> {
        match self {
            Self::Pipes { stdin, .. } => stdin.as_ref().map(AsFd::as_fd),
            Self::Socket(socket) => Some(socket.as_fd()),
        }
    }

    fn answers(&self) -> BorrowedFd<'_> {
        match self {
            Self::Pipes { stdout, .. } => stdout.as_fd(),
            Self::Socket(socket) => socket.as_fd(),
        }
    }
}

impl Streams {
    /// Takes a child's three pipes.
    pub(super) fn of(child: &mut Child, evaluator: &str) -> Self {
        let stdout = child.stdout.take().expect("it is piped");
        Self {
            channel: Channel::Pipes { stdin: child.stdin.take(), stdout },
            logged: child.stderr.take().into_iter().map(OwnedFd::from).collect(),
            unread: Vec::new(),
            searched: 0,
            said: Stderr::new(evaluator),
        }
    }

    pub(super) fn make_nonblocking(&self) -> io::Result<()> {
        let ends = self.channel.requests().into_iter().chain([self.channel.answers()]);
        let mut all = ends.chain(self.logged.iter().map(AsFd::as_fd));
        Ok(all.try_for_each(|stream| ioctl_fionbio(stream, true))?)
    }

    /// From here on its standard input is closed, and its standard output is only logged.
    pub(super) fn switch_to(&mut self, socket: TcpStream) {
        let earlier = std::mem::replace(&mut self.channel, Channel::Socket(socket));
        if let Channel::Pipes { stdout, .. } = earlier {
            self.logged.push(stdout.into());
        }
        self.said.push(&std::mem::take(&mut self.unread));
        self.searched = 0;
    }

    pub(super) fn is_socket(&self) -> bool {
        matches!(self.channel, Channel::Socket(_))
    }

    pub(super) fn end_requests(&mut self) {
        match &mut self.channel {
            Channel::Pipes { stdin, .. } => *stdin = None,
            Channel::Socket(socket) => _ = socket.shutdown(Shutdown::Write),
        }
    }

    /// Whether it has taken any of the `written` bytes out of its standard input.
    pub(super) fn has_read_from(&self, written: usize) -> bool {
        let in_pipe = self.channel.requests().and_then(|stdin| ioctl_fionread(stdin).ok());
        in_pipe.is_none_or(|bytes| (bytes as usize) < written)
    }

    pub(super) fn has_begun_a_line(&self) -> bool {
        !self.unread.is_empty()
    }

    /// Writes and reads whatever can be, until there is a line or it is `until`.
    pub(super) fn line(
        &mut self,
        request: &mut &[u8],
        until: Instant,
    ) -> Result<Wait<String>, String> {
        loop {
            let searched = std::mem::take(&mut self.searched);
            if let Some(length) = self.unread[searched..].iter().position(|&byte| byte == b'\n') {
                let end = searched + length;
                let line = String::from_utf8_lossy(self.unread[..end].trim_ascii()).into_owned();
                self.unread.drain(..=end);
                return Ok(Wait::Got(line));
            }

            self.searched = self.unread.len();
            if self.searched > MAX_LINE_BYTES {
                let limit = MAX_LINE_BYTES >> 20;
                return Err(format!(
                    "it wrote a line of over {limit} MiB; end each answer with a newline"
                ));
            }
            match self.transfer(request, until)? {
                Wait::Got(()) => {}
                Wait::Quiet => return Ok(Wait::Quiet),
                Wait::Closed => return Ok(Wait::Closed),
            }
        }
    }

    /// Adds the next `count` bytes to `bytes`, if they come before `until`.
    pub(super) fn bytes(
        &mut self,
        count: usize,
        bytes: &mut Vec<u8>,
        until: Instant,
    ) -> Result<Wait<()>, String> {
        while self.unread.len() < count {
            match self.transfer(&mut &[][..], until)? {
                Wait::Got(()) => {}
                stopped => return Ok(stopped),
            }
        }

        bytes.extend_from_slice(&self.unread[..count]);
        self.unread.drain(..count);
        Ok(Wait::Got(()))
    }

    /// Writes what it can, waits for any stream to be ready, and reads what it can.
    fn transfer(&mut self, request: &mut &[u8], until: Instant) -> Result<Wait<()>, String> {
        self.write(request);
        let Some(left) = until.checked_duration_since(Instant::now()) else {
            return Ok(Wait::Quiet);
        };

        let [has_answers, has_logs] =
            self.poll(!request.is_empty(), left).map_err(|error| format!("poll: {error}"))?;
        if has_logs {
            self.read_logs();
        }
        if has_answers {
            self.unread.reserve(READ_BYTES);
            match rustix::io::read(self.channel.answers(), spare_capacity(&mut self.unread)) {
                Ok(1..) | Err(Errno::AGAIN | Errno::INTR) => {}
                _ => return Ok(Wait::Closed),
            }
        }
        Ok(Wait::Got(()))
    }

    fn write(&mut self, request: &mut &[u8]) {
        let Some(stream) = self.channel.requests().filter(|_| !request.is_empty()) else { return };
        match rustix::io::write(stream, request) {
            Ok(count) => *request = &request[count..],
            Err(Errno::AGAIN | Errno::INTR) => {}
            // It has closed its input. What it does next will say why.
            Err(_) => *request = &[],
        }
    }

    /// Whether the answers, and any of the logged streams, can be read.
    fn poll(&self, is_writing: bool, timeout: Duration) -> io::Result<[bool; 2]> {
        let mut watched = Vec::with_capacity(4);
        watched.push(PollFd::from_borrowed_fd(self.channel.answers(), PollFlags::IN));
        watched.extend(self.logged.iter().map(|stream| PollFd::new(stream, PollFlags::IN)));
        let requests = self.channel.requests().filter(|_| is_writing);
        watched.extend(requests.map(|stream| PollFd::from_borrowed_fd(stream, PollFlags::OUT)));

        match poll(&mut watched, Some(&timeout.try_into().unwrap_or_default())) {
            Ok(_) | Err(Errno::INTR) => {}
            Err(error) => return Err(error.into()),
        }
        let is_ready = |at: usize| !watched[at].revents().is_empty();
        Ok([is_ready(0), (1..=self.logged.len()).any(is_ready)])
    }

    pub(super) fn read_logs(&mut self) {
        let mut buffer = [0; 16_384];
        self.logged.retain(|stream| {
            let read = rustix::io::read(stream, &mut buffer);
            if let Ok(count @ 1..) = read {
                self.said.push(&buffer[..count]);
            }
            read != Ok(0)
        });
    }
}
