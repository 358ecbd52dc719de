//! Submitting a campaign to Slurm, and following its jobs.

mod client;
mod error;
mod jobs;
mod options;
mod oversight;
mod record;
mod script;
mod standing;

pub use error::SlurmError;
pub use oversight::Oversight;
pub(crate) use record::Record;
pub use record::{Job, cancel_command};
pub(crate) use standing::add_standing;

use crate::{CampaignError, FolderLock, Listen, Options, preflight, refly};
use client::Task;
use foilborne_proto::Access;
use foilborne_results::Folder;
use foilborne_study::Study;
use jobs::script_path;
use record::{Facts, in_words};
use script::quote;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::pin::pin;
use std::time::Duration;
use tokio::task::spawn_blocking;

const LOGS: &str = "logs";
const INPUTS: &str = "inputs";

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

/// Whether a campaign has been submitted for this folder. Release 0.1.0 left only its inputs.
pub(crate) fn was_submitted(folder: &Path) -> bool {
    Record::latest(folder).is_some() || record::submissions_in(folder).join(INPUTS).exists()
}

impl Submission {
    /// The scripts and the sbatch commands that [`Submission::submit`] would use. Writes nothing.
    pub fn dry_run(&self, study: &Study) -> Result<String, SlurmError> {
        self.check(study)?;
        let (own, mut text, mut jobs) =
            (record::next_path(&self.folder), String::new(), Vec::new());
        for role in self.roles() {
            let (path, script) = (script_path(role, &own), self.script(role, &own));
            let _ = writeln!(text, "# {}\n{script}", path.display());
        }
        text += "# To submit them\n";
        for order in self.orders() {
            let arguments = self.arguments(&order, &own, &jobs)?;
            let words: Vec<String> = arguments.iter().map(|word| quote(word)).collect();
            let _ = writeln!(text, "sbatch {}", words.join(" "));
            jobs.push(Job {
                role: order.role.name().into(),
                job_id: format!("{}_JOB_ID", order.role.name().to_uppercase()),
                cluster: None,
            });
        }
        Ok(text)
    }

    /// Submits all the jobs, or none: if one is refused or `stop` comes, the rest are cancelled.
    pub async fn submit(
        &self,
        study: Study,
        stop: impl Future<Output = ()>,
    ) -> Result<Vec<Job>, SlurmError> {
        let mut stop = pin!(stop);
        let (_lock, mut record) = tokio::select! {
            () = &mut stop => return Err(SlurmError::Interrupted),
            prepared = self.prepare(study) => prepared?,
        };
        let outcome = tokio::select! {
            () = stop => Err(SlurmError::Interrupted),
            outcome = self.send(&mut record) => outcome,
        };
        if outcome.is_err() {
            withdraw(&record).await;
        }
        outcome.map(|()| record.jobs)
    }

    fn check(&self, study: &Study) -> Result<(), SlurmError> {
        for role in self.roles() {
            self.options_for(role)?;
        }
        if let Mode::Workers { listen, .. } = &self.mode {
            listen.check()?;
        }
        // In a log's name, a backslash stops Slurm from filling in the job's id.
        check_path(&self.folder, |c| c == '\\' || c.is_control())?;
        check_path(&self.program, |_| false)?;
        preflight::check(study, &self.folder, &self.options)?;
        Ok(())
    }

    /// The lock keeps other submissions away until this one's jobs are in the queue.
    async fn prepare(&self, study: Study) -> Result<(FolderLock, Record), SlurmError> {
        let this = self.clone();
        let check = move || -> Result<_, SlurmError> {
            this.check(&study)?;
            Ok((FolderLock::for_submitting(&this.folder)?, this, study))
        };
        let (lock, this, study) = spawn_blocking(check).await.map_err(CampaignError::from)??;
        if let Some(earlier) = Record::latest(&self.folder) {
            refuse_while_alive(&earlier).await?;
        }
        let home = client::local_cluster().await;
        let record = spawn_blocking(move || this.write(&study, home)).await;
        Ok((lock, record.map_err(CampaignError::from)??))
    }

    /// The jobs read a copy of the study, so that editing it while they queue changes nothing.
    fn write(&self, study: &Study, home: Option<String>) -> Result<Record, CampaignError> {
        let _lock = refly::claim(&self.folder, &self.options)?;
        let own = record::next_path(&self.folder);
        let plan =
            |folder: Folder| folder.plan() + u32::from(folder.study().inputs() != study.inputs());
        let facts = Facts {
            directory: own.to_string_lossy().into_owned(),
            user: rustix::process::getuid().as_raw(),
            home,
            plan: Folder::open(&self.folder).map_or(1, plan),
            patience: match self.mode {
                Mode::Workers { patience, .. } => patience,
                Mode::Shards { .. } => Duration::ZERO,
            },
        };
        let write = || {
            // Its workers must not take the end of an earlier campaign for the end of this one.
            let _ = fs::remove_file(self.folder.join(Access::FILE));
            fs::create_dir_all(self.folder.join(LOGS))?;
            study.inputs().write(&own.join(INPUTS))?;
            for role in self.roles() {
                fs::write(script_path(role, &own), self.script(role, &own))?;
            }
            Record::create(facts)
        };
        write().map_err(CampaignError::writing(&own))
    }

    async fn send(&self, record: &mut Record) -> Result<(), SlurmError> {
        for order in self.orders() {
            let arguments = self.arguments(&order, &record.path, &record.jobs)?;
            let (job_id, cluster) = client::submit(order.role, &arguments).await?;
            let role = order.role.name().into();
            let added = record.add(Job {
                role,
                job_id,
                cluster,
            });
            added.map_err(CampaignError::writing(&record.path))?;
        }
        Ok(())
    }
}

fn check_path(path: &Path, is_unfit: fn(char) -> bool) -> Result<(), SlurmError> {
    let what = match path.to_str() {
        None => "bytes that are not UTF-8",
        Some(text) if text.contains(is_unfit) => "a backslash or a control character",
        Some(_) => return Ok(()),
    };
    let path = path.to_owned();
    Err(SlurmError::Path { path, what })
}

async fn refuse_while_alive(earlier: &Record) -> Result<(), SlurmError> {
    let cluster = earlier.cluster().await;
    let tasks = (earlier.tasks(&cluster).await).map_err(|cause| SlurmError::Unknown {
        jobs: in_words(&earlier.jobs),
        cause,
        record: record::submissions_in(earlier.folder()),
    })?;
    let mut alive = earlier.jobs_where(&tasks, Task::is_alive);
    alive
        .iter_mut()
        .for_each(|job| job.cluster.clone_from(&cluster.0));
    match alive.is_empty() {
        true => Ok(()),
        false => Err(SlurmError::Alive {
            folder: earlier.folder().to_owned(),
            jobs: in_words(&alive),
            cancel: cancel_command(&alive),
        }),
    }
}

/// Jobs that cannot be cancelled keep their inputs and their record.
async fn withdraw(record: &Record) {
    let cluster = record.cluster().await;
    let jobs = record.jobs_with(&record.tasks(&cluster).await.unwrap_or_default());
    match cluster
        .cancel(&[], jobs.iter().map(|job| job.job_id.clone()).collect())
        .await
    {
        Ok(()) => _ = fs::remove_dir_all(&record.path),
        Err(cause) => {
            let (jobs, command) = (in_words(&jobs), cancel_command(&jobs));
            tracing::warn!("could not cancel {jobs}: {cause}\nhelp: run {command}");
        }
    }
}
