use crate::common::{Table, foilborne, messages, succeeds};
use crate::{WAVES, assert_near, assert_says, flown, read, site, site_with, words};
use rustix::process::{Pid, Signal, kill_process};
use std::fs;
use std::io::Read;
use std::path::Path;
use std::process::Stdio;
use std::time::Duration;

const ENDLESS: &str = "duration = \"20 h\"\n[sweep]\nspeed = \"43 kn\"";

fn names_in(folder: &Path) -> Vec<String> {
    let name =
        |entry: std::io::Result<fs::DirEntry>| entry.unwrap().file_name().into_string().unwrap();
    let mut names: Vec<String> = fs::read_dir(folder).unwrap().map(name).collect();
    names.sort();
    names
}

#[test]
fn csv_and_parquet_hold_the_same_numbers() {
    let site = site(WAVES);
    let streamed = succeeds(site.path(), &words("simulate study.toml"));
    succeeds(site.path(), &words("simulate study.toml -o run.CSV"));
    succeeds(site.path(), &words("simulate study.toml -o run.parquet"));
    assert!(read(&site, "run.CSV") == streamed);
    let table = Table::read(&site.path().join("run.parquet"));
    let lines: Vec<Vec<&str>> = streamed
        .lines()
        .map(|line| line.split(',').collect())
        .collect();
    for (column, name) in lines[0].iter().enumerate() {
        let numbers: Vec<f64> = lines[1..]
            .iter()
            .map(|line| line[column].parse().unwrap())
            .collect();
        assert!(numbers == table.numbers(name), "{name}");
    }
}

#[test]
fn channels_times_and_spacing_can_be_chosen() {
    let site = site(&format!("step = 0.01\n{WAVES}"));
    let command = "simulate study.toml --channels pitch_deg,wave_m --from -1 --to 2 --interval 0.5";
    let rows = succeeds(site.path(), &words(command));
    assert!(rows.starts_with("time_s,pitch_deg,wave_m\n"));
    let times: Vec<&str> = rows
        .lines()
        .skip(1)
        .map(|row| row.split(',').next().unwrap())
        .collect();
    assert_eq!(times.len(), 7);
    for (time, row) in times.iter().zip(0..) {
        assert_near(time.parse().unwrap(), -1.0 + 0.5 * f64::from(row), 1e-9);
    }
    for (flags, phrase) in [
        ("--channels heave", "heave_m"),
        ("--from 30", "to 20 s"),
        ("--interval 0", "above zero"),
    ] {
        assert_says(
            &messages(
                site.path(),
                &words(&format!("simulate study.toml {flags}")),
                2,
            ),
            &[phrase],
        );
    }
}

#[test]
fn names_are_plain_columns_in_csv_and_in_plots() {
    let site = site_with(
        WAVES,
        &[
            ("name = \"bow\"", "name = '=SUM(1,2)'"),
            ("name = \"bridge\"", "name = '<b>;@x&'"),
        ],
    );
    let rows = succeeds(site.path(), &words("simulate study.toml"));
    assert_says(&rows, &[",sum_1_2_accel_z_g,", ",b_x_accel_z_g,"]);
    for file in ["run.svg", "run.html"] {
        let summary = succeeds(site.path(), &["simulate", "study.toml", "--plot", file]);
        assert!(!summary.contains("time_s,"));
        assert_says(&read(&site, file), &["b_x_accel_z_g", "Time (s)"]);
        assert!(!read(&site, file).contains("<b>"));
    }
}

#[test]
fn a_campaigns_files_and_a_studys_inputs_are_never_overwritten() {
    let site = site(&format!("{WAVES}[operability]\nscatter = \"seas.csv\""));
    fs::write(site.path().join("seas.csv"), "hs,tp,count\n1,8,3\n2,8,1\n").unwrap();
    succeeds(site.path(), &crate::RUN);
    let before = fs::read(site.path().join("out/runs.parquet")).unwrap();
    for (flags, phrase) in [
        ("-o out/runs.parquet", "campaign's results"),
        ("-o out/inputs/../conditions.parquet", "campaign's results"),
        ("-o out/inputs/run.csv", "campaign's results"),
        ("--plot out/report.html", "campaign's results"),
        ("-o seas.csv", "study's inputs"),
        ("-o run.txt", ".parquet or .csv"),
        ("-o run.csv --plot run.png", ".svg or .html"),
        ("-o absent/run.csv", "no such folder"),
    ] {
        let command = format!("replay out --condition 0 --run 0 {flags}");
        assert_says(&messages(site.path(), &words(&command), 2), &[phrase]);
    }
    assert!(fs::read(site.path().join("out/runs.parquet")).unwrap() == before);
    assert_eq!(
        names_in(site.path()),
        ["craft.toml", "out", "seas.csv", "study.toml"]
    );
}

#[test]
fn a_history_kept_in_the_results_folder_does_not_upset_the_campaign() {
    let site = flown(WAVES);
    succeeds(
        site.path(),
        &words("replay out --condition 0 --run 0 -o out/worst.parquet"),
    );
    succeeds(site.path(), &crate::RUN);
    assert!(site.path().join("out/worst.parquet").exists());
}

#[test]
fn an_interrupted_run_leaves_the_old_file_and_no_draft() {
    let site = site(ENDLESS);
    fs::write(site.path().join("run.csv"), "old").unwrap();
    let command = words("simulate study.toml --engine reference -o run.csv");
    let mut child = foilborne(site.path(), &command)
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while names_in(site.path()).len() < 4 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(20));
    }
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(read(&site, "run.csv"), "old");
    assert_eq!(
        names_in(site.path()),
        ["craft.toml", "run.csv", "study.toml"]
    );
}

#[test]
fn a_file_that_cannot_grow_is_a_failure_that_leaves_nothing() {
    let site = site(WAVES);
    for file in ["run.csv", "run.parquet"] {
        let limited = "ulimit -f 16 && exec \"$0\" simulate study.toml -o \"$1\"";
        let mut shell = std::process::Command::new("sh");
        shell
            .current_dir(site.path())
            .args(["-c", limited, env!("CARGO_BIN_EXE_foilborne"), file]);
        let output = shell.output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert_says(
            &String::from_utf8_lossy(&output.stderr),
            &[&format!("cannot write {file}")],
        );
        assert_eq!(names_in(site.path()), ["craft.toml", "study.toml"]);
    }
}

#[test]
fn a_reader_that_has_seen_enough_ends_the_run_quietly() {
    let site = site(ENDLESS);
    let mut command = foilborne(
        site.path(),
        &words("simulate study.toml --engine reference"),
    );
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 100])
        .unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(0));
}
