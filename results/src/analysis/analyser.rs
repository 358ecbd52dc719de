//! Takes a campaign's runs in order, one condition at a time, and writes what follows from them.

use super::caveats::{self, Notes};
use super::conditions::metric_named;
use super::conditions_table::{self, Gathered, Judged};
use super::failures::Aftermaths;
use super::line::Evidence;
use super::loads::Load;
use super::rare::{self, Hunted};
use super::tables::TableDraft;
use super::worst::{Ranking, WorstRun};
use super::{Analysis, Basis, Conditions, Page, Summary, envelope, operability, settings};
use crate::disk::{self, TableName};
use crate::error::StoreError;
use crate::runs::Row;
use crate::statistics::{Confidence, Halves, Judge, Peaks, Tally, Watch, judge};
use crate::table::keys;
use crate::{Estimate, Verdict};
use foilborne_core::{MetricKind, Outcome};
use foilborne_study::{Bound, Lines, Study, Subject};

pub(crate) struct Analyser {
    basis: Basis,
    watch: Watch,
    /// Of the criteria alone.
    watch_of_halves: Watch,
    lines: Option<Lines>,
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
    rare: Vec<Hunted>,
    loads: Vec<Load>,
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
        let watch_of_halves = Watch::of_criteria(&study);
        let runs_to_halve = match settings::are_compared(&study) {
            true => study.runs().max,
            false => 1,
        };
        let nothing = Gathered {
            tally: Tally::new(&watch),
            peaks: peaks.map(|(index, _)| (index, Peaks::default())).collect(),
            worst: None,
            halves: Halves::new(&watch_of_halves, runs_to_halve),
        };
        Ok(Self {
            table: TableDraft::new(
                &basis,
                TableName::Conditions,
                &conditions_table::columns(&study),
            )?,
            basis,
            watch,
            watch_of_halves,
            lines: Lines::of(&study),
            confidence: Confidence::published(),
            severity: metric_named(&study, "accel_z_peak_g"),
            conditions: Conditions::new(&study),
            gathered: nothing.clone(),
            nothing,
            ranking: Ranking::default(),
            notes: Notes::new(&study),
            aftermaths: Aftermaths::new(&study),
            rare: Vec::new(),
            loads: Load::all(&study),
        })
    }

    pub fn add(&mut self, row: &Row) -> Result<(), StoreError> {
        self.close_conditions_before(row.condition)?;
        let Gathered {
            tally,
            peaks,
            worst,
            halves,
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
            halves.add(&self.watch_of_halves, row);
        }
        Ok(())
    }

    fn close_conditions_before(&mut self, next: usize) -> Result<(), StoreError> {
        for condition in self.conditions.summaries().len()..next {
            let finished = self.basis.unfinished.binary_search(&condition).is_err();
            if finished && self.gathered.tally.runs() == 0 {
                let summary = self.without_runs(condition);
                self.conditions.push(
                    Summary {
                        skipped: true,
                        ..summary
                    },
                    |_| None,
                );
                continue;
            }
            let mut gathered = std::mem::replace(&mut self.gathered, self.nothing.clone());
            self.close(condition, finished, &mut gathered);
            self.table.end_row()?;
        }
        Ok(())
    }

    fn without_runs(&self, condition: usize) -> Summary {
        Summary {
            hs: self.basis.study.wave_height(condition),
            outcomes: [0; 4],
            exposure: 0.0,
            verdict: Verdict::Undecided,
            governing: None,
            skipped: false,
            occurs: (self.lines.as_ref()).is_none_or(|lines| lines.occurs(condition)),
        }
    }

    fn close(&mut self, condition: usize, finished: bool, gathered: &mut Gathered) {
        let (study, outcomes) = (&self.basis.study, gathered.tally.outcomes);
        gathered.tally.one_run_tells_all = !study.has_random_sea(condition);
        let plain = |subject| (gathered.tally).estimate(&self.watch, subject, &self.confidence);
        let found = study.rare().zip(self.basis.rare.get(&condition));
        let hunted = found.map(|(rare, &found)| {
            Hunted::new(condition, found, plain(rare.subject), rare.precision)
        });
        self.rare.extend(hunted);
        let work_out = |subject| match found {
            Some((rare, found)) if rare.subject == subject => found.or(plain(subject)),
            _ => plain(subject),
        };
        let of_metrics: Vec<Option<Estimate>> = (0..study.metrics().len())
            .map(Subject::Metric)
            .map(work_out)
            .collect();
        let crashes = work_out(Subject::CrashProbability);
        let crash_rate = work_out(Subject::CrashRate);
        let take_offs =
            (study.manoeuvre().is_take_off()).then(|| work_out(Subject::TakeOffProbability));
        let estimate = |subject| match subject {
            Subject::Metric(index) => of_metrics[index],
            Subject::CrashProbability => crashes,
            Subject::CrashRate => crash_rate,
            Subject::TakeOffProbability => take_offs.flatten(),
        };
        let (verdict, governing) = judge(&outcomes, &study.assessment().criteria, estimate);
        let cells = study.cells(condition);
        let summary = Summary {
            outcomes,
            exposure: gathered.tally.exposure,
            verdict,
            governing,
            ..self.without_runs(condition)
        };
        if let Some(rate) = crash_rate.filter(|_| crash_rate != plain(Subject::CrashRate)) {
            self.conditions.rare_crashes.insert(condition, rate);
        }
        if verdict != Verdict::Fail && summary.occurs && study.failure(condition).is_none() {
            (self.loads.iter_mut())
                .for_each(|load| load.include(study, condition, &gathered.peaks, &of_metrics));
        }
        let judged = Judged {
            condition,
            cells: &cells,
            summary,
            finished,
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
        if summary.runs() > 1 && gathered.halves.0.iter().any(|half| half.runs() > 0) {
            let (criteria, level) = (&study.assessment().criteria, &self.confidence);
            (self.conditions).push_halves(
                &gathered.halves,
                criteria,
                (&self.watch_of_halves, level),
            );
        }
        if let Some(worst) = gathered.worst.take().filter(|_| summary.occurs) {
            self.ranking.offer(worst, summary.hs);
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
        let evidence = Evidence {
            study: &basis.study,
            conditions: &conditions,
            lines: self.lines.as_ref(),
            judge: Judge::of(&basis.study),
        };
        let (envelope, settings) = (envelope::limits(&evidence), settings::ranked(&evidence));
        let mut analysis = Analysis {
            folder: basis.disk.root.clone(),
            study: basis.study.clone(),
            engine: basis.engine.clone(),
            numerics: basis.numerics,
            progress: basis.progress,
            envelope,
            settings,
            conditions,
            worst_runs: self.ranking.into_list(),
            failures: self.aftermaths.map_or(Vec::new(), Aftermaths::finish),
            rare: self.rare,
            loads: self.loads,
            caveats: Vec::new(),
            scratch: None,
        };
        analysis.caveats = caveats::about(&analysis, &basis, self.notes);
        let mut tables = vec![envelope::table(&basis, &analysis.envelope)?.finish()?];
        if analysis.has_operability() {
            tables.push(operability::table(&basis, &analysis.settings)?.finish()?);
        }
        if analysis.has_months() {
            tables.push(super::months::table(&basis, &analysis.settings)?.finish()?);
        }
        if let Some(rare) = basis.study.rare() {
            tables.push(rare::table(&basis, &analysis.rare, rare.event())?.finish()?);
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
