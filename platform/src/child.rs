//! A program that we talk to. Nothing that it starts outlives us, and none of its streams can block us.

use std::io;
use std::net::TcpStream;
use std::process::{Command, ExitStatus};
use std::time::Duration;

use crate::native;

/// A running program. Dropping this, or our own death, kills it and all that it has started.
/// A Ctrl-C that is meant for us does not reach it.
pub struct Child(native::child::Child);

/// Requests go to its standard input and answers come from its standard output, until a socket
/// takes their place. Whatever else it prints is its log.
pub struct Streams(native::streams::Streams);

/// Whether more answers can come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answers {
    /// They can.
    Open,
    /// It has closed their stream.
    Closed,
}

impl Child {
    /// Starts it, with its three standard streams joined to us.
    pub fn start(command: Command) -> io::Result<(Self, Streams)> {
        let (child, streams) = native::child::Child::start(command)?;
        Ok((Self(child), Streams(streams)))
    }

    /// Nothing while it runs.
    pub fn status(&mut self) -> io::Result<Option<ExitStatus>> {
        self.0.status()
    }

    /// Whether it is doing nothing but reading its standard input. Only Linux can tell.
    pub fn waits_for_input(&self) -> bool {
        self.0.waits_for_input()
    }
}

impl Streams {
    /// From here on its standard input is closed, and its standard output is part of its log.
    pub fn switch_to(&mut self, socket: TcpStream) -> io::Result<()> {
        self.0.switch_to(socket)
    }

    /// Sends what can be sent without waiting, and leaves the rest in `request`. If it has closed
    /// its input, the request is dropped: what it does next will say why.
    pub fn send(&mut self, request: &mut &[u8]) {
        if !request.is_empty() {
            self.0.send(request);
        }
    }

    /// It finds the end of its input, after all that has been sent.
    pub fn end_requests(&mut self) {
        self.0.end_requests();
    }

    /// Whether it has taken any of the `sent` bytes out of its standard input.
    pub fn has_read_from(&self, sent: usize) -> bool {
        self.0.has_read_from(sent)
    }

    /// Waits until it has printed something, or can be sent more if we `are_sending`, or `timeout`
    /// is up. It adds what has come to `answers`, or passes it to `log`.
    pub fn receive(
        &mut self,
        are_sending: bool,
        timeout: Duration,
        answers: &mut Vec<u8>,
        log: &mut dyn FnMut(&[u8]),
    ) -> io::Result<Answers> {
        self.0.receive(are_sending, timeout, answers, log)
    }

    /// Passes on some of its log, if any has come. This does not wait for more.
    pub fn read_log(&mut self, log: &mut dyn FnMut(&[u8])) {
        self.0.read_log(log);
    }
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, Read, Write};
    use std::net::TcpListener;
    use std::time::Instant;

    use super::*;

    const ROLE: &str = "LUDOFORGE_TEST_ROLE";
    const MOMENT: Duration = Duration::from_millis(20);

    /// This test program, as a child that plays a part in `actor`.
    fn playing(role: &str) -> Command {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command
            .args(["--ignored", "--nocapture", "--exact", "child::tests::actor"])
            .env(ROLE, role);
        command
    }

    #[test]
    #[ignore = "the other tests run it as their child"]
    fn actor() {
        let role = std::env::var(ROLE).unwrap_or_default();
        match role.split_once(' ') {
            Some(("parent", port)) => drop(playing(&format!("caller {port}")).status()),
            Some(("caller", port)) => drop(call(port).read(&mut [0])),
            Some(("echo", port)) => {
                eprint!("waiting");
                drop(call(port).read(&mut [0]));
                for line in io::stdin().lock().lines() {
                    println!("<{}>", line.unwrap());
                }
            }
            _ => {}
        }
    }

    fn call(port: &str) -> TcpStream {
        TcpStream::connect(format!("127.0.0.1:{port}")).unwrap()
    }

    /// A child in that role, once it or a child of its own has called us.
    fn start(role: &str) -> (Child, Streams, TcpStream) {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let port = listener.local_addr().unwrap().port();
        let (child, streams) = Child::start(playing(&format!("{role} {port}"))).unwrap();
        (child, streams, listener.accept().unwrap().0)
    }

    #[test]
    fn a_grandchild_ends_with_the_child() {
        let (child, _streams, mut grandchild) = start("parent");
        drop(child);
        grandchild.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        let read = grandchild.read(&mut [0]).map_err(|error| error.kind());
        assert!(matches!(read, Ok(0) | Err(io::ErrorKind::ConnectionReset)), "{read:?}");
    }

    #[test]
    fn a_request_larger_than_a_pipe_goes_out_while_its_answers_come_in() {
        let (_child, mut streams, mut gate) = start("echo");
        let lines = format!("{}\n", "x".repeat(999)).repeat(1000);
        let mut request = lines.as_bytes();
        let (mut answers, mut log) = (Vec::new(), Vec::new());
        let mut keep = |bytes: &[u8]| log.extend_from_slice(bytes);

        streams.send(&mut request);
        std::thread::sleep(MOMENT);
        assert!(!streams.has_read_from(lines.len() - request.len()));

        gate.write_all(b"!").unwrap();
        let deadline = Instant::now() + Duration::from_secs(60);
        let mut state = Answers::Open;
        while state == Answers::Open && Instant::now() < deadline {
            streams.send(&mut request);
            if request.is_empty() {
                streams.end_requests();
            }
            state = streams.receive(!request.is_empty(), MOMENT, &mut answers, &mut keep).unwrap();
        }

        streams.read_log(&mut keep);
        assert!(streams.has_read_from(lines.len()));
        assert_eq!(String::from_utf8(answers).unwrap().matches("x>\n").count(), 1000);
        assert_eq!((state, log.as_slice()), (Answers::Closed, &b"waiting"[..]));
    }
}
