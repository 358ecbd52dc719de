//! The folder that `tune` writes: the tuned study, the table of candidates and the journal.

use super::journal::Journal;
use super::{TuneError, Tuned};
use foilborne_core::NUMERICS;
use foilborne_results::Export;
use foilborne_study::{Cell, Column, Study, hexadecimal};
use sha2::{Digest, Sha256};
use std::fs;
use std::path::{Path, PathBuf};

const JOURNAL: &str = "search.journal";
const CANDIDATES: &str = "candidates.parquet";
/// Raised when the same inputs would give another search.
const SEARCH: u32 = 1;

/// A folder that is this search's own.
pub struct TuneFolder {
    path: PathBuf,
    pub(super) journal: Journal,
    /// Estimated CPU seconds.
    pub(super) budget: f64,
}

impl TuneFolder {
    pub const PAGE: &str = "tune.html";

    /// The folder must be new, empty, or that of the same search. So it cannot hold an input that
    /// would be changed.
    pub fn claim(path: &Path, study: &Study, budget: f64) -> Result<Self, TuneError> {
        if path.exists() && !path.is_dir() {
            return Err(TuneError::Taken(path.into(), "is not a folder"));
        }
        let failed = |error| TuneError::Io(path.into(), error);
        fs::create_dir_all(path).map_err(failed)?;
        let journal = path.join(JOURNAL);
        if !journal.exists() && fs::read_dir(path).map_err(failed)?.next().is_some() {
            let why = "holds other files, which `tune` might overwrite";
            return Err(TuneError::Taken(path.into(), why));
        }
        let mut inputs = Sha256::new();
        for (name, bytes) in study.inputs().files() {
            inputs.update(format!("{name:?} {}", bytes.len()));
            inputs.update(bytes);
        }
        let (inputs, version) = (hexadecimal(&inputs.finalize()), env!("CARGO_PKG_VERSION"));
        let identity = format!(
            "foilborne {version}, numerics {NUMERICS}, search {SEARCH}, budget {budget} s, inputs {inputs}"
        );
        Ok(Self {
            journal: Journal::open(&journal, &identity)?,
            path: path.into(),
            budget,
        })
    }

    /// Frees the folder for a mended study, if going on would only come to the same error.
    pub fn abandon_after(self, error: &TuneError) {
        use TuneError::{Margins, NoSeas, NothingToTune, Unstable, Untrimmable};
        if matches!(
            error,
            NothingToTune | NoSeas | Untrimmable(..) | Unstable(_) | Margins(_)
        ) {
            let _ = fs::remove_file(self.path.join(JOURNAL));
        }
    }

    /// Writes all but the page. A file that the user has edited since an earlier time is an error.
    pub fn write(&self, tuned: &Tuned, study: &Study) -> Result<(), TuneError> {
        for (name, bytes) in tuned.inputs.files() {
            let path = self.path.join(name);
            match fs::read(&path) {
                Ok(found) if found == bytes => {}
                Ok(_) => {
                    return Err(TuneError::Taken(
                        path,
                        "has been edited, and is left as it is",
                    ));
                }
                Err(_) => self.write_whole(&path, bytes)?,
            }
        }
        let names = ["candidate", "stage", "generation", "verdict"];
        let figures = ["gain_margin_db", "phase_margin_deg", "cost"];
        let numbers = tuned.numbers.iter().map(|number| number.column.as_str());
        let column = |name: &str| Column {
            name: name.to_owned(),
            unit: "",
            is_text: ["stage", "verdict"].contains(&name),
        };
        let columns: Vec<Column> = (names.into_iter().chain(figures).chain(numbers))
            .map(column)
            .collect();
        let rows = tuned.candidates.iter().enumerate().map(|(index, own)| {
            let figures = [own.gain_margin_db, own.phase_margin_deg, own.cost];
            let labels = [
                Cell::Number(index as f64),
                Cell::Text(own.stage.to_owned()),
                Cell::Number(own.generation as f64),
                Cell::Text(own.verdict.to_owned()),
            ];
            (labels.into_iter())
                .chain(figures.map(|figure| figure.map_or(Cell::Null, Cell::Number)))
                .chain(own.values.iter().copied().map(Cell::Number))
                .collect()
        });
        let table = Export::create(&self.path.join(CANDIDATES), ["parquet"; 2], study)?;
        Ok(table.write_table(&columns, rows)?)
    }

    /// The journal's lock keeps the draft's name to this process.
    fn write_whole(&self, path: &Path, bytes: &[u8]) -> Result<(), TuneError> {
        let draft = self.path.join(".draft");
        fs::create_dir_all(path.parent().unwrap_or(path))
            .and_then(|()| fs::write(&draft, bytes))
            .and_then(|()| fs::File::open(&draft)?.sync_all())
            .and_then(|()| fs::rename(&draft, path))
            .map_err(|error| TuneError::Io(path.into(), error))
    }
}
