//! The columns of `conditions.parquet`.

use super::Quantity;
use super::conditions::Summary;
use super::tables::named;
use super::worst::WorstRun;
use crate::statistics::{Confidence, Halves, Peaks, Tally, usage};
use crate::table::{Kind, Table, Value, sweep_column};
use crate::{Estimate, Governing};
use foilborne_core::{MetricKind, Outcome};
use foilborne_study::{Cell, Study, Subject};
use std::fs::File;

const QUANTILES: [(&str, f64); 3] = [("_p50", 0.5), ("_p90", 0.9), ("_p95", 0.95)];

/// The runs of the condition at hand.
#[derive(Clone)]
pub(super) struct Gathered {
    pub tally: Tally,
    /// For each metric that is a peak, by its index.
    pub peaks: Vec<(usize, Peaks)>,
    pub worst: Option<WorstRun>,
    /// None of them unless there are settings to rank.
    pub halves: Halves,
}

pub(super) fn columns(study: &Study) -> Vec<(String, Kind)> {
    let mut columns = named([("condition", Kind::Integer)]);
    columns.extend(study.columns().iter().map(sweep_column));
    columns.extend(named([
        ("verdict", Kind::Text),
        ("governing", Kind::Text),
        ("governing_ratio", Kind::Measure),
        ("finished", Kind::Flag),
        ("runs", Kind::Integer),
    ]));
    columns.extend(named(
        Outcome::ALL.map(|outcome| (outcome.name(), Kind::Integer)),
    ));
    columns.extend(named([("exposure_s", Kind::Measure)]));
    for subject in Subject::of_endings(study.manoeuvre()) {
        columns.extend(Quantity::new(study, subject).interval_columns(""));
    }
    for (index, metric) in study.metrics().iter().enumerate() {
        let quantity = Quantity::new(study, Subject::Metric(index));
        columns.extend(quantity.interval_columns(""));
        if metric.kind == MetricKind::Peak {
            columns.extend(
                QUANTILES
                    .iter()
                    .flat_map(|(name, _)| quantity.interval_columns(name)),
            );
            columns.push((quantity.column_of("_max"), Kind::Measure));
        }
    }
    columns.extend(named([
        ("worst_run", Kind::Integer),
        ("reason", Kind::Text),
    ]));
    columns
}

/// What goes into a condition's row besides what was gathered from its runs.
pub(super) struct Judged<'a> {
    pub condition: usize,
    pub cells: &'a [Cell],
    pub summary: Summary,
    pub finished: bool,
    pub estimate: &'a dyn Fn(Subject) -> Option<Estimate>,
}

pub(super) fn push_row(
    table: &mut Table<File>,
    study: &Study,
    judged: &Judged,
    gathered: &mut Gathered,
    confidence: &Confidence,
) {
    let Judged {
        summary, estimate, ..
    } = judged;
    let criteria = &study.assessment().criteria;
    table.push(judged.condition as u64);
    table.extend(judged.cells);
    table.push(summary.verdict.name());
    table.push(summary.governing.map(|governing| governing.name(criteria)));
    table.push(match summary.governing {
        Some(Governing::Criterion(i)) => Some(usage(estimate(criteria[i].subject), &criteria[i])),
        _ => None,
    });
    table.push(Value::Flag(judged.finished));
    table.push(summary.runs());
    table.extend(summary.outcomes);
    table.push(gathered.tally.exposure);
    for subject in Subject::of_endings(study.manoeuvre()) {
        table.extend(Estimate::cells(estimate(subject)));
    }
    let mut peaks = gathered.peaks.iter_mut().peekable();
    for index in 0..study.metrics().len() {
        table.extend(Estimate::cells(estimate(Subject::Metric(index))));
        if let Some((_, peaks)) = peaks.next_if(|(metric, _)| *metric == index) {
            let quantiles = peaks.quantiles(QUANTILES.map(|(_, level)| level), confidence);
            let quantiles = quantiles.map(|each| Some(gathered.tally.allowing_for_chance(each?)));
            table.extend(quantiles.into_iter().flat_map(Estimate::cells));
            table.push(peaks.largest());
        }
    }
    let worst = gathered.worst.as_ref();
    table.push(worst.map(|worst| worst.run));
    table.push(worst.and_then(|worst| worst.reason.as_deref()));
}
