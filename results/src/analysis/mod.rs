//! What a campaign's runs say: conditions, the envelope and operability.

mod analyser;
mod basis;
mod caveats;
mod conditions;
mod conditions_table;
mod envelope;
mod failures;
mod grid;
mod headings;
mod line;
mod operability;
mod quantity;
mod tables;
mod worst;

pub(crate) use analyser::Analyser;
pub(crate) use basis::Basis;
pub use caveats::{Cases, Caveat};
pub use conditions::{Conditions, Summary};
pub use envelope::{Lies, Limit};
pub use failures::{Aftermath, Extreme, Level};
pub use operability::Operability;
pub use quantity::Quantity;
pub use worst::WorstRun;

use crate::disk::TableName;
use crate::error::{Context, StoreError};
use crate::table::rows_as_json;
use crate::{Progress, Verdict};
use foilborne_core::NUMERICS;
use foilborne_study::{Study, Subject};
use std::path::PathBuf;
use std::sync::Arc;

/// Draws `report.html`. It is handed in so that the page and the tables are replaced together.
pub type Page = fn(&Analysis) -> String;

/// The findings of a campaign, finished or not, as they were written to its folder.
#[derive(Clone, Debug)]
pub struct Analysis {
    /// The results folder, as the user named it.
    pub folder: PathBuf,
    /// With the criteria and scatter table that the runs were judged by, and without its failures:
    /// all but `progress` and `failures` is of the intact craft.
    pub study: Arc<Study>,
    /// The name of the engine that flew the runs.
    pub engine: String,
    /// The version of the numerics that flew them.
    pub numerics: u32,
    pub progress: Progress,
    pub conditions: Conditions,
    /// One for each combination of all that is swept but the wave height; none if that is not.
    pub envelope: Vec<Limit>,
    /// One for each craft, speed and environment, given a scatter table or measured seas.
    pub operability: Vec<Operability>,
    /// Lost runs in the mildest seas, then the largest vertical accelerations.
    pub worst_runs: Vec<WorstRun>,
    /// For the intact craft and then each failure, each speed; none if the study has no failures.
    pub failures: Vec<Aftermath>,
    /// What a reader should know before trusting the figures, most serious first.
    pub caveats: Vec<Caveat>,
}

impl Analysis {
    /// Whether this program's model flew the runs, so that what it says of the craft holds for them.
    pub fn has_own_numerics(&self) -> bool {
        self.numerics == NUMERICS
    }

    /// How many conditions the campaign has, with those of failed craft.
    pub fn conditions_with_failures(&self) -> usize {
        let crafts = self.failures.chunk_by(|a, b| a.failure == b.failure);
        self.study.condition_count() * crafts.count().max(1)
    }

    /// The highest crash probability that a pass leaves open, where no criterion limits it.
    pub fn unproven_crash_chance(&self) -> Option<f64> {
        let (conditions, subject) = (&self.conditions, Subject::CrashProbability);
        let limited = (self.study.assessment().criteria.iter()).any(|each| each.subject == subject);

        (conditions.summaries().iter().enumerate())
            .filter(|(_, summary)| !limited && summary.verdict == Verdict::Pass)
            .filter(|&(condition, _)| self.study.has_random_sea(condition))
            .filter_map(|(condition, _)| Some(conditions.estimate(condition, subject)?.high))
            .reduce(f64::max)
    }

    /// The rows of a table as JSON objects, read from its file as they are asked for.
    pub fn rows(
        &self,
        table: TableName,
    ) -> Result<impl Iterator<Item = Result<serde_json::Value, StoreError>> + use<>, StoreError>
    {
        let path = self.folder.join(table.file());
        let absent = table == TableName::Operability && self.operability.is_empty();
        let rows = (!absent)
            .then(|| rows_as_json(&path))
            .transpose()
            .when("read", &path)?;
        Ok(rows
            .into_iter()
            .flatten()
            .map(move |row| row.when("read", &path)))
    }
}
