//! Moves results of earlier numerics to `earlier/numerics-N`, so that their study can be flown again.
//!
//! A folder cannot be renamed into itself, so the archive is built out of sight from hard links,
//! put in place by one rename, and only then are the originals removed. At every moment the results
//! open whole: here before that rename, and in the archive after it.

#[cfg(test)]
mod tests;

use crate::disk::{self, Disk, REPORT, TableName, list, list_with_hidden, make_folder};
use crate::draft::{sync_folder, sync_parent};
use crate::error::{Context, Refusal, StoreError};
use foilborne_core::NUMERICS;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

/// Told of each change to the disk, which is where a test can see what a kill would leave.
type Witness<'a> = &'a mut dyn FnMut();

/// A move that must be made, or finished, before a folder can take new runs.
pub struct Archiving {
    from: Disk,
    to: Disk,
}

impl Archiving {
    /// The move that was cut off in this folder, or else the one that `refly` asks for. There is
    /// none if its runs are not of earlier numerics. Writes nothing.
    pub fn due(folder: &Path, refly: bool) -> Result<Option<Self>, StoreError> {
        let from = Disk::new(folder);
        let plan = if refly { from.read_plan()? } else { None };
        let numerics = plan.map(|plan| plan.identity.numerics);
        let asked = (numerics.filter(|&stored| stored < NUMERICS))
            .map(|stored| Disk::new(&from.earlier().join(format!("numerics-{stored}"))));
        // Looked for last, as another process may have been clearing the plan away.
        let to = from.unsettled_archive()?.or(asked);
        Ok(to.map(|to| Self { from, to }))
    }

    /// Gives the place of the old results. The caller must have the folder to itself.
    pub fn carry_out(self) -> Result<PathBuf, StoreError> {
        self.carry_out_before(&mut || ())?;
        Ok(self.to.root)
    }

    fn carry_out_before(&self, witness: Witness) -> Result<(), StoreError> {
        let mark = self.to.arriving();
        if !mark.exists() {
            self.build(witness)?;
        }
        // The inputs stay, as the command that is to go on after a kill may read its study there.
        for part in parts(&self.to)? {
            clear(&part, &same_in(&self.from, &part, &self.to), witness)?;
        }
        sync_folder(&self.from.root).when("write", &self.from.root)?;
        sync_folder(&self.from.state()).when("write", &self.from.state())?;
        disk::remove(&mark)?;
        witness();
        sync_parent(&mark).when("remove", &mark)
    }

    fn build(&self, witness: Witness) -> Result<(), StoreError> {
        let (from, target) = (&self.from, &self.to.root);
        if target.symlink_metadata().is_ok() {
            return Err(from.refuse(Refusal::NowhereToMove(target.clone())));
        }
        from.sweep_drafts()?;
        let draft = from.draft_path("earlier");
        let inside = Disk::new(&draft.path);
        make_folder(&inside.state())?;
        File::create(inside.arriving()).when("write", target)?;
        witness();
        for part in parts(from)? {
            mirror(&part, &same_in(&inside, &part, from), link, witness)?;
        }
        // Copied, because an edit of the inputs that stay would show through a link.
        mirror(&from.inputs(), &inside.inputs(), copy, witness)?;
        sync_folder(&inside.state()).when("write", target)?;
        make_folder(&from.earlier())?;
        witness();
        let folder = File::open(&draft.path).when("write", target)?;
        draft.publish(&folder, target).when("write", target)?;
        witness();
        Ok(())
    }
}

/// All that moves. Locks, drafts, logs and files of the user's own belong to the place, and stay.
fn parts(disk: &Disk) -> Result<Vec<PathBuf>, StoreError> {
    let findings = TableName::ALL
        .map(TableName::file)
        .into_iter()
        .chain([REPORT]);
    let mut parts: Vec<PathBuf> = findings.map(|name| disk.root.join(name)).collect();
    parts.extend([disk.runs(), disk.estimates(), disk.chunks()]);
    parts.extend(list(&disk.state())?);
    parts.retain(|part| ![disk.locks(), disk.drafts(), disk.arriving()].contains(part));
    Ok(parts)
}

/// The path in `other` that `path` has in `disk`.
fn same_in(other: &Disk, path: &Path, disk: &Disk) -> PathBuf {
    let within = path.strip_prefix(&disk.root);
    other.root.join(within.expect("a part lies in its folder"))
}

/// Makes at `to` what is at `from`, if anything is.
fn mirror(
    from: &Path,
    to: &Path,
    put: fn(&Path, &Path) -> io::Result<()>,
    witness: Witness,
) -> Result<(), StoreError> {
    if from.is_dir() {
        make_folder(to)?;
        witness();
        for entry in list_with_hidden(from)? {
            mirror(
                &entry,
                &to.join(entry.file_name().unwrap_or_default()),
                put,
                witness,
            )?;
        }
        sync_folder(to).when("keep", from)?;
    } else if from.is_file() {
        put(from, to).when("keep", from)?;
        witness();
    }
    Ok(())
}

/// Some file systems have no hard links.
fn link(from: &Path, to: &Path) -> io::Result<()> {
    fs::hard_link(from.canonicalize()?, to).or_else(|_| copy(from, to))
}

fn copy(from: &Path, to: &Path) -> io::Result<()> {
    fs::copy(from, to)?;
    File::open(to)?.sync_all()
}

/// Removes at `original` what the archive has at `kept`, and nothing else.
fn clear(kept: &Path, original: &Path, witness: Witness) -> Result<(), StoreError> {
    if kept.is_dir() && original.is_dir() {
        for entry in list_with_hidden(kept)? {
            clear(
                &entry,
                &original.join(entry.file_name().unwrap_or_default()),
                witness,
            )?;
        }
        sync_folder(original).when("clear", original)?;
        // It stays if it is a link, or holds more.
        let _ = fs::remove_dir(original);
        witness();
    } else if kept.is_file() {
        disk::remove(original)?;
        witness();
    }
    Ok(())
}
