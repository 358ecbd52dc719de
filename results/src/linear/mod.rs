//! Linear analysis over a whole study: what `stability` and `rao` report.
//!
//! The types serialise to the objects that those commands print with `--json`.

mod rao;
mod stability;
mod trim;
mod waves;

pub use rao::{Gain, RaoReport, SeaResponse, TimeDomain, WaveResponse, Waveform, rao};
pub use stability::{
    CgLimits, ModeReport, RouthReport, StabilityOptions, StabilityReport, StateSpaceReport,
    stability,
};
pub use trim::{FoilReport, TrimReport};
pub use waves::{RaoOptions, Spacing};

use foilborne_study::{Cell, Role, Study};
use serde::{Serialize, Serializer};
use serde_json::Value;

/// The motions that tables and plots show unless others are chosen.
pub const USUAL_MOTIONS: [&str; 5] = ["heave_m", "roll_deg", "pitch_deg", "accel_z_g", "accel_y_g"];

/// Values by name, in order. It serialises as an object.
#[derive(Clone, Debug, PartialEq)]
pub struct Named<T>(pub Vec<(String, T)>);

impl<T> Named<T> {
    pub fn get(&self, name: &str) -> Option<&T> {
        self.0
            .iter()
            .find(|(own, _)| own == name)
            .map(|(_, value)| value)
    }
}

impl<T> Default for Named<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> FromIterator<(String, T)> for Named<T> {
    fn from_iter<I: IntoIterator<Item = (String, T)>>(entries: I) -> Self {
        Self(entries.into_iter().collect())
    }
}

impl<T: Serialize> Serialize for Named<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

/// The verdict on a craft whose roots could not be had.
const UNTRIMMABLE: &str = "untrimmable";

/// A condition's cells: those of its craft and speed, or else all the others.
fn cells(study: &Study, index: usize, of_design: bool) -> Named<Value> {
    let is_design = |name: &str| {
        study
            .axes()
            .iter()
            .any(|axis| axis.role >= Role::Speed && axis.column == name)
    };
    let value = |cell| match cell {
        Cell::Null => Value::Null,
        Cell::Number(number) => number.into(),
        Cell::Text(text) => text.into(),
    };
    (study.columns().iter().zip(study.cells(index)))
        .filter(|(column, _)| is_design(&column.name) == of_design)
        .map(|(column, cell)| (column.name.clone(), value(cell)))
        .collect()
}
