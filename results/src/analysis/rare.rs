//! Each condition's rare rate, beside what its plain runs saw.

use super::quantity::interval_columns;
use super::tables::{TableDraft, named};
use super::{Basis, TableName};
use crate::Estimate;
use crate::error::StoreError;
use crate::statistics::RareRate;
use crate::table::{Kind, Value, sweep_column};
use foilborne_core::rare::Reach;

/// One condition that has estimates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hunted {
    pub condition: usize,
    pub found: RareRate,
    /// An hour, in its plain runs.
    pub plain: Option<Estimate>,
    pub status: RareStatus,
}

/// How far a rare rate can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RareStatus {
    Estimated,
    /// Estimated, but not yet or not within the budget to the precision asked for.
    Imprecise,
    BelowFloor,
    Stalled,
    /// Plain runs met the event more often than it allows, and their rate stands.
    Belied,
}

impl RareStatus {
    /// The word for it in the results.
    pub fn name(self) -> &'static str {
        ["estimated", "imprecise", "below_floor", "stalled", "belied"][self as usize]
    }
}

impl Hunted {
    pub(super) fn new(
        condition: usize,
        found: RareRate,
        plain: Option<Estimate>,
        precision: f64,
    ) -> Self {
        let status = match found.reach {
            _ if plain.is_some_and(|plain| found.is_belied_by(plain)) => RareStatus::Belied,
            Reach::Event if found.is_within(precision) => RareStatus::Estimated,
            Reach::Event => RareStatus::Imprecise,
            Reach::Floor => RareStatus::BelowFloor,
            Reach::Stalled => RareStatus::Stalled,
        };
        Self {
            condition,
            found,
            plain,
            status,
        }
    }

    /// An hour: the rate, unless there is only a bound, and the ends of its interval.
    pub fn rate(&self) -> (Option<f64>, [f64; 2]) {
        let belying = self.plain.filter(|_| self.status == RareStatus::Belied);
        let Estimate { value, low, high } = belying.unwrap_or(self.found.rate);
        let is_bound = matches!(self.status, RareStatus::BelowFloor | RareStatus::Stalled);
        ((!is_bound).then_some(value), [low, high])
    }
}

pub(super) fn table(basis: &Basis, all: &[Hunted], event: &str) -> Result<TableDraft, StoreError> {
    let mut columns = named([("condition", Kind::Integer)]);
    columns.extend(basis.study.columns().iter().map(sweep_column));
    columns.extend(interval_columns("rate", "_per_hour"));
    columns.extend(named([
        ("event", Kind::Text),
        ("status", Kind::Text),
        ("estimates", Kind::Integer),
        ("flown_s", Kind::Measure),
        ("example", Kind::Integer),
        ("finished", Kind::Flag),
    ]));
    let mut table = TableDraft::new(basis, TableName::Rare, &columns)?;
    for hunted in all {
        let ((value, ends), found) = (hunted.rate(), &hunted.found);
        table.rows.push(hunted.condition as u64);
        table.rows.extend(&basis.study.cells(hunted.condition));
        table.rows.push(value);
        table.rows.extend(ends);
        table.rows.extend([event, hunted.status.name()]);
        table.rows.push(found.estimates);
        table.rows.push(found.flown);
        table.rows.push(found.example);
        table.rows.push(Value::Flag(
            basis.unfinished.binary_search(&hunted.condition).is_err(),
        ));
        table.end_row()?;
    }
    Ok(table)
}
