//! Where a submission's jobs stand, by Slurm's queue and by the faults that they have noted.

use super::LOGS;
use super::client::Task;
use super::record::{FAULTS, Job, Record, in_words};
use super::script::Role;
use foilborne_proto::v1::Status;
use foilborne_proto::{JobState, JobStatus, State};
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

/// Of each job. An array's tasks mostly fail alike.
const FAULTS_TOLD: usize = 3;
const LINES_QUOTED: usize = 4;
const LOG_TAIL_BYTES: u64 = 8192;

/// Adds the jobs' faults to a status, and corrects its state by them.
pub async fn add_standing(record: &Record, status: &mut Status) -> Vec<JobStatus> {
    let answer = record.tasks(&record.cluster().await).await;
    if let Err(cause) = &answer {
        let jobs = in_words(&record.jobs);
        (status.failures).push(format!("Slurm could not be asked about {jobs}: {cause}"));
    }
    let (tasks, noted) = (answer.as_deref().unwrap_or_default(), noted_faults(record));
    let mut jobs = Vec::new();
    for job in record.jobs_with(tasks) {
        let own = Vec::from_iter(tasks.iter().filter(|task| task.job_id == job.job_id));
        let failed = failed_tasks(&job, &own, &noted);
        let told = failed.iter().take(FAULTS_TOLD);
        (status.failures).extend(told.map(|(id, state)| fault_in_words(record, &job, id, *state)));
        let mut standing = standing(job, &own, failed.len(), !status.workers.is_empty());
        if answer.is_err() {
            standing.state = JobState::Unknown;
        }
        jobs.push(standing);
    }
    if let Some(state) = corrected(status, &jobs) {
        status.state = state.name().into();
    }
    jobs
}

fn noted_faults(record: &Record) -> Vec<String> {
    let entries = fs::read_dir(record.path.join(FAULTS)).into_iter().flatten();
    Vec::from_iter(
        entries
            .flatten()
            .flat_map(|entry| entry.file_name().into_string()),
    )
}

/// By id, each with Slurm's word for it. A task that never got to its script notes nothing.
fn failed_tasks<'a>(
    job: &Job,
    tasks: &[&'a Task],
    noted: &'a [String],
) -> BTreeMap<&'a str, Option<&'a str>> {
    let is_own = |id: &&String| id.split('_').next() == Some(&job.job_id);
    let noted = noted.iter().filter(is_own).map(|id| (id.as_str(), None));
    let failed = tasks.iter().filter(|task| task.has_failed());
    noted
        .chain(failed.map(|task| (task.id.as_str(), Some(task.state.as_str()))))
        .collect()
}

fn standing(job: Job, tasks: &[&Task], failed: usize, is_flying: bool) -> JobStatus {
    let alive = tasks.iter().filter(|task| task.is_alive());
    let (queued, running): (Vec<&Task>, Vec<&Task>) = alive.partition(|task| task.is_queued());
    let state = match (queued.len(), running.len()) {
        (0, 0) => JobState::Gone,
        (_, 1..) if is_flying || failed == 0 => JobState::Running,
        _ if failed > 0 => JobState::Failing,
        _ => JobState::Queued,
    };
    let reason = match state {
        JobState::Gone => tasks.first().map(|task| &task.state),
        _ => queued.first().map(|task| &task.reason),
    };
    JobStatus {
        role: job.role,
        job_id: job.job_id,
        cluster: job.cluster,
        state,
        queued: queued.len(),
        running: running.len(),
        failed,
        reason: reason.filter(|&reason| reason != "None").cloned(),
    }
}

/// `None` if the folder or its coordinator knows best.
fn corrected(status: &Status, jobs: &[JobStatus]) -> Option<State> {
    let is = |state: State| status.state == state.name();
    let has_faults = jobs.iter().any(|job| job.failed > 0);
    // Workers do nothing without their coordinator.
    let leading = || jobs.iter().filter(|job| job.role != Role::Worker.name());
    let is_alive = leading().any(|job| job.queued + job.running > 0);
    if is(State::Merging) || jobs.iter().any(|job| job.state == JobState::Unknown) {
        None
    } else if is_alive && has_faults && status.workers.is_empty() {
        Some(State::Failing)
    } else if is(State::Running) || leading().any(|job| job.running > 0) {
        Some(State::Running)
    } else if is_alive {
        Some(State::Queued)
    } else if has_faults {
        Some(State::Failed)
    } else {
        is(State::Queued).then_some(State::Stopped)
    }
}

/// A note is a line with the number of tries, a line of words, and the end of what that try printed.
fn fault_in_words(record: &Record, job: &Job, id: &str, state: Option<&str>) -> String {
    let log = record
        .folder()
        .join(LOGS)
        .join(format!("{}-{id}.log", job.role));
    let note = tail(&record.path.join(FAULTS).join(id), u64::MAX).unwrap_or_default();
    let (what, printed) = match Vec::from_iter(note.splitn(3, '\n'))[..] {
        ["1", words, printed] => (format!("failed: {words}"), printed.to_owned()),
        [tries, words, printed] => (format!("failed {tries} times: {words}"), printed.to_owned()),
        _ => (
            format!("ended as {}", state.unwrap_or("FAILED")),
            tail(&log, LOG_TAIL_BYTES).unwrap_or_default(),
        ),
    };
    let place = match log.exists() {
        true => format!("its log is {}", log.display()),
        false => "it left no log, so its node may not see this folder".to_owned(),
    };
    let quoted = gist(&printed).into_iter().map(|line| format!("\n  {line}"));
    format!(
        "{} {id} {what}; {place}{}",
        job.role,
        String::from_iter(quoted)
    )
}

fn tail(path: &Path, most: u64) -> io::Result<String> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(most)))?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// The start of the program's last error, or else the last lines.
fn gist(printed: &str) -> Vec<&str> {
    let lines: Vec<&str> = printed.lines().filter(|line| !line.is_empty()).collect();
    let error = lines.iter().rposition(|line| line.starts_with("error:"));
    let first = error.unwrap_or(lines.len().saturating_sub(LINES_QUOTED));
    lines.into_iter().skip(first).take(LINES_QUOTED).collect()
}
