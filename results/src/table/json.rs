//! A table's rows as JSON objects.

use super::reader::{Batch, Cells};
use super::writer::plain;
use parquet::errors::ParquetError;
use parquet::file::reader::{FileReader, SerializedFileReader};
use serde_json::Value;
use std::fs::File;
use std::ops::Range;
use std::path::Path;
use std::{io, iter};

/// Reads the file as the rows are asked for. They end with the first error.
pub(crate) fn rows_as_json(
    path: &Path,
) -> io::Result<impl Iterator<Item = io::Result<Value>> + use<>> {
    let file = SerializedFileReader::new(File::open(path)?).map_err(plain)?;
    let groups = 0..file.num_row_groups();
    let mut rows = Some(Rows {
        file,
        groups,
        batch: None,
        rows_left: 0,
    });
    Ok(iter::from_fn(move || {
        let row = rows.as_mut()?.next().map_err(plain);
        rows.take_if(|_| row.is_err());
        row.transpose()
    }))
}

struct Rows {
    file: SerializedFileReader<File>,
    /// Those not yet begun.
    groups: Range<usize>,
    batch: Option<Batch>,
    /// Of the batch.
    rows_left: usize,
}

impl Rows {
    fn next(&mut self) -> Result<Option<Value>, ParquetError> {
        loop {
            if let Some(batch) = &mut self.batch {
                if self.rows_left == 0 && batch.advance()? {
                    self.rows_left = batch.rows;
                }
                if self.rows_left > 0 {
                    self.rows_left -= 1;
                    let entries =
                        (batch.columns.iter_mut()).map(|(name, cells)| (name.clone(), take(cells)));
                    return Ok(Some(Value::Object(entries.collect())));
                }
            }
            let Some(group) = self.groups.next() else {
                return Ok(None);
            };
            self.batch = Some(Batch::new(&self.file, group, |_| true)?);
        }
    }
}

fn take(cells: &mut Cells) -> Value {
    match cells {
        Cells::Integer(buffer) => buffer.take().copied().into(),
        Cells::Number(buffer) => buffer.take().copied().into(),
        Cells::Flag(buffer) => buffer.take().copied().into(),
        Cells::Text(buffer) => (buffer
            .take()
            .map(|text| String::from_utf8_lossy(text.data())))
        .into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::table::{Kind, Table, Value as Cell};
    use parquet::arrow::arrow_reader::ParquetRecordBatchReaderBuilder;
    use serde_json::json;

    #[test]
    fn rows_and_their_nulls_come_back_across_batches_and_row_groups() {
        const ROWS: u64 = 2500;
        // So wide that a row group holds about 2,000 rows.
        let padding = (0..1000).map(|index| (format!("pad{index}"), Kind::Setting));
        let own = [
            ("n", Kind::Integer),
            ("x", Kind::Measure),
            ("word", Kind::Text),
            ("flag", Kind::Flag),
        ];
        let columns: Vec<_> = own
            .map(|(name, kind)| (name.to_owned(), kind))
            .into_iter()
            .chain(padding)
            .collect();
        let number = |n: u64| (!n.is_multiple_of(3)).then_some(n as f64 / 8.0);
        let word = |n: u64| [None, Some("é"), Some("é"), Some("")][n as usize % 4];

        let file = tempfile::NamedTempFile::new().unwrap();
        let mut table = Table::new(file.reopen().unwrap(), &columns, Vec::new()).unwrap();
        for n in 0..ROWS {
            table.extend([
                n.into(),
                number(n).into(),
                word(n).into(),
                Cell::Flag(n % 5 == 0),
            ]);
            table.extend([Cell::Null; 1000]);
            table.end_row().unwrap();
        }
        table.finish().unwrap();

        let other = ParquetRecordBatchReaderBuilder::try_new(file.reopen().unwrap()).unwrap();
        assert_eq!(other.metadata().num_row_groups(), 2);
        let writer = other.metadata().file_metadata().created_by().unwrap();
        assert!(writer.starts_with("foilborne version "), "{writer}");
        let nulls = other
            .build()
            .unwrap()
            .map(|batch| batch.unwrap()["word"].null_count());
        assert_eq!(nulls.sum::<usize>(), ROWS as usize / 4);

        let mut rows = rows_as_json(file.path()).unwrap();
        for n in 0..ROWS {
            let row = rows.next().unwrap().unwrap();
            assert_eq!(
                json!(own.map(|(name, _)| &row[name])),
                json!([n, number(n), word(n), n % 5 == 0])
            );
        }
        assert!(rows.next().is_none());
    }
}
