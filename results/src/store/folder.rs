//! A results folder on its own, with the study that it keeps.

use super::campaign::{Access, Campaign};
use super::{SetAside, growth};
use crate::analysis::{Analysis, Page};
use crate::disk::{Disk, TableName};
use crate::error::{Refusal, StoreError};
use crate::progress::{Missing, Progress};
use crate::runs::{Numbering, Slots};
use foilborne_core::{Engine, NUMERICS, RunResult};
use foilborne_study::Study;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

/// The rate is taken over the chunks of this long before the newest.
const RATE_WINDOW: Duration = Duration::from_secs(600);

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
    pub missing: Missing,
    /// Runs a second, over the latest chunks.
    pub rate: Option<f64>,
    pub last_commit: Option<SystemTime>,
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
            let (contents, mut outcomes) = (&snapshot.contents, [0; 4]);
            let [runs, _] = campaign.numbering.apart(&snapshot.ledger.usable());
            campaign.read(contents, &runs, &[], &mut |row| {
                outcomes[row.outcome as usize] += 1;
                Ok(())
            })?;
            let (progress, conditions) = (snapshot.ledger.progress(), TableName::Conditions.file());
            Ok(Survey {
                progress,
                merged: snapshot.table_is_current(campaign)
                    && campaign.disk.root.join(conditions).exists(),
                outcomes,
                damaged: contents.damage_in_words(),
                missing: snapshot.missing(campaign),
                rate: recent_rate(&contents.commits),
                last_commit: contents.commits.iter().map(|commit| commit.0).max(),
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
    /// `judge` is the folder's study, with any criteria and scatter table.
    pub fn report(&self, judge: Study, page: Page) -> Result<Analysis, StoreError> {
        let (campaign, judge) = (&self.campaign, self.as_judge(judge)?);
        campaign.with_snapshot(None, Access::Read, |mut snapshot| {
            if snapshot.ledger.progress().done > 0 {
                return campaign.report(&snapshot, &judge, page);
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

fn recent_rate(commits: &[(SystemTime, u64)]) -> Option<f64> {
    let last = commits.iter().map(|commit| commit.0).max()?;
    let age = |time: SystemTime| last.duration_since(time).unwrap_or_default();
    let recent = || commits.iter().filter(|commit| age(commit.0) <= RATE_WINDOW);
    let span = recent()
        .map(|commit| age(commit.0))
        .max()
        .filter(|span| !span.is_zero())?;
    // The oldest chunk's runs were flown before the span began.
    let runs: u64 = recent()
        .filter(|commit| age(commit.0) < span)
        .map(|commit| commit.1)
        .sum();
    Some(runs as f64 / span.as_secs_f64())
}
