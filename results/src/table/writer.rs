//! Writes a table one value at a time. The bytes depend on the values alone.

use super::{keys, seal};
use crate::damage::system_error;
use arrow_array::builder::{BooleanBuilder, Float64Builder, Int64Builder, StringBuilder};
use arrow_array::{ArrayRef, RecordBatch};
use arrow_schema::{DataType, Field, Schema, SchemaRef};
use foilborne_study::{Cell, Column};
use parquet::arrow::ArrowWriter;
use parquet::arrow::arrow_writer::ArrowWriterOptions;
use parquet::basic::Compression;
use parquet::errors::ParquetError;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use std::io::{self, Read, Seek, Write};
use std::sync::Arc;

/// Values in a row group. It bounds the writer's memory however wide the table is.
const GROUP_VALUES: usize = 1 << 21;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Integer,
    /// A number that repeats, such as a swept value.
    Setting,
    /// A number that hardly ever repeats, so that a dictionary would be wasted on it.
    Measure,
    Text,
    Flag,
}

/// The column for one of the study's own.
pub(crate) fn sweep_column(column: &Column) -> (String, Kind) {
    let kind = if column.is_text {
        Kind::Text
    } else {
        Kind::Setting
    };
    (column.name.clone(), kind)
}

/// One cell. A number that is not finite is written as null.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Value<'a> {
    Null,
    Integer(i64),
    Number(f64),
    Text(&'a str),
    Flag(bool),
}

impl From<u64> for Value<'_> {
    fn from(count: u64) -> Self {
        Self::Integer(count as i64)
    }
}

impl From<f64> for Value<'_> {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl<'a> From<&'a str> for Value<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text)
    }
}

impl<'a> From<&'a Cell> for Value<'a> {
    fn from(cell: &'a Cell) -> Self {
        match cell {
            Cell::Null => Self::Null,
            Cell::Number(number) => Self::Number(*number),
            Cell::Text(text) => Self::Text(text),
        }
    }
}

impl<T: Into<Self>> From<Option<T>> for Value<'_> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

enum Builder {
    Integer(Int64Builder),
    Number(Float64Builder),
    Text(StringBuilder),
    Flag(BooleanBuilder),
}

impl Builder {
    fn new(kind: Kind) -> (Self, DataType) {
        match kind {
            Kind::Integer => (
                Self::Integer(Int64Builder::with_capacity(0)),
                DataType::Int64,
            ),
            Kind::Setting | Kind::Measure => (
                Self::Number(Float64Builder::with_capacity(0)),
                DataType::Float64,
            ),
            Kind::Text => (Self::Text(StringBuilder::new()), DataType::Utf8),
            Kind::Flag => (Self::Flag(BooleanBuilder::new()), DataType::Boolean),
        }
    }

    fn push(&mut self, value: Value) {
        match (self, value) {
            (Self::Number(column), Value::Number(x)) if x.is_finite() => column.append_value(x),
            (Self::Integer(column), Value::Number(x)) if x.is_finite() => {
                column.append_value(x.round() as i64);
            }
            (Self::Integer(column), Value::Integer(n)) => column.append_value(n),
            (Self::Text(column), Value::Text(text)) => column.append_value(text),
            (Self::Flag(column), Value::Flag(flag)) => column.append_value(flag),
            (Self::Number(column), _) => column.append_null(),
            (Self::Integer(column), _) => column.append_null(),
            (Self::Text(column), _) => column.append_null(),
            (Self::Flag(column), _) => column.append_null(),
        }
    }

    fn take(&mut self) -> ArrayRef {
        match self {
            Self::Integer(column) => Arc::new(column.finish()),
            Self::Number(column) => Arc::new(column.finish()),
            Self::Text(column) => Arc::new(column.finish()),
            Self::Flag(column) => Arc::new(column.finish()),
        }
    }
}

/// A Parquet file being written.
pub(crate) struct Table<W: Write + Send> {
    writer: ArrowWriter<W>,
    schema: SchemaRef,
    builders: Vec<Builder>,
    next_column: usize,
    buffered_rows: usize,
}

impl<W: Read + Write + Seek + Send> Table<W> {
    pub fn new(
        file: W,
        columns: &[(String, Kind)],
        metadata: Vec<(&str, String)>,
    ) -> io::Result<Self> {
        let metadata = (metadata.into_iter())
            .chain([(keys::CHECKSUM, seal::blank())])
            .map(|(key, value)| KeyValue::new(key.to_owned(), value));
        let mut properties = WriterProperties::builder()
            .set_compression(Compression::SNAPPY)
            .set_statistics_enabled(EnabledStatistics::Chunk)
            .set_offset_index_disabled(true)
            .set_created_by("foilborne".to_owned())
            .set_key_value_metadata(Some(metadata.collect()));
        let (mut builders, mut fields) = (Vec::new(), Vec::new());
        for (name, kind) in columns {
            if *kind == Kind::Measure {
                properties = properties.set_column_dictionary_enabled(name.as_str().into(), false);
            }
            let (builder, data_type) = Builder::new(*kind);
            builders.push(builder);
            fields.push(Field::new(name, data_type, true));
        }
        let schema = Arc::new(Schema::new(fields));
        let options = ArrowWriterOptions::new()
            .with_properties(properties.build())
            .with_skip_arrow_metadata(true);
        Ok(Self {
            writer: ArrowWriter::try_new_with_options(file, schema.clone(), options)
                .map_err(plain)?,
            schema,
            builders,
            next_column: 0,
            buffered_rows: 0,
        })
    }

    /// Sets the next column of the current row.
    pub fn push<'a>(&mut self, value: impl Into<Value<'a>>) {
        self.builders[self.next_column].push(value.into());
        self.next_column += 1;
    }

    pub fn extend<'a>(&mut self, values: impl IntoIterator<Item = impl Into<Value<'a>>>) {
        values.into_iter().for_each(|value| self.push(value));
    }

    pub fn end_row(&mut self) -> io::Result<()> {
        debug_assert_eq!(self.next_column, self.builders.len());
        self.next_column = 0;
        self.buffered_rows += 1;
        match self.buffered_rows * self.builders.len() >= GROUP_VALUES {
            true => self.write_group(),
            false => Ok(()),
        }
    }

    fn write_group(&mut self) -> io::Result<()> {
        self.buffered_rows = 0;
        let columns = self.builders.iter_mut().map(Builder::take).collect();
        let batch = RecordBatch::try_new(self.schema.clone(), columns).map_err(io::Error::other)?;
        self.writer.write(&batch).map_err(plain)?;
        self.writer.flush().map_err(plain)
    }

    /// Completes and seals the file, and gives it back with its checksum.
    pub fn finish(mut self) -> io::Result<(W, String)> {
        self.write_group()?;
        let mut file = self.writer.into_inner().map_err(plain)?;
        let checksum = seal::seal(&mut file)?;
        Ok((file, checksum))
    }
}

/// So that a full disk is reported as one.
pub(super) fn plain(error: ParquetError) -> io::Error {
    system_error(error).unwrap_or_else(io::Error::other)
}
