//! Monte-Carlo seakeeping and operability of hydrofoil craft.
//!
//! This is the whole library interface, and it stays compatible between releases. The
//! `foilborne-*` crates behind it are the program's internals, and do not.
//!
//! ```no_run
//! let study = foilborne::Study::load("examples/ferry/study.toml")?;
//! let run = study.fly(0, 0)?;
//! println!("{:?} g", run.metric("accel_z_rms_g"));
//!
//! let results = study.run("out")?;
//! println!("condition 0: {:?}", results.verdict(0));
//! # Ok::<(), foilborne::Error>(())
//! ```

#![warn(missing_docs)]

use foilborne_coordinator::{CampaignError, run_locally};
use foilborne_core::{Ending, Engine, Flight, Metric, RunResult, SimdError};
use foilborne_report::{report_page, warnings};
use foilborne_results::Analysis;
use foilborne_study::Problems;
use std::path::Path;
use std::sync::Arc;

/// What went wrong. Its text names the file, place and cause, as the program's messages do.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(Cause);

#[derive(Debug, thiserror::Error)]
enum Cause {
    #[error(transparent)]
    Input(#[from] Problems),
    #[error(transparent)]
    Simd(#[from] SimdError),
    #[error(transparent)]
    Campaign(#[from] Box<CampaignError>),
    #[error("there is no condition {asked}: the study has {count}, counted from 0")]
    NoSuchCondition { asked: usize, count: usize },
}

fn error(cause: impl Into<Cause>) -> Error {
    Error(cause.into())
}

/// A study file, with its craft and data files, read and checked.
pub struct Study(foilborne_study::Study);

impl Study {
    /// Reads a study file and every file that it names.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        foilborne_study::Study::load(path.as_ref())
            .map(Self)
            .map_err(error)
    }

    /// The number of combinations in the sweep. Conditions are numbered as in the results.
    pub fn condition_count(&self) -> usize {
        self.0.condition_count()
    }

    /// Flies one run on this thread. It gives the row that a campaign would.
    pub fn fly(&self, condition: usize, run: u64) -> Result<Run, Error> {
        let count = self.condition_count();
        if condition >= count {
            return Err(error(Cause::NoSuchCondition {
                asked: condition,
                count,
            }));
        }
        let condition = self.0.condition(condition);
        let result = match Flight::new(&condition) {
            Ok(flight) => Engine::Fast
                .fly_all(&[(Arc::new(flight), run)])
                .map_err(error)?
                .remove(0),
            Err(cause) => RunResult::untrimmable(&condition, &cause),
        };
        Ok(Run {
            metrics: self.0.metrics().to_vec(),
            result,
        })
    }

    /// Flies the whole campaign on all cores into a results folder, or resumes it there.
    ///
    /// A finished campaign of earlier numerics is given as it is stored, with a warning. An
    /// unfinished one is refused; see [`Study::refly`].
    ///
    /// It blocks, so it must not be called from async code.
    pub fn run(self, folder: impl AsRef<Path>) -> Result<Results, Error> {
        self.campaign(folder.as_ref(), false)
    }

    /// As [`Study::run`], but results of earlier numerics are first moved, whole, to `earlier/` in
    /// the folder. It is what `--refly` does.
    pub fn refly(self, folder: impl AsRef<Path>) -> Result<Results, Error> {
        self.campaign(folder.as_ref(), true)
    }

    fn campaign(self, folder: &Path, refly: bool) -> Result<Results, Error> {
        let analysis = run_locally(self.0, folder, refly, report_page);
        let analysis = analysis.map_err(|cause| error(Box::new(cause)))?;
        Ok(Results {
            warnings: warnings(&analysis),
            analysis,
        })
    }
}

/// One row of `runs.parquet`.
#[derive(Clone, Debug)]
pub struct Run {
    metrics: Vec<Metric>,
    result: RunResult,
}

impl Run {
    /// `completed`, `crashed`, `diverged` or `untrimmable`.
    pub fn outcome(&self) -> &'static str {
        self.result.outcome.name()
    }

    /// How it ended: `flying`, `landed`, `capsized` and so on.
    pub fn ending(&self) -> Option<&'static str> {
        self.result.ending.map(Ending::name)
    }

    /// Why the run did not complete.
    pub fn reason(&self) -> Option<&str> {
        self.result.reason.as_deref()
    }

    /// Counted time before the run ended, in seconds.
    pub fn exposure_s(&self) -> f64 {
        self.result.exposure
    }

    /// The value in this column, if there is such a metric and the run gave it a value.
    pub fn metric(&self, column: &str) -> Option<f64> {
        self.result.values[self
            .metrics
            .iter()
            .position(|metric| metric.name == column)?]
    }
}

/// A finished campaign. Its tables and report are in the results folder.
pub struct Results {
    analysis: Analysis,
    warnings: Vec<String>,
}

impl Results {
    /// `pass`, `fail` or `undecided`; `None` if there is no such condition, or if a search or
    /// `leave_out` did not fly it.
    pub fn verdict(&self, condition: usize) -> Option<&'static str> {
        let summary = self.analysis.conditions.summaries().get(condition)?;
        (!summary.skipped).then(|| summary.verdict.name())
    }

    /// What the reader of these results should know.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
