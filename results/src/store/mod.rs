//! The results folder. It is a campaign's only state, and is valid at every moment.

mod archive;
mod campaign;
mod contents;
mod first_round;
mod folder;
mod growth;
mod ledger;
mod merge;
mod missing;
mod open;
mod outcomes;
mod plan;
mod shard;

pub use archive::Archiving;
pub use campaign::SetAside;
pub use folder::{Folder, Survey};
pub use open::Outlook;
pub use shard::{BadShard, Shard};

use crate::analysis::{Analysis, Page};
use crate::damage::{Damage, Fault};
use crate::error::StoreError;
use crate::progress::Progress;
use crate::runs::{RunsFile, Segment, Slots, with_row, without};
use bytes::Bytes;
use campaign::{Access, Campaign};
use ledger::Ledger;
use std::sync::{Mutex, MutexGuard, PoisonError, RwLock};

/// A results folder that is open for a campaign's runs. Any number of threads may commit at once.
pub struct Store {
    campaign: Campaign,
    shard: Option<Shard>,
    ledger: Mutex<Ledger>,
    /// The metrics that the adaptive rule reads, if there is one.
    watched: Option<Vec<usize>>,
    /// Shared by commits, and held alone by a merge.
    turn: RwLock<()>,
}

/// What a chunk changed.
#[derive(Clone, Debug, Default)]
pub struct Committed {
    /// Runs that were not stored before.
    pub new_runs: u64,
    /// Runs that the adaptive rule or the search asks for in view of them.
    pub now_wanted: Vec<Segment>,
}

/// Why a chunk was not stored.
#[derive(Debug, thiserror::Error)]
pub enum CommitError {
    /// The chunk is at fault, and its runs should be flown again.
    #[error("the chunk was rejected: {0}")]
    Rejected(#[from] Damage),
    #[error(transparent)]
    Store(#[from] StoreError),
}

/// A chunk is read from memory, so no fault in reading it can be the disk's.
impl From<Fault> for CommitError {
    fn from(fault: Fault) -> Self {
        Self::Rejected(match fault {
            Fault::Damage(damage) => damage,
            Fault::Io(error) => Damage::Parquet(error.into()),
        })
    }
}

/// The disk is right whatever became of another thread, and a merge reads it afresh.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Store {
    /// The runs that are wanted now and not stored, in order; of a shard, only its own.
    pub fn missing(&self) -> Vec<Segment> {
        self.each_missing().collect()
    }

    /// The same, without room for all of them at once.
    pub fn each_missing(&self) -> impl Iterator<Item = Segment> + Send + use<> {
        locked(&self.ledger).missing(&self.campaign.numbering)
    }

    pub fn progress(&self) -> Progress {
        locked(&self.ledger).progress()
    }

    /// Of the runs done, in the order of [`foilborne_core::Outcome::ALL`].
    pub fn outcomes(&self) -> [u64; 4] {
        locked(&self.ledger).outcomes.of_wanted_runs()
    }

    /// The version of the numerics that flew the runs.
    pub fn numerics(&self) -> u32 {
        self.campaign.identity.numerics
    }

    /// As [`Folder::plan`].
    pub fn plan(&self) -> u32 {
        self.campaign.plan
    }

    /// The damaged files found since this was last asked.
    pub fn take_set_aside(&self) -> Vec<SetAside> {
        self.campaign.take_set_aside()
    }

    /// Checks that a chunk is sound and holds just the `expected` runs, and stores it. It is on
    /// the disk when this returns. Runs that are stored already count once.
    pub fn commit(&self, chunk: &[u8], expected: &[Segment]) -> Result<Committed, CommitError> {
        let ranges = (expected.iter().filter(|segment| !segment.is_empty())).map(|segment| {
            self.campaign
                .numbering
                .slots(segment.condition, segment.runs.clone())
        });
        self.take(chunk, Some(ranges.collect()))
    }

    /// As [`Store::commit`], for any of the study's runs.
    pub fn accept(&self, chunk: &[u8]) -> Result<Committed, CommitError> {
        self.take(chunk, None)
    }

    fn take(&self, chunk: &[u8], expected: Option<Slots>) -> Result<Committed, CommitError> {
        let Campaign {
            disk,
            numbering,
            identity,
            plan,
            ..
        } = &self.campaign;
        let file = RunsFile::from_bytes(Bytes::copy_from_slice(chunk), identity)?;
        let runs = (file.stretches(numbering).collect::<Result<Vec<_>, _>>()?).concat();
        let slots: Slots = runs.iter().map(|(slots, _)| slots.clone()).collect();
        if expected.is_some_and(|expected| expected != slots) {
            return Err(Damage::OtherRuns.into());
        }
        let mut rows = Vec::new();
        if let Some(metrics) = &self.watched {
            file.read_all(numbering, metrics, &mut |_, row| {
                rows.push((row.condition, row.run, row.to_result()));
            })?;
        }
        let _turn = self.turn.read().unwrap_or_else(PoisonError::into_inner);
        if without(&slots, &locked(&self.ledger).stored).is_empty() {
            return Ok(Committed::default());
        }
        let name = contents::chunk_name(*plan, self.shard, &file.checksum);
        disk.write(&disk.chunks().join(name), chunk)?;

        let mut ledger = locked(&self.ledger);
        let new_runs = ledger.store(numbering, &runs);
        let opened = rows.iter().flat_map(|(condition, run, result)| {
            with_row(*condition, *run, result, |row| {
                ledger.observe(numbering, &row)
            })
        });
        let opened: Slots = opened.collect();
        Ok(Committed {
            new_runs,
            now_wanted: self.segments(without(&opened, &ledger.stored)),
        })
    }

    fn segments(&self, slots: Slots) -> Vec<Segment> {
        let numbering = &self.campaign.numbering;
        slots
            .into_iter()
            .flat_map(|range| numbering.segments(range))
            .collect()
    }

    /// Checks every file again, writes the tables and the report, and removes the chunks.
    ///
    /// [`StoreError::Incomplete`] from a store that was complete means that damage was found:
    /// [`Store::missing`] then gives the runs to fly before merging again.
    pub fn merge(&self, page: Page) -> Result<Analysis, StoreError> {
        let _turn = self.turn.write().unwrap_or_else(PoisonError::into_inner);
        let campaign = &self.campaign;
        let merged = campaign.with_snapshot(None, Access::Mend, |snapshot| {
            let merged = campaign.merge(&snapshot, &campaign.numbering.study, page);
            if self.shard.is_none() {
                *locked(&self.ledger) = snapshot.ledger;
            }
            merged
        });
        match merged {
            Err(StoreError::Incomplete(missing)) if !campaign.identity.has_own_numerics() => {
                Err(campaign.refuse_to_mix(missing.to_string()))
            }
            merged => merged,
        }
    }
}
