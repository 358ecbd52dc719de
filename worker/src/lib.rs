//! Flies the chunks of a Foilborne campaign.
//!
//! A study and grants of runs go in, and each chunk goes back as Parquet. [`work`] finds a coordinator
//! through its access file and keeps a [`Session`] going with it. Start at the session: it feeds a
//! crew of threads, each of which keeps the engine's lanes full.
//!
//! This crate is internal and may change in any release. The stable interface is `foilborne`.

mod chunk;
mod crew;
mod error;
mod pilot;
mod remote;
mod session;

pub use error::WorkerError;
pub use remote::work;
pub use session::{Ending, Session};

use std::num::NonZero;

/// The cores that this process may use: its Slurm allocation if it has one, since it may see all
/// the node's cores, and otherwise what its affinity and CPU quota allow.
pub fn available_threads() -> usize {
    let allocated = ["SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"]
        .iter()
        .find_map(|name| std::env::var(name).ok()?.trim().parse().ok());
    let threads = allocated.or_else(|| std::thread::available_parallelism().ok());
    threads.map_or(1, NonZero::get)
}
