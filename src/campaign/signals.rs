//! The async runtime, and the signals that ask a command to stop.

use super::progress;
use crate::failure::Failure;
use tokio::signal::unix::{SignalKind, signal};
use tokio::sync::watch;

/// Enough to hide a file server's delay in making each chunk durable.
const DISK_THREADS: usize = 16;

/// Tells of Ctrl-C or SIGTERM.
pub struct Stop(watch::Receiver<bool>);

impl Stop {
    pub async fn requested(&self) {
        let _ = self.0.clone().wait_for(|&requested| requested).await;
    }
}

/// Runs a command that logs, and that stops politely on a signal.
pub fn until_stopped<T>(
    command: impl AsyncFnOnce(&Stop) -> Result<T, Failure>,
) -> Result<T, Failure> {
    progress::start_logging();
    let runtime = tokio::runtime::Builder::new_current_thread()
        .max_blocking_threads(DISK_THREADS)
        .enable_all()
        .build()?;
    let outcome = runtime.block_on(async { command(&listen()?).await });
    // A merge is safe to cut short, and may have minutes to go.
    runtime.shutdown_background();
    outcome
}

fn listen() -> std::io::Result<Stop> {
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    // Once caught, the signal for a file over its size limit becomes an error like a full disk's.
    let _ = signal(SignalKind::from_raw(rustix::process::Signal::XFSZ.as_raw()))?;
    let (request, stop) = watch::channel(false);
    tokio::spawn(async move {
        tokio::select! {
            _ = interrupt.recv() => request.send_replace(true),
            _ = terminate.recv() => request.send_replace(true),
        }
    });
    Ok(Stop(stop))
}
