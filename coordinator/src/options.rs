//! The choices that a campaign is started with.

use foilborne_core::Engine;
use foilborne_results::Shard;
use std::time::Duration;

/// The lease of a worker in this process, which cannot go without the coordinator.
pub const FOREVER: Duration = Duration::MAX;

/// How a campaign is run. Only the engine has any bearing on its numbers.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub engine: Engine,
    /// Fly only this share of the runs, and leave the merge to someone else.
    pub shard: Option<Shard>,
    /// Move results of earlier numerics to `earlier/`, and fly the study again.
    pub refly: bool,
    /// `None` chooses by the estimated cost of a run.
    pub chunk_runs: Option<u64>,
    /// A worker that is silent for this long loses its chunks.
    pub lease: Duration,
    /// A chunk is set aside after it has ended this many workers that held nothing else.
    pub crash_limit: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            engine: Engine::Fast,
            shard: None,
            refly: false,
            chunk_runs: None,
            lease: Duration::from_secs(30),
            crash_limit: 5,
        }
    }
}
