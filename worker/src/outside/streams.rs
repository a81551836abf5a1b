//! Lines and bytes from an evaluator, each within a deadline.

use std::io;
use std::net::TcpStream;
use std::time::Instant;

use ludoforge_platform::child::{self, Answers};

use super::stderr::Stderr;

const MAX_LINE_BYTES: usize = 16 << 20;

pub(super) struct Streams {
    native: child::Streams,
    pub(super) is_socket: bool,
    /// Output that has been read, and not yet taken.
    unread: Vec<u8>,
    /// How much of that is known to have no newline.
    searched: usize,
    pub(super) said: Stderr,
}

pub(super) enum Wait<T> {
    Got(T),
    Quiet,
    Closed,
}

impl Streams {
    pub(super) fn new(native: child::Streams, said: Stderr) -> Self {
        Self { native, is_socket: false, unread: Vec::new(), searched: 0, said }
    }

    /// From here on its standard input is closed, and its standard output is only logged.
    pub(super) fn switch_to(&mut self, socket: TcpStream) -> io::Result<()> {
        self.said.push(&std::mem::take(&mut self.unread));
        self.searched = 0;
        self.is_socket = true;
        self.native.switch_to(socket)
    }

    pub(super) fn end_requests(&mut self) {
        self.native.end_requests();
    }

    /// Whether it has taken any of the `written` bytes out of its standard input.
    pub(super) fn has_read_from(&self, written: usize) -> bool {
        self.native.has_read_from(written)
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
        self.native.send(request);
        let Some(left) = until.checked_duration_since(Instant::now()) else {
            return Ok(Wait::Quiet);
        };

        let log = &mut |bytes: &[u8]| self.said.push(bytes);
        match self.native.receive(!request.is_empty(), left, &mut self.unread, log) {
            Ok(Answers::Open) => Ok(Wait::Got(())),
            Ok(Answers::Closed) => Ok(Wait::Closed),
            Err(error) => Err(format!("it cannot be heard: {error}")),
        }
    }

    pub(super) fn read_logs(&mut self) {
        self.native.read_log(&mut |bytes| self.said.push(bytes));
    }
}
