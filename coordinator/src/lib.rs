//! Leases the chunks of a Foilborne campaign and commits their results.
//!
//! [`run_locally`] is all that a program needs to fly a study on this machine. [`Campaign`] gives
//! the same with options, progress and a way to stop, and also serves workers on other machines.
//!
//! This crate is internal and may change in any release. The stable interface is `foilborne`.

mod backlog;
mod campaign;
mod error;
mod hub;
mod inspect;
mod leases;
mod lock;
mod preflight;
mod server;
pub mod slurm;
mod tally;

pub use campaign::{Campaign, Options, run_locally};
pub use error::CampaignError;
pub use foilborne_proto::v1::Status;
pub use inspect::{Inspection, inspect};
pub use lock::{FolderLock, LockError};
pub use server::{Listen, Listener};
pub use tally::State;

/// The part of a results folder that holds locks, status and job scripts, but no results.
const STATE_FOLDER: &str = "state";
