//! Writes a time history's rows as they come, as CSV or Parquet.

use super::{HistoryError, SingleRun};
use crate::export::Export;
use crate::table::{Identity, Kind, Table};
use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;

/// Where a time history's rows go.
pub enum TableTarget {
    /// Parquet or CSV, by its extension.
    File(PathBuf),
    /// CSV.
    Stream(Box<dyn Write + Send>),
}

enum Encoder {
    Csv(Box<csv::Writer<Box<dyn Write + Send>>>),
    Parquet(Box<Table<File>>),
}

pub(super) struct HistoryTable {
    encoder: Encoder,
    file: Option<Export>,
}

impl HistoryTable {
    pub fn create(
        target: TableTarget,
        names: &[&str],
        run: &SingleRun,
    ) -> Result<Self, HistoryError> {
        let (encoder, file) = match target {
            TableTarget::Stream(stream) => (Encoder::csv(stream, names), None),
            TableTarget::File(path) => {
                let export = Export::create(&path, ["parquet", "csv"], &run.study)?;
                let encoder = export
                    .file()
                    .try_clone()
                    .and_then(|file| match export.extension {
                        "csv" => Encoder::csv(Box::new(file), names),
                        _ => Encoder::parquet(file, names, run),
                    });
                (encoder, Some(export))
            }
        };
        let encoder = encoder.map_err(|error| failed(&file, error))?;
        Ok(Self { encoder, file })
    }

    pub fn add(&mut self, row: &[f64]) -> Result<(), HistoryError> {
        (self.encoder.add(row)).map_err(|error| failed(&self.file, error))
    }

    pub fn finish(self) -> Result<(), HistoryError> {
        (self.encoder.finish()).map_err(|error| failed(&self.file, error))?;
        Ok(self.file.map_or(Ok(()), Export::publish)?)
    }
}

fn failed(file: &Option<Export>, error: io::Error) -> HistoryError {
    match file {
        Some(file) => file.failed(error).into(),
        None => HistoryError::Stream(error),
    }
}

impl Encoder {
    fn csv(stream: Box<dyn Write + Send>, names: &[&str]) -> io::Result<Self> {
        let mut writer = (csv::WriterBuilder::new().buffer_capacity(1 << 16)).from_writer(stream);
        writer.write_record(names).map_err(plain)?;
        Ok(Self::Csv(Box::new(writer)))
    }

    fn parquet(file: File, names: &[&str], run: &SingleRun) -> io::Result<Self> {
        let column = |name: &&str| (name.to_string(), Kind::Measure);
        let columns: Vec<_> = names.iter().map(column).collect();
        let mut metadata = Identity::new(&run.study, run.engine).metadata();
        metadata.push(("foilborne.condition", run.condition.to_string()));
        metadata.push(("foilborne.run", run.run.to_string()));
        Ok(Self::Parquet(Box::new(Table::new(
            file, &columns, metadata,
        )?)))
    }

    fn add(&mut self, row: &[f64]) -> io::Result<()> {
        match self {
            Self::Csv(writer) => {
                let cells = row.iter().map(|value| value.is_finite().then_some(value));
                writer.serialize(cells.collect::<Vec<_>>()).map_err(plain)
            }
            Self::Parquet(table) => {
                table.extend(row.iter().copied());
                table.end_row()
            }
        }
    }

    fn finish(self) -> io::Result<()> {
        match self {
            Self::Csv(mut writer) => writer.flush(),
            Self::Parquet(table) => table.finish().map(drop),
        }
    }
}

/// So that a closed pipe or a full disk is reported as one.
fn plain(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}
