//! Turns chunks into the final tables.

use super::campaign::{Campaign, Snapshot};
use super::contents::chunk_name;
use crate::analysis::{Analyser, Analysis, Basis, Page};
use crate::disk::{self, Disk, make_folder};
use crate::error::{Context, StoreError};
use crate::progress::Progress;
use crate::runs::{FIRST_ESTIMATE, Holds, Row, RunsTable, Slots, Unread, count};
use crate::statistics::{Confidence, Estimates};
use crate::table::keys;
use foilborne_study::Study;
use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::PathBuf;
use std::sync::Arc;

impl Campaign {
    /// Writes every table, judging by the criteria of `judge`. Chunks go only once `runs.parquet`
    /// is on the disk, and the rest can always be made again from that.
    pub(super) fn merge(
        &self,
        snapshot: &Snapshot,
        judge: &Arc<Study>,
        page: Page,
    ) -> Result<Analysis, Unread> {
        if !snapshot.ledger.progress().is_complete() {
            return Err(StoreError::Incomplete(Box::new(snapshot.missing(self))).into());
        }
        self.disk.sweep_drafts()?;
        let spare = self.keep_spare_runs(snapshot)?;
        let [wanted, estimates] = &self.numbering.apart(&snapshot.ledger.wanted);
        let (runs, of_estimates) = (self.disk.runs(), self.disk.estimates());
        let mut analyser = self.analyser(snapshot, judge, &self.disk)?;
        let analyse = &mut |row: Row| analyser.add(&row);
        if snapshot.table_is_current(self) {
            self.read(&snapshot.contents, wanted, &self.every_metric(), analyse)?;
        } else {
            // Interim findings must not be seen beside the final runs.
            self.disk.remove_findings()?;
            self.write_runs(snapshot, wanted, analyse, |_| runs.clone())?;
        }
        let mut kept = Vec::from_iter(spare.into_iter().chain([runs]));
        if !estimates.is_empty() {
            kept.push(self.write_runs(snapshot, estimates, &mut |_| Ok(()), |_| of_estimates)?);
        }
        let merged = snapshot.contents.parts.iter().map(|part| &part.path);
        for path in merged.filter(|&path| !kept.contains(path)) {
            disk::remove(path)?;
        }
        Ok(analyser.finish(page)?)
    }

    /// Works out the tables from whatever runs there are and writes them to `target`. It leaves
    /// those runs as they are.
    pub(super) fn report(
        &self,
        snapshot: &Snapshot,
        judge: &Arc<Study>,
        page: Page,
        target: &Disk,
    ) -> Result<Analysis, Unread> {
        let mut analyser = self.analyser(snapshot, judge, target)?;
        let (contents, [usable, _]) = (
            &snapshot.contents,
            self.numbering.apart(&snapshot.ledger.usable()),
        );
        self.read(contents, &usable, &self.every_metric(), &mut |row| {
            analyser.add(&row)
        })?;
        self.check_plan_is_latest()?;
        // An interim report must not replace the final one of a campaign that has just ended.
        if contents.is_overtaken(&self.disk) {
            return Err(Unread::Gone);
        }
        match analyser.finish(page) {
            // A process that has claimed the folder meanwhile has swept the drafts away.
            Err(error) if error.failed_write() == Some(ErrorKind::NotFound) => Err(Unread::Gone),
            finished => Ok(finished?),
        }
    }

    fn metadata(&self) -> Vec<(&'static str, String)> {
        let mut metadata = self.identity.metadata();
        metadata.push((keys::INPUTS, self.inputs_digest().to_owned()));
        metadata
    }

    fn analyser(
        &self,
        snapshot: &Snapshot,
        judge: &Arc<Study>,
        target: &Disk,
    ) -> Result<Analyser, Unread> {
        let segments = snapshot.ledger.missing(&self.numbering);
        let mut unfinished: Vec<usize> = segments.map(|segment| segment.condition).collect();
        unfinished.sort_unstable();
        unfinished.dedup();
        let [_, stored] = self.numbering.apart(&snapshot.ledger.usable());
        let mut estimates: BTreeMap<usize, Estimates> = BTreeMap::new();
        self.read(&snapshot.contents, &stored, &[], &mut |row| {
            if let Some(finding) = row.finding {
                (estimates.entry(row.condition).or_default())
                    .add(row.run - FIRST_ESTIMATE, finding);
            }
            Ok(())
        })?;
        let (level, Progress { done, wanted, most }) =
            (Confidence::published(), snapshot.ledger.progress());
        let rate = |(condition, own): (usize, Estimates)| Some((condition, own.rate(&level)?));
        // The runs that a report counts are the plain ones.
        let [done, wanted, most] = [done, wanted, most].map(|runs| runs - count(&stored));
        Ok(Analyser::new(Basis {
            disk: target.clone(),
            study: judge.clone(),
            engine: self.identity.engine.clone(),
            numerics: self.identity.numerics,
            metadata: self.metadata(),
            progress: Progress { done, wanted, most },
            rare: estimates.into_iter().filter_map(rate).collect(),
            unfinished,
            damaged: snapshot.contents.damage_in_words(),
        })?)
    }

    /// New criteria can make the adaptive rule stop sooner than it did. The runs beyond stay out
    /// of `runs.parquet`, which depends on the inputs alone, but may be wanted again.
    fn keep_spare_runs(&self, snapshot: &Snapshot) -> Result<Option<PathBuf>, Unread> {
        let spare = snapshot.ledger.spare();
        if spare.is_empty() {
            return Ok(None);
        }
        make_folder(&self.disk.spare())?;
        let path = |checksum: &str| self.disk.spare().join(chunk_name(0, None, checksum));
        self.write_runs(snapshot, &spare, &mut |_| Ok(()), path)
            .map(Some)
    }

    /// Writes runs to the path that `target` gives for the file's checksum, and to `also`.
    fn write_runs(
        &self,
        snapshot: &Snapshot,
        slots: &Slots,
        also: &mut dyn FnMut(Row) -> Result<(), StoreError>,
        target: impl FnOnce(&str) -> PathBuf,
    ) -> Result<PathBuf, Unread> {
        let name = self.disk.runs();
        let (draft, file) = self.disk.draft(&name)?;
        let [runs, estimates] = self.numbering.apart(slots).map(|own| !own.is_empty());
        let holds = Holds { runs, estimates };
        let table = RunsTable::new(file, &self.numbering.study, holds, self.metadata());
        let mut table = table.when("write", &name)?;
        self.read(
            &snapshot.contents,
            slots,
            &self.every_metric(),
            &mut |row| {
                table.add(&row).when("write", &name)?;
                also(row)
            },
        )?;
        let (file, checksum) = table.finish().when("write", &name)?;
        self.check_plan_is_latest()?;
        let target = target(&checksum);
        draft.publish(&file, &target).when("write", &target)?;
        Ok(target)
    }
}
