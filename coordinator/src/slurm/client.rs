//! Runs Slurm's commands, in an environment that cannot turn them on other jobs.

use super::SlurmError;
use super::script::Role;
use std::process::Stdio;
use std::time::Duration;
use tokio::process::Command;

/// Beyond Slurm's own default `MessageTimeout` of 10 s.
const ANSWER_TIMEOUT: Duration = Duration::from_secs(20);
/// They say how to reach Slurm. Other `SLURM_` variables describe the job that this process is in,
/// and sbatch hands all of them on, whatever `--export` says.
const SETTINGS: [&str; 5] = [
    "SLURM_CONF",
    "SLURM_JWT",
    "SLURM_SACK",
    "SLURM_UMASK",
    "SLURM_DEBUG_FLAGS",
];
/// Defaults for options that would break the jobs. They outrank a script's `#SBATCH` lines.
const BREAKING: [&str; 7] = [
    "SBATCH_ARRAY_INX",
    "SBATCH_ERROR",
    "SBATCH_INPUT",
    "SBATCH_OPEN_MODE",
    "SBATCH_OUTPUT",
    "SBATCH_SIGNAL",
    "SBATCH_WAIT",
];
/// Defaults of the user's own, unless a job has set them.
const OF_A_JOB: [&str; 4] = ["SBATCH_MEM_BIND", "SLURM_HINT", "SLURMD_", "SRUN_"];
const ADDING_CPUS: [&str; 2] = ["SBATCH_EXCLUSIVE", "SBATCH_CPUS_PER_GPU"];
/// The states in squeue(1) that a job does not leave by itself.
const FAILURES: [&str; 6] = [
    "BOOT_FAIL",
    "DEADLINE",
    "FAILED",
    "NODE_FAIL",
    "OUT_OF_MEMORY",
    "TIMEOUT",
];
const OTHER_ENDS: [&str; 4] = ["CANCELLED", "COMPLETED", "PREEMPTED", "REVOKED"];
/// Those in which it has no allocation yet.
const WAITING: [&str; 6] = [
    "PENDING",
    "REQUEUED",
    "REQUEUE_FED",
    "REQUEUE_HOLD",
    "RESV_DEL_HOLD",
    "SPECIAL_EXIT",
];

/// A job, or one task of an array, as squeue lists it.
pub struct Task {
    pub job_id: String,
    /// `JOB`, or `JOB_INDEX`.
    pub id: String,
    pub state: String,
    pub reason: String,
}

impl Task {
    pub fn has_failed(&self) -> bool {
        FAILURES.contains(&self.state.as_str())
    }

    pub fn is_alive(&self) -> bool {
        !self.has_failed() && !OTHER_ENDS.contains(&self.state.as_str())
    }

    pub fn is_queued(&self) -> bool {
        WAITING.contains(&self.state.as_str())
    }
}

pub fn is_in_a_job() -> bool {
    ["SLURM_JOB_ID", "SLURM_JOBID"]
        .into_iter()
        .any(|name| std::env::var_os(name).is_some())
}

fn command(program: &str, is_dropped: impl Fn(&str) -> bool) -> Command {
    let mut command = Command::new(program);
    for (name, _) in std::env::vars_os() {
        if is_dropped(&name.to_string_lossy()) {
            command.env_remove(name);
        }
    }
    command.stdin(Stdio::null()).kill_on_drop(true);
    command
}

fn starts_with_any(name: &str, starts: &[&str]) -> bool {
    starts.iter().any(|start| name.starts_with(start))
}

/// Gives the job's id, and its cluster if sbatch chose one.
pub async fn submit(
    role: Role,
    arguments: &[String],
) -> Result<(String, Option<String>), SlurmError> {
    let is_dropped = |name: &str| match name {
        "SLURM_CLUSTERS" => false,
        _ if starts_with_any(name, &OF_A_JOB) => is_in_a_job(),
        _ if ADDING_CPUS.contains(&name) => role.is_single(),
        _ => {
            BREAKING.contains(&name)
                || (name.starts_with("SLURM_") && !starts_with_any(name, &SETTINGS))
        }
    };
    let output = command("sbatch", is_dropped).args(arguments).output().await;
    let output = output.map_err(SlurmError::NoSbatch)?;
    let message = String::from_utf8_lossy(&output.stderr).trim().to_owned();
    match job_in(&String::from_utf8_lossy(&output.stdout)) {
        Some(job) if output.status.success() => {
            message.lines().for_each(|line| tracing::warn!("{line}"));
            Ok(job)
        }
        _ => Err(SlurmError::Refused {
            role: role.name(),
            message,
        }),
    }
}

