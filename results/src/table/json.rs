//! A table's rows as JSON objects.

use super::writer::plain;
use arrow_array::cast::AsArray;
use arrow_array::types::{Float64Type, Int64Type};
use arrow_array::{Array, RecordBatch};
use arrow_schema::DataType;
use parquet::arrow::arrow_reader::ParquetRecordBatchReaderBuilder;
use serde_json::{Map, Value};
use std::fs::File;
use std::io;
use std::path::Path;

/// Reads the file as the rows are asked for.
pub(crate) fn rows_as_json(
    path: &Path,
) -> io::Result<impl Iterator<Item = io::Result<Value>> + use<>> {
    let builder = ParquetRecordBatchReaderBuilder::try_new(File::open(path)?).map_err(plain)?;
    let batches = builder.with_batch_size(256).build().map_err(plain)?;
    Ok(batches.flat_map(|batch| match batch {
        Ok(batch) => (0..batch.num_rows())
            .map(|row| Ok(object(&batch, row)))
            .collect(),
        Err(error) => vec![Err(io::Error::other(error))],
    }))
}

fn object(batch: &RecordBatch, row: usize) -> Value {
    let fields = batch.schema_ref().fields().iter().zip(batch.columns());
    let entries = fields.map(|(field, column)| (field.name().clone(), cell(column, row)));
    Value::Object(entries.collect::<Map<_, _>>())
}

fn cell(column: &dyn Array, row: usize) -> Value {
    match column.data_type() {
        _ if column.is_null(row) => Value::Null,
        DataType::Int64 => column.as_primitive::<Int64Type>().value(row).into(),
        DataType::Float64 => column.as_primitive::<Float64Type>().value(row).into(),
        DataType::Utf8 => column.as_string::<i32>().value(row).into(),
        DataType::Boolean => column.as_boolean().value(row).into(),
        _ => Value::Null,
    }
}
