//! `foilborne slurm`.

use crate::campaign::flags::{CampaignFlags, CoordinatorFlags, PatienceFlag};
use crate::campaign::{progress, until_stopped};
use crate::failure::Failure;
use crate::output::print_json;
use foilborne_coordinator::slurm::{Job, Mode, SlurmError, Submission, cancel_command};
use std::io::{self, Write};
use std::path::Path;

const MOST_TASKS: u64 = 100_000;
const COORDINATOR_FLAGS: [&str; 6] = [
    "listen",
    "advertise",
    "tls",
    "lease",
    "crash_limit",
    "patience",
];

/// Submit a campaign to Slurm, as a coordinator and an array of workers
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  foilborne slurm study.toml -o out --workers 20 -- --cpus-per-task=32 --time=8:00:00"
)]
pub struct Args {
    #[command(flatten)]
    campaign: CampaignFlags,
    /// The number of worker jobs
    #[arg(long, value_name = "N", default_value_t = 4)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=MOST_TASKS))]
    workers: u64,
    /// Instead, submit N shards, which need no network between nodes, and a merge
    #[arg(long, value_name = "N", conflicts_with = "workers", conflicts_with_all = COORDINATOR_FLAGS)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=MOST_TASKS))]
    shards: Option<u64>,
    /// Where the coordinator listens, on whichever node it gets
    #[arg(long, value_name = "ADDR", default_value = "0.0.0.0:0")]
    listen: String,
    #[command(flatten)]
    coordinator: CoordinatorFlags,
    #[command(flatten)]
    patience: PatienceFlag,
    /// An sbatch option for the coordinator or the merge alone; may be repeated
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true)]
    coordinator_option: Vec<String>,
    /// Print the scripts and the sbatch commands; write and submit nothing
    #[arg(long)]
    dry_run: bool,
    /// Print one object for each job
    #[arg(long, conflicts_with = "dry_run")]
    json: bool,
    /// Options for sbatch, for every job; the coordinator or the merge takes one CPU whatever they say
    #[arg(last = true, value_name = "SBATCH_OPTIONS")]
    sbatch: Vec<String>,
}

impl From<SlurmError> for Failure {
    fn from(error: SlurmError) -> Self {
        match error {
            SlurmError::Interrupted => Self::Interrupted(error.to_string()),
            error => Self::blaming_input(error.is_bad_input(), error),
        }
    }
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let study = args.campaign.load_study()?;
    let mode = match args.shards {
        Some(count) => Mode::Shards { count },
        None => Mode::Workers {
            count: args.workers,
            listen: args.coordinator.listen(&args.listen),
            patience: args.patience.patience,
        },
    };
    let submission = Submission {
        program: std::env::current_exe()?,
        folder: std::path::absolute(&args.campaign.output)?,
        options: args.coordinator.options(&args.campaign),
        mode,
        for_all: args.sbatch,
        for_coordinator: args.coordinator_option,
    };
    if args.dry_run {
        progress::start_logging();
        return Ok(write!(io::stdout(), "{}", submission.dry_run(&study)?)?);
    }
    let jobs = until_stopped(async |stop| Ok(submission.submit(study, stop.requested()).await?))?;
    match args.json {
        true => print_json(&jobs),
        false => print_jobs(&jobs, &args.campaign.output),
    }
}

fn print_jobs(jobs: &[Job], folder: &Path) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    for Job { role, job_id, .. } in jobs {
        writeln!(out, "Submitted {role} job {job_id}")?;
    }
    writeln!(out, "Progress: foilborne status {}", folder.display())?;
    writeln!(out, "Logs:     {}", folder.join("logs").display())?;
    Ok(writeln!(out, "To stop:  {}", cancel_command(jobs))?)
}
