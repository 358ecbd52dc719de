//! The limiting wave height: where, coming up from calm water, a criterion is first broken.

use super::grid::Grid;
use super::line::{Evidence, Half};
use super::quantity::interval_columns;
use super::tables::{TableDraft, named};
use super::{Basis, TableName};
use crate::error::StoreError;
use crate::statistics::Reading;
use crate::table::{Kind, Value, sweep_column};
use crate::{Governing, Lies, Verdict};
use foilborne_core::sea::Sea;
use foilborne_study::Role;

/// The limiting wave height for one period, heading, speed and craft. Heights are in metres.
#[derive(Clone, Debug, PartialEq)]
pub struct Limit {
    /// The conditions that it is drawn from, from the lowest sea up.
    pub conditions: Vec<usize>,
    pub lies: Lies,
    /// `None` unless it lies within the sweep.
    pub hs: Option<f64>,
    /// The 95% interval. An end that the sweep does not bound is `None`: a limit above the sweep
    /// has only a low end, and one below it only a high end.
    pub low: Option<f64>,
    pub high: Option<f64>,
    /// What is broken first.
    pub governing: Option<Governing>,
    /// Whether a sea passes although a lower one fails.
    pub passes_above: bool,
    /// The highest sea that occurs on its line; see [`foilborne_study::Lines::ceiling`].
    pub ceiling: f64,
}

impl Limit {
    /// Of those that seas which occur reach, if there are any.
    pub fn lowest<'a>(limits: impl Iterator<Item = &'a Self>) -> Option<&'a Self> {
        limits.min_by(|a, b| (a.is_idle().cmp(&b.is_idle())).then(a.order().total_cmp(&b.order())))
    }

    /// Whether it lies above every sea that occurs on its line, and so holds nobody back.
    pub fn is_idle(&self) -> bool {
        let reached = self
            .hs
            .or(self.low.filter(|_| self.lies != Lies::BelowSweep));
        reached.unwrap_or(0.0) >= self.ceiling
    }

    /// For finding the lowest of several. One that is not known yet counts as far as it is known.
    pub fn order(&self) -> f64 {
        match self.lies {
            Lies::BelowSweep => -1.0,
            Lies::NotFlown => self.low.unwrap_or(0.0),
            Lies::WithinSweep | Lies::AboveSweep => self.hs.unwrap_or(f64::INFINITY),
        }
    }
}

/// `None` if the whole line is left out.
pub(super) fn limit(evidence: &Evidence, line: usize, half: Half) -> Option<Limit> {
    let (lines, conditions) = (evidence.lines?, evidence.line(line));
    let summaries = (conditions.iter()).map(|&each| &evidence.conditions.summaries()[each]);
    let lowest = summaries.clone().next()?;
    let points = evidence.points(&conditions, half);
    let [best, harsh, lenient] = Reading::ALL.map(|each| evidence.judge.ascend(&points, each));
    let verdicts = summaries.map(|summary| summary.verdict);
    let mut from_first_failure = verdicts.skip_while(|&verdict| verdict != Verdict::Fail);
    let is_bounded = matches!(lenient.lies, Lies::WithinSweep | Lies::BelowSweep);
    Some(Limit {
        lies: best.lies,
        hs: (best.lies == Lies::WithinSweep).then_some(best.hs),
        low: (harsh.cleared > 0).then_some(harsh.hs.min(best.hs)),
        high: is_bounded.then_some(lenient.hs.max(best.hs)),
        governing: match best.lies {
            Lies::BelowSweep => lowest.governing,
            _ => best.governing,
        },
        passes_above: from_first_failure.any(|verdict| verdict == Verdict::Pass),
        ceiling: lines.ceiling(line),
        conditions,
    })
}

pub(super) fn limits(evidence: &Evidence) -> Vec<Limit> {
    let lines = 0..evidence.lines.map_or(0, |lines| lines.count());
    lines
        .filter_map(|line| limit(evidence, line, None))
        .collect()
}

pub(super) fn table(basis: &Basis, limits: &[Limit]) -> Result<TableDraft, StoreError> {
    let study = &basis.study;
    let height = Grid(study).axis(Role::Height).map(|(_, axis)| &axis.column);
    let kept = |&place: &usize| place > 0 && Some(&study.columns()[place].name) != height;
    let kept: Vec<usize> = (0..study.columns().len()).filter(kept).collect();
    let mut columns: Vec<_> = kept
        .iter()
        .map(|&place| sweep_column(&study.columns()[place]))
        .collect();
    let regular = matches!(study.highest_sea(), Sea::Regular { .. });
    let stem = if regular {
        "limiting_wave_height"
    } else {
        "limiting_hs"
    };
    columns.extend(interval_columns(stem, "_m"));
    columns.extend(named([
        ("limit_lies", Kind::Text),
        ("governing", Kind::Text),
        ("passes_above", Kind::Flag),
        ("finished", Kind::Flag),
        ("highest_sea_m", Kind::Measure),
    ]));
    let mut table = TableDraft::new(basis, TableName::Envelope, &columns)?;
    for limit in limits {
        let ends = [0, limit.conditions.len() - 1];
        let [lowest, highest] = ends.map(|place| study.cells(limit.conditions[place]));
        // The period of a sea raised by wind grows with its height, so the line has no one period.
        let shared = |&place: &usize| (lowest[place] == highest[place]).then_some(&lowest[place]);
        table.rows.extend(kept.iter().map(shared));
        table.rows.extend([limit.hs, limit.low, limit.high]);
        table.rows.push(limit.lies.name());
        let criteria = &study.assessment().criteria;
        table
            .rows
            .push(limit.governing.map(|governing| governing.name(criteria)));
        let unfinished = |condition| basis.unfinished.binary_search(condition).is_ok();
        let whole_line = Grid(study).along(limit.conditions[0], Role::Height);
        let finished = !whole_line.iter().any(unfinished);
        table
            .rows
            .extend([limit.passes_above, finished].map(Value::Flag));
        table.rows.push(limit.ceiling);
        table.end_row()?;
    }
    Ok(table)
}
