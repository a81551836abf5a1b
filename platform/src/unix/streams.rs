//! A child's streams, none of which blocks, all watched by one `poll`.

use std::io;
use std::net::{Shutdown, TcpStream};
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::process::{Child, ChildStdin, ChildStdout};
use std::time::Duration;

use rustix::buffer::spare_capacity;
use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::{Errno, ioctl_fionbio, ioctl_fionread};

use crate::child::Answers;

const READ_BYTES: usize = 64 << 10;

pub(crate) struct Streams {
    channel: Channel,
    /// Standard error, and with a socket standard output too, until they are closed.
    logged: Vec<OwnedFd>,
}

/// What carries the requests and the answers.
enum Channel {
    Pipes { stdin: Option<ChildStdin>, stdout: ChildStdout },
    Socket(TcpStream),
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
    pub(super) fn of(child: &mut Child) -> io::Result<Self> {
        let stdout = child.stdout.take().expect("it is piped");
        let channel = Channel::Pipes { stdin: child.stdin.take(), stdout };
        let logged: Vec<_> = child.stderr.take().into_iter().map(OwnedFd::from).collect();

        let ends = channel.requests().into_iter().chain([channel.answers()]);
        for stream in ends.chain(logged.iter().map(AsFd::as_fd)) {
            ioctl_fionbio(stream, true)?;
        }
        Ok(Self { channel, logged })
    }

    pub(crate) fn switch_to(&mut self, socket: TcpStream) -> io::Result<()> {
        socket.set_nonblocking(true)?;
        let earlier = std::mem::replace(&mut self.channel, Channel::Socket(socket));
        if let Channel::Pipes { stdout, .. } = earlier {
            self.logged.push(stdout.into());
        }
        Ok(())
    }

    pub(crate) fn send(&mut self, request: &mut &[u8]) {
        let Some(stream) = self.channel.requests() else { return };
        match rustix::io::write(stream, request) {
            Ok(count) => *request = &request[count..],
            Err(Errno::AGAIN | Errno::INTR) => {}
            Err(_) => *request = &[],
        }
    }

    pub(crate) fn end_requests(&mut self) {
        match &mut self.channel {
            Channel::Pipes { stdin, .. } => *stdin = None,
            Channel::Socket(socket) => _ = socket.shutdown(Shutdown::Write),
        }
    }

    pub(crate) fn has_read_from(&self, sent: usize) -> bool {
        // At the end that writes, macOS gives the bytes in a pipe only as its size.
        let in_pipe = self.channel.requests().and_then(|stdin| match cfg!(target_os = "macos") {
            true => rustix::fs::fstat(stdin).ok().map(|about| about.st_size.unsigned_abs()),
            false => ioctl_fionread(stdin).ok(),
        });
        in_pipe.is_none_or(|bytes| bytes < sent as u64)
    }

    pub(crate) fn receive(
        &mut self,
        are_sending: bool,
        timeout: Duration,
        answers: &mut Vec<u8>,
        log: &mut dyn FnMut(&[u8]),
    ) -> io::Result<Answers> {
        let [has_answers, has_log] = self.poll(are_sending, timeout)?;
        if has_log {
            self.read_log(log);
        }
        if has_answers {
            answers.reserve(READ_BYTES);
            match rustix::io::read(self.channel.answers(), spare_capacity(answers)) {
                Ok(1..) | Err(Errno::AGAIN | Errno::INTR) => {}
                _ => return Ok(Answers::Closed),
            }
        }
        Ok(Answers::Open)
    }

    /// Whether the answers, and any of the logged streams, can be read.
    fn poll(&self, are_sending: bool, timeout: Duration) -> io::Result<[bool; 2]> {
        let mut watched = Vec::with_capacity(4);
        watched.push(PollFd::from_borrowed_fd(self.channel.answers(), PollFlags::IN));
        watched.extend(self.logged.iter().map(|stream| PollFd::new(stream, PollFlags::IN)));
        let requests = self.channel.requests().filter(|_| are_sending);
        watched.extend(requests.map(|stream| PollFd::from_borrowed_fd(stream, PollFlags::OUT)));

        match poll(&mut watched, Some(&timeout.try_into().unwrap_or_default())) {
            Ok(_) | Err(Errno::INTR) => {}
            Err(error) => return Err(error.into()),
        }
        let is_ready = |at: usize| !watched[at].revents().is_empty();
        Ok([is_ready(0), (1..=self.logged.len()).any(is_ready)])
    }

    pub(crate) fn read_log(&mut self, log: &mut dyn FnMut(&[u8])) {
        let mut buffer = [0; 16_384];
        self.logged.retain(|stream| {
            let read = rustix::io::read(stream, &mut buffer);
            if let Ok(count @ 1..) = read {
                log(&buffer[..count]);
            }
            read != Ok(0)
        });
    }
}
