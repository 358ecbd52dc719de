//! One run as a row, and beside the row that is stored for it.

use foilborne_core::{Ending, MetricKind, RunResult};
use foilborne_study::{Cell, Study};
use serde_json::{Map, Value};

/// One run under two models.
pub struct Comparison {
    /// The version that flew the stored row.
    pub numerics: u32,
    pub stored: Map<String, Value>,
    /// With this program's numerics.
    pub flown: Map<String, Value>,
}

/// Under the names that `runs.parquet` gives its columns.
pub(super) fn row(
    study: &Study,
    (condition, run): (usize, u64),
    result: &RunResult,
) -> Map<String, Value> {
    let mut row = Map::new();
    let mut put = |name: &str, value: Value| row.insert(name.to_owned(), value);
    put("condition", condition.into());
    put("run", run.into());
    for (column, cell) in (study.columns().iter()).zip(study.cells(condition)) {
        match cell {
            Cell::Text(text) => put(&column.name, text.into()),
            other => put(&column.name, other.number().into()),
        };
    }
    put("outcome", result.outcome.name().into());
    put("exposure_s", result.exposure.into());
    for (metric, value) in study.metrics().iter().zip(&result.values) {
        match metric.kind {
            MetricKind::Count => put(&metric.name, value.map(|count| count as i64).into()),
            _ => put(&metric.name, (*value).into()),
        };
    }
    put("ending", result.ending.map(Ending::name).into());
    put("reason", result.reason.clone().into());
    row
}
