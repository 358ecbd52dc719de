//! The async runtime, and the signals that ask a command to stop.

use super::progress;
use crate::failure::{Failure, INTERRUPTED};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag::{register_conditional_default, register_conditional_shutdown};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use tokio::signal::unix::{SignalKind, signal};
use tokio::sync::watch;

/// Enough to hide a file server's delay in making each chunk durable.
const DISK_THREADS: usize = 16;

/// Whether a signal ends the process at once, as it does unless [`until_stopped`] is listening.
static IS_FATAL: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(true.into()));

/// The first process of a container gets only the signals that it handles; see pid_namespaces(7).
pub fn obey_signals_as_init() -> Result<(), Failure> {
    if rustix::process::getpid().is_init() {
        for signal in [SIGINT, SIGTERM] {
            register_conditional_shutdown(signal, INTERRUPTED.into(), Arc::clone(&IS_FATAL))?;
        }
    }
    Ok(())
}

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
    IS_FATAL.store(true, Ordering::SeqCst);
    // A merge is safe to cut short, and may have minutes to go.
    runtime.shutdown_background();
    outcome
}

fn listen() -> std::io::Result<Stop> {
    // A handler is never taken away, and what is printed afterwards may block.
    for signal in [SIGINT, SIGTERM] {
        register_conditional_default(signal, Arc::clone(&IS_FATAL))?;
    }
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    // Once caught, the signal for a file over its size limit becomes an error like a full disk's.
    let _ = signal(SignalKind::from_raw(rustix::process::Signal::XFSZ.as_raw()))?;
    IS_FATAL.store(false, Ordering::SeqCst);
    let (request, stop) = watch::channel(false);
    tokio::spawn(async move {
        tokio::select! {
            _ = interrupt.recv() => request.send_replace(true),
            _ = terminate.recv() => request.send_replace(true),
        }
    });
    Ok(Stop(stop))
}
