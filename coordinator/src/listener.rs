//! Accepts connections, counts them, and drops those that never show a token.

use std::io;
use std::net::SocketAddr;
use std::pin::Pin;
use std::sync::{Arc, OnceLock};
use std::task::{Context, Poll};
use std::time::Duration;

use ludoforge_kind::input::InputError;
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::{TcpListener, TcpSocket, TcpStream, lookup_host};
use tokio::sync::{OwnedSemaphorePermit, Semaphore, mpsc};
use tokio::time::{Sleep, sleep};
use tokio_stream::wrappers::ReceiverStream;
use tonic::Status;
use tonic::transport::server::Connected;

use crate::Error;

/// How long a connection may stay without making a call that is let in.
const STRANGER_TIME: Duration = Duration::from_secs(10);
/// Sockets allowed past the limit, so that their callers can be told why they are refused.
const SPARE_SOCKETS: usize = 4096;
/// Room for a whole cluster reconnecting at once.
const BACKLOG: u32 = 4096;

pub(crate) async fn bind(address: &str) -> Result<TcpListener, Error> {
    let bad_flag = |cause: &dyn std::fmt::Display| {
        InputError::new(format!("--listen {address}"), format!("{cause}; write host:port"))
    };
    let mut found = lookup_host(address).await.map_err(|cause| bad_flag(&cause))?;
    let at = found.next().ok_or_else(|| bad_flag(&"that host has no address"))?;
    let listen = || {
        let socket = if at.is_ipv4() { TcpSocket::new_v4() } else { TcpSocket::new_v6() }?;
        // Windows frees a port at once without it, and with it would let two programs share one.
        socket.set_reuseaddr(cfg!(unix))?;
        socket.bind(at)?;
        socket.listen(BACKLOG)
    };
    listen().map_err(|cause: io::Error| {
        let cure = match cause.kind() {
            io::ErrorKind::AddrInUse => {
                "Stop the program that has the port, or give --listen another"
            }
            _ => "Give --listen one of this machine's addresses, and a port above 1023",
        };
        Error::Network(format!("cannot listen on {address}: {cause}. {cure}"))
    })
}

/// The listener's connections. It closes when the stream is dropped.
pub(crate) fn accept(listener: TcpListener, limit: usize) -> ReceiverStream<io::Result<Socket>> {
    let limit = limit.min(1 << 24);
    let (sender, receiver) = mpsc::channel(1);
    let sockets = Arc::new(Semaphore::new(limit + SPARE_SOCKETS));
    let seats = Arc::new(Semaphore::new(limit));
    tokio::spawn(async move {
        loop {
            let accepted = tokio::select! {
                accepted = listener.accept() => accepted,
                () = sender.closed() => return,
            };
            match (accepted, Arc::clone(&sockets).try_acquire_owned()) {
                (Ok((stream, address)), Ok(permit)) => {
                    // Without it a small message waits 40 ms; failing to set it costs only that.
                    let _ = stream.set_nodelay(true);
                    let peer =
                        Peer { address, limit, seats: Arc::clone(&seats), seat: Arc::default() };
                    let patience = Box::pin(sleep(STRANGER_TIME));
                    let _ =
                        sender.send(Ok(Socket { stream, peer, patience, _permit: permit })).await;
                }
                (Ok(_), Err(_)) => tracing::debug!("dropped a connection far past the limit"),
                (Err(error), _) => {
                    tracing::warn!(%error, "cannot accept a connection; check the limit on open files");
                    sleep(Duration::from_millis(250)).await;
                }
            }
        }
    });
    ReceiverStream::new(receiver)
}

/// The other end of a connection, as each of its requests sees it.
#[derive(Clone)]
pub(crate) struct Peer {
    pub(crate) address: SocketAddr,
    limit: usize,
    seats: Arc<Semaphore>,
    seat: Arc<OnceLock<OwnedSemaphorePermit>>,
}

impl Peer {
    /// Gives the connection one of the limited seats, now that it has shown a token.
    pub(crate) fn admit(&self) -> Result<(), Status> {
        if self.seat.get().is_none() {
            let seat = Arc::clone(&self.seats).try_acquire_owned().map_err(|_| {
                Status::resource_exhausted(format!(
                    "the coordinator has its limit of {} connections; close some, or raise \
                     --max-connections",
                    self.limit
                ))
            })?;
            self.seat.get_or_init(|| seat);
        }
        Ok(())
    }
}

pub(crate) struct Socket {
    stream: TcpStream,
    peer: Peer,
    patience: Pin<Box<Sleep>>,
    _permit: OwnedSemaphorePermit,
}

impl Socket {
    /// The stream, unless its peer has been a stranger for too long.
    fn stream(&mut self, context: &mut Context<'_>) -> io::Result<Pin<&mut TcpStream>> {
        if self.peer.seat.get().is_none() && self.patience.as_mut().poll(context).is_ready() {
            return Err(io::ErrorKind::TimedOut.into());
        }
        Ok(Pin::new(&mut self.stream))
    }
}

impl Connected for Socket {
    type ConnectInfo = Peer;

    fn connect_info(&self) -> Peer {
        self.peer.clone()
    }
}

impl AsyncRead for Socket {
    fn poll_read(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        self.get_mut().stream(context)?.poll_read(context, buffer)
    }
}

impl AsyncWrite for Socket {
    fn poll_write(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.get_mut().stream(context)?.poll_write(context, bytes)
    }

    fn poll_write_vectored(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
        slices: &[io::IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        self.get_mut().stream(context)?.poll_write_vectored(context, slices)
    }

    fn is_write_vectored(&self) -> bool {
        self.stream.is_write_vectored()
    }

    fn poll_flush(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.get_mut().stream(context)?.poll_flush(context)
    }

    fn poll_shutdown(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.get_mut().stream(context)?.poll_shutdown(context)
    }
}
