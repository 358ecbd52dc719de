//! Keeps a second coordinator off a folder, without file locks, which shared file systems ignore.
//!
//! Each process puts a claim of its own in `state/locks`, then looks for others: of two that come
//! together, at least one sees the other. A claim's owner is dead if this kernel says so, or, when
//! it is on another host, if it has stopped touching the file.

mod claim;

use claim::{Claim, Life};
use foilborne_results::{Disk, Shard};
use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::{Duration, Instant, SystemTime};

const BEAT: Duration = Duration::from_secs(1);
/// A claim from another host that has not been touched for this long is dead.
const STALE: Duration = Duration::from_secs(15);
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
    /// Blocks for up to 15 s if the last owner died on another host.
    pub fn acquire(folder: &Path, shard: Option<Shard>) -> Result<Self, LockError> {
        let ours = Claim::of_this_process(shard);
        match Self::contend(&locks_in(folder), &ours) {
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
            for rival in rivals()? {
                let path = locks.join(rival.file_name());
                if outlives_watch(&rival, &path, locks)? {
                    return Ok(Err(rival));
                }
                unless_absent(fs::remove_file(path))?;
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

/// The shards that seem to be at work in a folder, with `None` for a whole campaign. It neither
/// waits nor writes, so for another host it has to trust the clocks.
pub fn at_work(folder: &Path) -> Vec<Option<Shard>> {
    let locks = locks_in(folder);
    let is_live = |claim: &Claim| match claim.life() {
        Life::Alive => true,
        Life::Dead => false,
        Life::Unknown => modified(&locks.join(claim.file_name()))
            .is_ok_and(|touched| touched.elapsed().unwrap_or_default() < STALE),
    };
    let live = claims(&locks)
        .unwrap_or_default()
        .into_iter()
        .filter(is_live);
    live.map(|claim| claim.shard()).collect()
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

/// Whether the claim's owner is alive.
fn outlives_watch(claim: &Claim, path: &Path, locks: &Path) -> io::Result<bool> {
    let start = Instant::now();
    loop {
        match claim.life() {
            Life::Dead => return Ok(false),
            Life::Unknown => return Ok(unless_absent(is_touched(path, locks))? == Some(true)),
            Life::Alive if !path.try_exists()? => return Ok(false),
            Life::Alive if start.elapsed() > DYING => return Ok(true),
            Life::Alive => thread::sleep(LOOK_AGAIN),
        }
    }
}

/// Waits until the file changes or goes stale. No two hosts' clocks are compared.
fn is_touched(path: &Path, locks: &Path) -> io::Result<bool> {
    let (first, start) = (fs::read(path)?, Instant::now());
    let age = file_system_time(locks)?.duration_since(modified(path)?);
    // However old it looks, a live owner gets the time for two beats.
    let wait = STALE.saturating_sub(age.unwrap_or_default()).max(2 * BEAT);
    while start.elapsed() < wait {
        thread::sleep(BEAT / 5);
        if fs::read(path)? != first {
            return Ok(true);
        }
    }
    Ok(false)
}

fn file_system_time(folder: &Path) -> io::Result<SystemTime> {
    let probe = folder.join(format!(".clock-{:x}", rand::random::<u64>()));
    let now = File::create(&probe)?.metadata()?.modified();
    fs::remove_file(probe)?;
    now
}

fn modified(path: &Path) -> io::Result<SystemTime> {
    fs::metadata(path)?.modified()
}

fn unless_absent<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        other => other.map(Some),
    }
}

#[cfg(test)]
mod tests;
