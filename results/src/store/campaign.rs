//! A folder together with the study that its runs belong to.

use super::Shard;
use super::contents::{Contents, FinalTable};
use super::ledger::Ledger;
use crate::damage::{Damage, Fault};
use crate::disk::Disk;
use crate::error::{Context, Refusal, StoreError};
use crate::progress::Missing;
use crate::runs::{Numbering, Row, Slots, Unread, in_order};
use crate::table::Identity;
use foilborne_study::Study;
use std::fmt;
use std::io::ErrorKind;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

/// Files that keep changing through this many attempts are being written by someone else.
const ATTEMPTS: usize = 5;

/// A damaged file that was moved out of the way.
#[derive(Debug)]
pub struct SetAside {
    pub file: PathBuf,
    pub damage: Damage,
    pub kept_as: PathBuf,
}

impl fmt::Display for SetAside {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (file, kept_as) = (self.file.display(), self.kept_as.display());
        write!(
            f,
            "{file} is damaged: {}. It is set aside as {kept_as}",
            self.damage
        )?;
        write!(f, ", and any runs lost with it are wanted again")
    }
}

pub(super) struct Campaign {
    pub disk: Disk,
    pub identity: Identity,
    pub plan: u32,
    pub numbering: Numbering,
    set_aside: Mutex<Vec<SetAside>>,
}

/// Whether damaged files are moved out of the way or only left out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    Read,
    Mend,
}

/// One look through the folder.
pub(super) struct Snapshot {
    pub contents: Contents,
    pub ledger: Ledger,
}

impl From<StoreError> for Unread {
    fn from(error: StoreError) -> Self {
        Self::Stopped(error)
    }
}

impl Campaign {
    pub fn new(disk: Disk, identity: Identity, plan: u32, study: Arc<Study>) -> Self {
        let numbering = match identity.has_own_numerics() {
            true => Numbering::new(study),
            false => Numbering::under_other_defaults(study),
        };
        Self {
            disk,
            identity,
            plan,
            numbering,
            set_aside: Mutex::default(),
        }
    }

    /// The refusal to add to runs of earlier numerics.
    pub fn refuse_to_mix(&self, obstacle: String) -> StoreError {
        self.disk.refuse(Refusal::EarlierNumerics {
            program: self.identity.program.clone(),
            stored: self.identity.numerics,
            obstacle,
        })
    }

    /// Looks through the folder and does `work` with what is there. If files turn out to have
    /// been changed or damaged since the look, it starts again.
    pub fn with_snapshot<T>(
        &self,
        shard: Option<Shard>,
        access: Access,
        mut work: impl FnMut(Snapshot) -> Result<T, Unread>,
    ) -> Result<T, StoreError> {
        // Runs that this program cannot fly again are never moved out of the way.
        let access = if self.identity.has_own_numerics() {
            access
        } else {
            Access::Read
        };
        for _ in 0..ATTEMPTS {
            match self.snapshot(shard, access).and_then(&mut work) {
                Ok(done) => return Ok(done),
                Err(Unread::Stopped(error)) => return Err(error),
                Err(Unread::Part(path, Fault::Damage(damage))) if access == Access::Mend => {
                    self.set_aside(path, damage)?;
                }
                Err(Unread::Part(path, Fault::Io(error)))
                    if error.kind() != ErrorKind::NotFound =>
                {
                    return Err(error).when("read", &path);
                }
                Err(_) => {}
            }
        }
        Err(StoreError::Changed(self.disk.root.clone()))
    }

    fn snapshot(&self, shard: Option<Shard>, access: Access) -> Result<Snapshot, Unread> {
        let mut ledger = Ledger::new(&self.numbering, shard);
        let mut contents = Contents::of(
            &self.disk,
            self.plan,
            (shard, &ledger.owned),
            (&self.numbering, &self.identity),
        )?;
        if contents.is_overtaken(&self.disk) {
            return Err(Unread::Gone);
        }
        if access == Access::Mend {
            // Under a later plan, sound chunks would look as if they held unknown runs.
            self.check_plan_is_latest()?;
            (contents.damaged.drain(..)).try_for_each(|(path, why)| self.set_aside(path, why))?;
        }
        let (stored, outcomes) = (contents.stored.clone(), contents.outcomes.clone());
        ledger.resume(&self.numbering, stored, outcomes);
        if let Some(metrics) = ledger.watched() {
            self.read(&contents, &contents.stored, &metrics, &mut |row| {
                ledger.observe(&self.numbering, &row);
                Ok(())
            })?;
        }
        let spare = ledger.spare().intersection(&ledger.owned).collect();
        self.read(&contents, &spare, &[], &mut |row| {
            let slots = self.numbering.slots(row.condition, row.run..row.run + 1);
            ledger.outcomes.spare((slots, row.outcome));
            Ok(())
        })?;
        Ok(Snapshot { contents, ledger })
    }

    /// Passes on the runs in `slots`, in order, with values for the listed metrics.
    pub fn read(
        &self,
        contents: &Contents,
        slots: &Slots,
        metrics: &[usize],
        take: &mut dyn FnMut(Row) -> Result<(), StoreError>,
    ) -> Result<(), Unread> {
        in_order(
            &contents.parts,
            (&self.numbering, &self.identity),
            slots,
            metrics,
            take,
        )
    }

    pub fn every_metric(&self) -> Vec<usize> {
        (0..self.numbering.study.metrics().len()).collect()
    }

    pub fn inputs_digest(&self) -> &str {
        self.numbering.inputs_digest(&self.identity.campaign)
    }

    /// Whether the table was written for the study's conditions and runs.
    pub fn numbers_as(&self, table: &FinalTable) -> bool {
        // Other defaults can change that digest, but no outdated table outlasts a plan's showing.
        table.inputs_digest == self.inputs_digest()
            || (!self.identity.has_own_numerics() && self.disk.shows(self.plan))
    }

    pub fn check_plan_is_latest(&self) -> Result<(), StoreError> {
        match self.disk.latest_plan_number()? == self.plan {
            true => Ok(()),
            false => Err(StoreError::Changed(self.disk.root.clone())),
        }
    }

    pub fn take_set_aside(&self) -> Vec<SetAside> {
        std::mem::take(&mut super::locked(&self.set_aside))
    }

    fn set_aside(&self, file: PathBuf, damage: Damage) -> Result<(), StoreError> {
        if file == self.disk.runs() {
            self.disk.remove_findings()?;
        }
        let kept_as = self.disk.set_aside(&file)?;
        super::locked(&self.set_aside).push(SetAside {
            file,
            damage,
            kept_as,
        });
        Ok(())
    }
}

impl Snapshot {
    /// Whether `runs.parquet` holds just the runs that are wanted, numbered as the study does.
    pub fn table_is_current(&self, campaign: &Campaign) -> bool {
        let [wanted, _] = campaign.numbering.apart(&self.ledger.wanted);
        (self
            .contents
            .table
            .as_ref()
            .filter(|_| self.ledger.lists_all()))
        .is_some_and(|table| campaign.numbers_as(table) && table.slots == wanted)
    }

    pub fn missing(&self, campaign: &Campaign) -> Missing {
        let splits = self.contents.splits.iter();
        let shards = splits
            .max_by_key(|&(_, chunks)| chunks)
            .map(|(&count, _)| count);
        let numbering = &campaign.numbering;
        Missing::new(self.ledger.missing(numbering), numbering, shards)
    }
}
