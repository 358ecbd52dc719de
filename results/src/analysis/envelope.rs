//! The limiting wave height: where, coming up from calm water, a criterion is first broken.

use super::grid::Grid;
use super::line::{Judge, Line};
use super::quantity::interval_columns;
use super::tables::{TableDraft, named};
use super::{Basis, Conditions, TableName};
use crate::error::StoreError;
use crate::statistics::Reading;
use crate::table::{Kind, Value, sweep_column};
use crate::{Governing, Verdict};
use foilborne_core::sea::Sea;
use foilborne_study::{Role, Study};

/// Where a limit lies with respect to the heights that were flown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lies {
    WithinSweep,
    /// Even the lowest sea breaks a criterion.
    BelowSweep,
    /// No sea breaks a criterion.
    AboveSweep,
    /// A sea that could decide it has no runs yet.
    NotFlown,
}

impl Lies {
    /// The word for it in the results.
    pub fn name(self) -> &'static str {
        match self {
            Self::WithinSweep => "within_sweep",
            Self::BelowSweep => "below_sweep",
            Self::AboveSweep => "above_sweep",
            Self::NotFlown => "not_flown",
        }
    }
}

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
}

impl Limit {
    /// For finding the lowest of several. One that is not known yet counts as far as it is known.
    pub fn order(&self) -> f64 {
        match self.lies {
            Lies::BelowSweep => -1.0,
            Lies::NotFlown => self.low.unwrap_or(0.0),
            Lies::WithinSweep | Lies::AboveSweep => self.hs.unwrap_or(f64::INFINITY),
        }
    }
}

/// How far up a line one reading of the estimates gets.
struct Ascent {
    lies: Lies,
    /// The last height known to be allowed, or the lowest flown if none is.
    hs: Option<f64>,
    governing: Option<Governing>,
}

fn ascend(judge: &Judge, line: &Line, reading: Reading) -> Ascent {
    let ends = |lies, hs, governing| Ascent {
        lies,
        hs,
        governing,
    };
    let lowest = line.conditions[0];
    match judge.allows(lowest, reading) {
        None => return ends(Lies::NotFlown, None, None),
        Some(false) => {
            return ends(
                Lies::BelowSweep,
                Some(line.height(0)),
                judge.summary(lowest).governing,
            );
        }
        Some(true) => {}
    }
    for (place, pair) in line.conditions.windows(2).enumerate() {
        let (from, to) = (line.height(place), line.height(place + 1));
        if judge.summary(pair[1]).runs() == 0 {
            return ends(Lies::NotFlown, Some(from), None);
        }
        if let Some((share, governing)) = judge.reach(pair[0], pair[1], reading) {
            return ends(
                Lies::WithinSweep,
                Some(from + share * (to - from)),
                Some(governing),
            );
        }
    }
    ends(
        Lies::AboveSweep,
        Some(line.height(line.conditions.len() - 1)),
        None,
    )
}

pub(super) fn limits(study: &Study, conditions: &Conditions) -> Vec<Limit> {
    if Grid(study).axis(Role::Height).is_none() {
        return Vec::new();
    }
    let judge = Judge::new(study, conditions);
    let limit = |origin| {
        let line = judge.line(origin);
        let [best, harsh, lenient] = Reading::ALL.map(|reading| ascend(&judge, &line, reading));
        let verdicts = line
            .conditions
            .iter()
            .map(|&condition| judge.summary(condition).verdict);
        let mut from_first_failure = verdicts.skip_while(|&verdict| verdict != Verdict::Fail);
        Limit {
            lies: best.lies,
            hs: best.hs.filter(|_| best.lies == Lies::WithinSweep),
            low: harsh.hs.filter(|_| harsh.lies != Lies::BelowSweep),
            high: (lenient.hs)
                .filter(|_| matches!(lenient.lies, Lies::WithinSweep | Lies::BelowSweep)),
            governing: best.governing,
            passes_above: from_first_failure.any(|verdict| verdict == Verdict::Pass),
            conditions: line.conditions,
        }
    };
    Grid(study).origins(&[Role::Height]).map(limit).collect()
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
        let finished = !limit.conditions.iter().any(unfinished);
        table
            .rows
            .extend([limit.passes_above, finished].map(Value::Flag));
        table.end_row()?;
    }
    Ok(table)
}
