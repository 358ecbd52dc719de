//! Checks and reads one file of runs.

use super::{
    CONDITION, ENDING, EXPOSURE, KEY, Numbering, OUTCOME, REASON, RUN, Row, Stretch, finding,
};
use crate::damage::{Damage, Fault};
use crate::table::seal::Tail;
use crate::table::{Batch, Cells, Identity};
use bytes::Bytes;
use foilborne_core::{Ending, Outcome};
use foilborne_study::{Axis, FAILURE, INTACT, Study};
use parquet::file::reader::{FileReader, SerializedFileReader};
use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::Path;

/// Files up to this size are read in one go, which shared file systems much prefer.
const READ_WHOLE: u64 = 8 << 20;

/// The end of the file at `path`, unchecked.
pub(crate) fn read_tail(path: &Path) -> io::Result<Tail> {
    Tail::read(&mut File::open(path)?)
}

/// A file whose checksum is right and whose runs belong to the campaign.
pub(crate) struct RunsFile {
    reader: Box<dyn FileReader>,
    pub tail: Tail,
    pub checksum: String,
}

impl RunsFile {
    pub fn from_bytes(bytes: Bytes, identity: &Identity) -> Result<Self, Fault> {
        let (tail, checksum) = verify(&mut Cursor::new(&bytes), identity, None)?;
        Ok(Self::new(SerializedFileReader::new(bytes)?, tail, checksum))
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
            return Ok(Self::new(SerializedFileReader::new(file)?, tail, checksum));
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes)?;
        Self::from_bytes(bytes.into(), identity)
    }

    fn new(reader: impl FileReader + 'static, tail: Tail, checksum: String) -> Self {
        Self {
            reader: Box::new(reader),
            tail,
            checksum,
        }
    }

    /// The runs in each row group.
    pub fn stretches(
        &self,
        numbering: &Numbering,
    ) -> impl Iterator<Item = Result<Vec<Stretch>, Fault>> {
        (0..self.reader.num_row_groups()).map(|group| self.stretches_in(group, numbering))
    }

    fn stretches_in(&self, group: usize, numbering: &Numbering) -> Result<Vec<Stretch>, Fault> {
        let mut stretches: Vec<Stretch> = Vec::new();
        let mut names = naming_columns(numbering);
        names.push(OUTCOME);
        let mut batch = self.batch(group, &names)?;
        while batch.advance()? {
            let rows = slot_of_each(&batch, numbering)?.into_iter();
            for (slot, name) in rows.zip(texts(&batch, OUTCOME)?) {
                let outcome = outcome_named(name)?;
                match stretches.last_mut() {
                    Some((slots, same)) if slots.end == slot && *same == outcome => slots.end += 1,
                    _ => stretches.push((slot..slot + 1, outcome)),
                }
            }
        }
        Ok(stretches)
    }

    /// Passes on each run of every row group.
    pub fn read_all(
        &self,
        numbering: &Numbering,
        metrics: &[usize],
        take: &mut dyn FnMut(u64, Row),
    ) -> Result<(), Fault> {
        (0..self.reader.num_row_groups())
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
        let mut names = naming_columns(numbering);
        names.extend([OUTCOME, ENDING, REASON, EXPOSURE]);
        names.extend(finding::COLUMNS.map(|column| column.0));
        names.extend(metrics.iter().map(|&metric| all[metric].name.as_str()));
        let mut batch = self.batch(group, &names)?;
        while batch.advance()? {
            let mut values = vec![f64::NAN; batch.rows * all.len()];
            for &metric in metrics {
                if let Some(column) = batch.column(&all[metric].name) {
                    let cells = values.iter_mut().skip(metric).step_by(all.len());
                    copy_numbers(column, cells).ok_or_else(|| malformed(&all[metric].name))?;
                }
            }
            let (outcomes, reasons) = (texts(&batch, OUTCOME)?, texts(&batch, REASON)?);
            let endings = (batch.column(ENDING).map(|_| texts(&batch, ENDING))).transpose()?;
            let exposures = numbers(&batch, EXPOSURE).ok_or_else(|| malformed(EXPOSURE))?;
            let findings = finding::read(&batch)?;
            for (index, slot) in slot_of_each(&batch, numbering)?.into_iter().enumerate() {
                let (condition, run) = numbering.place(slot);
                let row = Row {
                    condition,
                    run,
                    outcome: outcome_named(outcomes[index])?,
                    ending: (endings.as_ref()).and_then(|names| Ending::named(names[index]?)),
                    reason: reasons[index],
                    exposure: exposures[index],
                    values: &values[index * all.len()..][..all.len()],
                    finding: findings.get(index).and_then(Option::as_ref),
                };
                take(slot, row);
            }
        }
        Ok(())
    }

    fn batch(&self, group: usize, names: &[&str]) -> Result<Batch, Fault> {
        let batch = Batch::new(&*self.reader, group, |name| names.contains(&name))?;
        // With none of the columns, it would seem to have no rows.
        batch.column(RUN).ok_or_else(|| malformed(RUN))?;
        Ok(batch)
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

/// The columns that say which run a row is.
fn naming_columns(numbering: &Numbering) -> Vec<&str> {
    let axes = numbering
        .study
        .axes()
        .iter()
        .map(|axis| axis.column.as_str());
    let swept = axes.chain([FAILURE]).filter(|_| numbering.doubts_keys);
    [CONDITION, RUN, KEY].into_iter().chain(swept).collect()
}

/// The condition that has the swept values of a row, which once had the index `hint`.
fn condition_with_values(batch: &Batch, row: usize, study: &Study, hint: usize) -> Option<usize> {
    let hint = hint.min(study.condition_count() - 1);
    let place = |(axis, hinted): (&Axis, usize)| match batch.column(&axis.column)? {
        Cells::Text(labels) => {
            let label = labels.whole()?[row].data();
            (study.record(hint)?.label.as_bytes() == label).then_some(hinted)
        }
        Cells::Number(values) => {
            let value = values.whole()?[row];
            let mut places = [hinted].into_iter().chain(0..axis.values.len());
            places.find(|&place| axis.values[place] == value)
        }
        _ => None,
    };
    let places = study.axes().iter().zip(study.coordinates(hint)).map(place);
    let intact = study.index_at(&places.collect::<Option<Vec<_>>>()?);
    let Some(Cells::Text(names)) = batch.column(FAILURE) else {
        return Some(intact);
    };
    let name = names.whole()?[row].data();
    let mut crafts = (intact..study.condition_count()).step_by(study.intact_count());
    crafts.find(|&each| study.failure(each).unwrap_or(INTACT).as_bytes() == name)
}

fn slot_of_each(batch: &Batch, numbering: &Numbering) -> Result<Vec<u64>, Damage> {
    let [hints, runs, keys] = [CONDITION, RUN, KEY].map(|name| integers(batch, name));
    let (hints, runs, keys) = (hints?, runs?, keys?);
    let mut slots = Vec::with_capacity(keys.len());
    for same in keys.chunk_by(|a, b| a == b) {
        let first = slots.len();
        let hint = hints[first] as usize;
        let by_values = numbering
            .doubts_keys
            .then(|| condition_with_values(batch, first, &numbering.study, hint));
        let condition = by_values
            .flatten()
            .or_else(|| numbering.find(same[0], hint));
        for &run in &runs[first..first + same.len()] {
            let slot = condition.and_then(|condition| numbering.slot(condition, run as u64));
            slots.push(slot.ok_or(Damage::UnknownRuns)?);
        }
    }
    Ok(slots)
}

fn outcome_named(name: Option<&str>) -> Result<Outcome, Damage> {
    let found = Outcome::ALL
        .into_iter()
        .find(|own| Some(own.name()) == name);
    found.ok_or_else(|| malformed(OUTCOME))
}

pub(super) fn malformed(column: &str) -> Damage {
    Damage::Column(column.to_owned())
}

/// A column that may have no nulls.
fn integers<'a>(batch: &'a Batch, name: &str) -> Result<&'a [i64], Damage> {
    match batch.column(name) {
        Some(Cells::Integer(buffer)) if let Some(values) = buffer.whole() => Ok(values),
        _ => Err(malformed(name)),
    }
}

