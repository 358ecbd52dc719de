//! Finds and checks every file of runs in a folder.

use super::Shard;
use crate::damage::{Damage, Fault};
use crate::disk::{Disk, file_name, list};
use crate::error::{Context, StoreError};
use crate::runs::{Numbering, Part, RunsFile, Slots, count};
use crate::table::{Identity, keys};
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// What a folder held when it was looked through.
#[derive(Default)]
pub(super) struct Contents {
    pub parts: Vec<Part>,
    pub stored: Slots,
    pub damaged: Vec<(PathBuf, Damage)>,
    /// `runs.parquet`, if it is sound.
    pub table: Option<FinalTable>,
    /// When each chunk of the present plan was written, and how many runs it holds.
    pub commits: Vec<(SystemTime, u64)>,
    /// The number of shards that the newest sharded chunk was one of.
    pub shards: Option<(SystemTime, u32)>,
    /// When `runs.parquet` and `estimates.parquet` were written, as first seen.
    table_times: [Option<SystemTime>; 2],
}

pub(super) struct FinalTable {
    pub checksum: String,
    pub slots: Slots,
    pub inputs_digest: String,
}

/// A chunk's name tells who wrote it, so that a shard need not read the others' chunks.
pub(super) fn chunk_name(plan: u32, shard: Option<Shard>, checksum: &str) -> String {
    let shard = shard.map(|shard| format!("shard{}of{}-", shard.index(), shard.count()));
    format!(
        "plan{plan}-{}{}.parquet",
        shard.unwrap_or_default(),
        &checksum[..20]
    )
}

/// `None` unless the chunk was written under this plan.
fn writer_of(path: &Path, plan: u32) -> Option<Option<Shard>> {
    let name = file_name(path);
    let rest = name.strip_prefix(&format!("plan{plan}-"))?;
    let shard = rest
        .strip_prefix("shard")
        .and_then(|rest| rest.split_once('-'));
    Some(shard.and_then(|(shard, _)| shard.replace("of", "/").parse().ok()))
}

pub(super) fn modified(path: &Path) -> Option<SystemTime> {
    fs::metadata(path).and_then(|about| about.modified()).ok()
}

fn table_times(disk: &Disk) -> [Option<SystemTime>; 2] {
    [disk.runs(), disk.estimates()].map(|path| modified(&path))
}

impl Contents {
    /// Changes nothing. `runs.parquet` comes first because it may be moved among the chunks.
    pub fn of(
        disk: &Disk,
        plan: u32,
        shard: Option<Shard>,
        campaign: (&Numbering, &Identity),
    ) -> Result<Self, StoreError> {
        let mut contents = Self {
            table_times: table_times(disk),
            ..Self::default()
        };
        if let Some((file, slots)) = contents.check(&disk.runs(), campaign)? {
            contents.table = Some(FinalTable {
                inputs_digest: file.tail.value(keys::INPUTS).unwrap_or_default().to_owned(),
                checksum: file.checksum,
                slots,
            });
        }
        contents.check(&disk.estimates(), campaign)?;
        for path in list(&disk.chunks())?
            .into_iter()
            .chain(list(&disk.spare())?)
        {
            let writer = writer_of(&path, plan);
            let sibling =
                |(own, other): (Shard, Shard)| own != other && own.count() == other.count();
            if shard.zip(writer.flatten()).is_some_and(sibling) {
                continue;
            }
            let checked = contents.check(&path, campaign)?;
            if let (Some((_, slots)), Some(writer), Some(time)) = (checked, writer, modified(&path))
            {
                contents.commits.push((time, count(&slots)));
                contents.shards = contents
                    .shards
                    .max(writer.map(|shard| (time, shard.count())));
            }
        }
        Ok(contents)
    }

    pub fn damage_in_words(&self) -> Vec<String> {
        let in_words =
            |(path, why): &(PathBuf, Damage)| format!("{} is damaged: {why}", path.display());
        self.damaged.iter().map(in_words).collect()
    }

    /// Whether a merge has finished meanwhile, and may have removed chunks before they were seen.
    pub fn is_overtaken(&self, disk: &Disk) -> bool {
        (table_times(disk).into_iter().zip(self.table_times))
            .any(|(now, then)| now.is_some() && now != then)
    }

    fn check(
        &mut self,
        path: &Path,
        (numbering, identity): (&Numbering, &Identity),
    ) -> Result<Option<(RunsFile, Slots)>, StoreError> {
        let read = RunsFile::open(path, identity, None)
            .and_then(|file| Ok((file.slots(numbering)?, file)));
        let (groups, file) = match read {
            Ok(sound) => sound,
            Err(Fault::Damage(damage)) => {
                self.damaged.push((path.to_owned(), damage));
                return Ok(None);
            }
            Err(Fault::Io(error)) if error.kind() == ErrorKind::NotFound => return Ok(None),
            Err(Fault::Io(error)) => return Err(error).when("read", path),
        };
        let span = |group: &Slots| Some(group.first()?.start..group.last()?.end);
        self.parts.push(Part {
            path: path.to_owned(),
            checksum: file.checksum.clone(),
            spans: groups
                .iter()
                .map(|group| span(group).unwrap_or(0..0))
                .collect(),
        });
        let slots: Slots = groups.into_iter().flatten().collect();
        self.stored.extend(slots.iter().cloned());
        Ok(Some((file, slots)))
    }
}
