//! The loopback socket that a child may use in place of its standard input and output.

use std::io::{self, ErrorKind, Read};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::process::Command;

use subtle::ConstantTimeEq;

/// Anyone on the machine can connect. The oldest who has not yet sent a key makes room for another.
const MAX_CALLERS: usize = 4;
const MAX_ARRIVALS_A_LOOK: usize = 256;
const KEY_LENGTH: usize = 32;

/// A port that one child may connect to, once.
pub(super) struct Invitation {
    listener: TcpListener,
    key: String,
    callers: Vec<Caller>,
    /// Someone has connected, and sent a line that is not the key.
    pub(super) has_refused: bool,
}

struct Caller {
    stream: TcpStream,
    line: Vec<u8>,
}

impl Invitation {
    /// Opens a port, and puts its address and key in the child's environment.
    pub(super) fn extend_to(child: &mut Command) -> io::Result<Self> {
        child.env_remove("LUDOFORGE_SOCKET").env_remove("LUDOFORGE_SOCKET_KEY");
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        listener.set_nonblocking(true)?;
        let key = format!("{:0KEY_LENGTH$x}", rand::random::<u128>());

        child.env("LUDOFORGE_SOCKET", listener.local_addr()?.to_string());
        child.env("LUDOFORGE_SOCKET_KEY", &key);
        Ok(Self { listener, key, callers: Vec::new(), has_refused: false })
    }

    /// The connection on which the key has come, if it has. This never waits.
    pub(super) fn accepted(&mut self) -> Option<TcpStream> {
        for _ in 0..MAX_ARRIVALS_A_LOOK {
            if let Some(stream) = self.hear_callers() {
                return Some(stream);
            }

            let (stream, _) = self.listener.accept().ok()?;
            if stream.set_nonblocking(true).and(stream.set_nodelay(true)).is_ok() {
                self.callers.drain(..(self.callers.len() + 1).saturating_sub(MAX_CALLERS));
                self.callers.push(Caller { stream, line: Vec::new() });
            }
        }
        None
    }

    fn hear_callers(&mut self) -> Option<TcpStream> {
        for mut caller in std::mem::take(&mut self.callers) {
            if !caller.read_line() {
                self.callers.push(caller);
            } else if caller.line.trim_ascii().ct_eq(self.key.as_bytes()).into() {
                return Some(caller.stream);
            } else {
                self.has_refused |= !caller.line.is_empty();
            }
        }
        None
    }
}

impl Caller {
    /// Whether its first line has ended, or is already too long for a key.
    fn read_line(&mut self) -> bool {
        let mut byte = [0];
        while self.line.last() != Some(&b'\n') && self.line.len() < 2 * KEY_LENGTH {
            match self.stream.read(&mut byte) {
                Ok(1) => self.line.extend(byte),
                Err(error) if error.kind() == ErrorKind::WouldBlock => return false,
                _ => break,
            }
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;
    use std::time::{Duration, Instant};

    use super::*;

    #[test]
    fn only_the_key_is_accepted_and_silent_callers_do_not_keep_it_out() {
        let mut invitation = Invitation::extend_to(&mut Command::new("true")).unwrap();
        let address = invitation.listener.local_addr().unwrap();
        let call = |text: &str| {
            let mut stream = TcpStream::connect(address).unwrap();
            stream.write_all(text.as_bytes()).unwrap();
            stream
        };
        let key = invitation.key.clone();

        let wrong = ["\n".to_owned(), format!("{}\n", &key[1..]), key.repeat(9), key.clone()];
        let _wrong = wrong.map(|text| call(&text));
        let _silent = [""; 10].map(call);
        assert!(invitation.accepted().is_none());

        let child = call(&format!("{key}\r\n"));
        let deadline = Instant::now() + Duration::from_secs(60);
        let mut looks = std::iter::repeat_with(|| invitation.accepted());
        let stream = looks.find(|found| found.is_some() || Instant::now() > deadline).flatten();
        assert_eq!(stream.unwrap().peer_addr().unwrap(), child.local_addr().unwrap());
        assert!(invitation.has_refused);
    }
}
