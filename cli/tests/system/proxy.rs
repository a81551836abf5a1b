//! A TCP proxy that can misbehave, between a worker and its coordinator.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

pub(crate) struct Proxy {
    pub(crate) address: String,
    cut: Arc<AtomicBool>,
}

impl Proxy {
    /// It closes a connection on which either side has been quiet for `idle_limit`.
    pub(crate) fn start(target: &str, idle_limit: Option<Duration>) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let proxy =
            Self { address: listener.local_addr().unwrap().to_string(), cut: Arc::default() };
        let (target, cut) = (target.to_owned(), Arc::clone(&proxy.cut));
        thread::spawn(move || {
            for near in listener.incoming().flatten() {
                let Ok(far) = TcpStream::connect(&target) else { continue };
                for (from, to) in [(&near, &far), (&far, &near)] {
                    let (from, to, cut) =
                        (from.try_clone().unwrap(), to.try_clone().unwrap(), cut.clone());
                    from.set_read_timeout(idle_limit).unwrap();
                    to.set_nodelay(true).unwrap();
                    thread::spawn(move || forward(from, to, &cut));
                }
            }
        });
        proxy
    }

    /// While it is cut nothing gets through, and nobody is sent a reset.
    pub(crate) fn set_cut(&self, cut: bool) {
        self.cut.store(cut, Ordering::Relaxed);
    }
}

fn forward(mut from: TcpStream, mut to: TcpStream, cut: &AtomicBool) {
    let mut buffer = [0; 16_384];
    loop {
        let count = from.read(&mut buffer).unwrap_or(0);
        while cut.load(Ordering::Relaxed) {
            thread::sleep(Duration::from_millis(50));
        }
        if count == 0 || to.write_all(&buffer[..count]).is_err() {
            let _ = to.shutdown(Shutdown::Both);
            return;
        }
    }
}
