//! Commits, resumes and merges a folder of made-up runs, and compares the cost at two sizes.
//!
//!     cargo bench -p foilborne-results --bench merge -- [ROWS [RUNS_A_CONDITION [RUNS_A_CHUNK]]]
//!
//! It needs about 700 bytes a row in the temporary folder, and Linux for the memory.

#[path = "../tests/folder/made_up.rs"]
mod made_up;

use foilborne_results::Folder;
use made_up::{Site, chunk, cut, made_up, ordinary, page};
use rustix::time::{ClockId, clock_gettime};
use std::process::{Command, ExitCode};
use std::time::Instant;

const MOST_MEGABYTES: f64 = 500.0;
const MOST_COMMIT_SECONDS: f64 = 1e-3;
/// How much more a row may cost in the larger folder.
const MOST_GROWTH: f64 = 1.5;

fn cpu_seconds() -> f64 {
    let time = clock_gettime(ClockId::ProcessCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9
}

fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.trim().strip_suffix("kB")?.trim().parse::<f64>().ok()? * 1.024e-3)
}

/// Runs in a process of its own, so that the peak memory is the merge's.
fn merge(folder: &str) {
    Folder::open(folder.as_ref()).unwrap().merge(page).unwrap();
    println!("{} {}", cpu_seconds(), peak_megabytes().unwrap_or(f64::NAN));
}

/// Prints a line of figures; returns the merge's CPU seconds a row, and whether the limits held.
fn measure(rows: u64, runs: u64, chunk_runs: u64) -> (f64, bool) {
    let site = Site::new();
    let headings = (rows / runs / 100).max(1);
    let sweep = format!(
        "hs = {{ from = 0.4, to = 4, step = 0.4 }}\ntp = {{ from = 7, to = 16, step = 1 }}\n\
         heading = {:?}\nspeed = \"25 kn\"\n[criteria]\npitch_rms_deg = 0.25\nhull_hits_per_hour = 3",
        (0..headings)
            .map(|i| i as f64 * 180.0 / headings as f64)
            .collect::<Vec<_>>()
    );
    let started = Instant::now();
    let study = site.study(&runs.to_string(), &sweep);
    let store = site.open(&study, None);
    let (missing, rows) = (store.missing(), store.progress().wanted);
    let start_seconds = started.elapsed().as_secs_f64();

    let (chunks, mut committing) = (cut(missing, chunk_runs), 0.0);
    for segments in &chunks {
        let bytes = chunk(&study, segments, ordinary);
        let before = cpu_seconds();
        store.commit(&bytes, segments).unwrap();
        committing += cpu_seconds() - before;
    }
    let commit_seconds = committing / chunks.len() as f64;
    let before = cpu_seconds();
    assert!(site.open(&study, None).progress().is_complete());
    let resume_seconds = cpu_seconds() - before;

    let mut child = Command::new(std::env::current_exe().unwrap());
    let output = child.arg("--merge").arg(site.out()).output().unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let (condition, run) = (study.condition_count() * 7 / 10, runs - 1);
    let stored = Folder::open(&site.out())
        .unwrap()
        .run(condition, run)
        .unwrap();
    assert_eq!(stored, Some(made_up(&study, condition, run, ordinary)));
    let figures = String::from_utf8(output.stdout).unwrap();
    let (seconds, megabytes) = figures.trim().split_once(' ').unwrap();
    let [seconds, megabytes] = [seconds, megabytes].map(|figure| figure.parse::<f64>().unwrap());
    println!(
        "| {rows} | {} | {start_seconds:.2} | {:.2} | {resume_seconds:.1} | {seconds:.1} | {megabytes:.0} |",
        study.condition_count(),
        commit_seconds * 1e3
    );
    let too_dear = megabytes > MOST_MEGABYTES || commit_seconds > MOST_COMMIT_SECONDS;
    (seconds / rows as f64, !too_dear)
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args()
        .skip(1)
        .filter(|each| each != "--bench")
        .collect();
    if let [flag, folder] = &arguments[..]
        && flag == "--merge"
    {
        merge(folder);
        return ExitCode::SUCCESS;
    }
    let number = |place: usize| {
        arguments
            .get(place)
            .map(|text| text.parse().expect("a whole number"))
    };
    let (rows, runs): (u64, u64) = (number(0).unwrap_or(10_000_000), number(1).unwrap_or(1000));
    println!(
        "| Runs | Conditions | Start, s | Commit, CPU ms | Resume, CPU s | Merge, CPU s | Merge, MB |"
    );
    println!("|---|---|---|---|---|---|---|");
    let [small, large] =
        [rows / 10, rows].map(|rows| measure(rows, runs, number(2).unwrap_or(256)));
    let growth = large.0 / small.0;
    println!("A row costs {growth:.2} times as much to merge in the larger folder.");
    match small.1 && large.1 && growth <= MOST_GROWTH {
        true => ExitCode::SUCCESS,
        false => ExitCode::FAILURE,
    }
}
