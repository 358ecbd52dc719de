//! Submitting a campaign to Slurm.

mod script;

use crate::{CampaignError, Listen, Options, preflight, refly};
use foilborne_proto::Access;
use foilborne_results::Disk;
use foilborne_study::Study;
use script::{Role, quote};
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{fs, io};

/// Slurm's default `MaxArraySize` allows no index above 1,000, so more tasks take several arrays.
const ARRAY_TASKS: u64 = 1000;
const LOGS: &str = "logs";

/// How the work is spread over jobs.
#[derive(Clone, Debug)]
pub enum Mode {
    /// A coordinator, and an array of workers.
    Workers {
        count: u64,
        listen: Listen,
        patience: Duration,
    },
    /// An array of shards, and a merge when they have ended.
    Shards { count: u64 },
}

/// A campaign as Slurm jobs.
#[derive(Clone, Debug)]
pub struct Submission {
    /// This program, by a path that the compute nodes can see.
    pub program: PathBuf,
    /// The results folder, by an absolute path.
    pub folder: PathBuf,
    pub options: Options,
    pub mode: Mode,
    /// Options of sbatch for every job.
    pub for_all: Vec<String>,
    /// Further ones for the coordinator or the merge.
    pub for_coordinator: Vec<String>,
}

/// A job in Slurm's queue.
#[derive(Clone, Debug, serde::Serialize)]
pub struct Job {
    /// `coordinator`, `worker`, `shard` or `merge`.
    pub role: &'static str,
    pub job_id: String,
}

/// Why a campaign was not submitted. None of its jobs is left in the queue.
#[derive(Debug, thiserror::Error)]
pub enum SlurmError {
    #[error(transparent)]
    Campaign(#[from] CampaignError),
    #[error(
        "cannot run sbatch: {0}\nhelp: submit from a login node; --dry-run shows the jobs without Slurm"
    )]
    NoSbatch(io::Error),
    #[error("sbatch did not take the {role} job: {message}")]
    Refused { role: &'static str, message: String },
    #[error(
        "sbatch's {0} cannot be passed on\nhelp: --workers or --shards sets the size of the array"
    )]
    Reserved(String),
}

impl SlurmError {
    /// Whether the user's files or flags are at fault.
    pub fn is_bad_input(&self) -> bool {
        match self {
            Self::Campaign(error) => error.is_bad_input(),
            Self::Reserved(_) => true,
            Self::NoSbatch(_) | Self::Refused { .. } => false,
        }
    }
}

/// Whether a campaign has been submitted for this folder.
pub(crate) fn was_submitted(folder: &Path) -> bool {
    scripts_in(folder).exists()
}

fn scripts_in(folder: &Path) -> PathBuf {
    Disk::new(folder).state().join("slurm")
}

impl Submission {
    /// The scripts and the sbatch commands that [`Submission::submit`] would use. Writes nothing.
    pub fn dry_run(&self, study: &Study) -> Result<String, SlurmError> {
        self.check(study)?;
        let mut text = String::new();
        for role in self.roles() {
            let (path, script) = (self.script_path(role), self.script(role));
            let _ = writeln!(text, "# {}\n{script}", path.display());
        }
        text += "# To submit them\n";
        self.each_job(|role, arguments| {
            let words: Vec<String> = arguments.iter().map(|word| quote(word)).collect();
            let _ = writeln!(text, "sbatch {}", words.join(" "));
            Ok(format!("{}_JOB_ID", role.name().to_uppercase()))
        })?;
        Ok(text)
    }

    /// Submits all the jobs, or none.
    pub fn submit(&self, study: &Study) -> Result<Vec<Job>, SlurmError> {
        self.check(study)?;
        self.prepare(study)?;
        let mut jobs = Vec::new();
        let outcome = self.each_job(|role, arguments| {
            let job_id = sbatch(role, arguments)?;
            let role = role.name();
            Ok(jobs.push_mut(Job { role, job_id }).job_id.clone())
        });
        if outcome.is_err() {
            let _ = fs::remove_dir_all(scripts_in(&self.folder));
            cancel(&jobs);
        }
        outcome.map(|()| jobs)
    }

    fn check(&self, study: &Study) -> Result<(), SlurmError> {
        let is_reserved = |option: &&String| {
            let name = option.split('=').next().unwrap_or_default();
            ["--array", "--wrap"].contains(&name) || option.starts_with("-a")
        };
        if let Some(option) = (self.for_all.iter().chain(&self.for_coordinator)).find(is_reserved) {
            return Err(SlurmError::Reserved(option.clone()));
        }
        preflight::check(study, &self.folder, &self.options)?;
        Ok(())
    }

