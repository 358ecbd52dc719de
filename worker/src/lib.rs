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
mod threads;

pub use error::WorkerError;
pub use remote::{Patience, work};
pub use session::{Ending, Session};
pub use threads::{available_threads, limit_shared_threads, threads_for};
