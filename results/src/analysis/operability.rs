//! The share of the time that the craft can operate, over a scatter table or measured seas.

use super::grid::Grid;
use super::line::{Judge, Line, Place};
use super::quantity::interval_columns;
use super::tables::{TableDraft, named};
use super::{Basis, Conditions, TableName, headings};
use crate::Estimate;
use crate::error::StoreError;
use crate::statistics::Reading;
use crate::table::{Kind, Value, sweep_column};
use foilborne_formats::{Bin, Scatter, ScatterCell};
use foilborne_study::{Axis, Role, Study};

/// Periods this close, as a share of their size, are the same.
const SAME_PERIOD: f64 = 1e-6;

/// The operability of one craft at one speed. All are per cent of the time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Operability {
    /// One of its conditions, which tells its speed and craft.
    pub condition: usize,
    /// The interval's ends are what the harshest and the kindest ends of all intervals give.
    pub operable: Estimate,
    /// In seas that the runs say nothing about, which count as not operable.
    pub uncovered: f64,
    /// In seas lower than the lowest flown, which are judged as that one is.
    pub below_sweep: f64,
}

impl Operability {
    /// What operability is taken over; all else that is swept gets a figure of its own.
    pub const SEAWAY: [Role; 5] = [
        Role::Record,
        Role::Height,
        Role::Period,
        Role::Heading,
        Role::Course,
    ];

    /// Adds seas that occur for `share` of the time; `allows` is `None` if they are not covered.
    fn add(&mut self, share: f64, allows: impl Fn(Reading) -> Option<bool>) {
        let per_cent = 100.0 * share;
        let Estimate { value, low, high } = &mut self.operable;
        for (total, reading) in [value, low, high].into_iter().zip(Reading::ALL) {
            match allows(reading) {
                Some(true) => *total = (*total + per_cent).min(100.0),
                Some(false) => {}
                None => return self.uncovered += per_cent,
            }
        }
    }

    fn add_records(&mut self, judge: &Judge, origin: usize, weight: f64) {
        let records = Grid(judge.study).along(origin, Role::Record);
        for &record in &records {
            self.add(weight / records.len() as f64, |reading| {
                judge.allows(record, reading)
            });
        }
    }

    fn add_scatter(&mut self, judge: &Judge, origin: usize, weight: f64, table: &Table) {
        let origins = Grid(judge.study).along(origin, Role::Period);
        let lines: Vec<Line> = origins
            .into_iter()
            .map(|origin| judge.line(origin))
            .collect();
        for (cell, shares) in table.scatter.cells.iter().zip(&table.periods) {
            let Some(shares) = shares else {
                self.add(weight * cell.share, |_| None);
                continue;
            };
            for &(period, share) in shares.iter().filter(|(_, share)| *share > 0.0) {
                let (line, share) = (&lines[period], weight * cell.share * share);
                let place = line.place_of(cell.hs.centre);
                self.add(share, |reading| line.allows(&place, reading));
                if matches!(place, Place::Below) {
                    self.below_sweep += 100.0 * share;
                }
            }
        }
    }
}

/// A scatter table laid over a sweep.
struct Table<'a> {
    scatter: &'a Scatter,
    /// For each cell, the two swept periods that it is shared between; `None` outside them.
    periods: Vec<Option<[(usize, f64); 2]>>,
}

impl<'a> Table<'a> {
    fn new(study: &Study, scatter: &'a Scatter, origin: usize) -> Self {
        let grid = Grid(study);
        let same_kind = |axis: &&Axis| axis.key.eq_ignore_ascii_case(scatter.period.name());
        let stated = grid
            .axis(Role::Period)
            .map(|(_, axis)| axis)
            .filter(same_kind);
        let period_of = |place: usize, condition| {
            if let Some(axis) = stated {
                return Some(axis.values[place]);
            }
            // The highest sea, since one of no height has no period.
            let seas = grid.along(condition, Role::Height).into_iter();
            let statistics = seas.filter_map(|sea| study.condition(sea).sea.statistics());
            let highest = statistics.max_by(|a, b| a.hs.total_cmp(&b.hs));
            highest.map(|sea| sea.period(scatter.period))
        };
        let lines = grid.along(origin, Role::Period).into_iter().enumerate();
        let mut swept: Vec<_> = lines
            .filter_map(|(i, line)| Some((i, period_of(i, line)?)))
            .collect();
        swept.sort_by(|a, b| a.1.total_cmp(&b.1));
        let shares = |cell: &ScatterCell| match grid.axis(Role::Period) {
            Some(_) => share_between(&swept, cell.period),
            None => Some([(0, 1.0), (0, 0.0)]),
        };
        Self {
            scatter,
            periods: scatter.cells.iter().map(shares).collect(),
        }
    }
}

