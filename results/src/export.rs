//! Files that users ask for by name. Each appears whole or not at all, and never in place of a
//! campaign's results or a study's inputs.

use crate::disk::{Disk, ESTIMATES, REPORT, RUNS, TableName, file_name};
use crate::draft::{Draft, Readers};
use foilborne_study::Study;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

/// Why a table or a plot was not written.
#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    #[error("{}: the name must end in .{} or .{}, which chooses the format", .0.display(), .1[0], .1[1])]
    Format(PathBuf, [&'static str; 2]),
    #[error("{} {}\nhelp: choose another name", .0.display(), .1)]
    Taken(PathBuf, &'static str),
    #[error("cannot write {}: there is no such folder", .0.display())]
    NoFolder(PathBuf),
    #[error("cannot write {}: {}", .0.display(), .1)]
    Io(PathBuf, #[source] io::Error),
}

impl ExportError {
    /// Whether the name is at fault, rather than the machine.
    pub fn is_bad_input(&self) -> bool {
        !matches!(self, Self::Io(..))
    }
}

/// A file being written under a hidden name. Dropped, it leaves nothing behind.
pub struct Export {
    target: PathBuf,
    draft: Draft,
    file: File,
    /// One of those that were allowed.
    pub extension: &'static str,
}

impl Export {
    pub fn create(
        target: &Path,
        extensions: [&'static str; 2],
        study: &Study,
    ) -> Result<Self, ExportError> {
        let given = target.extension().unwrap_or_default();
        let extension = (extensions.into_iter())
            .find(|known| given.eq_ignore_ascii_case(known))
            .ok_or_else(|| ExportError::Format(target.into(), extensions))?;
        let folder = Path::new(".").join(target.parent().unwrap_or(target));
        let folder = (folder.canonicalize().ok())
            .filter(|folder| folder.is_dir())
            .ok_or_else(|| ExportError::NoFolder(target.into()))?;
        if let Some(reason) = why_taken(&folder, target, study) {
            return Err(ExportError::Taken(target.into(), reason));
        }
        let draft = Draft::new(&folder, ".foilborne");
        let file = (draft.create(Readers::Anyone))
            .map_err(|error| ExportError::Io(target.into(), error))?;
        Ok(Self {
            target: target.into(),
            draft,
            file,
            extension,
        })
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn failed(&self, error: io::Error) -> ExportError {
        ExportError::Io(self.target.clone(), error)
    }

    pub fn publish(self) -> Result<(), ExportError> {
        (self.draft.publish(&self.file, &self.target))
            .map_err(|error| ExportError::Io(self.target, error))
    }
}

fn why_taken(folder: &Path, target: &Path, study: &Study) -> Option<&'static str> {
    let name = file_name(target).to_lowercase();
    let mut own_names = [RUNS, ESTIMATES, REPORT]
        .into_iter()
        .chain(TableName::ALL.map(TableName::file));
    let is_own_name = own_names.any(|own| own == name);
    let of_campaign = |root: &Path| {
        let disk = Disk::new(root);
        let parts = [disk.inputs(), disk.state(), disk.chunks()];
        let is_own = parts.iter().any(|part| folder.starts_with(part));
        let has_runs = disk.runs().exists() || disk.state().exists();
        (is_own || (root == folder && is_own_name)) && has_runs && disk.inputs().exists()
    };
    let is_input = |(_, bytes): (&str, &[u8])| {
        fs::metadata(target).is_ok_and(|about| about.len() == bytes.len() as u64)
            && fs::read(target).is_ok_and(|found| found == bytes)
    };
    if target.exists() && !target.is_file() {
        Some("is not an ordinary file")
    } else if folder.ancestors().any(of_campaign) {
        Some("belongs to a campaign's results")
    } else {
        (study.inputs().files().any(is_input)).then_some("is one of the study's inputs")
    }
}
