//! Leases the chunks of a Foilborne campaign and commits their results.
//!
//! A study and a folder go in, and out come a full folder and its analysis. [`run_locally`] does that
//! on this machine. Start at [`Campaign`], which adds options, progress, a way to stop and workers
//! on other machines, and go on to its loop in `hub`.
//!
//! This crate is internal and may change in any release. The stable interface is `foilborne`.

mod backlog;
mod campaign;
mod error;
mod hub;
mod inspect;
mod leases;
mod lock;
mod options;
mod preflight;
mod refly;
mod server;
pub mod slurm;
mod snapshot;
mod tally;

pub use campaign::{Campaign, run_locally};
pub use error::CampaignError;
pub use foilborne_proto::v1::Status;
pub use inspect::{Inspection, inspect};
pub use lock::{FolderLock, LockError};
pub use options::Options;
pub use server::{Listen, Listener};
