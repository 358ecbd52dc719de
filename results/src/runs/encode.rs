//! Writes runs as Parquet.

use super::slots::stored_key;
use super::{
    CONDITION, ENDING, EXPOSURE, KEY, OUTCOME, REASON, RUN, Row, Segment, finding, with_row,
};
use crate::table::{Identity, Kind, Table, Value, sweep_column};
use foilborne_core::{Ending, Engine, MetricKind, RunResult};
use foilborne_study::{Cell, Study};
use std::io::{self, Cursor, Read, Seek, Write};

/// Why results could not be made into a chunk.
#[derive(Debug, thiserror::Error)]
pub enum EncodeError {
    #[error("the results are not one for each run, with the study's conditions and metrics")]
    Mismatch,
    #[error("cannot encode a chunk: {0}")]
    Parquet(#[from] io::Error),
}

/// A sealed Parquet file of `results`, which are in the order of the segments' runs.
pub fn encode_chunk(
    study: &Study,
    engine: Engine,
    segments: &[Segment],
    results: &[RunResult],
) -> Result<Vec<u8>, EncodeError> {
    if segments.iter().map(Segment::len).sum::<u64>() != results.len() as u64
        || (segments.iter()).any(|segment| segment.condition >= study.condition_count())
        || (results.iter()).any(|result| result.values.len() != study.metrics().len())
    {
        return Err(EncodeError::Mismatch);
    }
    let holds = Holds {
        runs: !segments.iter().all(Segment::is_of_estimates) || segments.is_empty(),
        estimates: segments.iter().any(Segment::is_of_estimates),
    };
    let metadata = Identity::new(study, engine).metadata();
    let mut table = RunsTable::new(Cursor::new(Vec::new()), study, holds, metadata)?;
    let runs = (segments.iter())
        .flat_map(|segment| segment.runs.clone().map(|run| (segment.condition, run)));
    for ((condition, run), result) in runs.zip(results) {
        with_row(condition, run, result, |row| table.add(&row))?;
    }
    Ok(table.finish()?.0.into_inner())
}

/// Which kinds of row a file has columns for.
#[derive(Clone, Copy)]
pub(crate) struct Holds {
    pub runs: bool,
    pub estimates: bool,
}

/// A file of runs being written.
pub(crate) struct RunsTable<'a, W: Write + Send> {
    table: Table<W>,
    study: &'a Study,
    holds: Holds,
    /// The condition of the last row, whose key and cells these are.
    condition: Option<usize>,
    key: i64,
    cells: Vec<Cell>,
}

impl<'a, W: Read + Write + Seek + Send> RunsTable<'a, W> {
    pub fn new(
        file: W,
        study: &'a Study,
        holds: Holds,
        metadata: Vec<(&str, String)>,
    ) -> io::Result<Self> {
        let named = |(name, kind): (&str, Kind)| (name.to_owned(), kind);
        let mut columns = Vec::from([(CONDITION, Kind::Integer), (RUN, Kind::Integer)].map(named));
        columns.extend(study.columns().iter().map(sweep_column));
        columns.extend([(OUTCOME, Kind::Text), (EXPOSURE, Kind::Measure)].map(named));
        let metrics = study.metrics().iter().filter(|_| holds.runs);
        columns.extend(metrics.map(|metric| match metric.kind {
            MetricKind::Count => (metric.name.clone(), Kind::Integer),
            _ => (metric.name.clone(), Kind::Measure),
        }));
        columns.extend(
            finding::COLUMNS
                .map(named)
                .into_iter()
                .filter(|_| holds.estimates),
        );
        columns.extend(
            [
                (ENDING, Kind::Text),
                (REASON, Kind::Text),
                (KEY, Kind::Integer),
            ]
            .map(named),
        );
        Ok(Self {
            table: Table::new(file, &columns, metadata)?,
            study,
            holds,
            condition: None,
            key: 0,
            cells: Vec::new(),
        })
    }

    pub fn add(&mut self, row: &Row) -> io::Result<()> {
        if self.condition.replace(row.condition) != Some(row.condition) {
            self.key = stored_key(self.study, row.condition);
            self.cells = self.study.cells(row.condition);
        }
        self.table.extend([row.condition as u64, row.run]);
        self.table.extend(&self.cells);
        self.table.push(row.outcome.name());
        self.table.push(row.exposure);
        if self.holds.runs {
            self.table.extend(row.values.iter().copied());
        }
        if self.holds.estimates {
            finding::push(&mut self.table, row);
        }
        self.table.push(row.ending.map(Ending::name));
        self.table.push(row.reason);
        self.table.push(Value::Integer(self.key));
        self.table.end_row()
    }

    /// The sealed file and its checksum.
    pub fn finish(self) -> io::Result<(W, String)> {
        self.table.finish()
    }
}
