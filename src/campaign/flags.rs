//! Flags that more than one campaign command takes.

use crate::failure::Failure;
use clap::builder::RangedU64ValueParser;
use foilborne_coordinator::{Listen, Options};
use foilborne_core::Engine;
use foilborne_study::Study;
use std::path::PathBuf;
use std::time::Duration;

const MOST_THREADS: u64 = 4096;
const SHORTEST_LEASE: Duration = Duration::from_millis(100);
const LONGEST_TIME: Duration = Duration::from_secs(365 * 24 * 3600);

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum EngineName {
    /// Many runs at once, in vector registers
    Fast,
    /// One run at a time in double precision, to check the fast engine; far slower
    Reference,
}

impl From<EngineName> for Engine {
    fn from(name: EngineName) -> Self {
        match name {
            EngineName::Fast => Self::Fast,
            EngineName::Reference => Self::Reference,
        }
    }
}

#[derive(Clone, clap::Args)]
pub struct CampaignFlags {
    /// The study file
    pub study: PathBuf,
    /// The results folder; if it is begun, only what is missing is flown
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// The engine that flies the runs
    #[arg(long, value_enum, default_value_t = EngineName::Fast)]
    engine: EngineName,
    /// Runs stored together; it has no bearing on the results [default: up to 5 CPU seconds' worth]
    #[arg(long, value_name = "RUNS", value_parser = clap::value_parser!(u64).range(1..))]
    chunk_size: Option<u64>,
    /// If DIR holds results of earlier numerics, move them to DIR/earlier and fly the study again
    #[arg(long)]
    refly: bool,
}

impl CampaignFlags {
    pub fn load_study(&self) -> Result<Study, Failure> {
        Study::load(&self.study).map_err(Failure::input)
    }

    pub fn options(&self) -> Options {
        Options {
            engine: self.engine.into(),
            refly: self.refly,
            chunk_runs: self.chunk_size,
            ..Options::default()
        }
    }
}

#[derive(clap::Args)]
pub struct ThreadsFlag {
    /// Threads that fly runs [default and most: the CPUs that this process may use]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=MOST_THREADS))]
    threads: Option<usize>,
}

impl ThreadsFlag {
    pub fn count(&self) -> usize {
        foilborne_worker::threads_for(self.threads)
    }
}

#[derive(clap::Args)]
pub struct CoordinatorFlags {
    /// Give workers this address instead of the machine's own; may be repeated
    #[arg(long, value_name = "HOST[:PORT]")]
    advertise: Vec<String>,
    /// Use TLS even on loopback; on any other address it is always on
    #[arg(long)]
    tls: bool,
    /// A worker that is silent for this long loses its chunks
    #[arg(long, value_name = "TIME", default_value = "30s", value_parser = lease)]
    lease: Duration,
    /// Set a chunk aside once it has ended this many workers that held nothing else
    #[arg(long, value_name = "N", default_value_t = Options::default().crash_limit)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    crash_limit: u32,
}

impl CoordinatorFlags {
    pub fn options(&self, campaign: &CampaignFlags) -> Options {
        Options {
            lease: self.lease,
            crash_limit: self.crash_limit,
            ..campaign.options()
        }
    }

    pub fn listen(&self, address: &str) -> Listen {
        Listen {
            address: address.to_owned(),
            advertise: self.advertise.clone(),
            force_tls: self.tls,
        }
    }
}

#[derive(clap::Args)]
pub struct PatienceFlag {
    /// A worker gives up when the coordinator has stayed away for this long
    #[arg(long, value_name = "TIME", default_value = "5min", value_parser = time)]
    pub patience: Duration,
}

pub fn time(text: &str) -> Result<Duration, &'static str> {
    const HELP: &str = "write a time of up to a year, such as 90, 90s, 5min or 2h";
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = match unit {
        "ms" => 0.001,
        "" | "s" => 1.0,
        "m" | "min" => 60.0,
        "h" => 3600.0,
        _ => return Err(HELP),
    };
    let number: f64 = number.trim().parse().map_err(|_| HELP)?;
    let time = Duration::try_from_secs_f64(number * unit).ok();
    time.filter(|&time| time <= LONGEST_TIME).ok_or(HELP)
}

fn lease(text: &str) -> Result<Duration, &'static str> {
    let lease = Some(time(text)?).filter(|&lease| lease >= SHORTEST_LEASE);
    lease.ok_or("a lease must last at least 0.1 s")
}
