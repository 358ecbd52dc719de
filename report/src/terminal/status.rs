//! A campaign's progress, workers and failures.

use super::table::print_table;
use foilborne_core::NUMERICS;
use foilborne_proto::v1::Status;
use foilborne_proto::{JobStatus, State};
use foilborne_study::words::duration;
use std::io::{self, Write};

const WORKERS_LISTED: usize = 40;
const FAILURES_LISTED: usize = 20;

pub fn print_status(status: &Status, jobs: &[JobStatus]) -> io::Result<()> {
    print_overview(status)?;
    print_jobs(jobs)?;
    print_workers(status)?;
    print_list("Set aside", &status.set_aside, usize::MAX)?;
    print_list("Failures", &status.failures, FAILURES_LISTED)
}

fn print_overview(status: &Status) -> io::Result<()> {
    let can_resume = [State::Stopped, State::Failed].map(State::name);
    let other = status.numerics.filter(|&numerics| numerics != NUMERICS);
    let state = match can_resume.contains(&status.state.as_str()) {
        true if other.is_some() => format!(
            "{}; only the program that began it can resume it",
            status.state
        ),
        true => format!("{}; the command that began it resumes it", status.state),
        false => status.state.clone(),
    };
    let outcomes = status.outcomes.iter().filter(|&(_, &count)| count != 0);
    let outcomes: Vec<String> = (outcomes.map(|(name, count)| format!("{count} {name}"))).collect();
    let threads: u64 = status.workers.iter().map(|w| u64::from(w.threads)).sum();
    let (workers, lost) = (status.workers.len(), status.workers_lost);
    let lines = [
        ("State", Some(state)),
        ("Progress", (status.runs_wanted > 0).then(|| runs(status))),
        (
            "Outcomes",
            (!outcomes.is_empty()).then(|| outcomes.join(", ")),
        ),
        ("Numerics", other.map(other_numerics)),
        ("Rate", status.runs_per_s.map(rate)),
        ("Time left", time_left(status)),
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

fn other_numerics(stored: u32) -> String {
    match stored < NUMERICS {
        true => format!(
            "{stored}, earlier than this program's {NUMERICS}; `foilborne run --refly` flies it again"
        ),
        false => format!("{stored}, later than this program's {NUMERICS}"),
    }
}

fn print_jobs(jobs: &[JobStatus]) -> io::Result<()> {
    if jobs.is_empty() {
        return Ok(());
    }
    let row = |job: &JobStatus| {
        let place = job.cluster.iter().map(|cluster| format!(" on {cluster}"));
        let name = format!("{} {}{}", job.role, job.job_id, String::from_iter(place));
        let mut row = vec![name, <&str>::from(job.state).to_owned()];
        row.extend([job.queued, job.running, job.failed].map(|tasks| tasks.to_string()));
        row.push(job.reason.clone().unwrap_or_default());
        row
    };
    writeln!(io::stdout())?;
    let header = ["job", "state", "queued", "running", "failed", "Slurm says"];
    print_table(&header, &Vec::from_iter(jobs.iter().map(row)))
}

fn print_workers(status: &Status) -> io::Result<()> {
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
fn print_list(title: &str, lines: &[String], most: usize) -> io::Result<()> {
    let (unlisted, listed) = lines.split_at(lines.len().saturating_sub(most));
    if !listed.is_empty() {
        writeln!(
            io::stdout(),
            "\n{title}\n  {}",
            listed.join("\n").replace('\n', "\n  ")
        )?;
    }
    print_rest(unlisted.len())
}

fn print_rest(count: usize) -> io::Result<()> {
    if count > 0 {
        writeln!(io::stdout(), "and {count} more; --json lists them")?;
    }
    Ok(())
}

/// For a progress bar or a log.
pub fn progress_in_one_line(status: &Status) -> String {
    let mut parts = vec![runs(status)];
    if status.state == State::Merging.name() {
        parts.push("merging".into());
    }
    parts.extend(status.runs_per_s.map(rate));
    parts.extend(time_left(status).map(|time| format!("{time} left")));
    if status.workers.len() > 1 {
        parts.push(format!("{} workers", status.workers.len()));
    }
    parts.join(", ")
}

/// For the runs that are wanted so far.
fn time_left(status: &Status) -> Option<String> {
    let may_grow = status.runs_at_most > status.runs_wanted;
    let at_least = if may_grow { "at least " } else { "" };
    Some(format!("{at_least}{}", duration(status.time_left_s?)))
}

fn runs(status: &Status) -> String {
    let (done, wanted) = (status.runs_done, status.runs_wanted);
    let percent = (u128::from(done) * 100).checked_div(wanted.into());
    let text = format!("{done} of {wanted} runs ({}%)", percent.unwrap_or(100));
    match status.runs_at_most {
        most if most > wanted => format!("{text}, may grow to {most}"),
        _ => text,
    }
}

fn rate(runs_per_s: f64) -> String {
    match runs_per_s {
        ..1.0 => format!("{:.0} runs/h", runs_per_s * 3600.0),
        ..100.0 => format!("{runs_per_s:.1} runs/s"),
        _ => format!("{runs_per_s:.0} runs/s"),
    }
}
