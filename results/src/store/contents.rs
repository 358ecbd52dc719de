//! Finds and checks every file of runs in a folder.

use super::Shard;
use super::outcomes::Outcomes;
use crate::damage::{Damage, Fault};
use crate::disk::{Disk, file_name, list};
use crate::error::{Context, StoreError};
use crate::runs::{Numbering, Part, RunsFile, Slots};
use crate::table::{Identity, keys};
use std::collections::BTreeMap;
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
    /// Of the stored runs that are owned.
    pub outcomes: Outcomes,
    /// Of each number of shards that has been at work on the present plan, how many chunks it wrote.
    pub splits: BTreeMap<u32, usize>,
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

/// `None` unless a shard wrote the chunk under this plan.
fn writer_of(path: &Path, plan: u32) -> Option<Shard> {
    let name = file_name(path);
    let rest = name.strip_prefix(&format!("plan{plan}-"))?;
    let (shard, _) = rest.strip_prefix("shard")?.split_once('-')?;
    shard.replace("of", "/").parse().ok()
}

fn table_times(disk: &Disk) -> [Option<SystemTime>; 2] {
    let modified = |path| fs::metadata(path).and_then(|about| about.modified()).ok();
    [disk.runs(), disk.estimates()].map(modified)
}

impl Contents {
    /// Changes nothing. `runs.parquet` comes first because it may be moved among the chunks.
    pub fn of(
        disk: &Disk,
        plan: u32,
        (shard, owned): (Option<Shard>, &Slots),
        campaign: (&Numbering, &Identity),
    ) -> Result<Self, StoreError> {
        let mut contents = Self {
            table_times: table_times(disk),
            ..Self::default()
        };
        if let Some((file, slots)) = contents.check(&disk.runs(), owned, campaign)? {
            contents.table = Some(FinalTable {
                inputs_digest: file.tail.value(keys::INPUTS).unwrap_or_default().to_owned(),
                checksum: file.checksum,
                slots,
            });
        }
        contents.check(&disk.estimates(), owned, campaign)?;
        for path in list(&disk.chunks())?
            .into_iter()
            .chain(list(&disk.spare())?)
        {
            let writer = writer_of(&path, plan);
            let sibling =
                |(own, other): (Shard, Shard)| own != other && own.count() == other.count();
            if shard.zip(writer).is_some_and(sibling) {
                continue;
            }
            if let (Some(_), Some(writer)) = (contents.check(&path, owned, campaign)?, writer) {
                *contents.splits.entry(writer.count()).or_default() += 1;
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
        owned: &Slots,
        (numbering, identity): (&Numbering, &Identity),
    ) -> Result<Option<(RunsFile, Slots)>, StoreError> {
        let mut outcomes = self.outcomes.clone();
        let read = RunsFile::open(path, identity, None).and_then(|file| {
            let mut groups: Vec<Slots> = Vec::new();
            for runs in file.stretches(numbering) {
                let runs = runs?;
                outcomes.add(&runs, owned, &self.stored);
                groups.push(runs.into_iter().map(|(slots, _)| slots).collect());
            }
            Ok((groups, file))
        });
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
        self.outcomes = outcomes;
        Ok(Some((file, slots)))
    }
}
