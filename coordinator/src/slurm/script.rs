//! The batch script of each kind of job.

use super::{INPUTS, LOGS, Mode, Submission};
use crate::snapshot::Snapshot;
use foilborne_core::Engine;
use foilborne_proto::Access;
use foilborne_results::Disk;
use foilborne_study::Inputs;
use std::path::Path;

/// Runs the script's `program`, tries it again or requeues the job if need be, and notes its faults.
const SUPERVISOR: &str = include_str!("job.sh");

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Coordinator,
    Worker,
    Shard,
    Merge,
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::Coordinator => "coordinator",
            Self::Worker => "worker",
            Self::Shard => "shard",
            Self::Merge => "merge",
        }
    }

    /// Whether it is one job of one CPU, and not an array.
    pub fn is_single(self) -> bool {
        matches!(self, Self::Coordinator | Self::Merge)
    }
}

impl Submission {
    /// Its `#SBATCH` lines are defaults. `own` is the submission's folder.
    pub(super) fn script(&self, role: Role, own: &Path) -> String {
        let (name, program) = (role.name(), path(&self.program));
        let (command, submission) = (self.command(role, own), path(own));
        let task = match role.is_single() {
            true => "$SLURM_JOB_ID",
            false => "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID",
        };
        let (logs, snapshot) = (
            path(&self.folder.join(LOGS)),
            Snapshot::path(&self.folder, None),
        );
        let of_role = match (&self.mode, role) {
            (Mode::Workers { patience, .. }, Role::Worker) => {
                let (patience, snapshot) = (patience.as_secs_f64(), path(&snapshot));
                format!("coordinator=$1 patience={patience} snapshot={snapshot}")
            }
            (Mode::Shards { count }, Role::Shard) => {
                let state = path(&Disk::new(&self.folder).state());
                format!(
                    "shard=$(($1 + SLURM_ARRAY_TASK_ID))\nsnapshot={state}/status-$shard-of-{count}.json"
                )
            }
            _ => format!("snapshot={}", path(&snapshot)),
        };
        format!(
            "#!/bin/bash\n\
             #SBATCH --job-name=foilborne-{name}\n\
             #SBATCH --nodes=1\n\
             #SBATCH --ntasks=1\n\
             #SBATCH --open-mode=append\n\
             #SBATCH --requeue\n\
             #SBATCH --signal=B:USR1@60\n\
             \n\
             role={name} task={task}\n\
             submission={submission}\n\
             log={logs}/$role-$task.log\n\
             {of_role}\n\
             program() {{ exec {program} {command}; }}\n\
             {SUPERVISOR}"
        )
    }

    /// The script's `log`, as a pattern of sbatch(1). Slurm fills in the folder's part of it too.
    pub(super) fn log_pattern(&self, role: Role) -> String {
        let logs = self.folder.join(LOGS).to_string_lossy().replace('%', "%%");
        let task = if role.is_single() { "%j" } else { "%A_%a" };
        format!("{logs}/{}-{task}.log", role.name())
    }

    fn command(&self, role: Role, own: &Path) -> String {
        match (&self.mode, role) {
            (Mode::Workers { .. }, Role::Worker) => {
                let access = path(&self.folder.join(Access::FILE));
                format!("work {access} --patience \"$patience\" --trust-finished")
            }
            (Mode::Workers { listen, .. }, _) => {
                let (lease, limit) = (self.options.lease.as_secs_f64(), self.options.crash_limit);
                let mut command =
                    format!("serve {} --submission \"$submission\"", self.campaign(own));
                command += &format!(" --listen {}", quote(&listen.address));
                for address in &listen.advertise {
                    command += &format!(" --advertise {}", quote(address));
                }
                command += if listen.force_tls { " --tls" } else { "" };
                command + &format!(" --lease {lease} --crash-limit {limit}")
            }
            (Mode::Shards { count }, Role::Shard) => {
                format!("run {} --shard \"$shard/{count}\"", self.campaign(own))
            }
            (Mode::Shards { .. }, _) => format!("merge {}", path(&self.folder)),
        }
    }

    /// The arguments that `run` and `serve` share.
    fn campaign(&self, own: &Path) -> String {
        let study = path(&own.join(INPUTS).join(Inputs::STUDY));
        let mut words = format!("{study} -o {}", path(&self.folder));
        if self.options.engine == Engine::Reference {
            words += " --engine reference";
        }
        if let Some(runs) = self.options.chunk_runs {
            words += &format!(" --chunk-size {runs}");
        }
        words
    }
}

fn path(path: &Path) -> String {
    quote(&path.to_string_lossy())
}

/// One word for a shell, whatever is in it.
pub fn quote(word: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_./:=,+@%".contains(c);
    match !word.is_empty() && word.chars().all(is_plain) {
        true => word.to_owned(),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}
