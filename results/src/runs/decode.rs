//! Checks and reads one file of runs.

use super::{CONDITION, EXPOSURE, KEY, Numbering, OUTCOME, REASON, RUN, Row, Slots};
use crate::damage::{Damage, Fault};
use crate::table::Identity;
use crate::table::seal::Tail;
use arrow_array::cast::AsArray;
use arrow_array::types::{Float64Type, Int64Type};
use arrow_array::{Array, ArrayRef, ArrowPrimitiveType, PrimitiveArray, RecordBatch, StringArray};
use bytes::Bytes;
use foilborne_core::Outcome;
use parquet::arrow::ProjectionMask;
use parquet::arrow::arrow_reader::{
    ArrowReaderMetadata, ArrowReaderOptions, ParquetRecordBatchReader,
    ParquetRecordBatchReaderBuilder,
};
use parquet::errors::ParquetError;
use parquet::file::reader::ChunkReader;
use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::Path;

/// Files up to this size are read in one go, which shared file systems much prefer.
const READ_WHOLE: u64 = 8 << 20;
const BATCH_ROWS: usize = 2048;

/// The end of the file at `path`, unchecked.
pub(crate) fn read_tail(path: &Path) -> io::Result<Tail> {
    Tail::read(&mut File::open(path)?)
}

enum Source {
    Memory(Bytes),
    Disk(File),
}

/// A file whose checksum is right and whose runs belong to the campaign.
pub(crate) struct RunsFile {
    source: Source,
    metadata: ArrowReaderMetadata,
    pub tail: Tail,
    pub checksum: String,
}

impl RunsFile {
    pub fn from_bytes(bytes: Bytes, identity: &Identity) -> Result<Self, Fault> {
        let (tail, checksum) = verify(&mut Cursor::new(&bytes), identity, None)?;
        Self::new(Source::Memory(bytes), tail, checksum)
    }

    /// A large file that claims the checksum `verified` is not read through again.
    pub fn open(path: &Path, identity: &Identity, verified: Option<&str>) -> Result<Self, Fault> {
        let mut file = File::open(path)?;
        let about = file.metadata()?;
        if !about.is_file() {
            return Err(Damage::Unsealed.into());
        }
        if about.len() > READ_WHOLE {
            let (tail, checksum) = verify(&mut file, identity, verified)?;
            return Self::new(Source::Disk(file), tail, checksum);
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes)?;
        Self::from_bytes(bytes.into(), identity)
    }

    fn new(source: Source, tail: Tail, checksum: String) -> Result<Self, Fault> {
        let options = ArrowReaderOptions::new();
        let metadata = match &source {
            Source::Memory(bytes) => ArrowReaderMetadata::load(bytes, options)?,
            Source::Disk(file) => ArrowReaderMetadata::load(file, options)?,
        };
        Ok(Self {
            source,
            metadata,
            tail,
            checksum,
        })
    }

    /// The runs in each row group.
    pub fn slots(&self, numbering: &Numbering) -> Result<Vec<Slots>, Fault> {
        let groups = 0..self.metadata.metadata().num_row_groups();
        groups
            .map(|group| self.slots_in(group, numbering))
            .collect()
    }

    fn slots_in(&self, group: usize, numbering: &Numbering) -> Result<Slots, Fault> {
        let mut slots = Slots::new();
        for batch in self.batches(group, &[CONDITION, RUN, KEY])? {
            let batch = batch.map_err(ParquetError::from)?;
            for stretch in slot_of_each(&batch, numbering)?.chunk_by(|a, b| a + 1 == *b) {
                slots.insert(stretch[0]..stretch[0] + stretch.len() as u64);
            }
        }
        Ok(slots)
    }

    /// Passes on each run of every row group.
    pub fn read_all(
        &self,
        numbering: &Numbering,
        metrics: &[usize],
        take: &mut dyn FnMut(u64, Row),
    ) -> Result<(), Fault> {
        (0..self.metadata.metadata().num_row_groups())
            .try_for_each(|group| self.read(group, numbering, metrics, take))
    }

