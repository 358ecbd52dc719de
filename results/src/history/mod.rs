//! One run's time history: flown again from a results folder, or afresh from a study.

mod error;
mod recording;
mod selection;
mod table;
mod trace;

pub use error::HistoryError;
pub use recording::{Course, History, Outputs};
pub use selection::Selection;
pub use table::TableTarget;

use crate::Folder;
use foilborne_core::{Engine, Flight, MetricKind, RunResult};
use foilborne_study::{Cell, Study};
use serde_json::{Map, Value};
use std::path::Path;
use std::sync::Arc;

/// One run of a study, ready to fly.
pub struct SingleRun {
    study: Arc<Study>,
    condition: usize,
    run: u64,
    engine: Engine,
    flight: Arc<Flight>,
    /// What it must come to, if a campaign has flown it.
    stored: Option<RunResult>,
}

impl SingleRun {
    /// Any `run` will do: it only picks the random sea.
    pub fn new(
        study: Arc<Study>,
        condition: usize,
        run: u64,
        engine: Engine,
    ) -> Result<Self, HistoryError> {
        check_condition(&study, condition)?;
        let flight = Flight::new(&study.condition(condition)).map_err(|cause| {
            HistoryError::Untrimmable(condition, study.describe(condition), cause)
        })?;
        Ok(Self {
            study,
            condition,
            run,
            engine,
            flight: Arc::new(flight),
            stored: None,
        })
    }

    /// A run of the campaign in this folder, on the engine that flew it.
    pub fn stored_in(path: &Path, condition: usize, run: u64) -> Result<Self, HistoryError> {
        let folder = Folder::open(path)?;
        let study = folder.study().clone();
        check_condition(&study, condition)?;
        let afresh = error::simulate_command(path, condition, run);
        let engine = (folder.engine())
            .map_err(|cause| HistoryError::OtherNumerics(Box::new(cause), afresh.clone()))?;
        let runs = study.runs();
        let Some(stored) = folder.run(condition, run)? else {
            let why = match run {
                _ if run >= runs.max => format!("runs are numbered 0 to {}", runs.max - 1),
                _ if run >= runs.min => "it was not needed, or is not flown yet".to_owned(),
                _ => "it is not flown yet, or its file is damaged".to_owned(),
            };
            return Err(HistoryError::NotStored {
                condition,
                run,
                why,
                afresh,
            });
        };
        Ok(Self {
            stored: Some(stored),
            ..Self::new(study, condition, run, engine)?
        })
    }

    /// Whether it has a stored row, which [`Self::record`] then holds it to.
    pub fn is_stored(&self) -> bool {
        self.stored.is_some()
    }

    pub fn flight(&self) -> &Flight {
        &self.flight
    }

    pub fn study(&self) -> &Study {
        &self.study
    }

    /// Its `condition` and `run`.
    pub fn indices(&self) -> (usize, u64) {
        (self.condition, self.run)
    }

    /// The run's row, under the names that `runs.parquet` gives its columns.
    pub fn row(&self, result: &RunResult) -> Map<String, Value> {
        let mut row = Map::new();
        let mut put = |name: &str, value: Value| row.insert(name.to_owned(), value);
        put("condition", self.condition.into());
        put("run", self.run.into());
        for (column, cell) in (self.study.columns().iter()).zip(self.study.cells(self.condition)) {
            match cell {
                Cell::Text(text) => put(&column.name, text.into()),
                other => put(&column.name, other.number().into()),
            };
        }
        put("outcome", result.outcome.name().into());
        put("exposure_s", result.exposure.into());
        for (metric, value) in self.study.metrics().iter().zip(&result.values) {
            match metric.kind {
                MetricKind::Count => put(&metric.name, value.map(|count| count as i64).into()),
                _ => put(&metric.name, (*value).into()),
            };
        }
        put("reason", result.reason.clone().into());
        row
    }

    /// Holds what was flown against the stored row, if there is one.
    fn check(&self, flown: &RunResult) -> Result<(), HistoryError> {
        let Some(stored) = self.stored.as_ref().filter(|&stored| stored != flown) else {
            return Ok(());
        };
        let pairs = self.row(stored).into_iter().zip(self.row(flown));
        let differences = pairs
            .filter(|(was, now)| was != now)
            .map(|((name, was), (_, now))| format!("{name} was {was}, and is now {now}"));
        Err(HistoryError::NotReproduced(differences.take(3).collect()))
    }
}

fn check_condition(study: &Study, condition: usize) -> Result<(), HistoryError> {
    match study.condition_count() {
        count if condition < count => Ok(()),
        count => Err(HistoryError::NoSuchCondition(condition, count - 1)),
    }
}

/// A time without the error of adding up steps, so that 0.3 s reads as such.
fn tidy(time: f64) -> f64 {
    (time * 1e9).round() / 1e9
}
