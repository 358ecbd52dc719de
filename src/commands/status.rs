//! `foilborne status`.

use crate::campaign::{progress, until_stopped};
use crate::failure::Failure;
use crate::output::{print_json, print_table};
use foilborne_coordinator::{CampaignError, Inspection, State, Status, inspect};
use std::io::{self, Write};
use std::path::PathBuf;

const WORKERS_LISTED: usize = 40;
const FAILURES_LISTED: usize = 20;

/// Show a campaign's progress, rate, time left, workers and failures
#[derive(clap::Args)]
pub struct Args {
    /// The results folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Print a list of one object
    #[arg(long)]
    json: bool,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let inspection = until_stopped(async |stop| {
        tokio::select! {
            () = stop.requested() => Err(CampaignError::Interrupted.into()),
            inspection = inspect(&args.folder) => Ok(inspection?),
        }
    })?;
    if args.json {
        return print_json(&[inspection]);
    }
    print_overview(&inspection)?;
    print_workers(&inspection.status)?;
    print_list("Set aside", &inspection.status.set_aside, usize::MAX)?;
    print_list("Failures", &inspection.status.failures, FAILURES_LISTED)
}

fn print_overview(Inspection { status, outcomes }: &Inspection) -> Result<(), Failure> {
    let can_resume = [State::Stopped, State::Failed].map(State::name);
    let state = match can_resume.contains(&status.state.as_str()) {
        true => format!("{}; the command that began it resumes it", status.state),
        false => status.state.clone(),
    };
    let outcomes = outcomes.iter().filter(|&(_, count)| count != 0);
    let outcomes: Vec<String> = (outcomes.map(|(name, count)| format!("{count} {name}"))).collect();
    let threads: u64 = status.workers.iter().map(|w| u64::from(w.threads)).sum();
    let (workers, lost) = (status.workers.len(), status.workers_lost);
    let lines = [
        ("State", Some(state)),
        (
            "Progress",
            (status.runs_wanted > 0).then(|| progress::runs(status)),
        ),
        (
            "Outcomes",
            (!outcomes.is_empty()).then(|| outcomes.join(", ")),
        ),
        ("Rate", status.runs_per_s.map(progress::rate)),
        ("Time left", status.time_left_s.map(progress::time)),
        (
            "Workers",
            Some(format!(
                "{workers} (threads: {threads}, lost so far: {lost})"
            )),
        ),
        (
            "Failures",
            status.failures.is_empty().then(|| "none".into()),
        ),
    ];
    for (label, text) in lines {
        if let Some(text) = text {
            writeln!(io::stdout(), "{label:<11}{text}")?;
        }
    }
    Ok(())
}

fn print_workers(status: &Status) -> Result<(), Failure> {
    if status.workers.is_empty() {
        return Ok(());
    }
    let rows: Vec<Vec<String>> = (status.workers.iter().take(WORKERS_LISTED))
        .map(|worker| {
            let mut row = vec![worker.name.clone(), worker.instruction_set.clone()];
            let numbers = [worker.threads.into(), worker.chunks_held, worker.runs_done];
            row.extend(numbers.map(|number| number.to_string()));
            row
        })
        .collect();
    writeln!(io::stdout())?;
    let header = ["worker", "vectors", "threads", "chunks held", "runs done"];
    print_table(&header, &rows)?;
    print_rest(status.workers.len() - rows.len())
}

/// Prints the last lines of a list.
fn print_list(title: &str, lines: &[String], most: usize) -> Result<(), Failure> {
    let (unlisted, listed) = lines.split_at(lines.len().saturating_sub(most));
    if !listed.is_empty() {
        writeln!(io::stdout(), "\n{title}\n  {}", listed.join("\n  "))?;
    }
    print_rest(unlisted.len())
}

fn print_rest(count: usize) -> Result<(), Failure> {
    if count > 0 {
        writeln!(io::stdout(), "and {count} more; --json lists them")?;
    }
    Ok(())
}
