//! Keeps a second coordinator off a folder, without file locks, which shared file systems ignore.
//!
//! Each process puts a claim of its own in `state/locks`, then looks for others: of two that come
//! together, at least one sees the other. A claim's owner is dead if this kernel says so, or, when
//! it is on another host, if it has stopped touching the file.

mod claim;
mod watch;

pub use claim::Claim;

use claim::Life;
use foilborne_results::{Disk, Shard};
use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;
use watch::Watch;

const BEAT: Duration = Duration::from_secs(1);
/// A claim from another host that has not been touched for this long is dead.
const STALE: Duration = Duration::from_secs(15);
/// How long a reader waits to see such a claim touched.
const GLANCE: Duration = Duration::from_secs(3);
/// A process that has just been killed takes a moment to go.
const DYING: Duration = Duration::from_millis(500);
const LOOK_AGAIN: Duration = Duration::from_millis(20);

/// Why a folder could not be claimed, or is no longer ours.
#[derive(Debug, thiserror::Error)]
pub enum LockError {
    #[error(
        "{} is in use by {owner}\nhelp: `foilborne status` shows its progress; stop it, or choose another folder",
        folder.display()
    )]
    InUse { folder: PathBuf, owner: String },
    #[error("another coordinator has taken over the folder, or its state/locks was removed")]
    Lost,
    #[error("cannot write in {}: {cause}", folder.display())]
    Io { folder: PathBuf, cause: io::Error },
}

impl LockError {
    /// Whether the user named the wrong folder.
    pub fn is_bad_input(&self) -> bool {
        use ErrorKind::{AlreadyExists, NotADirectory, PermissionDenied};
        match self {
            Self::InUse { .. } => true,
            Self::Lost => false,
            Self::Io { cause, .. } => {
                [AlreadyExists, NotADirectory, PermissionDenied].contains(&cause.kind())
            }
        }
    }
}

/// The right to write a results folder, until it is dropped.
pub struct FolderLock {
    path: PathBuf,
    lost: Arc<AtomicBool>,
    /// Dropping this ends the thread that touches the claim.
    _beating: mpsc::Sender<()>,
}

impl FolderLock {
    /// Claims the whole folder, or one shard of it, which other shards may share.
    ///
    /// Blocks for 15 s if earlier owners died on other hosts, however many they were.
    pub fn acquire(folder: &Path, shard: Option<Shard>) -> Result<Self, LockError> {
        Self::among(&locks_in(folder), folder, shard)
    }

    /// Keeps out other submissions to Slurm, but not the jobs, which may start at any moment.
    pub(crate) fn for_submitting(folder: &Path) -> Result<Self, LockError> {
        Self::among(&submitters_in(folder), folder, None)
    }

    fn among(locks: &Path, folder: &Path, shard: Option<Shard>) -> Result<Self, LockError> {
        match Self::contend(locks, &Claim::of_this_process(shard)) {
            Ok(Ok(lock)) => Ok(lock),
            Ok(Err(rival)) => Err(LockError::InUse {
                folder: folder.to_owned(),
                owner: rival.to_string(),
            }),
            Err(cause) => Err(LockError::Io {
                folder: folder.to_owned(),
                cause,
            }),
        }
    }

    /// As [`Claim::file_name`].
    pub(crate) fn name(&self) -> String {
        let name = self.path.file_name().unwrap_or_default();
        name.to_string_lossy().into_owned()
    }

    /// Fails if this process was silent for so long that another took the folder.
    pub fn check(&self) -> Result<(), LockError> {
        match self.lost.load(Ordering::Relaxed) {
            true => Err(LockError::Lost),
            false => Ok(()),
        }
    }

    fn contend(locks: &Path, ours: &Claim) -> io::Result<Result<Self, Claim>> {
        fs::create_dir_all(locks)?;
        let rivals = || -> io::Result<Vec<Claim>> {
            let mut all = claims(locks)?;
            all.retain(|other| other != ours && other.conflicts_with(ours));
            Ok(all)
        };
        loop {
            let earlier = rivals()?;
            if let Some(rival) = Watch::new(locks, &earlier, DYING, STALE)?
                .next()
                .transpose()?
            {
                return Ok(Err(rival));
            }
            for dead in earlier {
                unless_absent(fs::remove_file(locks.join(dead.file_name())))?;
            }
            let lock = Self::create(locks.join(ours.file_name()))?;
            if rivals()?.is_empty() {
                return Ok(Ok(lock));
            }
            drop(lock);
            thread::sleep(LOOK_AGAIN.mul_f64(rand::random_range(1.0..10.0)));
        }
    }

    fn create(path: PathBuf) -> io::Result<Self> {
        File::create_new(&path)?;
        let (beating, dropped) = mpsc::channel();
        let lock = Self {
            path: path.clone(),
            lost: Arc::default(),
            _beating: beating,
        };
        touch(&path, 0)?;
        let lost = Arc::clone(&lock.lost);
        thread::Builder::new().spawn(move || {
            let mut beats = 0;
            while dropped.recv_timeout(BEAT) == Err(mpsc::RecvTimeoutError::Timeout) {
                beats += 1;
                if matches!(unless_absent(touch(&path, beats)), Ok(None)) {
                    lost.store(true, Ordering::Relaxed);
                }
            }
        })?;
        Ok(lock)
    }
}

impl Drop for FolderLock {
    fn drop(&mut self) {
        // A claim that stays is found dead by whoever comes next.
        let _ = fs::remove_file(&self.path);
    }
}

/// Whether the whole folder is claimed by a process that this machine does not know to be dead.
pub fn may_have_coordinator(folder: &Path) -> bool {
    let may_live = |claim: &Claim| claim.shard().is_none() && !matches!(claim.life(), Life::Dead);
    claims(&locks_in(folder)).is_ok_and(|claims| claims.iter().any(may_live))
}

/// The claims of those who are at work in a folder. Writes nothing, and blocks for up to 3 s if
/// any are of other hosts.
pub fn at_work(folder: &Path) -> Vec<Claim> {
    living(&locks_in(folder))
}

/// Blocks as [`at_work`] does.
pub fn is_being_submitted(folder: &Path) -> bool {
    !living(&submitters_in(folder)).is_empty()
}

fn living(locks: &Path) -> Vec<Claim> {
    let watch = claims(locks).and_then(|all| Watch::new(locks, &all, Duration::ZERO, GLANCE));
    watch.into_iter().flatten().flatten().collect()
}

fn submitters_in(folder: &Path) -> PathBuf {
    locks_in(folder).join("submitting")
}

fn locks_in(folder: &Path) -> PathBuf {
    Disk::new(folder).locks()
}

fn claims(locks: &Path) -> io::Result<Vec<Claim>> {
    let mut claims = Vec::new();
    for entry in fs::read_dir(locks)? {
        claims.extend(entry?.file_name().to_str().and_then(Claim::from_file_name));
    }
    Ok(claims)
}

/// Writes in place, which needs no more room on a full disk, and never makes the file anew.
fn touch(path: &Path, beats: u64) -> io::Result<()> {
    let mut file = OpenOptions::new().write(true).open(path)?;
    file.write_all(format!("{beats:020}\n").as_bytes())
}

fn unless_absent<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        other => other.map(Some),
    }
}

#[cfg(test)]
mod tests;
