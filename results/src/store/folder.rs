//! A results folder on its own, with the study that it keeps.

use super::campaign::{Access, Campaign};
use super::{SetAside, growth};
use crate::analysis::{Analysis, Page};
use crate::disk::{Disk, TableName};
use crate::error::{Context, Refusal, StoreError};
use crate::progress::Progress;
use crate::runs::{Numbering, Slots};
use foilborne_core::{Engine, NUMERICS, RunResult};
use foilborne_study::Study;
use std::io::ErrorKind;
use std::path::Path;
use std::sync::Arc;

/// Stored results, which may have been flown by another version and may still be growing.
pub struct Folder {
    campaign: Campaign,
}

/// The state of a campaign, as its folder shows it.
#[derive(Clone, Debug)]
pub struct Survey {
    pub progress: Progress,
    /// Whether the final tables are written and current.
    pub merged: bool,
    /// Of the runs done, in the order of [`foilborne_core::Outcome::ALL`].
    pub outcomes: [u64; 4],
    /// Files that fail their checks, each with the reason. Their runs are not counted.
    pub damaged: Vec<String>,
}

impl Folder {
    /// Writes nothing.
    pub fn open(folder: &Path) -> Result<Self, StoreError> {
        let disk = Disk::new(folder);
        let plan = disk
            .latest_plan()?
            .ok_or_else(|| disk.refuse(Refusal::NotResults))?;
        let campaign = Campaign::new(disk, plan.identity, plan.number, Arc::new(plan.study?));
        Ok(Self { campaign })
    }

    /// The study that the runs are flown for.
    pub fn study(&self) -> &Arc<Study> {
        &self.campaign.numbering.study
    }

    /// The version of the numerics that flew the runs.
    pub fn numerics(&self) -> u32 {
        self.campaign.identity.numerics
    }

    /// How many versions of the study the folder has held, the present one included.
    pub fn plan(&self) -> u32 {
        self.campaign.plan
    }

    /// The engine that flew the runs; refused if they are from a later program's.
    pub fn engine(&self) -> Result<Engine, StoreError> {
        let Campaign { disk, identity, .. } = &self.campaign;
        if identity.numerics > NUMERICS {
            return Err(disk.refuse(growth::later_numerics(identity)));
        }
        (identity.engine())
            .ok_or_else(|| disk.refuse(Refusal::UnknownEngine(identity.engine.clone())))
    }

    /// The study with its criteria as they stand in `inputs/`, where users may edit them.
    pub fn study_as_edited(&self) -> Result<Study, StoreError> {
        let Campaign { disk, plan, .. } = &self.campaign;
        match disk.shows(*plan) {
            true => Ok(disk.visible_study(&self.campaign.identity)?),
            false => Ok(Study::clone(self.study())),
        }
    }

    /// Checks every file, and changes none.
    pub fn survey(&self) -> Result<Survey, StoreError> {
        let campaign = &self.campaign;
        campaign.with_snapshot(None, Access::Read, |snapshot| {
            let (progress, conditions) = (snapshot.ledger.progress(), TableName::Conditions.file());
            Ok(Survey {
                progress,
                merged: snapshot.table_is_current(campaign)
                    && campaign.disk.root.join(conditions).exists(),
                outcomes: snapshot.ledger.outcomes.of_wanted_runs(),
                damaged: snapshot.contents.damage_in_words(),
            })
        })
    }

    /// A run's stored row; `None` if it has not been flown.
    pub fn run(&self, condition: usize, run: u64) -> Result<Option<RunResult>, StoreError> {
        let campaign = &self.campaign;
        let Some(slot) = campaign.numbering.slot(condition, run) else {
            return Ok(None);
        };
        campaign.with_snapshot(None, Access::Read, |snapshot| {
            let stored = snapshot
                .contents
                .stored
                .contains(&slot)
                .then_some(slot..slot + 1);
            let (slots, mut found) = (Slots::from_iter(stored), None);
            campaign.read(
                &snapshot.contents,
                &slots,
                &campaign.every_metric(),
                &mut |row| {
                    found = Some(row.to_result());
                    Ok(())
                },
            )?;
            Ok(found)
        })
    }

    /// As [`super::Store::merge`]. The caller must have the folder to itself.
    pub fn merge(&self, page: Page) -> Result<Analysis, StoreError> {
        let judge = self.as_judge(self.study_as_edited()?)?;
        let campaign = &self.campaign;
        campaign.with_snapshot(None, Access::Mend, |mut snapshot| {
            // Any that are left could not be set aside, and explain what is missing.
            if !snapshot.ledger.progress().is_complete()
                && let Some((file, damage)) = snapshot.contents.damaged.pop()
            {
                return Err(StoreError::Damaged { file, damage }.into());
            }
            campaign.merge(&snapshot, &judge, page)
        })
    }

    /// The damaged files that merging has found since this was last asked.
    pub fn take_set_aside(&self) -> Vec<SetAside> {
        self.campaign.take_set_aside()
    }

    /// Writes the report and every table but `runs.parquet` from the runs there are so far.
    /// `judge` is the folder's study, with any criteria and scatter table. A folder that may not be
    /// written stays as it is, and the tables last only as long as the analysis.
    pub fn report(&self, judge: Study, page: Page) -> Result<Analysis, StoreError> {
        let (disk, judge) = (&self.campaign.disk, self.as_judge(judge)?);
        let refusals = [ErrorKind::PermissionDenied, ErrorKind::ReadOnlyFilesystem].map(Some);
        match self.report_to(disk, &judge, page) {
            Err(error) if refusals.contains(&error.failed_write()) => {}
            reported => return reported,
        }
        // A container with a read-only root has no other place.
        let scratch = tempfile::tempdir().or_else(|_| tempfile::tempdir_in("/dev/shm"));
        let scratch = scratch.when("create a folder in", &std::env::temp_dir())?;
        let analysis = self.report_to(&Disk::new(scratch.path()), &judge, |_| String::new())?;
        Ok(Analysis {
            folder: disk.root.clone(),
            scratch: Some(scratch.into()),
            ..analysis
        })
    }

    fn report_to(
        &self,
        target: &Disk,
        judge: &Arc<Study>,
        page: Page,
    ) -> Result<Analysis, StoreError> {
        let campaign = &self.campaign;
        campaign.with_snapshot(None, Access::Read, |mut snapshot| {
            if snapshot.ledger.progress().done > 0 {
                return campaign.report(&snapshot, judge, page, target);
            }
            Err(match snapshot.contents.damaged.pop() {
                Some((file, damage)) => StoreError::Damaged { file, damage }.into(),
                None => campaign.disk.refuse(Refusal::NoRuns).into(),
            })
        })
    }

    fn as_judge(&self, study: Study) -> Result<Arc<Study>, StoreError> {
        let new = Numbering::new(Arc::new(study));
        let mut changes = growth::losses(self.study(), &new);
        if changes.is_empty() {
            changes = growth::gains(self.study(), &new.study);
        }
        match changes.is_empty() {
            true => Ok(new.study),
            false => Err(self.campaign.disk.refuse(Refusal::EditedInputs(changes))),
        }
    }
}