/// Shares a bin between the swept periods either side of its centre. Past the ends of the sweep,
/// it is covered only if the last period lies within it.
fn share_between(swept: &[(usize, f64)], bin: Bin) -> Option<[(usize, f64); 2]> {
    let next = swept.partition_point(|(_, period)| *period < bin.centre);
    match (
        next.checked_sub(1).map(|last| swept[last]),
        swept.get(next).copied(),
    ) {
        (Some(shorter), Some(longer)) => {
            let share = (bin.centre - shorter.1) / (longer.1 - shorter.1);
            let share = (share / SAME_PERIOD).round() * SAME_PERIOD;
            Some([(shorter.0, 1.0 - share), (longer.0, share)])
        }
        (shorter, longer) => {
            let (index, period) = shorter.or(longer)?;
            let within = bin.low * (1.0 - SAME_PERIOD)..=bin.high * (1.0 + SAME_PERIOD);
            within
                .contains(&period)
                .then_some([(index, 1.0), (index, 0.0)])
        }
    }
}

pub(super) fn of_designs(study: &Study, conditions: &Conditions) -> Vec<Operability> {
    let (grid, judge) = (Grid(study), Judge::new(study, conditions));
    let scatter = study
        .assessment()
        .scatter
        .as_ref()
        .filter(|_| grid.axis(Role::Height).is_some());
    if scatter.is_none() && grid.axis(Role::Record).is_none() {
        return Vec::new();
    }
    let (turning, weights) = headings::weights(study);
    let of_design = |condition| {
        let mut total = Operability {
            condition,
            operable: Estimate::exact(0.0),
            uncovered: 0.0,
            below_sweep: 0.0,
        };
        let table = scatter.map(|scatter| Table::new(study, scatter, condition));
        for (origin, &weight) in grid.along(condition, turning).into_iter().zip(&weights) {
            match &table {
                Some(table) => total.add_scatter(&judge, origin, weight, table),
                None => total.add_records(&judge, origin, weight),
            }
        }
        total
    };
    grid.origins(&Operability::SEAWAY).map(of_design).collect()
}

pub(super) fn table(basis: &Basis, designs: &[Operability]) -> Result<TableDraft, StoreError> {
    let study = &basis.study;
    let own = |name: &str| {
        (study.axes().iter())
            .any(|axis| axis.column == name && !Operability::SEAWAY.contains(&axis.role))
    };
    let kept: Vec<_> = study
        .columns()
        .iter()
        .enumerate()
        .filter(|(_, column)| own(&column.name))
        .collect();
    let mut columns: Vec<_> = kept
        .iter()
        .map(|(_, column)| sweep_column(column))
        .collect();
    columns.extend(interval_columns("operability", "_pct"));
    columns.extend(named([
        ("uncovered_pct", Kind::Measure),
        ("below_sweep_pct", Kind::Measure),
        ("finished", Kind::Flag),
    ]));
    let mut table = TableDraft::new(basis, TableName::Operability, &columns)?;
    for design in designs {
        let cells = study.cells(design.condition);
        table
            .rows
            .extend(kept.iter().map(|(place, _)| &cells[*place]));
        table.rows.extend(Estimate::cells(Some(design.operable)));
        table.rows.extend([design.uncovered, design.below_sweep]);
        table.rows.push(Value::Flag(basis.progress.is_complete()));
        table.end_row()?;
    }
    Ok(table)
}
