//! The commands `init`, `check` and `schema`, as a user runs them.

#[path = "../common/mod.rs"]
mod common;

mod check;
mod init;
mod schema;

use std::fs;
use std::path::Path;
use tempfile::TempDir;

/// A folder with the files that `init` writes.
fn starter() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    common::succeeds(folder.path(), &["init", "."]);
    folder
}

#[track_caller]
fn edit(folder: &Path, file: &str, old: &str, new: &str) {
    let text = fs::read_to_string(folder.join(file)).unwrap();
    assert!(text.contains(old), "no {old} in {file}");
    fs::write(folder.join(file), text.replacen(old, new, 1)).unwrap();
}
