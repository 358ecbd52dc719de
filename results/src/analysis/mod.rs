//! What a campaign's runs say: conditions, the envelope and operability.

mod analyser;
mod basis;
mod caveats;
mod conditions;
mod conditions_table;
mod crashes;
mod envelope;
mod failures;
mod grid;
mod headings;
mod line;
mod loads;
mod months;
mod operability;
mod quantity;
mod rare;
mod settings;
mod tables;
mod worst;

pub(crate) use analyser::Analyser;
pub(crate) use basis::Basis;
pub use caveats::{Cases, Caveat};
pub use conditions::{Conditions, Summary};
pub use envelope::Limit;
pub use failures::{Aftermath, Extreme, Level};
pub use headings::weights as heading_weights;
pub use loads::Load;
pub use months::Month;
pub use operability::Operability;
pub use quantity::Quantity;
pub use rare::{Hunted, RareStatus};
pub use settings::{Clearance, Setting, Standing};
pub use worst::WorstRun;

use crate::Progress;
use crate::disk::TableName;
use crate::error::{Context, StoreError};
use crate::table::rows_as_json;
use foilborne_core::NUMERICS;
use foilborne_study::Study;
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
    /// One for each craft, speed and environment, in the order of the sweep.
    pub settings: Vec<Setting>,
    /// Lost runs in the mildest seas, then the largest vertical accelerations.
    pub worst_runs: Vec<WorstRun>,
    /// For the intact craft and then each failure, each speed; none if the study has no failures.
    pub failures: Vec<Aftermath>,
    pub loads: Vec<Load>,
    /// With `[rare]`, each condition that has estimates, in order.
    pub rare: Vec<Hunted>,
    /// What a reader should know before trusting the figures, most serious first.
    pub caveats: Vec<Caveat>,
    /// Holds the tables if the folder could not take them.
    pub(crate) scratch: Option<Arc<tempfile::TempDir>>,
}

impl Analysis {
    /// Whether this program's model flew the runs, so that what it says of the craft holds for them.
    pub fn has_own_numerics(&self) -> bool {
        self.numerics == NUMERICS
    }

    /// How many conditions the campaign wants, with those of failed craft.
    pub fn conditions_with_failures(&self) -> usize {
        let crafts = self.failures.chunk_by(|a, b| a.failure == b.failure);
        self.conditions.wanted().count() * crafts.count().max(1)
    }

    /// Whether there is a scatter table or measured seas to weigh the seas by.
    pub fn has_operability(&self) -> bool {
        (self.settings.iter()).any(|setting| setting.operability.is_some())
    }

    /// Whether the seas have dates, so that operability is known by month.
    pub fn has_months(&self) -> bool {
        (self.settings.iter()).any(|setting| !setting.months.is_empty())
    }

    /// The settings from the best down; of several environments, the worst comes first.
    pub fn settings_by_merit(&self) -> Vec<&Setting> {
        settings::by_merit(&self.settings, self.study.designs().len())
    }

    /// Whether the folder holds these findings. A read-only one does not.
    pub fn is_saved(&self) -> bool {
        self.scratch.is_none()
    }

    /// The rows of a table as JSON objects, read from its file as they are asked for.
    pub fn rows(
        &self,
        table: TableName,
    ) -> Result<impl Iterator<Item = Result<serde_json::Value, StoreError>> + use<>, StoreError>
    {
        let scratch = self.scratch.as_ref().map(|scratch| scratch.path());
        let path = scratch.unwrap_or(&self.folder).join(table.file());
        let absent = (table == TableName::Operability && !self.has_operability())
            || (table == TableName::Months && !self.has_months())
            || (table == TableName::Rare && self.study.rare().is_none());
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
