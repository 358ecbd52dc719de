//! Operability in each month of the year.

use super::grid::Grid;
use super::operability::setting_columns;
use super::quantity::interval_columns;
use super::tables::{TableDraft, named};
use super::{Basis, Operability, Setting, TableName};
use crate::Estimate;
use crate::error::StoreError;
use crate::table::{Kind, Value};
use foilborne_study::{Role, Study};
use std::collections::BTreeMap;

/// One setting in the same month of every year.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Month {
    /// From 1.
    pub number: u8,
    /// How many the month has.
    pub sea_states: u64,
    pub operability: Operability,
}

pub(super) fn of_record(study: &Study, condition: usize) -> Option<u8> {
    Some(study.record(condition)?.time?.month() as u8)
}

/// The months of a time series, or of measured seas that span several, each with its count of seas.
pub(super) fn counted(study: &Study) -> BTreeMap<u8, u64> {
    if let Some(site) = &study.assessment().site {
        let months = site
            .encounters
            .iter()
            .flat_map(|encounters| encounters.months());
        return months.map(|(month, seas)| (month, seas as u64)).collect();
    }
    let mut months = BTreeMap::new();
    for month in Grid(study)
        .along(0, Role::Record)
        .into_iter()
        .filter_map(|each| of_record(study, each))
    {
        *months.entry(month).or_default() += 1;
    }
    if months.len() > 1 {
        months
    } else {
        BTreeMap::new()
    }
}

pub(super) fn table(basis: &Basis, settings: &[Setting]) -> Result<TableDraft, StoreError> {
    let (kept, mut columns) = setting_columns(&basis.study);
    columns.extend(named([("month", Kind::Integer)]));
    columns.extend(interval_columns("operability", "_pct"));
    columns.extend(named([
        ("uncovered_pct", Kind::Measure),
        ("sea_states", Kind::Integer),
        ("finished", Kind::Flag),
    ]));
    let mut table = TableDraft::new(basis, TableName::Months, &columns)?;
    for setting in settings {
        let cells = basis.study.cells(setting.condition);
        for month in &setting.months {
            table.rows.extend(kept.iter().map(|&place| &cells[place]));
            table.rows.push(u64::from(month.number));
            table
                .rows
                .extend(Estimate::cells(Some(month.operability.operable)));
            table.rows.push(month.operability.uncovered);
            table.rows.push(month.sea_states);
            table.rows.push(Value::Flag(basis.progress.is_complete()));
            table.end_row()?;
        }
    }
    Ok(table)
}