    /// The jobs read a copy of the study, so that editing it while they queue changes nothing.
    fn prepare(&self, study: &Study) -> Result<(), CampaignError> {
        let _lock = refly::claim(&self.folder, &self.options)?;
        let write = || {
            // Its workers must not take the end of an earlier campaign for the end of this one.
            let _ = fs::remove_file(self.folder.join(Access::FILE));
            fs::create_dir_all(self.folder.join(LOGS))?;
            study.inputs().write(&self.inputs_path())?;
            let mut roles = self.roles().into_iter();
            roles.try_for_each(|role| fs::write(self.script_path(role), self.script(role)))
        };
        write().map_err(CampaignError::writing(&scripts_in(&self.folder)))
    }

    fn inputs_path(&self) -> PathBuf {
        scripts_in(&self.folder).join("inputs")
    }

    fn script_path(&self, role: Role) -> PathBuf {
        scripts_in(&self.folder).join(format!("{}.sh", role.name()))
    }

    fn roles(&self) -> [Role; 2] {
        match self.mode {
            Mode::Workers { .. } => [Role::Coordinator, Role::Worker],
            Mode::Shards { .. } => [Role::Shard, Role::Merge],
        }
    }

    /// Hands each job's arguments, in order, to a function that gives its id.
    fn each_job(
        &self,
        mut submit: impl FnMut(Role, &[String]) -> Result<String, SlurmError>,
    ) -> Result<(), SlurmError> {
        let mut job = |role, ours: &[String], argument: Option<&str>| {
            submit(role, &self.arguments(role, ours, argument))
        };
        let single: Vec<String> = ["--cpus-per-task=1".to_owned()]
            .into_iter()
            .chain(self.for_coordinator.clone())
            .collect();
        match self.mode {
            Mode::Workers { count, .. } => {
                let coordinator = job(Role::Coordinator, &single, None)?;
                for (_, array) in arrays(count) {
                    let after = format!("--dependency=after:{coordinator}");
                    job(Role::Worker, &[array, after], Some(&coordinator))?;
                }
            }
            Mode::Shards { count } => {
                let mut after = "--dependency=afterany".to_owned();
                for (first, array) in arrays(count) {
                    let shards = job(Role::Shard, &[array], Some(&first.to_string()))?;
                    after = format!("{after}:{shards}");
                }
                job(Role::Merge, &[single, vec![after]].concat(), None)?;
            }
        }
        Ok(())
    }

    /// Of two options for one thing, sbatch takes the later.
    fn arguments(&self, role: Role, ours: &[String], argument: Option<&str>) -> Vec<String> {
        let mut all = vec!["--parsable".to_owned()];
        all.push(format!("--chdir={}", self.folder.display()));
        all.extend(self.for_all.iter().chain(ours).cloned());
        all.push(self.script_path(role).display().to_string());
        all.extend(argument.map(str::to_owned));
        all
    }
}

/// The number of each array's first task, and the option that makes the array.
fn arrays(tasks: u64) -> impl Iterator<Item = (u64, String)> {
    let firsts = (0..tasks).step_by(ARRAY_TASKS as usize);
    firsts.map(move |first| {
        let last = (tasks - first).min(ARRAY_TASKS) - 1;
        (first, format!("--array=0-{last}"))
    })
}

fn sbatch(role: Role, arguments: &[String]) -> Result<String, SlurmError> {
    let mut command = Command::new("sbatch");
    let output = command.args(arguments).stdin(Stdio::null()).output();
    let output = output.map_err(SlurmError::NoSbatch)?;
    let printed = String::from_utf8_lossy(&output.stdout);
    let message = String::from_utf8_lossy(&output.stderr).trim().to_owned();
    // The id may be followed by `;cluster`, and a site's wrapper may print more than that.
    let mut words = printed.split([';', ' ', '\n']);
    match words.rfind(|word| word.parse::<u64>().is_ok()) {
        Some(id) if output.status.success() => {
            message.lines().for_each(|line| tracing::warn!("{line}"));
            Ok(id.to_owned())
        }
        _ => Err(SlurmError::Refused {
            role: role.name(),
            message,
        }),
    }
}

fn cancel(jobs: &[Job]) {
    for Job { role, job_id } in jobs {
        let status = Command::new("scancel").arg(job_id).status();
        if !status.is_ok_and(|status| status.success()) {
            tracing::warn!("could not cancel the {role} job; run: scancel {job_id}");
        }
    }
}
