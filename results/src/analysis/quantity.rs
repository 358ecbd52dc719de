//! The things that are estimated for a condition, and the names of their columns.

use crate::table::Kind;
use foilborne_study::{Study, Subject};

/// Something that is estimated for each condition.
#[derive(Clone, Debug, PartialEq)]
pub struct Quantity {
    pub subject: Subject,
    /// Its column's name without the unit, such as `roll_rms` or `hull_hits`.
    pub stem: String,
    /// As people write it; `1/h` for events, and empty for a probability.
    pub unit: &'static str,
    /// The end of its column's name, such as `_deg`.
    suffix: String,
}

impl Quantity {
    pub(crate) fn new(study: &Study, subject: Subject) -> Self {
        let (metrics, stem) = (study.metrics(), subject.stem(study.metrics()));
        let (unit, suffix) = match subject {
            _ if subject.is_rate(metrics) => ("1/h", "_per_hour"),
            Subject::Metric(index) => (metrics[index].unit, &metrics[index].name[stem.len()..]),
            _ => ("", ""),
        };
        Self {
            subject,
            stem: stem.to_owned(),
            unit,
            suffix: suffix.to_owned(),
        }
    }

    /// Its column in `conditions.parquet`.
    pub fn column(&self) -> String {
        self.column_of("")
    }

    /// The column of a statistic of it, such as `_p90`.
    pub(super) fn column_of(&self, statistic: &str) -> String {
        format!("{}{statistic}{}", self.stem, self.suffix)
    }

    pub(super) fn interval_columns(&self, statistic: &str) -> [(String, Kind); 3] {
        interval_columns(&format!("{}{statistic}", self.stem), &self.suffix)
    }
}

/// The columns of an estimate and of the ends of its interval.
pub(super) fn interval_columns(stem: &str, suffix: &str) -> [(String, Kind); 3] {
    ["", "_low", "_high"].map(|end| (format!("{stem}{end}{suffix}"), Kind::Measure))
}
