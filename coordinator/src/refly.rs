//! Claims a folder, once any results of earlier numerics that are to be flown again have left it.

use crate::lock::{self, FolderLock, LockError};
use crate::{CampaignError, Options};
use foilborne_results::Archiving;
use std::path::Path;
use std::thread;
use std::time::{Duration, Instant};

/// How long a shard waits for the one that is moving the results.
const PATIENCE: Duration = Duration::from_secs(120);
const LOOK_AGAIN: Duration = Duration::from_millis(200);

/// The move needs the whole folder. Of shards that start together, the first makes it.
pub fn claim(folder: &Path, options: &Options) -> Result<FolderLock, CampaignError> {
    let start = Instant::now();
    let may_wait = || {
        let is_one_of_several = options.refly && options.shard.is_some();
        is_one_of_several
            && start.elapsed() < PATIENCE
            && (lock::at_work(folder).iter()).all(|claim| claim.shard() != options.shard)
    };
    loop {
        match try_to_claim(folder, options) {
            Err(CampaignError::Lock(LockError::InUse { .. })) if may_wait() => {
                thread::sleep(LOOK_AGAIN)
            }
            outcome => return outcome,
        }
    }
}

fn try_to_claim(folder: &Path, options: &Options) -> Result<FolderLock, CampaignError> {
    let due = || Archiving::due(folder, options.refly);
    if due()?.is_some() {
        let _whole = FolderLock::acquire(folder, None)?;
        if let Some(archiving) = due()? {
            let archive = archiving.carry_out()?;
            tracing::info!("the earlier results are now in {}", archive.display());
        }
    }
    Ok(FolderLock::acquire(folder, options.shard)?)
}
