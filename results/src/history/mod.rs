//! One run's time history: flown again from a results folder, or afresh from a study.

mod error;
mod events;
mod film;
mod recording;
mod row;
mod selection;
mod table;
mod trace;

pub use error::HistoryError;
pub use events::{Episode, Happening};
pub use film::Film;
pub use recording::{Course, History, Outputs};
pub use row::Comparison;
pub use selection::Selection;
pub use table::TableTarget;

use crate::{FIRST_ESTIMATE, Folder};
use foilborne_core::rare::Lineage;
use foilborne_core::{Engine, Flight, NUMERICS, RunResult};
use foilborne_study::Study;
use row::row;
use serde_json::{Map, Value};
use std::path::Path;
use std::sync::Arc;

/// One run of a study, ready to fly.
pub struct SingleRun {
    study: Arc<Study>,
    condition: usize,
    run: u64,
    is_estimate: bool,
    engine: Engine,
    flight: Arc<Flight>,
    /// What it came to, and with which numerics, if a campaign has flown it.
    stored: Option<(RunResult, u32)>,
}

/// What can be made of a stored run.
pub enum Replay {
    Flyable(SingleRun),
    /// It was flown with earlier numerics, and this program cannot trim its craft.
    Untrimmable(Comparison),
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
            is_estimate: false,
            engine,
            flight: Arc::new(flight),
            stored: None,
        })
    }

    /// A run of the campaign in this folder, on the engine that flew it.
    pub fn stored_in(path: &Path, condition: usize, run: u64) -> Result<Replay, HistoryError> {
        let folder = Folder::open(path)?;
        let study = folder.study().clone();
        check_condition(&study, condition)?;
        let afresh = error::simulate_command(path, condition, run);
        let engine = (folder.engine())
            .map_err(|cause| HistoryError::OtherProgram(Box::new(cause), afresh.clone()))?;
        let runs = study.runs();
        let Some(stored) = folder.run(condition, run)?.filter(|_| run < runs.max) else {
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
        let numerics = folder.numerics();
        match Self::new(study.clone(), condition, run, engine) {
            Ok(fresh) => Ok(Replay::Flyable(Self {
                stored: Some((stored, numerics)),
                ..fresh
            })),
            Err(HistoryError::Untrimmable(.., cause)) if numerics != NUMERICS => {
                let flown = RunResult::untrimmable(&study.condition(condition), &cause);
                let [stored, flown] =
                    [stored, flown].map(|result| row(&study, (condition, run), &result));
                Ok(Replay::Untrimmable(Comparison {
                    numerics,
                    stored,
                    flown,
                }))
            }
            Err(error) => Err(error),
        }
    }

    /// The short run in which an estimate of the folder's rare rate met its event, if only when raised.
    pub fn of_estimate(path: &Path, condition: usize, estimate: u64) -> Result<Self, HistoryError> {
        let folder = Folder::open(path)?;
        let study = folder.study().clone();
        check_condition(&study, condition)?;
        let stored = folder.run(condition, FIRST_ESTIMATE.saturating_add(estimate))?;
        let sea = stored.and_then(|stored| stored.finding?.sea.parse::<Lineage>().ok());
        let (rare, sea) =
            (study.rare().zip(sea)).ok_or(HistoryError::NoEstimate(condition, estimate))?;
        let mut flight = (rare.quest.flight(&study.condition(condition))).map_err(|cause| {
            HistoryError::Untrimmable(condition, study.describe(condition), cause)
        })?;
        sea.pin(&mut flight, estimate);
        Ok(Self {
            study,
            condition,
            run: estimate,
            is_estimate: true,
            engine: folder.engine()?,
            flight: Arc::new(flight),
            stored: None,
        })
    }

    /// Whether its `run` is the index of an estimate.
    pub fn is_estimate(&self) -> bool {
        self.is_estimate
    }

    /// Whether it has a stored row of these numerics, which [`Self::record`] then holds it to.
    pub fn must_reproduce(&self) -> bool {
        (self.stored.as_ref()).is_some_and(|(_, numerics)| *numerics == NUMERICS)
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
        row(&self.study, self.indices(), result)
    }

    /// What was flown beside the stored row, if that is of earlier numerics.
    pub fn comparison(&self, flown: &RunResult) -> Option<Comparison> {
        let (stored, numerics) = self
            .stored
            .as_ref()
            .filter(|(_, numerics)| *numerics != NUMERICS)?;
        Some(Comparison {
            numerics: *numerics,
            stored: self.row(stored),
            flown: self.row(flown),
        })
    }

    /// Holds what was flown against the stored row, if that is of these numerics.
    fn check(&self, flown: &RunResult) -> Result<(), HistoryError> {
        let differing = self.stored.as_ref().filter(|(stored, _)| stored != flown);
        let Some((stored, _)) = differing.filter(|_| self.must_reproduce()) else {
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
