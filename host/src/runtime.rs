//! The async runtime, and the signals that stop it.

use anyhow::{Context, Result};
use tokio::runtime::Builder;
use tokio::signal::unix::{SignalKind, signal};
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

/// A token that SIGTERM or Ctrl-C cancels. A second Ctrl-C ends the process at once.
pub fn stop_signal() -> Result<CancellationToken> {
    let mut terminate = signal(SignalKind::terminate())?;
    let mut interrupt = signal(SignalKind::interrupt())?;
    let token = CancellationToken::new();
    let stop = token.clone();
    tokio::spawn(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
        stop.cancel();
        // Not a second SIGTERM: Slurm sends one at the time limit, after its early warning.
        interrupt.recv().await;
        std::process::exit(1);
    });
    Ok(token)
}