/// `None` unless there is such a column, without nulls.
fn numbers<'a>(batch: &'a Batch, name: &str) -> Option<&'a [f64]> {
    match batch.column(name)? {
        Cells::Number(buffer) => buffer.whole(),
        _ => None,
    }
}

pub(super) fn integers_or_null(batch: &Batch, name: &str) -> Result<Vec<Option<i64>>, Damage> {
    match batch.column(name) {
        Some(Cells::Integer(buffer)) => Ok(buffer.iter().map(Option::<&i64>::copied).collect()),
        _ => Err(malformed(name)),
    }
}

pub(super) fn numbers_or_null(batch: &Batch, name: &str) -> Result<Vec<Option<f64>>, Damage> {
    match batch.column(name) {
        Some(Cells::Number(buffer)) => Ok(buffer.iter().map(Option::<&f64>::copied).collect()),
        _ => Err(malformed(name)),
    }
}

pub(super) fn texts<'a>(batch: &'a Batch, name: &str) -> Result<Vec<Option<&'a str>>, Damage> {
    let Some(Cells::Text(buffer)) = batch.column(name) else {
        return Err(malformed(name));
    };
    let texts =
        (buffer.iter()).map(|cell| cell.map(|text| str::from_utf8(text.data())).transpose());
    texts.collect::<Result<_, _>>().map_err(|_| malformed(name))
}

fn copy_numbers<'a>(column: &Cells, cells: impl Iterator<Item = &'a mut f64>) -> Option<()> {
    match column {
        Cells::Integer(counts) => {
            (cells.zip(counts.iter()))
                .for_each(|(cell, n)| *cell = n.map_or(f64::NAN, |&n| n as f64));
        }
        Cells::Number(numbers) => {
            (cells.zip(numbers.iter()))
                .for_each(|(cell, x)| *cell = x.copied().unwrap_or(f64::NAN));
        }
        _ => return None,
    }
    Some(())
}
