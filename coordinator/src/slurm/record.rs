//! A submission's own folder, `state/slurm/NUMBER-TAG`, which no later one changes.
//!
//! It holds the inputs and scripts, what is needed to find the jobs again, and their faults. It is
//! also their working directory, by which they are told from all other jobs.

use super::client::{self, Cluster, Task};
use super::script::quote;
use foilborne_results::Disk;
use serde::{Deserialize, Serialize};
use std::fs::{self, File};
use std::io::{self, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

const FACTS: &str = "submission.json";
/// One to a line, each added as soon as sbatch has taken it.
const JOBS: &str = "jobs.jsonl";
pub const FAULTS: &str = "faults";

/// A job in Slurm's queue.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Job {
    /// `coordinator`, `worker`, `shard` or `merge`.
    pub role: String,
    pub job_id: String,
    /// Only if sbatch was told to choose one.
    pub cluster: Option<String>,
}

/// The command that ends a submission's jobs.
pub fn cancel_command(jobs: &[Job]) -> String {
    let cluster = Cluster(jobs.first().and_then(|job| job.cluster.clone())).option();
    let words = cluster.iter().chain(jobs.iter().map(|job| &job.job_id));
    format!(
        "scancel {}",
        Vec::from_iter(words.map(|word| quote(word))).join(" ")
    )
}

pub fn in_words(jobs: &[Job]) -> String {
    Vec::from_iter(
        jobs.iter()
            .map(|job| format!("{} {}", job.role, job.job_id)),
    )
    .join(", ")
}

#[derive(Serialize, Deserialize)]
pub struct Facts {
    /// The submission's folder, as the jobs know it.
    pub directory: String,
    pub user: u32,
    /// The cluster that it was submitted from. Others may share the file system.
    pub home: Option<String>,
    /// The number that its study has, or will have, among the plans of the results folder.
    pub plan: u32,
    pub patience: Duration,
}

pub struct Record {
    pub(super) path: PathBuf,
    pub(super) facts: Facts,
    pub(super) jobs: Vec<Job>,
}

pub fn submissions_in(folder: &Path) -> PathBuf {
    Disk::new(folder).state().join("slurm")
}

fn numbered(folder: &Path) -> Vec<(u32, PathBuf)> {
    let entries = fs::read_dir(submissions_in(folder)).into_iter().flatten();
    let with_number = |entry: fs::DirEntry| {
        let number = entry
            .file_name()
            .to_str()?
            .split_once('-')?
            .0
            .parse()
            .ok()?;
        Some((number, entry.path()))
    };
    let mut all: Vec<_> = entries.flatten().filter_map(with_number).collect();
    all.sort();
    all
}

/// The tag keeps the jobs of a results folder that was removed from taking its successor for theirs.
pub fn next_path(folder: &Path) -> PathBuf {
    let number = numbered(folder)
        .pop()
        .map_or(1, |(last, _)| last.saturating_add(1));
    submissions_in(folder).join(format!("{number}-{:08x}", rand::random::<u32>()))
}

impl Record {
    /// Earlier ones have no jobs left, or this would have been refused.
    pub fn latest(folder: &Path) -> Option<Self> {
        numbered(folder)
            .iter()
            .rev()
            .find_map(|(_, path)| Self::read(path))
    }

    /// `None` if it got no further than its inputs, or is a copy of one that is still in its place.
    pub(super) fn read(path: &Path) -> Option<Self> {
        let facts: Facts = serde_json::from_slice(&fs::read(path.join(FACTS)).ok()?).ok()?;
        let inode = |path: &Path| fs::metadata(path).map(|about| about.ino()).ok();
        if inode(facts.directory.as_ref()).is_some_and(|original| Some(original) != inode(path)) {
            return None;
        }
        let jobs = fs::read_to_string(path.join(JOBS)).unwrap_or_default();
        Some(Self {
            path: path.to_owned(),
            facts,
            jobs: jobs.lines().flat_map(serde_json::from_str).collect(),
        })
    }

    pub(super) fn create(facts: Facts) -> io::Result<Self> {
        let path = PathBuf::from(&facts.directory);
        fs::create_dir_all(path.join(FAULTS))?;
        append(&path.join(FACTS), &facts)?;
        let jobs = Vec::new();
        Ok(Self { path, facts, jobs })
    }

    pub(super) fn add(&mut self, job: Job) -> io::Result<()> {
        append(&self.path.join(JOBS), self.jobs.push_mut(job))
    }

    pub fn plan(&self) -> u32 {
        self.facts.plan
    }

    /// The results folder.
    pub(super) fn folder(&self) -> &Path {
        self.path.ancestors().nth(3).unwrap_or(&self.path)
    }

    /// The way to its jobs from this machine.
    pub(super) async fn cluster(&self) -> Cluster {
        let local = client::local_cluster().await;
        let chosen = self.jobs.first().and_then(|job| job.cluster.clone());
        let home = self.facts.home.clone().filter(|_| local.is_some());
        Cluster(chosen.or(home).filter(|name| Some(name) != local.as_ref()))
    }

    pub(super) async fn tasks(&self, cluster: &Cluster) -> Result<Vec<Task>, String> {
        cluster.tasks(self.facts.user, &self.facts.directory).await
    }

    /// Its jobs, and any among `tasks` that Slurm took without sbatch living to say so.
    pub(super) fn jobs_with(&self, tasks: &[Task]) -> Vec<Job> {
        let mut jobs = self.jobs.clone();
        for task in tasks {
            if jobs.iter().all(|job| job.job_id != task.job_id) {
                jobs.push(Job {
                    role: "unrecorded".into(),
                    job_id: task.job_id.clone(),
                    cluster: jobs.first().and_then(|job| job.cluster.clone()),
                });
            }
        }
        jobs
    }

    /// Those of its jobs that have a task of which `holds` is true.
    pub(super) fn jobs_where(&self, tasks: &[Task], holds: fn(&Task) -> bool) -> Vec<Job> {
        let mut jobs = self.jobs_with(tasks);
        jobs.retain(|job| {
            tasks
                .iter()
                .any(|task| task.job_id == job.job_id && holds(task))
        });
        jobs
    }
}

fn append(path: &Path, value: &impl Serialize) -> io::Result<()> {
    let mut file = File::options().create(true).append(true).open(path)?;
    file.write_all((serde_json::to_string(value)? + "\n").as_bytes())?;
    file.sync_all()
}
