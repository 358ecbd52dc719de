//! Opens a folder for a study: starts, resumes, grows or refuses it.

use super::campaign::{Access, Campaign, Snapshot};
use super::contents::chunk_name;
use super::plan::Plan;
use super::{Shard, Store, growth};
use crate::disk::{self, Disk, make_folder};
use crate::draft::sync_parent;
use crate::error::{Context, Refusal, StoreError};
use crate::runs::Numbering;
use crate::table::Identity;
use foilborne_core::Engine;
use foilborne_study::Study;
use foilborne_study::words::counted;
use std::fs;
use std::path::Path;
use std::sync::{Arc, Mutex};

/// What a study may do in a folder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outlook {
    /// Fly whatever is missing.
    MayFly,
    /// Only merge and judge: every run is there, flown with earlier numerics.
    OnlyJudge,
}

impl Store {
    /// Whether [`Store::open`] would refuse the folder. Writes nothing.
    pub fn check(folder: &Path, study: &Study, engine: Engine) -> Result<Outlook, StoreError> {
        let numbering = Numbering::new(Arc::new(study.clone()));
        let plan = admit(
            &Disk::new(folder),
            &Identity::new(study, engine),
            &numbering,
        )?;
        Ok(match plan {
            Some(plan) if !plan.identity.has_own_numerics() => Outlook::OnlyJudge,
            _ => Outlook::MayFly,
        })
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
        let (plan, identity) = settle_plan(&disk, &identity, &numbering, shard.is_none())?;
        let campaign = Campaign::new(disk, identity, plan, study.clone());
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
        Some(plan) if plan.identity.numerics < asked.numerics => {
            admit_earlier(disk, plan, asked, new)?
        }
        Some(plan) => growth::admit(plan, asked, new).map_err(|refusal| disk.refuse(refusal))?,
        None => disk.check_unused()?,
    }
    Ok(plan)
}

/// Runs of earlier numerics serve a study only if it wants no others.
fn admit_earlier(
    disk: &Disk,
    plan: &Plan,
    asked: &Identity,
    new: &Numbering,
) -> Result<(), StoreError> {
    let campaign = Campaign::new(
        disk.clone(),
        plan.identity.clone(),
        plan.number,
        new.study.clone(),
    );
    let obstacle = match growth::admit(plan, asked, new) {
        Err(Refusal::OtherEngine { stored, .. }) => format!("they are also of the {stored} engine"),
        Err(Refusal::OtherInputs(changes)) => {
            format!("the study has changed too:\n  {}", changes.join("\n  "))
        }
        Err(refusal) => return Err(disk.refuse(refusal)),
        Ok(()) => {
            let look = |snapshot: Snapshot| {
                Ok((
                    snapshot.missing(&campaign),
                    snapshot.contents.damage_in_words(),
                ))
            };
            let (missing, damage) = campaign.with_snapshot(None, Access::Read, look)?;
            if missing.runs == 0 {
                return Ok(());
            }
            let lines = [format!("the study lacks {}", counted(missing.runs, "run"))];
            [&lines[..], &damage].concat().join("\n  ")
        }
    };
    Err(campaign.refuse_to_mix(obstacle))
}

/// Makes the study the folder's latest plan. Returns that plan's number, and the identity of its runs.
fn settle_plan(
    disk: &Disk,
    asked: &Identity,
    numbering: &Numbering,
    alone: bool,
) -> Result<(u32, Identity), StoreError> {
    let inputs = numbering.study.inputs();
    loop {
        // Read first, so that a plan recorded while this one is checked makes the rename fail.
        let latest = disk.latest_plan_number();
        let plan = admit(disk, asked, numbering)?;
        let stored = plan.as_ref().map(|plan| &plan.identity);
        let identity = (stored.filter(|stored| !stored.has_own_numerics()))
            .unwrap_or(asked)
            .clone();
        if alone {
            disk.sweep_drafts()?;
        }
        if let Some(Plan {
            number,
            study: Ok(kept),
            intact: true,
            ..
        }) = plan
            && kept.inputs() == inputs
        {
            return Ok((number, identity));
        }
        let number = latest? + 1;
        disk.remove_findings()?;
        if disk.record_plan(number, &identity, inputs)? {
            return Ok((number, identity));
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
        Some(_) => campaign.numbers_as(table) && ledger.progress().is_complete(),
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
