//! The status that a coordinator or a shard leaves in its folder.

use foilborne_proto::v1::Status;
use foilborne_results::{Disk, Shard};
use std::path::{Path, PathBuf};
use std::{fs, io};

#[derive(Default, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct Snapshot {
    #[serde(flatten)]
    pub status: Status,
    /// The name of its writer's claim on the folder.
    pub claim: String,
    /// How many shards its writer is one of.
    pub shards: Option<u32>,
    /// The folder's plan, once its writer has opened the folder.
    pub plan: Option<u32>,
}

impl Snapshot {
    pub fn path(folder: &Path, shard: Option<Shard>) -> PathBuf {
        let name = shard.map_or("status.json".into(), |shard| {
            format!("status-{}-of-{}.json", shard.index(), shard.count())
        });
        Disk::new(folder).state().join(name)
    }

    pub fn write(&self, folder: &Path, shard: Option<Shard>) -> io::Result<()> {
        let bytes = serde_json::to_vec_pretty(self)?;
        let written = Disk::new(folder).write_unflushed(&Self::path(folder, shard), &bytes);
        written.map_err(io::Error::other)
    }

    /// All that a folder holds, in order of name.
    pub fn all_in(folder: &Path) -> Vec<Self> {
        let entries = fs::read_dir(Disk::new(folder).state())
            .into_iter()
            .flatten();
        let is_one =
            |entry: &fs::DirEntry| entry.file_name().to_string_lossy().starts_with("status");
        let mut paths = Vec::from_iter(entries.flatten().filter(is_one).map(|entry| entry.path()));
        paths.sort();
        let read = |path| serde_json::from_slice(&fs::read(path).ok()?).ok();
        paths.into_iter().filter_map(read).collect()
    }
}
