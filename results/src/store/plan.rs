//! The record of which study a folder belongs to.
//!
//! Each version of the inputs is a folder `state/plan-N`, put in place by one rename. That rename
//! fails if the name is taken, so processes that race to start a campaign need no lock. `inputs/`
//! is a copy of the latest, brought up to date afterwards.

use crate::FORMAT;
use crate::disk::{self, Disk, file_name, list, make_folder};
use crate::draft::sync_parent;
use crate::error::{Context, Refusal, StoreError};
use crate::runs::read_tail;
use crate::table::{Identity, keys};
use foilborne_study::{Inputs, Problems, Study};
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

const MANIFEST: &str = "campaign.json";
/// In a plan's folder once `inputs/` matches it.
const COPIED: &str = "copied";
/// What a scheduler, a shell or the coordinator may put in a folder before it is opened.
const EARLY_NAMES: [&str; 4] = ["state", "logs", "access.json", "lost+found"];
const EARLY_EXTENSIONS: [&str; 6] = ["log", "out", "err", "lock", "sh", "sbatch"];

/// The latest plan of a folder.
pub(super) struct Plan {
    /// From 1; 0 if the record was lost and has been pieced together from the runs.
    pub number: u32,
    pub identity: Identity,
    pub study: Result<Study, Problems>,
    /// Whether it was read from its own record, all of it.
    pub intact: bool,
}

impl Disk {
    pub(super) fn refuse(&self, refusal: Refusal) -> StoreError {
        StoreError::Refused {
            folder: self.root.clone(),
            refusal,
        }
    }

    fn plan(&self, number: u32) -> PathBuf {
        self.state().join(format!("plan-{number}"))
    }

    pub(super) fn latest_plan_number(&self) -> Result<u32, StoreError> {
        let number = |path: &PathBuf| file_name(path).strip_prefix("plan-")?.parse().ok();
        Ok(list(&self.state())?
            .iter()
            .filter_map(number)
            .max()
            .unwrap_or(0))
    }

    pub(super) fn latest_plan(&self) -> Result<Option<Plan>, StoreError> {
        match self.unsettled_archive()? {
            Some(archive) => Err(self.refuse(Refusal::Moved(archive.root))),
            None => self.read_plan(),
        }
    }

    /// The latest plan, even if it is being cleared away.
    pub(super) fn read_plan(&self) -> Result<Option<Plan>, StoreError> {
        if self.root.is_file() {
            return Err(self.refuse(Refusal::NotAFolder));
        }
        let number = self.latest_plan_number()?;
        let manifest = fs::read(self.plan(number).join(MANIFEST)).unwrap_or_default();
        let manifest: serde_json::Value = serde_json::from_slice(&manifest).unwrap_or_default();
        self.check_format(&manifest)?;
        let recorded = serde_json::from_value::<Identity>(manifest).ok();
        let kept = load(&self.plan(number).join("inputs"), recorded.as_ref());
        let intact = recorded.is_some() && kept.is_ok();
        let identity = match recorded {
            Some(identity) => Some(identity),
            None => self.identity_of_runs()?,
        };
        Ok(identity.map(|identity| Plan {
            number,
            study: kept.or_else(|_| self.visible_study(&identity)),
            identity,
            intact,
        }))
    }

    /// The study as it stands in `inputs/`, where its criteria may have been edited.
    pub(super) fn visible_study(&self, identity: &Identity) -> Result<Study, Problems> {
        load(&self.inputs(), Some(identity))
    }

    /// Whether `inputs/` has caught up with the plan, and is still there.
    pub(super) fn shows(&self, plan: u32) -> bool {
        self.plan(plan).join(COPIED).exists() && self.inputs().join(Inputs::STUDY).exists()
    }

    fn check_format(&self, manifest: &serde_json::Value) -> Result<(), StoreError> {
        let tail = read_tail(&self.runs()).ok();
        let of_runs = tail.and_then(|tail| tail.value(keys::FORMAT)?.parse().ok());
        let recorded = manifest["format"].as_u64().map(|format| format as u32);
        match recorded.max(of_runs) {
            Some(format) if format > FORMAT => Err(self.refuse(Refusal::NewerFormat(format))),
            _ => Ok(()),
        }
    }

