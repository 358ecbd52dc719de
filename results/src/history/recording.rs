//! Flies a run on a thread of its own, and takes its rows to a table and to traces as they come.

use super::film::{Camera, Film};
use super::table::HistoryTable;
use super::trace::Trace;
use super::{HistoryError, Selection, SingleRun, TableTarget, tidy};
use foilborne_core::{RunResult, SimdError};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread::{self, JoinHandle};

/// Rows pass between the threads in batches of about this many values, two batches at a time.
const BATCH_VALUES: usize = 1 << 13;

/// What to make of a run.
#[derive(Default)]
pub struct Outputs {
    pub table: Option<TableTarget>,
    /// Whether to keep [`History::traces`] and [`History::film`].
    pub traces: bool,
    pub selection: Selection,
}

/// What one channel did over a whole run, settling included.
#[derive(Clone, Debug)]
pub struct Course {
    pub channel: String,
    pub least: f64,
    pub greatest: f64,
    pub last: f64,
}

/// A run that has been flown and written.
#[derive(Clone, Debug)]
pub struct History {
    pub result: RunResult,
    /// Of every channel, chosen or not; the first is the time's.
    pub courses: Vec<Course>,
    /// In the table, if there is one.
    pub rows: u64,
    /// Each chosen channel, as times and values thinned to what a plot can show.
    pub traces: Vec<(String, Vec<[f64; 2]>)>,
    /// Of the chosen times, whichever channels are chosen.
    pub film: Option<Film>,
}

impl SingleRun {
    /// Flies the run, in memory that does not grow with its length. Files appear only on success.
    ///
    /// After an error, or once `stop` is set, it returns at once; the engine's thread cannot be
    /// halted within a run, and ends with that run or with the process.
    pub fn record(&self, outputs: Outputs, stop: &AtomicBool) -> Result<History, HistoryError> {
        let (selection, all) = (&outputs.selection, self.flight.channels());
        let columns = selection.columns(&all)?;
        selection.check_window(&self.flight)?;
        foilborne_core::instruction_set()?;
        let names: Vec<&str> = columns.iter().map(|&column| all[column].as_str()).collect();
        let table = outputs
            .table
            .map(|target| HistoryTable::create(target, &names, self));
        let mut sinks = Sinks {
            selection,
            columns,
            step: self.flight.step(),
            courses: all.iter().map(|channel| Course::new(channel)).collect(),
            traces: vec![Trace::new(); if outputs.traces { names.len() - 1 } else { 0 }],
            camera: outputs.traces.then(|| Camera::new(&self.flight)),
            table: table.transpose()?,
            rows: 0,
        };
        let (batches, engine) = self.take_off();
        for mut batch in batches {
            if stop.load(Ordering::Relaxed) {
                return Err(HistoryError::Stopped);
            }
            batch
                .chunks_exact_mut(all.len())
                .try_for_each(|row| sinks.add(row))?;
        }
        let traced = names[1..].iter().map(|&name| name.to_owned());
        let start = sinks.courses[0].least;
        let history = History {
            film: (sinks.camera).map(|camera| camera.finish(&self.flight, self.run, start)),
            result: engine.join().map_err(|_| HistoryError::EngineLost)??,
            courses: sinks.courses,
            rows: sinks.rows,
            traces: traced.zip(sinks.traces.iter().map(Trace::points)).collect(),
        };
        self.check(&history.result)?;
        sinks.table.map_or(Ok(()), HistoryTable::finish)?;
        Ok(history)
    }

    fn take_off(&self) -> (Receiver<Vec<f64>>, JoinHandle<Result<RunResult, SimdError>>) {
        let (sender, batches) = sync_channel(2);
        let (engine, flight, run) = (self.engine, self.flight.clone(), self.run);
        // A send fails only when the rows are no longer wanted.
        let fly = move || {
            let mut batch = Vec::new();
            let result = engine.record(&flight, run, &mut |row| {
                batch.extend_from_slice(row);
                if batch.len() >= BATCH_VALUES {
                    let _ = sender.send(std::mem::take(&mut batch));
                }
            });
            let _ = sender.send(batch);
            result
        };
        (batches, thread::spawn(fly))
    }
}

impl Course {
    fn new(channel: &str) -> Self {
        Self {
            channel: channel.to_owned(),
            least: f64::NAN,
            greatest: f64::NAN,
            last: f64::NAN,
        }
    }
}

/// All that a row goes to.
struct Sinks<'a> {
    selection: &'a Selection,
    columns: Vec<usize>,
    step: f64,
    courses: Vec<Course>,
    /// One for each chosen channel after the time, if they are kept.
    traces: Vec<Trace>,
    camera: Option<Camera>,
    table: Option<HistoryTable>,
    rows: u64,
}

impl Sinks<'_> {
    fn add(&mut self, row: &mut [f64]) -> Result<(), HistoryError> {
        let time = tidy(row[0]);
        row[0] = time;
        for (course, &value) in self.courses.iter_mut().zip(&*row) {
            course.least = course.least.min(value);
            course.greatest = course.greatest.max(value);
            course.last = value;
        }
        if !self.selection.takes_in(time) {
            return Ok(());
        }
        if let Some(camera) = &mut self.camera {
            camera.add(row);
        }
        // Adding zero takes the sign off a negative zero.
        let chosen = || self.columns.iter().map(|&column| row[column] + 0.0);
        for (trace, value) in self.traces.iter_mut().zip(chosen().skip(1)) {
            trace.add(time, value);
        }
        match &mut self.table {
            Some(table) if self.selection.is_tabled(time, self.step) => {
                self.rows += 1;
                table.add(&chosen().collect::<Vec<_>>())
            }
            _ => Ok(()),
        }
    }
}
