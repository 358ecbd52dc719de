//! Running the built program, and reading what it wrote.

// Each test program uses a different part of this module.
#![allow(dead_code)]

pub mod process;
pub mod site;
pub mod slurm;

use arrow_array::cast::AsArray;
use arrow_array::types::{Float64Type, Int32Type, Int64Type};
use arrow_array::{Array, RecordBatch};
use parquet::arrow::arrow_reader::ParquetRecordBatchReaderBuilder;
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

/// The program, about to run in `folder` with these arguments.
pub fn foilborne(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_foilborne"));
    command.current_dir(folder).args(arguments);
    command
}

fn finish(folder: &Path, arguments: &[&str], status: i32) -> Output {
    let output = foilborne(folder, arguments).output().unwrap();
    assert_eq!(
        output.status.code(),
        Some(status),
        "foilborne {arguments:?}\n{}",
        String::from_utf8_lossy(&output.stderr)
    );
    output
}

/// Standard output of a command that must succeed.
pub fn succeeds(folder: &Path, arguments: &[&str]) -> String {
    String::from_utf8(finish(folder, arguments, 0).stdout).unwrap()
}

/// Standard error of a command that must exit with `status`.
pub fn messages(folder: &Path, arguments: &[&str], status: i32) -> String {
    String::from_utf8(finish(folder, arguments, status).stderr).unwrap()
}

/// The objects that a command prints with `--json`.
pub fn json(folder: &Path, arguments: &[&str]) -> Vec<serde_json::Value> {
    serde_json::from_str(&succeeds(folder, &[arguments, &["--json"]].concat())).unwrap()
}

/// A path in the repository.
pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Every file below a folder, by its path from there.
pub fn files_in(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let (mut files, mut rest) = (BTreeMap::new(), vec![folder.to_owned()]);
    while let Some(path) = rest.pop() {
        if path.is_dir() {
            rest.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else {
            files.insert(
                path.strip_prefix(folder).unwrap().into(),
                fs::read(&path).unwrap(),
            );
        }
    }
    files
}

pub fn copy_folder(from: &Path, to: &Path) {
    for (name, bytes) in files_in(from) {
        fs::create_dir_all(to.join(&name).parent().unwrap()).unwrap();
        fs::write(to.join(name), bytes).unwrap();
    }
}

/// A whole Parquet file.
pub struct Table(Vec<RecordBatch>);

impl Table {
    pub fn read(path: &Path) -> Self {
        let file = File::open(path).unwrap_or_else(|e| panic!("{}: {e}", path.display()));
        let reader = ParquetRecordBatchReaderBuilder::try_new(file).unwrap();
        Self(reader.build().unwrap().map(Result::unwrap).collect())
    }

    fn cells<T>(&self, name: &str, cell: impl Fn(&dyn Array, usize) -> T) -> Vec<Option<T>> {
        let mut cells = Vec::new();
        for batch in &self.0 {
            let column = batch.column_by_name(name);
            let column = column.unwrap_or_else(|| panic!("no column {name}"));
            cells.extend((0..column.len()).map(|i| column.is_valid(i).then(|| cell(column, i))));
        }
        cells
    }

    /// A column of any numeric type.
    pub fn optional_numbers(&self, name: &str) -> Vec<Option<f64>> {
        self.cells(name, |column, row| {
            if let Some(integers) = column.as_primitive_opt::<Int64Type>() {
                integers.value(row) as f64
            } else if let Some(integers) = column.as_primitive_opt::<Int32Type>() {
                integers.value(row).into()
            } else {
                column.as_primitive::<Float64Type>().value(row)
            }
        })
    }

    /// A numeric column without nulls.
    pub fn numbers(&self, name: &str) -> Vec<f64> {
        let numbers = self.optional_numbers(name).into_iter();
        numbers.collect::<Option<_>>().expect(name)
    }

    /// A text column, with nulls as empty strings.
    pub fn words(&self, name: &str) -> Vec<String> {
        let words = self.cells(name, |column, row| {
            column.as_string::<i32>().value(row).into()
        });
        words.into_iter().map(Option::unwrap_or_default).collect()
    }
}
