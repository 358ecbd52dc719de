//! What a coordinator costs, and what threads and separate processes gain or lose.
//!
//! `cargo bench --bench cluster -- [CLIENTS [CHUNKS [REPEATS]]]`

#[path = "../tests/cluster/client.rs"]
mod client;
#[path = "../tests/common/mod.rs"]
mod common;

use client::{Client, encode, hello};
use common::{foilborne, in_repository};
use foilborne_core::{Engine, Flight, RunResult};
use foilborne_proto::Access;
use foilborne_proto::v1::{Goodbye, worker_message::Kind};
use foilborne_study::Study;
use std::fs;
use std::path::Path;
use std::process::{Child, Stdio};
use std::sync::Arc;
use std::time::{Duration, Instant};
use tokio::task::JoinSet;

/// 10,000 conditions of 1,000 runs.
const HUGE_STUDY: &str = r#"
format = 1
craft = "craft.toml"
runs = 1000
duration = "30 min"

[sea]
spectrum = "jonswap"
spreading = "cos2"

[sweep]
hs = { from = 0.4, to = 4.0, step = 0.4 }
tp = { from = 7.0, to = 11.5, step = 0.5 }
heading = { from = 0, to = 180, step = 20 }
speed = ["41 kn", "43 kn"]
cg_shift_x = [-0.2, -0.1, 0, 0.1, 0.2]
"#;

fn start(folder: &Path, line: &str) -> Child {
    let mut command = foilborne(folder, &line.split(' ').collect::<Vec<_>>());
    let quiet = command.stdout(Stdio::null()).stderr(Stdio::null());
    quiet.spawn().unwrap()
}

/// User and system time of all a process's threads, from fields 14 and 15 of proc_pid_stat(5).
fn cpu_seconds(process: &Child) -> [f64; 2] {
    let stat = fs::read_to_string(format!("/proc/{}/stat", process.id())).unwrap();
    let fields: Vec<&str> = stat.rsplit_once(')').unwrap().1.split(' ').collect();
    [12, 13].map(|field| fields[field].parse::<f64>().unwrap() / 100.0)
}

fn peak_memory(process: &Child) -> String {
    let status = fs::read_to_string(format!("/proc/{}/status", process.id())).unwrap();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    peak.unwrap().trim().to_owned()
}

/// Leases and submits chunks without flying them, and gives the number of runs in them.
async fn submit(mut client: Client, study: Arc<Study>, rows: Arc<[RunResult]>, chunks: u64) -> u64 {
    let mut total = 0;
    for _ in 0..chunks {
        let chunk = client.lease(1).await.unwrap().remove(0);
        let runs: u64 = chunk.segments.iter().map(|segment| segment.runs).sum();
        let results: Vec<_> = rows.iter().cycle().take(runs as usize).cloned().collect();
        let parquet = encode(&study, &chunk, &results);
        client.submit(chunk.id, parquet).await.unwrap();
        total += runs;
    }
    client.send(Kind::Goodbye(Goodbye {}));
    total
}

/// A coordinator that has granted its first lease.
async fn start_coordinator(folder: &Path, study: &Study) -> (Child, Access) {
    let began = Instant::now();
    let coordinator = start(folder, "serve huge.toml -o huge --tls --lease 10min");
    let access = loop {
        match Access::read(&folder.join("huge/access.json")) {
            Ok(access) => break access,
            Err(error) => assert!(began.elapsed().as_secs() < 60, "{error}"),
        }
        tokio::time::sleep(Duration::from_millis(1)).await;
    };
    let mut first = Client::join(&access, hello(study)).await;
    first.lease(1).await.unwrap();
    let seconds = began.elapsed().as_secs_f64();
    let runs = study.condition_count() as u64 * study.runs().max;
    println!("plan of {runs} runs: first lease after {seconds:.3} s (target 2 s)");
    (coordinator, access)
}

/// Real rows for the clients to send, and the seconds that one run took.
fn sample_rows(study: &Study) -> (Arc<[RunResult]>, f64) {
    let flight = Arc::new(Flight::new(&study.condition(0)).unwrap());
    let jobs: Vec<_> = (0..128).map(|run| (Arc::clone(&flight), run)).collect();
    let began = Instant::now();
    let rows = Engine::Fast.fly_all(&jobs).unwrap();
    (
        rows.into(),
        began.elapsed().as_secs_f64() / jobs.len() as f64,
    )
}

