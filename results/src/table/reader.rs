//! Reads the chosen columns of a row group, some rows at a time.

use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::{BoolType, ByteArrayType, DataType, DoubleType, Int64Type};
use parquet::errors::ParquetError;
use parquet::file::reader::FileReader;

const BATCH_ROWS: usize = 1024;

/// One column's part of the rows at hand.
pub(crate) struct Buffer<T: DataType> {
    reader: ColumnReaderImpl<T>,
    /// Parquet's definition levels: 0 for each null, and 1 for each value.
    levels: Vec<i16>,
    values: Vec<T::T>,
    /// How many levels and values [`Buffer::take`] has passed.
    taken: [usize; 2],
}

impl<T: DataType> Buffer<T> {
    fn new(reader: ColumnReaderImpl<T>) -> Self {
        Self {
            reader,
            levels: Vec::new(),
            values: Vec::new(),
            taken: [0; 2],
        }
    }

    fn refill(&mut self) -> Result<usize, ParquetError> {
        self.levels.clear();
        self.values.clear();
        self.taken = [0; 2];
        let levels = Some(&mut self.levels);
        let (rows, ..) = (self.reader).read_records(BATCH_ROWS, levels, None, &mut self.values)?;
        // A column that cannot be null has no levels of its own.
        self.levels.resize(rows, 1);
        Ok(rows)
    }

    /// `None` if any is null.
    pub fn whole(&self) -> Option<&[T::T]> {
        (self.values.len() == self.levels.len()).then_some(&self.values)
    }

    /// The next cell, for reading across columns row by row.
    pub fn take(&mut self) -> Option<&T::T> {
        let [row, value] = self.taken;
        let is_present = *self.levels.get(row)? != 0;
        self.taken = [row + 1, value + usize::from(is_present)];
        self.values.get(value).filter(|_| is_present)
    }

    pub fn iter(&self) -> impl Iterator<Item = Option<&T::T>> {
        let mut values = self.values.iter();
        (self.levels.iter()).map(move |&level| if level == 0 { None } else { values.next() })
    }
}

pub(crate) enum Cells {
    Integer(Buffer<Int64Type>),
    Number(Buffer<DoubleType>),
    Text(Buffer<ByteArrayType>),
    Flag(Buffer<BoolType>),
}

/// The rows at hand of one row group; none until [`Batch::advance`].
pub(crate) struct Batch {
    pub columns: Vec<(String, Cells)>,
    pub rows: usize,
}

impl Batch {
    pub fn new(
        file: &dyn FileReader,
        group: usize,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Result<Self, ParquetError> {
        let group = file.get_row_group(group)?;
        let mut columns = Vec::new();
        for (index, column) in group.metadata().schema_descr().columns().iter().enumerate() {
            let name = column.name();
            if !is_wanted(name) {
                continue;
            }
            let cells = match group.get_column_reader(index)? {
                ColumnReader::Int64ColumnReader(reader) => Cells::Integer(Buffer::new(reader)),
                ColumnReader::DoubleColumnReader(reader) => Cells::Number(Buffer::new(reader)),
                ColumnReader::ByteArrayColumnReader(reader) => Cells::Text(Buffer::new(reader)),
                ColumnReader::BoolColumnReader(reader) => Cells::Flag(Buffer::new(reader)),
                _ => {
                    return Err(ParquetError::General(format!(
                        "{name} is of an unknown type"
                    )));
                }
            };
            columns.push((name.to_owned(), cells));
        }
        Ok(Self { columns, rows: 0 })
    }

    /// Moves on to the next rows; `false` if there are no more.
    pub fn advance(&mut self) -> Result<bool, ParquetError> {
        for (index, (name, cells)) in self.columns.iter_mut().enumerate() {
            let rows = match cells {
                Cells::Integer(buffer) => buffer.refill(),
                Cells::Number(buffer) => buffer.refill(),
                Cells::Text(buffer) => buffer.refill(),
                Cells::Flag(buffer) => buffer.refill(),
            }?;
            if index > 0 && rows != self.rows {
                return Err(ParquetError::General(format!(
                    "{name} has another number of rows"
                )));
            }
            self.rows = rows;
        }
        Ok(self.rows > 0)
    }

    pub fn column(&self, name: &str) -> Option<&Cells> {
        let found = self.columns.iter().find(|(own, _)| own == name);
        found.map(|(_, cells)| cells)
    }
}
