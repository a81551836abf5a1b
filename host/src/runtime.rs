//! The async runtime, and the signals that stop it.

use anyhow::{Context, Result};
use tokio::runtime::Builder;
use tokio::signal;
use tokio_util::sync::CancellationToken;

/// Runs on this thread alone, which leaves the other cores to evaluations.
pub fn block_on<T>(work: impl Future<Output = Result<T>>) -> Result<T> {
    finish(&mut Builder::new_current_thread(), work)
}

/// Runs on a few threads, for the TLS of many connections.
pub fn block_on_threads<T>(work: impl Future<Output = Result<T>>) -> Result<T> {
    let threads = (ludoforge_worker::allowed_threads() / 2).clamp(1, 8);
    finish(Builder::new_multi_thread().worker_threads(threads), work)
}

fn finish<T>(builder: &mut Builder, work: impl Future<Output = Result<T>>) -> Result<T> {
    let runtime = builder.enable_all().build().context("cannot start the async runtime")?;
    let result = runtime.block_on(work);
    // Dropping it would wait for blocked threads, past any deadline.
    runtime.shutdown_background();
    result
}

/// A token that Ctrl-C cancels, and so does the system's request to stop: SIGTERM, or on Windows
/// Ctrl-Break, a closed console or a shutdown. A second Ctrl-C ends the process at once.
pub fn stop_signal() -> Result<CancellationToken> {
    #[cfg(unix)]
    let mut interrupt = signal::unix::signal(signal::unix::SignalKind::interrupt())?;
    #[cfg(windows)]
    let mut interrupt = signal::windows::ctrl_c()?;

    let token = CancellationToken::new();
    tokio::spawn(cancel_on_termination(token.clone())?);
    let stop = token.clone();
    tokio::spawn(async move {
        stop.run_until_cancelled(interrupt.recv()).await;
        stop.cancel();
        // Not a second SIGTERM: Slurm sends one at the time limit, after its early warning.
        interrupt.recv().await;
        std::process::exit(1);
    });
    Ok(token)
}

#[cfg(unix)]
fn cancel_on_termination(stop: CancellationToken) -> Result<impl Future<Output = ()>> {
    let mut terminate = signal::unix::signal(signal::unix::SignalKind::terminate())?;
    Ok(async move {
        terminate.recv().await;
        stop.cancel();
    })
}

/// It goes on listening, since Windows ends a process at an event that nobody listens for.
#[cfg(windows)]
fn cancel_on_termination(stop: CancellationToken) -> Result<impl Future<Output = ()>> {
    let mut broken = signal::windows::ctrl_break()?;
    let mut closed = signal::windows::ctrl_close()?;
    let mut shut_down = signal::windows::ctrl_shutdown()?;
    Ok(async move {
        loop {
            tokio::select! {
                _ = broken.recv() => stop.cancel(),
                _ = closed.recv() => stop.cancel(),
                _ = shut_down.recv() => stop.cancel(),
            }
        }
    })
}