async fn measure_coordinator(folder: &Path, clients: u64, chunks: u64) {
    fs::write(folder.join("huge.toml"), HUGE_STUDY).unwrap();
    let study = Arc::new(Study::load(&folder.join("huge.toml")).unwrap());
    let (rows, run_seconds) = sample_rows(&study);
    let (mut coordinator, access) = start_coordinator(folder, &study).await;
    let mut joined = Vec::new();
    for _ in 0..clients {
        joined.push(Client::join(&access, hello(&study)).await);
    }

    let (began, before) = (Instant::now(), cpu_seconds(&coordinator));
    let each = chunks.div_ceil(clients);
    let submit = |client| submit(client, Arc::clone(&study), Arc::clone(&rows), each);
    let tasks: JoinSet<u64> = joined.into_iter().map(submit).collect();
    let (runs, chunks) = (tasks.join_all().await.iter().sum::<u64>(), each * clients);
    let (seconds, after) = (began.elapsed().as_secs_f64(), cpu_seconds(&coordinator));
    let [user, system] = [0, 1].map(|i| 1e3 * (after[i] - before[i]) / chunks as f64);
    let (cpu, rate) = (user + system, chunks as f64 / seconds);
    let (size, cores) = (runs / chunks, runs as f64 * run_seconds / seconds);
    println!("{clients} clients over TLS, {chunks} chunks of {size} runs");
    println!("  coordinator CPU per chunk: {cpu:.3} ms, {system:.3} in the kernel (target 1 ms)");
    println!("  chunks stored per second:  {rate:.0}, with the clients on the same machine");
    println!("  cores that would fly them: {cores:.0}, at {run_seconds:.3} s a run");
    println!("  coordinator's peak memory: {}", peak_memory(&coordinator));
    coordinator.kill().unwrap();
    coordinator.wait().unwrap();
}

/// Seconds from starting these commands together until all have ended.
fn wall_time(folder: &Path, lines: &[&str]) -> f64 {
    let _ = fs::remove_dir_all(folder.join("out"));
    let began = Instant::now();
    let processes: Vec<Child> = lines.iter().map(|line| start(folder, line)).collect();
    for mut process in processes {
        assert!(process.wait().unwrap().success());
    }
    began.elapsed().as_secs_f64()
}

fn measure_processes(folder: &Path, repeats: u64) {
    let study = in_repository("examples/ferry/benchmark.toml");
    fs::copy(study, folder.join("study.toml")).unwrap();
    let ways: [&[&str]; 3] = [
        &["run study.toml -o out --threads 1"],
        &["run study.toml -o out --threads 2"],
        &[
            "serve study.toml -o out",
            "work out/access.json --threads 2",
        ],
    ];
    let rounds = (0..repeats).map(|_| ways.map(|lines| wall_time(folder, lines)));
    let best = rounds.reduce(|a, b| std::array::from_fn(|i| a[i].min(b[i])));
    let Some([one, two, served]) = best else {
        return;
    };
    println!("examples/ferry/benchmark.toml, wall time, best of {repeats}");
    println!("  run, 1 thread:            {one:.3} s");
    println!(
        "  run, 2 threads:           {two:.3} s, {:.2} times as fast (target 1.9)",
        one / two
    );
    let extra = 100.0 * (served / two - 1.0);
    println!("  serve and work, 2 threads: {served:.3} s, {extra:+.1}% (target under 3%)");
}

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let mut sizes = std::env::args().filter_map(|word| word.parse::<u64>().ok());
    let (clients, chunks) = (sizes.next().unwrap_or(500), sizes.next().unwrap_or(10_000));
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let craft = in_repository("examples/ferry/craft.toml");
    fs::copy(craft, folder.path().join("craft.toml")).unwrap();
    measure_coordinator(folder.path(), clients, chunks).await;
    measure_processes(folder.path(), sizes.next().unwrap_or(5));
}
