//! Takes a campaign's runs in order, one condition at a time, and writes what follows from them.

use super::caveats::{self, Notes};
use super::conditions::metric_named;
use super::conditions_table::{self, Gathered, Judged};
use super::failures::Aftermaths;
use super::tables::TableDraft;
use super::worst::{Ranking, WorstRun};
use super::{Analysis, Basis, Conditions, Page, Summary, envelope, operability};
use crate::Estimate;
use crate::disk::{self, TableName};
use crate::error::StoreError;
use crate::runs::Row;
use crate::statistics::{Confidence, Peaks, Tally, Watch, judge};
use crate::table::keys;
use foilborne_core::{MetricKind, Outcome};
use foilborne_study::{Bound, Study, Subject};

pub(crate) struct Analyser {
    basis: Basis,
    watch: Watch,
    confidence: Confidence,
    /// The metric that ranks completed runs.
    severity: Option<usize>,
    table: TableDraft,
    conditions: Conditions,
    gathered: Gathered,
    nothing: Gathered,
    ranking: Ranking,
    notes: Notes,
    aftermaths: Option<Aftermaths>,
}

impl Analyser {
    pub fn new(mut basis: Basis) -> Result<Self, StoreError> {
        let study = basis.study.clone();
        basis
            .metadata
            .push((keys::FINISHED, basis.progress.is_complete().to_string()));
        basis
            .metadata
            .push((keys::CRITERIA, criteria_as_json(&study)));
        let watch = Watch::new(&study, |_| true);
        let metrics = study.metrics().iter().enumerate();
        let peaks = metrics.filter(|(_, metric)| metric.kind == MetricKind::Peak);
        let nothing = Gathered {
            tally: Tally::new(&watch),
            peaks: peaks.map(|(index, _)| (index, Peaks::default())).collect(),
            worst: None,
        };
        Ok(Self {
            table: TableDraft::new(
                &basis,
                TableName::Conditions,
                &conditions_table::columns(&study),
            )?,
            basis,
            watch,
            confidence: Confidence::published(),
            severity: metric_named(&study, "accel_z_peak_g"),
            conditions: Conditions::new(&study),
            gathered: nothing.clone(),
            nothing,
            ranking: Ranking::default(),
            notes: Notes::new(&study),
            aftermaths: Aftermaths::new(&study),
        })
    }

    pub fn add(&mut self, row: &Row) -> Result<(), StoreError> {
        self.close_conditions_before(row.condition)?;
        let Gathered {
            tally,
            peaks,
            worst,
        } = &mut self.gathered;
        tally.add(&self.watch, row);
        for (metric, peaks) in peaks {
            peaks.add(row.values[*metric], row.outcome == Outcome::Completed);
        }
        if let Some(aftermaths) = &mut self.aftermaths {
            aftermaths.add(&self.basis.study, row);
        }
        if self.basis.study.failure(row.condition).is_none() {
            WorstRun::keep_worse(worst, row, self.severity);
            self.notes.add(row);
        }
        Ok(())
    }

    fn close_conditions_before(&mut self, next: usize) -> Result<(), StoreError> {
        for condition in self.conditions.summaries().len()..next {
            let mut gathered = std::mem::replace(&mut self.gathered, self.nothing.clone());
            self.close(condition, &mut gathered);
            self.table.end_row()?;
        }
        Ok(())
    }

    fn close(&mut self, condition: usize, gathered: &mut Gathered) {
        let (study, outcomes) = (&self.basis.study, gathered.tally.outcomes);
        gathered.tally.one_run_tells_all = !study.has_random_sea(condition);
        let work_out = |subject| {
            gathered
                .tally
                .estimate(&self.watch, subject, &self.confidence)
        };
        let of_metrics: Vec<Option<Estimate>> = (0..study.metrics().len())
            .map(Subject::Metric)
            .map(work_out)
            .collect();
        let crashes = work_out(Subject::CrashProbability);
        let take_offs =
            (study.manoeuvre().is_take_off()).then(|| work_out(Subject::TakeOffProbability));
        let estimate = |subject| match subject {
            Subject::Metric(index) => of_metrics[index],
            Subject::CrashProbability => crashes,
            Subject::TakeOffProbability => take_offs.flatten(),
        };
        let (verdict, governing) = judge(&outcomes, &study.assessment().criteria, estimate);
        let cells = study.cells(condition);
        let hs = study.wave_height(condition);
        let summary = Summary {
            hs,
            outcomes,
            verdict,
            governing,
        };
        let judged = Judged {
            condition,
            cells: &cells,
            summary,
            finished: self.basis.unfinished.binary_search(&condition).is_err(),
            estimate: &estimate,
        };
        conditions_table::push_row(
            &mut self.table.rows,
            study,
            &judged,
            gathered,
            &self.confidence,
        );
        self.conditions.push(summary, estimate);
        if let Some(worst) = gathered.worst.take() {
            self.ranking.offer(worst, hs);
        }
    }

    /// Writes the tables and the report. Older ones go first, so that the two never stand together.
    pub fn finish(mut self, page: Page) -> Result<Analysis, StoreError> {
        self.close_conditions_before(self.basis.study.condition_count())?;
        let Self {
            mut basis,
            table,
            mut conditions,
            ..
        } = self;
        if self.aftermaths.is_some() {
            basis.study = basis.study.intact().into();
            conditions.keep_first(basis.study.condition_count());
        }
        let table = table.finish()?;
        let mut analysis = Analysis {
            folder: basis.disk.root.clone(),
            study: basis.study.clone(),
            engine: basis.engine.clone(),
            numerics: basis.numerics,
            progress: basis.progress,
            envelope: envelope::limits(&basis.study, &conditions),
            operability: operability::of_designs(&basis.study, &conditions),
            conditions,
            worst_runs: self.ranking.into_list(),
            failures: self.aftermaths.map_or(Vec::new(), Aftermaths::finish),
            caveats: Vec::new(),
        };
        analysis.caveats = caveats::about(&analysis, &basis, self.notes);
        let mut tables = vec![envelope::table(&basis, &analysis.envelope)?.finish()?];
        if !analysis.operability.is_empty() {
            tables.push(operability::table(&basis, &analysis.operability)?.finish()?);
        }
        let page = page(&analysis);
        basis.disk.remove_findings()?;
        tables.into_iter().try_for_each(|table| table.publish())?;
        let report = basis.disk.root.join(disk::REPORT);
        basis.disk.write(&report, page.as_bytes())?;
        // Last, as its presence says that the rest are there.
        table.publish()?;
        Ok(analysis)
    }
}

fn criteria_as_json(study: &Study) -> String {
    let each = study.assessment().criteria.iter().map(|criterion| {
        let bound = if criterion.bound == Bound::AtMost {
            "max"
        } else {
            "min"
        };
        let limit = serde_json::json!({ bound: criterion.limit });
        (criterion.name.clone(), limit)
    });
    serde_json::Value::Object(each.collect()).to_string()
}
