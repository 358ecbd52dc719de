//! A working craft and study to start from.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Why the starter files were not written.
#[derive(Debug, thiserror::Error)]
pub enum StarterError {
    #[error("{} already exists, and nothing was written\nhelp: name a new folder", .0.display())]
    Exists(PathBuf),
    #[error("cannot write {}: {source}", path.display())]
    Unwritable { path: PathBuf, source: io::Error },
}

/// Writes a commented craft and study, with their schemas, and gives the study's path.
///
/// The folder is made if need be. No file is ever overwritten.
pub fn write_starter(folder: &Path) -> Result<PathBuf, StarterError> {
    let files = [
        ("craft.toml", include_str!("craft.toml").to_owned()),
        ("study.toml", include_str!("study.toml").to_owned()),
        ("craft.schema.json", crate::craft_schema()),
        ("study.schema.json", crate::study_schema()),
    ]
    .map(|(name, text)| (folder.join(name), text));
    if folder.is_file() {
        return Err(StarterError::Exists(folder.to_owned()));
    }
    if let Some((path, _)) = files
        .iter()
        .find(|(path, _)| path.symlink_metadata().is_ok())
    {
        return Err(StarterError::Exists(path.clone()));
    }
    for (path, text) in files {
        let written = fs::create_dir_all(folder)
            .and_then(|()| File::create_new(&path)?.write_all(text.as_bytes()));
        written.map_err(|source| StarterError::Unwritable { path, source })?;
    }
    Ok(folder.join("study.toml"))
}
