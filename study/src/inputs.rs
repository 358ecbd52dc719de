//! The files that a study was read from, kept so that it can be read again anywhere.

use crate::problem::{Problem, Problems};
use std::collections::BTreeMap;
use std::path::{Component, Path};
use std::{fs, io};

/// Every file that a study reads, under names relative to one folder. Each is kept byte for byte,
/// but for a large NetCDF file, of which only the part that is used is kept.
///
/// Written out, that folder stands alone: [`crate::Study::load`] reads its `study.toml`, even if
/// the original named files by absolute paths or through `..`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Inputs {
    pub(crate) files: BTreeMap<String, Vec<u8>>,
}

impl Inputs {
    /// The name of the study file among the inputs.
    pub const STUDY: &str = "study.toml";

    /// Puts together what [`Inputs::files`] gave. Names that could leave a folder are refused.
    pub fn from_files(
        files: impl IntoIterator<Item = (String, Vec<u8>)>,
    ) -> Result<Self, Problems> {
        let files: BTreeMap<_, _> = files.into_iter().collect();
        let stays_inside = |name: &str| {
            let mut parts = Path::new(name).components();
            !name.is_empty() && parts.all(|part| matches!(part, Component::Normal(_)))
        };
        match files.keys().find(|name| !stays_inside(name)) {
            Some(name) => Err(Problem::new(name, None, "is not a name inside a folder").into()),
            None => Ok(Self { files }),
        }
    }

    /// Each file's name, with `/` between folders, and its bytes, in order of name.
    pub fn files(&self) -> impl Iterator<Item = (&str, &[u8])> {
        (self.files.iter()).map(|(name, bytes)| (name.as_str(), bytes.as_slice()))
    }

    /// Writes the files below `folder`, making it if need be.
    pub fn write(&self, folder: &Path) -> io::Result<()> {
        for (name, bytes) in self.files() {
            let path = folder.join(name);
            fs::create_dir_all(path.parent().unwrap_or(folder))?;
            fs::write(path, bytes)?;
        }
        Ok(())
    }
}
