//! How many threads this process may keep busy.

use std::num::NonZero;

/// The CPUs that affinity and quota allow, or fewer if Slurm has given this task fewer: a site need
/// not confine its jobs.
pub fn available_threads() -> usize {
    let allowed = std::thread::available_parallelism().map_or(1, NonZero::get);
    let share = slurm_share(|name| std::env::var(name).ok());
    share.map_or(allowed, |share| share.min(allowed))
}

/// As many as are asked for, if there are CPUs for them.
pub fn threads_for(asked: Option<usize>) -> usize {
    let most = available_threads();
    if let Some(asked) = asked.filter(|&asked| asked > most) {
        tracing::warn!("--threads {asked} is cut to {most}, the CPUs that this process may use");
    }
    asked.map_or(most, |asked| asked.min(most))
}

/// Starts the pool of all parallel work that has none of its own.
pub fn limit_shared_threads() -> Result<(), rayon::ThreadPoolBuildError> {
    let pool = rayon::ThreadPoolBuilder::new();
    pool.num_threads(available_threads()).build_global()
}

/// The variables are those of srun(1). A step's tasks share its CPUs, and inherit the
/// `SLURM_CPUS_PER_TASK` of a batch job that had one task.
fn slurm_share(variable: impl Fn(&str) -> Option<String>) -> Option<usize> {
    let number = |name| variable(name)?.trim().parse::<usize>().ok();
    let tasks = variable("SLURM_STEP_TASKS_PER_NODE")
        .and_then(|list| tasks_on(number("SLURM_NODEID").unwrap_or(0), &list));
    let of_node = number("SLURM_CPUS_ON_NODE").map(|cpus| cpus / tasks.map_or(1, NonZero::get));
    let shares = [number("SLURM_CPUS_PER_TASK"), of_node].into_iter();
    shares.flatten().min().map(|share| share.max(1))
}

/// `2(x3),1` is two tasks on each of three nodes, and one on the fourth.
fn tasks_on(mut node: usize, list: &str) -> Option<NonZero<usize>> {
    for entry in list.split(',') {
        let (tasks, nodes) = entry.split_once("(x").unwrap_or((entry, "1"));
        match node.checked_sub(nodes.trim_end_matches(')').parse().ok()?) {
            Some(later) => node = later,
            None => return tasks.parse().ok(),
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::slurm_share;

    #[test]
    fn a_task_gets_its_share_of_its_own_node() {
        for (variables, share) in [
            ("", None),
            ("CPUS_PER_TASK=many", None),
            ("CPUS_ON_NODE=32", Some(32)),
            ("CPUS_ON_NODE=32 CPUS_PER_TASK=8", Some(8)),
            (
                "CPUS_ON_NODE=4 CPUS_PER_TASK=4 STEP_TASKS_PER_NODE=4",
                Some(1),
            ),
            ("CPUS_ON_NODE=2 STEP_TASKS_PER_NODE=8", Some(1)),
            (
                "CPUS_ON_NODE=12 STEP_TASKS_PER_NODE=2(x3),4 NODEID=2",
                Some(6),
            ),
            (
                "CPUS_ON_NODE=12 STEP_TASKS_PER_NODE=2(x3),4 NODEID=3",
                Some(3),
            ),
        ] {
            let variable = |name: &str| {
                let prefix = format!("{}=", name.strip_prefix("SLURM_")?);
                let mut all = variables.split(' ');
                Some(all.find_map(|each| each.strip_prefix(&prefix))?.to_owned())
            };
            assert_eq!(slurm_share(variable), share, "{variables}");
        }
    }
}
