//! What `replay` and `simulate` share: where a time history goes, and the summary of its run.

use crate::campaign::{Stop, until_stopped};
use crate::failure::Failure;
use crate::messages::Kind;
use crate::output::print_json;
use foilborne_core::NUMERICS;
use foilborne_report::PlotFile;
use foilborne_report::terminal::{other_model, print_history, run_in_words, write_comparison};
use foilborne_results::{
    Comparison, ExportError, History, HistoryError, Outputs, Selection, SingleRun, TableTarget,
};
use foilborne_study::words::{counted, setting};
use serde_json::{Map, Value};
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// How long a stop waits for drafts to be removed; a full pipe could hold it up for ever.
const TIDYING: Duration = Duration::from_secs(2);

#[derive(clap::Args)]
pub struct HistoryFlags {
    /// Write the time history to this .parquet or .csv file [default: CSV on standard output,
    /// unless --plot or --json is given]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Draw the time history in this .svg or .html file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Keep only these channels, as in heave_m,pitch_deg
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    channels: Vec<String>,
    /// Keep only the rows from this time on; it is negative while settling
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    from: Option<f64>,
    /// Keep only the rows up to this time
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    to: Option<f64>,
    /// Write a row this often, rounded to whole steps [default: at every step]
    #[arg(long, value_name = "SECONDS", value_parser = positive_seconds)]
    interval: Option<f64>,
    /// Print the run's statistics as a JSON list of one object, with the columns of runs.parquet
    #[arg(long)]
    json: bool,
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    let number = text.trim_end_matches('s').trim().parse::<f64>().ok();
    (number.filter(|number| number.is_finite())).ok_or("it must be a number of seconds")
}

fn positive_seconds(text: &str) -> Result<f64, &'static str> {
    let number = seconds(text)?;
    (number > 0.0)
        .then_some(number)
        .ok_or("it must be above zero")
}

impl From<HistoryError> for Failure {
    fn from(error: HistoryError) -> Self {
        match error {
            HistoryError::Stream(error) => error.into(),
            HistoryError::Stopped => Self::Interrupted(error.to_string()),
            error => Self::blaming_input(error.is_bad_input(), error),
        }
    }
}

impl From<ExportError> for Failure {
    fn from(error: ExportError) -> Self {
        Self::blaming_input(error.is_bad_input(), error)
    }
}

impl HistoryFlags {
    /// Whether the rows take standard output.
    fn streams(&self) -> bool {
        self.output.is_none() && self.plot.is_none() && !self.json
    }

    fn outputs(&self) -> Outputs {
        Outputs {
            table: match self.streams() {
                true => Some(TableTarget::Stream(Box::new(io::stdout()))),
                false => self.output.clone().map(TableTarget::File),
            },
            traces: self.plot.is_some(),
            selection: Selection {
                channels: self.channels.clone(),
                from: self.from,
                to: self.to,
                interval: self.interval,
            },
        }
    }

    /// Flies the run, writes what was asked for and says how it went.
    pub fn fly(&self, run: SingleRun) -> Result<(), Failure> {
        let run = Arc::new(run);
        let history = until_stopped(async |stop| {
            let plot = (self.plot.as_ref()).map(|path| PlotFile::create(path, run.study()));
            let plot = plot.transpose()?;
            let history = record(run.clone(), self.outputs(), stop).await?;
            if let Some(plot) = plot {
                plot.draw_history(&run, &history, !self.channels.is_empty())?;
            }
            Ok(history)
        })?;
        let comparison = run.comparison(&history.result);
        let ending = run_in_words(&run, &history);
        if self.json {
            let mut row = run.row(&history.result);
            row.insert("step_s".into(), run.flight().step().into());
            if run.must_reproduce() {
                row.insert("reproduced".into(), true.into());
            }
            return match comparison {
                Some(comparison) => print_beside_stored(row, comparison),
                None => print_json(&[row]),
            };
        }
        let tell = |out: &mut dyn Write| {
            writeln!(out, "{ending}")?;
            (comparison.as_ref()).map_or(Ok(()), |comparison| write_comparison(out, comparison))
        };
        if self.streams() {
            return tell_beside_rows(tell);
        }
        let mut out = io::stdout();
        tell(&mut out)?;
        writeln!(out)?;
        print_history(&run, &history)?;
        if let Some(file) = &self.output {
            let (rows, step) = (counted(history.rows, "row"), setting(run.flight().step()));
            writeln!(
                out,
                "Wrote {rows} to {}; the time step is {step} s.",
                file.display()
            )?;
        }
        if let Some(file) = &self.plot {
            writeln!(out, "Drew {}.", file.display())?;
        }
        Ok(())
    }

    /// For a stored run whose craft this program cannot trim.
    pub fn compare_without_flying(&self, comparison: Comparison) -> Result<(), Failure> {
        const NOTE: &str = "this program cannot trim the craft, so there is no time history, and no file was written";
        Kind::Warning.tell(NOTE);
        match self.json {
            true => print_beside_stored(comparison.flown.clone(), comparison),
            false if self.streams() => tell_beside_rows(|out| write_comparison(out, &comparison)),
            false => Ok(write_comparison(&mut io::stdout(), &comparison)?),
        }
    }
}

/// Puts a summary on standard error, for when the rows take standard output.
fn tell_beside_rows(write: impl Fn(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut text = Vec::new();
    write(&mut text)?;
    Kind::Info.tell(String::from_utf8_lossy(&text).trim_end());
    Ok(())
}

/// Prints a run's object, with the row of earlier numerics inside it.
fn print_beside_stored(mut row: Map<String, Value>, comparison: Comparison) -> Result<(), Failure> {
    Kind::Note.tell(other_model(&comparison));
    row.insert(
        "reproduced".into(),
        (comparison.stored == comparison.flown).into(),
    );
    row.insert("numerics".into(), NUMERICS.into());
    row.insert("stored_numerics".into(), comparison.numerics.into());
    row.insert("stored".into(), comparison.stored.into());
    print_json(&[row])
}

/// So that Ctrl-C leaves no draft behind.
async fn record(run: Arc<SingleRun>, outputs: Outputs, stop: &Stop) -> Result<History, Failure> {
    let stopping = Arc::new(AtomicBool::new(false));
    let seen = stopping.clone();
    let mut flying = tokio::task::spawn_blocking(move || run.record(outputs, &seen));
    let flown = tokio::select! {
        flown = &mut flying => flown,
        () = stop.requested() => {
            stopping.store(true, Ordering::Relaxed);
            let tidied = tokio::time::timeout(TIDYING, flying).await;
            tidied.map_err(|_| HistoryError::Stopped)?
        }
    };
    Ok(flown.map_err(Failure::running)??)
}
