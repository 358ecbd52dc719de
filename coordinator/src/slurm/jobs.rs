//! The jobs that a campaign becomes, and the arguments with which sbatch is given each.

use super::record::Job;
use super::script::Role;
use super::{Mode, SlurmError, Submission, client, options};
use std::path::{Path, PathBuf};

/// Slurm's default `MaxArraySize` allows no index above 1,000, so more tasks take several arrays.
const ARRAY_TASKS: u64 = 1000;

/// A job that is yet to be submitted.
pub struct Order {
    pub role: Role,
    /// An array's first task, counted over all arrays, and its number of tasks.
    tasks: (u64, u64),
}

impl Submission {
    pub(super) fn roles(&self) -> [Role; 2] {
        match self.mode {
            Mode::Workers { .. } => [Role::Coordinator, Role::Worker],
            Mode::Shards { .. } => [Role::Shard, Role::Merge],
        }
    }

    /// In the order of their submission.
    pub(super) fn orders(&self) -> Vec<Order> {
        let (Mode::Workers { count, .. } | Mode::Shards { count }) = self.mode;
        let of_role = |role: Role| {
            let count = if role.is_single() { 1 } else { count };
            (0..count)
                .step_by(ARRAY_TASKS as usize)
                .map(move |first| Order {
                    role,
                    tasks: (first, ARRAY_TASKS.min(count - first)),
                })
        };
        self.roles().into_iter().flat_map(of_role).collect()
    }

    /// The user's options for one kind of job.
    pub(super) fn options_for(&self, role: Role) -> Result<Vec<String>, SlurmError> {
        let mut shared = options::read(&self.for_all)?;
        if !role.is_single() {
            return Ok(self.for_all.clone());
        }
        let own = options::read(&self.for_coordinator)?;
        if let Some(option) = own
            .iter()
            .find(|own| role == Role::Merge && own.is_dependency())
        {
            return Err(
                option.refuse("the merge waits for the shards; after --, it holds them back")
            );
        }
        shared.retain(|option| !option.adds_cpus());
        let mut all = Vec::from_iter(shared.iter().flat_map(|option| option.words).cloned());
        all.push("--cpus-per-task=1".into());
        all.extend(self.for_coordinator.clone());
        Ok(all)
    }

    /// `own` is the submission's folder, and `earlier` its jobs so far. Of two options for one
    /// thing, sbatch takes the later.
    pub(super) fn arguments(
        &self,
        order: &Order,
        own: &Path,
        earlier: &[Job],
    ) -> Result<Vec<String>, SlurmError> {
        let Order {
            role,
            tasks: (first, count),
        } = *order;
        let mut all = vec![
            "--parsable".to_owned(),
            format!("--chdir={}", own.display()),
            format!("--output={}", self.log_pattern(role)),
        ];
        // The limits on memory and the like of the job that this is run in.
        all.extend(client::is_in_a_job().then(|| "--propagate=NONE".to_owned()));
        all.extend(self.options_for(role)?);
        // Given several clusters, sbatch would choose anew for each job.
        all.extend(
            earlier
                .first()
                .and_then(|job| client::Cluster(job.cluster.clone()).option()),
        );
        all.extend((!role.is_single()).then(|| format!("--array=0-{}", count - 1)));
        let ids = Vec::from_iter(earlier.iter().map(|job| job.job_id.as_str()));
        let (dependency, argument) = match role {
            Role::Coordinator => (None, None),
            Role::Worker => (Some(format!("after:{}", ids[0])), Some(ids[0].to_owned())),
            Role::Shard => (None, Some(first.to_string())),
            Role::Merge => (Some(format!("afterany:{}", ids.join(":"))), None),
        };
        all.extend(dependency.map(|jobs| format!("--dependency={jobs}")));
        all.push(script_path(role, own).display().to_string());
        all.extend(argument);
        Ok(all)
    }
}

pub fn script_path(role: Role, own: &Path) -> PathBuf {
    own.join(format!("{}.sh", role.name()))
}
