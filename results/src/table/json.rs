//! A table's rows as JSON objects.

use super::reader::{Batch, Cells};
use super::writer::plain;
use parquet::errors::ParquetError;
use parquet::file::reader::{FileReader, SerializedFileReader};
use serde_json::{Map, Value};
use std::fs::File;
use std::path::Path;
use std::{io, iter};

/// Reads the file as the rows are asked for.
pub(crate) fn rows_as_json(
    path: &Path,
) -> io::Result<impl Iterator<Item = io::Result<Value>> + use<>> {
    let file = SerializedFileReader::new(File::open(path)?).map_err(plain)?;
    let groups = 0..file.num_row_groups();
    let batches = groups.map(move |group| Batch::new(&file, group, |_| true));
    Ok(batches.flat_map(rows_of).map(|row| row.map_err(plain)))
}

/// They end with the first error.
fn rows_of(
    batch: Result<Batch, ParquetError>,
) -> impl Iterator<Item = Result<Value, ParquetError>> {
    let (mut rest, mut rows) = (Some(batch), Vec::new().into_iter());
    iter::from_fn(move || {
        if rows.len() == 0 {
            let advanced = rest
                .take()?
                .and_then(|mut batch| Ok(batch.advance()?.then_some(batch)));
            match advanced.transpose()? {
                Ok(batch) => (rows, rest) = (objects(&batch).into_iter(), Some(Ok(batch))),
                Err(error) => return Some(Err(error)),
            }
        }
        rows.next().map(|row| Ok(Value::Object(row)))
    })
}

fn objects(batch: &Batch) -> Vec<Map<String, Value>> {
    let mut objects = vec![Map::new(); batch.rows];
    for (name, cells) in &batch.columns {
        let values: Vec<Value> = match cells {
            Cells::Integer(buffer) => buffer.iter().map(|cell| cell.copied().into()).collect(),
            Cells::Number(buffer) => buffer.iter().map(|cell| cell.copied().into()).collect(),
            Cells::Flag(buffer) => buffer.iter().map(|cell| cell.copied().into()).collect(),
            Cells::Text(buffer) => (buffer.iter())
                .map(|cell| cell.map(|text| String::from_utf8_lossy(text.data())).into())
                .collect(),
        };
        for (object, value) in objects.iter_mut().zip(values) {
            object.insert(name.clone(), value);
        }
    }
    objects
}