/// A site's wrapper may print more than the job, numbers among it, or leave out `--parsable`.
fn job_in(printed: &str) -> Option<(String, Option<String>)> {
    printed.lines().rev().find_map(|line| {
        let line = line.trim().trim_start_matches("Submitted batch job ");
        let parts = line.split_once(';').or(line.split_once(" on cluster "));
        let (id, cluster) = parts.map_or((line, None), |(id, name)| (id, Some(name.to_owned())));
        id.parse::<u64>().is_ok().then(|| (id.to_owned(), cluster))
    })
}

/// What a command prints, or why it failed. Filters and a cluster in the environment are ignored.
async fn answer(program: &str, arguments: &[String]) -> Result<String, String> {
    let steering = ["SQUEUE_", "SCANCEL_", "SCONTROL_", "SLURM_CLUSTERS"];
    let mut command = command(program, |name| starts_with_any(name, &steering));
    let output = tokio::time::timeout(ANSWER_TIMEOUT, command.args(arguments).output()).await;
    let output = output.map_err(|_| format!("{program} did not answer"))?;
    let output = output.map_err(|cause| format!("cannot run {program}: {cause}"))?;
    let said = String::from_utf8_lossy(&output.stderr);
    match output.status.success() {
        true => Ok(String::from_utf8_lossy(&output.stdout).into_owned()),
        false => Err(said
            .lines()
            .last()
            .map_or(format!("{program} failed"), str::to_owned)),
    }
}

/// The cluster that commands reach unless they are told another.
pub async fn local_cluster() -> Option<String> {
    let settings = answer("scontrol", &["show".into(), "config".into()])
        .await
        .ok()?;
    let name = |line: &str| {
        Some(
            line.strip_prefix("ClusterName")?
                .trim_matches([' ', '='])
                .to_owned(),
        )
    };
    settings.lines().find_map(name)
}

/// Where jobs are: `None` for the local cluster, which needs no accounting database to find.
pub struct Cluster(pub Option<String>);

impl Cluster {
    pub fn option(&self) -> Option<String> {
        self.0.as_ref().map(|name| format!("--clusters={name}"))
    }

    /// The user's tasks that have this working directory, with those that ended a few minutes ago.
    /// An id alone proves nothing: Slurm uses ids again, and each cluster has its own.
    pub async fn tasks(&self, user: u32, directory: &str) -> Result<Vec<Task>, String> {
        let options = [
            "--noheader",
            "--all",
            "--array",
            "--states=all",
            "--format=%F|%i|%T|%r|%Z",
        ];
        let mut arguments = options.map(str::to_owned).to_vec();
        arguments.push(format!("--user={user}"));
        arguments.push(self.option().unwrap_or("--federation".into()));
        let task = |line: &str| {
            let fields = line
                .strip_suffix(directory)?
                .strip_suffix('|')?
                .splitn(4, '|');
            let [job_id, id, state, reason] =
                Vec::from_iter(fields.map(str::to_owned)).try_into().ok()?;
            Some(Task {
                job_id,
                id,
                state,
                reason,
            })
        };
        Ok(answer("squeue", &arguments)
            .await?
            .lines()
            .filter_map(task)
            .collect())
    }

    /// `filters` are options of scancel. Without an id it would apply them to all of the user's jobs.
    pub async fn cancel(&self, filters: &[&str], ids: Vec<String>) -> Result<(), String> {
        if ids.is_empty() {
            return Ok(());
        }
        let filters = filters.iter().map(|&filter| filter.to_owned());
        let arguments = Vec::from_iter(self.option().into_iter().chain(filters).chain(ids));
        answer("scancel", &arguments).await.map(drop)
    }
}

#[cfg(test)]
mod tests {
    use super::job_in;

    #[test]
    fn no_other_number_that_sbatch_prints_is_taken_for_the_job() {
        for (printed, job) in [
            ("17\n", Some(("17", None))),
            (
                "17;far\nYou have 4000 hours left\n",
                Some(("17", Some("far"))),
            ),
            (
                "Submitted batch job 17 on cluster far\n",
                Some(("17", Some("far"))),
            ),
            ("Queue length 12\n", None),
        ] {
            let found = job_in(printed);
            assert_eq!(
                found.as_ref().map(|(id, at)| (id.as_str(), at.as_deref())),
                job
            );
        }
    }
}