    fn identity_of_runs(&self) -> Result<Option<Identity>, StoreError> {
        let mut files = std::iter::once(self.runs()).chain(list(&self.chunks())?);
        Ok(files.find_map(|path| Identity::of_file(&read_tail(&path).ok()?)))
    }

    /// Refuses a folder without a plan that holds anything of someone else's.
    pub(super) fn check_unused(&self) -> Result<(), StoreError> {
        let early = |path: &PathBuf| {
            let extension = path.extension().unwrap_or_default();
            EARLY_NAMES.contains(&file_name(path).as_str())
                || EARLY_EXTENSIONS.iter().any(|known| extension == *known)
        };
        if !self.archives()?.is_empty() {
            return Ok(());
        }
        // Listed first: a process that fills the folder has recorded its plan before that.
        match list(&self.root)?.iter().find(|path| !early(path)) {
            Some(path) if self.latest_plan_number()? == 0 => {
                Err(self.refuse(Refusal::Foreign(file_name(path))))
            }
            _ => Ok(()),
        }
    }

    /// Returns `false` if another process took this number first.
    pub(super) fn record_plan(
        &self,
        number: u32,
        identity: &Identity,
        inputs: &Inputs,
    ) -> Result<bool, StoreError> {
        let (draft, target) = (self.draft_path("plan"), self.plan(number));
        let manifest = serde_json::to_vec_pretty(identity).map_err(std::io::Error::other);
        write_flushed(
            &draft.path.join(MANIFEST),
            &manifest.when("write", &target)?,
        )?;
        for (name, bytes) in inputs.files() {
            write_flushed(&draft.path.join("inputs").join(name), bytes)?;
        }
        let folder = File::open(&draft.path).when("write", &target)?;
        let path = draft.path.clone();
        match draft.publish(&folder, &target) {
            Ok(()) => Ok(true),
            Err(_) if target.exists() => Ok(false),
            Err(error) => Err(error).when("record", &path),
        }
    }

    /// Makes `inputs/` match the plan. Files that no plan has held are the user's, and stay.
    pub(super) fn show_inputs(&self, plan: u32, inputs: &Inputs) -> Result<(), StoreError> {
        let marker = self.plan(plan).join(COPIED);
        if !marker.exists() {
            let mut outdated: Vec<PathBuf> = (1..plan).map(|number| self.plan(number)).collect();
            for archive in self.archives()?.iter().filter(|_| plan == 1) {
                outdated.push(archive.plan(archive.latest_plan_number()?));
            }
            for earlier in outdated.iter().map(|plan| plan.join("inputs")) {
                remove_outdated(&earlier, &self.plan(plan).join("inputs"), &self.inputs())?;
            }
        }
        for (name, bytes) in inputs.files() {
            let path = self.inputs().join(name);
            if !fs::read(&path).is_ok_and(|present| present == bytes) {
                make_folder(path.parent().unwrap_or(&self.root))?;
                self.write(&path, bytes)?;
            }
        }
        match marker.exists() {
            true => Ok(()),
            false => self.write(&marker, b""),
        }
    }
}

fn load(inputs: &Path, identity: Option<&Identity>) -> Result<Study, Problems> {
    match identity.is_none_or(Identity::has_own_numerics) {
        true => Study::load(&inputs.join(Inputs::STUDY)),
        false => Study::load_released(&inputs.join(Inputs::STUDY)),
    }
}

fn write_flushed(path: &Path, bytes: &[u8]) -> Result<(), StoreError> {
    make_folder(path.parent().unwrap_or(path))?;
    let write = || {
        let mut file = File::create(path)?;
        file.write_all(bytes)?;
        file.sync_all()?;
        sync_parent(path)
    };
    write().when("write", path)
}

/// Removes from `shown` the files that are in `earlier` and not in `latest`.
fn remove_outdated(earlier: &Path, latest: &Path, shown: &Path) -> Result<(), StoreError> {
    for path in list(earlier)? {
        let name = path.file_name().unwrap_or_default();
        if path.is_dir() {
            remove_outdated(&path, &latest.join(name), &shown.join(name))?;
        } else if !latest.join(name).exists() {
            disk::remove(&shown.join(name))?;
        }
    }
    Ok(())
}