    /// Passes on each run of a row group with its slot, reading only the listed metrics. One
    /// that the file lacks has no values, so that tables written before it existed still open.
    pub fn read(
        &self,
        group: usize,
        numbering: &Numbering,
        metrics: &[usize],
        take: &mut dyn FnMut(u64, Row),
    ) -> Result<(), Fault> {
        let all = numbering.study.metrics();
        let mut names = vec![CONDITION, RUN, KEY, OUTCOME, REASON, EXPOSURE];
        names.extend(metrics.iter().map(|&metric| all[metric].name.as_str()));
        for batch in self.batches(group, &names)? {
            let batch = batch.map_err(ParquetError::from)?;
            let mut values = vec![f64::NAN; batch.num_rows() * all.len()];
            for &metric in metrics {
                if let Some(column) = batch.column_by_name(&all[metric].name) {
                    let cells = values.iter_mut().skip(metric).step_by(all.len());
                    copy_numbers(column, cells).ok_or_else(|| malformed(&all[metric].name))?;
                }
            }
            let (outcomes, reasons) = (text(&batch, OUTCOME)?, text(&batch, REASON)?);
            let exposures = whole::<Float64Type>(&batch, EXPOSURE)?;
            for (index, slot) in slot_of_each(&batch, numbering)?.into_iter().enumerate() {
                let (condition, run) = numbering.place(slot);
                let named = |outcome: &Outcome| outcome.name() == outcomes.value(index);
                let row = Row {
                    condition,
                    run,
                    outcome: Outcome::ALL
                        .into_iter()
                        .find(named)
                        .ok_or_else(|| malformed(OUTCOME))?,
                    reason: reasons.is_valid(index).then(|| reasons.value(index)),
                    exposure: exposures.value(index),
                    values: &values[index * all.len()..][..all.len()],
                };
                take(slot, row);
            }
        }
        Ok(())
    }

    fn batches(&self, group: usize, names: &[&str]) -> Result<ParquetRecordBatchReader, Fault> {
        Ok(match &self.source {
            Source::Memory(bytes) => self.reader(bytes.clone(), group, names)?,
            Source::Disk(file) => self.reader(file.try_clone()?, group, names)?,
        })
    }

    fn reader(
        &self,
        input: impl ChunkReader + 'static,
        group: usize,
        names: &[&str],
    ) -> Result<ParquetRecordBatchReader, ParquetError> {
        let schema = self.metadata.schema();
        let columns = names
            .iter()
            .filter_map(|name| Some(schema.fields().find(name)?.0));
        ParquetRecordBatchReaderBuilder::new_with_metadata(input, self.metadata.clone())
            .with_projection(ProjectionMask::roots(
                self.metadata.parquet_schema(),
                columns,
            ))
            .with_row_groups(vec![group])
            .with_batch_size(BATCH_ROWS)
            .build()
    }
}

fn verify(
    file: &mut (impl Read + Seek),
    identity: &Identity,
    verified: Option<&str>,
) -> Result<(Tail, String), Fault> {
    let tail = Tail::read(file)?;
    let checksum = match verified {
        Some(known) if tail.value(crate::table::keys::CHECKSUM) == verified => known.to_owned(),
        _ => tail.verify(file)?,
    };
    match Identity::of_file(&tail).is_some_and(|own| own.mixes_with(identity)) {
        true => Ok((tail, checksum)),
        false => Err(Damage::OtherCampaign.into()),
    }
}

fn slot_of_each(batch: &RecordBatch, numbering: &Numbering) -> Result<Vec<u64>, Damage> {
    let [hints, runs, keys] = [CONDITION, RUN, KEY].map(|name| whole::<Int64Type>(batch, name));
    let (hints, runs, keys) = (hints?.values(), runs?.values(), keys?.values());
    let mut slots = Vec::with_capacity(keys.len());
    for same in keys.chunk_by(|a, b| a == b) {
        let first = slots.len();
        let condition = numbering.find(same[0], hints[first] as usize);
        for &run in &runs[first..first + same.len()] {
            let slot = condition.and_then(|condition| numbering.slot(condition, run as u64));
            slots.push(slot.ok_or(Damage::UnknownRuns)?);
        }
    }
    Ok(slots)
}

fn malformed(column: &str) -> Damage {
    Damage::Column(column.to_owned())
}

/// A column that may have no nulls.
fn whole<'a, T: ArrowPrimitiveType>(
    batch: &'a RecordBatch,
    name: &str,
) -> Result<&'a PrimitiveArray<T>, Damage> {
    let column = batch
        .column_by_name(name)
        .filter(|column| column.null_count() == 0);
    (column.and_then(|column| column.as_primitive_opt())).ok_or_else(|| malformed(name))
}

fn text<'a>(batch: &'a RecordBatch, name: &str) -> Result<&'a StringArray, Damage> {
    let column = batch.column_by_name(name);
    (column.and_then(|column| column.as_string_opt())).ok_or_else(|| malformed(name))
}

fn copy_numbers<'a>(column: &ArrayRef, cells: impl Iterator<Item = &'a mut f64>) -> Option<()> {
    if let Some(counts) = column.as_primitive_opt::<Int64Type>() {
        (cells.zip(counts)).for_each(|(cell, n)| *cell = n.map_or(f64::NAN, |n| n as f64));
    } else {
        let numbers = column.as_primitive_opt::<Float64Type>()?;
        (cells.zip(numbers)).for_each(|(cell, x)| *cell = x.unwrap_or(f64::NAN));
    }
    Some(())
}
