//! The layout of a results folder, and changes to it that survive a crash at any moment.
//!
//! A file is written under `state/tmp`, flushed to the disk, and only then renamed into place.

use crate::error::{Context, StoreError};
use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

pub(crate) const RUNS: &str = "runs.parquet";
pub(crate) const REPORT: &str = "report.html";
/// A temporary file this old belongs to no live process.
const ABANDONED_AFTER: Duration = Duration::from_secs(3600);

#[derive(Clone, Debug)]
pub(crate) struct Disk {
    pub root: PathBuf,
}

/// A file or folder that is not yet in its place, and is removed if it never gets there.
pub(crate) struct Draft {
    pub path: PathBuf,
    published: bool,
}

impl Disk {
    pub fn new(root: &Path) -> Self {
        Self { root: root.into() }
    }

    pub fn runs(&self) -> PathBuf {
        self.root.join(RUNS)
    }

    pub fn chunks(&self) -> PathBuf {
        self.root.join("chunks")
    }

    pub fn inputs(&self) -> PathBuf {
        self.root.join("inputs")
    }

    pub fn state(&self) -> PathBuf {
        self.root.join("state")
    }

    /// Runs that were flown but that the adaptive rule does not use at present.
    pub fn spare(&self) -> PathBuf {
        self.state().join("spare")
    }

    fn drafts(&self) -> PathBuf {
        self.state().join("tmp")
    }

    /// A path for a draft of `name` that no other process, on any machine, will choose.
    pub fn draft_path(&self, name: &str) -> Draft {
        Draft {
            path: self.drafts().join(format!("{name}.{}", unique_suffix())),
            published: false,
        }
    }

    /// An empty draft of the file at `target`, open for writing and reading.
    pub fn draft(&self, target: &Path) -> Result<(Draft, File), StoreError> {
        let draft = self.draft_path(&file_name(target));
        let file = match File::create_new(&draft.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => {
                make_folder(&self.drafts())?;
                File::create_new(&draft.path)
            }
            other => other,
        };
        Ok((draft, file.when("write", target)?))
    }

    /// Replaces or creates a file, all at once.
    pub fn write(&self, target: &Path, bytes: &[u8]) -> Result<(), StoreError> {
        let (draft, mut file) = self.draft(target)?;
        file.write_all(bytes).when("write", target)?;
        draft.publish(&file, target).when("write", target)
    }

    /// Frees the room taken by drafts of killed processes. Only a process that has the whole
    /// folder to itself can know that a draft of the runs table, the one large file, is dead.
    pub fn sweep_drafts(&self, alone: bool) -> Result<(), StoreError> {
        for path in list(&self.drafts())? {
            let age = fs::metadata(&path).and_then(|about| about.modified());
            let old = |time: SystemTime| time.elapsed().is_ok_and(|age| age > ABANDONED_AFTER);
            if age.is_ok_and(old) || (alone && file_name(&path).starts_with(RUNS)) {
                discard(&path);
            }
        }
        Ok(())
    }

    /// Moves a file out of the way, keeping it for inspection.
    pub fn set_aside(&self, path: &Path) -> Result<PathBuf, StoreError> {
        let folder = self.state().join("damaged");
        make_folder(&folder)?;
        let target = folder.join(format!("{}.{}", file_name(path), unique_suffix()));
        unless_gone(fs::rename(path, &target)).when("set aside", path)?;
        Ok(target)
    }
}

impl Draft {
    /// Moves the draft, open as `file`, to `target` for good.
    pub fn publish(mut self, file: &File, target: &Path) -> io::Result<()> {
        file.sync_all()?;
        fs::rename(&self.path, target)?;
        self.published = true;
        sync_parent(target)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if !self.published {
            discard(&self.path);
        }
    }
}

/// A draft that cannot be removed only takes up room.
fn discard(path: &Path) {
    let _ = fs::remove_file(path).or_else(|_| fs::remove_dir_all(path));
}

fn unique_suffix() -> String {
    let now = (SystemTime::now(), std::process::id());
    format!("{:016x}", RandomState::new().hash_one(now))
}

pub(crate) fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// Makes a change to the folder that holds `path` durable, where the file system can.
pub(super) fn sync_parent(path: &Path) -> io::Result<()> {
    let parent = path
        .parent()
        .filter(|parent| !parent.as_os_str().is_empty());
    match File::open(parent.unwrap_or(Path::new("."))).and_then(|folder| folder.sync_all()) {
        Err(error) => match error.kind() {
            ErrorKind::InvalidInput | ErrorKind::Unsupported | ErrorKind::PermissionDenied => {
                Ok(())
            }
            _ => Err(error),
        },
        done => done,
    }
}

/// Makes a folder, and those above it, durably.
pub(super) fn make_folder(path: &Path) -> Result<(), StoreError> {
    let absent = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.is_dir();
    let new: Vec<&Path> = path.ancestors().take_while(absent).collect();
    fs::create_dir_all(path).when("create", path)?;
    new.into_iter()
        .try_for_each(sync_parent)
        .when("create", path)
}

/// Another process may have made the same change first.
pub(super) fn unless_gone(result: io::Result<()>) -> io::Result<()> {
    match result {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        other => other,
    }
}

pub(crate) fn remove(path: &Path) -> Result<(), StoreError> {
    unless_gone(fs::remove_file(path)).when("remove", path)
}

/// What a folder holds, in order of name, without hidden files; nothing if it does not exist.
pub(super) fn list(folder: &Path) -> Result<Vec<PathBuf>, StoreError> {
    let entries = match fs::read_dir(folder) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        other => other.when("read", folder)?,
    };
    let paths = entries.map(|entry| entry.map(|entry| entry.path()));
    let mut paths = paths.collect::<io::Result<Vec<_>>>().when("read", folder)?;
    paths.retain(|path| !file_name(path).starts_with('.'));
    paths.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    Ok(paths)
}
