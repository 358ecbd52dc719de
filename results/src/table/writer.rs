//! Writes a table one value at a time. The bytes depend on the values alone.

use super::{keys, seal};
use crate::damage::system_error;
use bytes::Bytes;
use foilborne_study::{Cell, Column};
use parquet::basic::{Compression, LogicalType, Repetition, Type as Physical};
use parquet::data_type::{BoolType, ByteArray, ByteArrayType, DataType, DoubleType, Int64Type};
use parquet::errors::ParquetError;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::file::writer::{SerializedColumnWriter, SerializedFileWriter};
use parquet::schema::types::Type;
use std::io::{self, Read, Seek, Write};
use std::sync::Arc;

/// Values in a row group. It bounds the writer's memory however wide the table is.
const GROUP_VALUES: usize = 1 << 21;
/// No reader heeds it, but it is among the bytes of every stored table.
const SCHEMA_NAME: &str = "arrow_schema";
/// The form that parquet.thrift asks for, and the only one that parquet-mr can parse.
const CREATED_BY: &str = concat!("foilborne version ", env!("CARGO_PKG_VERSION"));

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

/// A column of the row group that is being gathered.
struct Builder {
    /// Parquet's definition levels: 0 for each null, and 1 for each value.
    levels: Vec<i16>,
    values: Values,
}

enum Values {
    Integer(Vec<i64>),
    Number(Vec<f64>),
    Text(Vec<ByteArray>),
    Flag(Vec<bool>),
}

impl Builder {
    fn new(name: &str, kind: Kind) -> Result<(Self, Type), ParquetError> {
        let (values, physical) = match kind {
            Kind::Integer => (Values::Integer(Vec::new()), Physical::INT64),
            Kind::Setting | Kind::Measure => (Values::Number(Vec::new()), Physical::DOUBLE),
            Kind::Text => (Values::Text(Vec::new()), Physical::BYTE_ARRAY),
            Kind::Flag => (Values::Flag(Vec::new()), Physical::BOOLEAN),
        };
        let field = Type::primitive_type_builder(name, physical)
            .with_logical_type((kind == Kind::Text).then_some(LogicalType::String))
            .with_repetition(Repetition::OPTIONAL);
        let levels = Vec::new();
        Ok((Self { levels, values }, field.build()?))
    }

    fn push(&mut self, value: Value) {
        match (&mut self.values, value) {
            (Values::Number(column), Value::Number(x)) if x.is_finite() => column.push(x),
            (Values::Integer(column), Value::Number(x)) if x.is_finite() => {
                column.push(x.round() as i64)
            }
            (Values::Integer(column), Value::Integer(n)) => column.push(n),
            (Values::Text(column), Value::Text(text)) => {
                // Most texts repeat the one before, and can share its memory.
                let same = column.last().filter(|last| last.data() == text.as_bytes());
                let copy = || Bytes::copy_from_slice(text.as_bytes()).into();
                column.push(same.cloned().unwrap_or_else(copy));
            }
            (Values::Flag(column), Value::Flag(flag)) => column.push(flag),
            _ => return self.levels.push(0),
        }
        self.levels.push(1);
    }

    /// Empties it into the file.
    fn write(&mut self, mut writer: SerializedColumnWriter) -> Result<(), ParquetError> {
        let (to, levels) = (&mut writer, &self.levels);
        match &mut self.values {
            Values::Integer(values) => drain::<Int64Type>(values, levels, to),
            Values::Number(values) => drain::<DoubleType>(values, levels, to),
            Values::Text(values) => drain::<ByteArrayType>(values, levels, to),
            Values::Flag(values) => drain::<BoolType>(values, levels, to),
        }?;
        self.levels.clear();
        writer.close()
    }
}

fn drain<T: DataType>(
    values: &mut Vec<T::T>,
    levels: &[i16],
    writer: &mut SerializedColumnWriter,
) -> Result<(), ParquetError> {
    writer
        .typed::<T>()
        .write_batch(values, Some(levels), None)?;
    values.clear();
    Ok(())
}

/// A Parquet file being written.
pub(crate) struct Table<W: Write + Send> {
    writer: SerializedFileWriter<W>,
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
            .set_created_by(CREATED_BY.to_owned())
            .set_key_value_metadata(Some(metadata.collect()));
        let (mut builders, mut fields) = (Vec::new(), Vec::new());
        for (name, kind) in columns {
            if *kind == Kind::Measure {
                properties = properties.set_column_dictionary_enabled(name.as_str().into(), false);
            }
            let (builder, field) = Builder::new(name, *kind).map_err(plain)?;
            builders.push(builder);
            fields.push(Arc::new(field));
        }
        let schema = Type::group_type_builder(SCHEMA_NAME).with_fields(fields);
        let (schema, properties) = (schema.build().map_err(plain)?, properties.build());
        Ok(Self {
            writer: SerializedFileWriter::new(file, schema.into(), properties.into())
                .map_err(plain)?,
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
            true => self.write_group().map_err(plain),
            false => Ok(()),
        }
    }

    fn write_group(&mut self) -> Result<(), ParquetError> {
        if std::mem::take(&mut self.buffered_rows) == 0 {
            return Ok(());
        }
        let mut group = self.writer.next_row_group()?;
        for builder in &mut self.builders {
            builder.write(group.next_column()?.expect("each builder has its column"))?;
        }
        group.close().map(drop)
    }

    /// Completes and seals the file, and gives it back with its checksum.
    pub fn finish(mut self) -> io::Result<(W, String)> {
        self.write_group().map_err(plain)?;
        let mut file = self.writer.into_inner().map_err(plain)?;
        let checksum = seal::seal(&mut file)?;
        Ok((file, checksum))
    }
}

/// So that a full disk is reported as one.
pub(super) fn plain(error: ParquetError) -> io::Error {
    system_error(error).unwrap_or_else(io::Error::other)
}
