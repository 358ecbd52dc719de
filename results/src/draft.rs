//! The one way in which a file or folder comes to appear whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind};
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// Who may read a file, as its permissions before the umask.
#[derive(Clone, Copy)]
pub(crate) enum Readers {
    Anyone = 0o666,
    Owner = 0o600,
}

/// A file or folder that is not yet in its place, and is removed if it never gets there.
pub(crate) struct Draft {
    pub path: PathBuf,
    published: bool,
}

impl Draft {
    /// Only a path so far. `folder` must be on the file system of the draft's final place.
    pub fn new(folder: &Path, name: &str) -> Self {
        Self {
            path: folder.join(unique(name)),
            published: false,
        }
    }

    /// Makes it an empty file, open for writing and reading.
    pub fn create(&self, readers: Readers) -> io::Result<File> {
        let mut options = OpenOptions::new();
        options.read(true).write(true).create_new(true);
        options.mode(readers as u32).open(&self.path)
    }

    /// Moves the draft, open as `file`, to `target` for good.
    pub fn publish(self, file: &File, target: &Path) -> io::Result<()> {
        file.sync_all()?;
        self.publish_unflushed(target)?;
        sync_parent(target)
    }

    /// Other processes see it whole, but a power cut may lose it.
    pub fn publish_unflushed(mut self, target: &Path) -> io::Result<()> {
        fs::rename(&self.path, target)?;
        self.published = true;
        Ok(())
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
pub(crate) fn discard(path: &Path) {
    let _ = fs::remove_file(path).or_else(|_| fs::remove_dir_all(path));
}

/// `name` with an ending that no other process, on any machine, will choose.
pub(crate) fn unique(name: &str) -> String {
    let now = (SystemTime::now(), std::process::id());
    format!("{name}.{:016x}", RandomState::new().hash_one(now))
}

/// Makes a change to the folder that holds `path` durable, where the file system can.
pub(crate) fn sync_parent(path: &Path) -> io::Result<()> {
    let parent = path
        .parent()
        .filter(|parent| !parent.as_os_str().is_empty());
    sync_folder(parent.unwrap_or(Path::new(".")))
}

pub(crate) fn sync_folder(folder: &Path) -> io::Result<()> {
    match File::open(folder).and_then(|folder| folder.sync_all()) {
        Err(error) => match error.kind() {
            ErrorKind::InvalidInput | ErrorKind::Unsupported | ErrorKind::PermissionDenied => {
                Ok(())
            }
            _ => Err(error),
        },
        done => done,
    }
}
