//! The layout of a results folder, and changes to it that survive a crash at any moment.
//!
//! A file is written under `state/tmp`, flushed to the disk, and only then renamed into place.

use crate::draft::{Draft, Readers, discard, sync_parent, unique};
use crate::error::{Context, StoreError};
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

pub(crate) const RUNS: &str = "runs.parquet";
pub(crate) const ESTIMATES: &str = "estimates.parquet";
pub(crate) const REPORT: &str = "report.html";

/// The places in a results folder, and the ways to write there.
#[derive(Clone, Debug)]
pub struct Disk {
    pub(crate) root: PathBuf,
}

/// A table that is worked out from the runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableName {
    Conditions,
    Envelope,
    Operability,
    Months,
    Rare,
}

impl TableName {
    pub const ALL: [Self; 5] = [
        Self::Conditions,
        Self::Envelope,
        Self::Operability,
        Self::Months,
        Self::Rare,
    ];

    /// Its name in the results folder.
    pub fn file(self) -> &'static str {
        match self {
            Self::Conditions => "conditions.parquet",
            Self::Envelope => "envelope.parquet",
            Self::Operability => "operability.parquet",
            Self::Months => "months.parquet",
            Self::Rare => "rare.parquet",
        }
    }
}

impl Disk {
    pub fn new(root: &Path) -> Self {
        Self { root: root.into() }
    }

    pub(crate) fn runs(&self) -> PathBuf {
        self.root.join(RUNS)
    }

    pub(crate) fn estimates(&self) -> PathBuf {
        self.root.join(ESTIMATES)
    }

    pub(crate) fn chunks(&self) -> PathBuf {
        self.root.join("chunks")
    }

    pub(crate) fn inputs(&self) -> PathBuf {
        self.root.join("inputs")
    }

    /// For records, locks and job scripts.
    pub fn state(&self) -> PathBuf {
        self.root.join("state")
    }

    /// Runs that were flown but that the adaptive rule does not use at present.
    pub(crate) fn spare(&self) -> PathBuf {
        self.state().join("spare")
    }

    /// Holds a whole results folder for each version of the numerics that was flown again.
    pub(crate) fn earlier(&self) -> PathBuf {
        self.root.join("earlier")
    }

    /// Those folders.
    pub(crate) fn archives(&self) -> Result<Vec<Self>, StoreError> {
        let earlier = self.earlier();
        let folders = if earlier.is_dir() {
            list(&earlier)?
        } else {
            Vec::new()
        };
        let all = folders.into_iter().map(|root| Self { root });
        Ok(all.filter(|archive| archive.state().is_dir()).collect())
    }

    /// In an archive, for as long as the folder that it came from may still hold its files.
    pub(crate) fn arriving(&self) -> PathBuf {
        self.state().join("arriving")
    }

    /// The archive of a `--refly` that has not yet cleared this folder.
    pub(crate) fn unsettled_archive(&self) -> Result<Option<Self>, StoreError> {
        Ok((self.archives()?.into_iter()).find(|archive| archive.arriving().exists()))
    }

    /// The claims of the processes that are at work in the folder.
    pub fn locks(&self) -> PathBuf {
        self.state().join("locks")
    }

    pub(crate) fn drafts(&self) -> PathBuf {
        self.state().join("tmp")
    }

    /// A path for a draft of `name`.
    pub(crate) fn draft_path(&self, name: &str) -> Draft {
        Draft::new(&self.drafts(), name)
    }

    /// An empty draft of the file at `target`, open for writing and reading.
    pub(crate) fn draft(&self, target: &Path) -> Result<(Draft, File), StoreError> {
        self.draft_holding(b"", target, Readers::Anyone)
    }

    fn draft_holding(
        &self,
        bytes: &[u8],
        target: &Path,
        readers: Readers,
    ) -> Result<(Draft, File), StoreError> {
        let draft = self.draft_path(&file_name(target));
        let file = match draft.create(readers) {
            Err(error) if error.kind() == ErrorKind::NotFound => {
                make_folder(&self.drafts())?;
                draft.create(readers)
            }
            other => other,
        };
        let mut file = file.when("write", target)?;
        file.write_all(bytes).when("write", target)?;
        Ok((draft, file))
    }

    /// Replaces or creates a file, all at once.
    pub(crate) fn write(&self, target: &Path, bytes: &[u8]) -> Result<(), StoreError> {
        let (draft, file) = self.draft_holding(bytes, target, Readers::Anyone)?;
        draft.publish(&file, target).when("write", target)
    }

    /// The same, for a file that only its owner may read.
    pub fn write_secret(&self, target: &Path, bytes: &[u8]) -> Result<(), StoreError> {
        let (draft, file) = self.draft_holding(bytes, target, Readers::Owner)?;
        draft.publish(&file, target).when("write", target)
    }

    /// The same, for a file that is replaced too often to be worth flushing.
    pub fn write_unflushed(&self, target: &Path, bytes: &[u8]) -> Result<(), StoreError> {
        let (draft, _) = self.draft_holding(bytes, target, Readers::Anyone)?;
        draft.publish_unflushed(target).when("write", target)
    }

    /// Frees the room taken by drafts of killed processes. The caller must have the folder to
    /// itself: a file's age, by another host's clock, does not tell a shard's live draft from a dead one.
    pub(crate) fn sweep_drafts(&self) -> Result<(), StoreError> {
        list(&self.drafts())?.iter().for_each(|dead| discard(dead));
        Ok(())
    }

    /// Removes all that is worked out from the runs, so that it cannot pass for current.
    pub(crate) fn remove_findings(&self) -> Result<(), StoreError> {
        let names = TableName::ALL
            .map(TableName::file)
            .into_iter()
            .chain([REPORT]);
        names
            .map(|name| self.root.join(name))
            .try_for_each(|path| remove(&path))
    }

    /// Moves a file out of the way, keeping it for inspection.
    pub(crate) fn set_aside(&self, path: &Path) -> Result<PathBuf, StoreError> {
        let folder = self.state().join("damaged");
        make_folder(&folder)?;
        let target = folder.join(unique(&file_name(path)));
        unless_gone(fs::rename(path, &target)).when("set aside", path)?;
        Ok(target)
    }
}

pub(crate) fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// Makes a folder, and those above it, durably.
pub(crate) fn make_folder(path: &Path) -> Result<(), StoreError> {
    let absent = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.is_dir();
    let new: Vec<&Path> = path.ancestors().take_while(absent).collect();
    fs::create_dir_all(path).when("create", path)?;
    new.into_iter()
        .try_for_each(sync_parent)
        .when("create", path)
}

/// Another process may have made the same change first.
pub(crate) fn unless_gone(result: io::Result<()>) -> io::Result<()> {
    match result {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        other => other,
    }
}

pub(crate) fn remove(path: &Path) -> Result<(), StoreError> {
    unless_gone(fs::remove_file(path)).when("remove", path)
}

/// What a folder holds, in order of name, without hidden files; nothing if it does not exist.
pub(crate) fn list(folder: &Path) -> Result<Vec<PathBuf>, StoreError> {
    let mut paths = list_with_hidden(folder)?;
    paths.retain(|path| !file_name(path).starts_with('.'));
    Ok(paths)
}

pub(crate) fn list_with_hidden(folder: &Path) -> Result<Vec<PathBuf>, StoreError> {
    let entries = match fs::read_dir(folder) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        other => other.when("read", folder)?,
    };
    let paths = entries.map(|entry| entry.map(|entry| entry.path()));
    let mut paths = paths.collect::<io::Result<Vec<_>>>().when("read", folder)?;
    paths.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    Ok(paths)
}
