//! Opens a folder for a study: starts, resumes, grows or refuses it.

use super::campaign::{Access, Campaign, Snapshot};
use super::contents::chunk_name;
use super::plan::Plan;
use super::{Shard, Store, growth};
use crate::disk::{self, Disk, make_folder};
use crate::draft::sync_parent;
use crate::error::{Context, StoreError};
use crate::runs::Numbering;
use crate::table::Identity;
use foilborne_core::Engine;
use foilborne_study::Study;
use std::fs;
use std::path::Path;
use std::sync::{Arc, Mutex};

impl Store {
    /// Whether [`Store::open`] would refuse the folder. Writes nothing.
    pub fn check(folder: &Path, study: &Study, engine: Engine) -> Result<(), StoreError> {
        let numbering = Numbering::new(Arc::new(study.clone()));
        admit(
            &Disk::new(folder),
            &Identity::new(study, engine),
            &numbering,
        )
        .map(drop)
    }

    /// Makes the folder, or takes over the runs in it if they all belong to `study`.
    ///
    /// Shards may share a folder. Without a shard, the caller must have the folder to itself.
    pub fn open(
        folder: &Path,
        study: Arc<Study>,
        engine: Engine,
        shard: Option<Shard>,
    ) -> Result<Self, StoreError> {
        let (disk, identity) = (Disk::new(folder), Identity::new(&study, engine));
        let numbering = Numbering::new(study.clone());
        let campaign = Campaign {
            plan: settle_plan(&disk, &identity, &numbering, shard.is_none())?,
            disk,
            identity,
            numbering,
            set_aside: Mutex::default(),
        };
        make_folder(&campaign.disk.chunks())?;
        let ledger = campaign.with_snapshot(shard, Access::Mend, |snapshot| {
            retire_outdated_table(&campaign, &snapshot, shard)?;
            Ok(snapshot.ledger)
        })?;
        campaign.disk.show_inputs(campaign.plan, study.inputs())?;
        Ok(Self {
            campaign,
            shard,
            watched: ledger.watched(),
            ledger: Mutex::new(ledger),
            turn: Default::default(),
        })
    }
}

/// The folder's plan, if it has one and the study may follow it.
fn admit(disk: &Disk, asked: &Identity, new: &Numbering) -> Result<Option<Plan>, StoreError> {
    let plan = disk.latest_plan()?;
    match &plan {
        Some(plan) => growth::admit(plan, asked, new).map_err(|refusal| disk.refuse(refusal))?,
        None => disk.check_unused()?,
    }
    Ok(plan)
}

/// Makes the study the folder's latest plan, and returns that plan's number.
fn settle_plan(
    disk: &Disk,
    identity: &Identity,
    numbering: &Numbering,
    alone: bool,
) -> Result<u32, StoreError> {
    let inputs = numbering.study.inputs();
    loop {
        // Read first, so that a plan recorded while this one is checked makes the rename fail.
        let latest = disk.latest_plan_number();
        let plan = admit(disk, identity, numbering)?;
        disk.sweep_drafts(alone)?;
        if let Some(Plan {
            number,
            study: Ok(kept),
            intact: true,
            ..
        }) = plan
            && kept.inputs() == inputs
        {
            return Ok(number);
        }
        let number = latest? + 1;
        disk.remove_findings()?;
        if disk.record_plan(number, identity, inputs)? {
            return Ok(number);
        }
    }
}

/// Makes a chunk of a `runs.parquet` that the study has outgrown, so that it cannot pass for the
/// result of the new study.
fn retire_outdated_table(
    campaign: &Campaign,
    snapshot: &Snapshot,
    shard: Option<Shard>,
) -> Result<(), StoreError> {
    let (disk, ledger) = (&campaign.disk, &snapshot.ledger);
    let Some(table) = &snapshot.contents.table else {
        return Ok(());
    };
    let current = match shard {
        None => snapshot.table_is_current(campaign),
        Some(_) => {
            table.inputs_digest == campaign.inputs_digest() && ledger.progress().is_complete()
        }
    };
    if current {
        return Ok(());
    }
    disk.remove_findings()?;
    let (runs, chunk) = (
        disk.runs(),
        disk.chunks().join(chunk_name(0, None, &table.checksum)),
    );
    (disk::unless_gone(fs::rename(&runs, &chunk)))
        .and_then(|()| sync_parent(&chunk))
        .and_then(|()| sync_parent(&runs))
        .when("move", &runs)
}
