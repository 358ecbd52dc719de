//! The batch script of each kind of job.

use super::{LOGS, Mode, Submission};
use foilborne_core::Engine;
use foilborne_proto::Access;
use foilborne_study::Inputs;
use std::path::Path;

/// Runs the script's `program`, starts it again if it crashes, and requeues the job if need be.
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
}

impl Submission {
    /// Its `#SBATCH` lines are defaults, which the user's options override.
    pub(super) fn script(&self, role: Role) -> String {
        let (name, program) = (role.name(), path(&self.program));
        let command = self.command(role);
        let job = match role {
            Role::Worker | Role::Shard => "%A_%a",
            Role::Coordinator | Role::Merge => "%j",
        };
        // A worker that gave up waiting should come back if its coordinator will.
        let (arguments, coordinator_is_queued) = match role {
            Role::Worker => (
                "coordinator=$1\n",
                r#"[[ -n $(squeue -h -j "$coordinator") ]]"#,
            ),
            Role::Shard => ("shard=$(($1 + SLURM_ARRAY_TASK_ID))\n", "false"),
            Role::Coordinator | Role::Merge => ("", "false"),
        };
        format!(
            "#!/bin/bash\n\
             #SBATCH --job-name=foilborne-{name}\n\
             #SBATCH --nodes=1\n\
             #SBATCH --ntasks=1\n\
             #SBATCH --output={LOGS}/{name}-{job}.log\n\
             #SBATCH --open-mode=append\n\
             #SBATCH --requeue\n\
             #SBATCH --signal=B:USR1@60\n\
             \n\
             {arguments}\
             program() {{ exec {program} {command}; }}\n\
             coordinator_is_queued() {{ {coordinator_is_queued}; }}\n\
             {SUPERVISOR}"
        )
    }

    fn command(&self, role: Role) -> String {
        match (&self.mode, role) {
            (Mode::Workers { patience, .. }, Role::Worker) => {
                let access = path(&self.folder.join(Access::FILE));
                format!("work {access} --patience {}", patience.as_secs_f64())
            }
            (Mode::Workers { listen, .. }, _) => {
                let (lease, limit) = (self.options.lease.as_secs_f64(), self.options.crash_limit);
                let mut command = format!("serve {}", self.campaign());
                command += &format!(" --listen {}", quote(&listen.address));
                for address in &listen.advertise {
                    command += &format!(" --advertise {}", quote(address));
                }
                command += if listen.force_tls { " --tls" } else { "" };
                command + &format!(" --lease {lease} --crash-limit {limit}")
            }
            (Mode::Shards { count }, Role::Shard) => {
                format!("run {} --shard \"$shard/{count}\"", self.campaign())
            }
            (Mode::Shards { .. }, _) => format!("merge {}", path(&self.folder)),
        }
    }

    /// The arguments that `run` and `serve` share.
    fn campaign(&self) -> String {
        let study = path(&self.inputs_path().join(Inputs::STUDY));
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
