//! The files, columns and JSON keys that the commands give.

use crate::common::process::{Process, wait_for, with_stand_ins};
use crate::{Facts, Program, output_of};
use parquet::file::reader::{FileReader, SerializedFileReader};
use serde_json::Value;
use std::fs::{self, File};

/// A short campaign of the ferry that has every table.
const STUDY: &str = r#"
    craft = "ferry/craft.toml"
    runs = 2
    duration = 20
    settle = 20
    sea = { spectrum = "jonswap", components = 64 }
    sweep = { hs = [1, 2], tp = 8, heading = 150, speed = "43 kn" }
    criteria = { accel_z_rms_g = 0.1 }
    operability = { scatter = "ferry/scatter.csv" }
"#;
/// The same for a failure, a rare event and a time series; and a take-off.
const OTHER_STUDIES: [(&str, &str); 3] = [
    (
        "more.toml",
        r#"
        craft = "starter/craft.toml"
        runs = 2
        duration = 8
        settle = 8
        sea = { spectrum = "jonswap", components = 16 }
        sweep = { hs = 1.2, tp = 4, speed = "26 kn" }
        criteria = { accel_z_rms_g = 1 }
        operability = { scatter = "series.csv" }
        rare = { event = "broach", window = 4, budget = "1 h" }
        failure = [{ name = "jam", at = 2, surface = "rudder", kind = "jam" }]
        "#,
    ),
    (
        "series.csv",
        "time,hs (m),tp (s)\n2021-01-01 00:00,0.5,4\n2021-02-01 00:00,0.7,4\n",
    ),
    (
        "rise.toml",
        "craft = 'starter/craft.toml'\nmanoeuvre = 'take-off'\nduration = 30\nsweep.speed = '26 kn'",
    ),
];
const SPECTRUM: &str = "frequency_hz,density_m2_hz\n0.05,0\n0.1,4\n0.2,1\n0.3,0\n";

/// Each is run with `--json`.
const COMMANDS: [&str; 23] = [
    "check short.toml",
    "run short.toml -o out",
    "serve short.toml -o out",
    "merge out",
    "status out",
    "report out",
    "report out --table envelope",
    "report out --table operability",
    "replay out --condition 0 --run 0 -o history.parquet",
    "simulate ferry/turn.toml",
    "stability ferry/turn.toml",
    "stability validation/grunberg/bouncing.toml --no-cg-limits",
    "rao short.toml --periods 8",
    "run validation/grunberg/wave-cg.toml -o regular",
    "sea short.toml",
    "sea validation/small-waves/regular.toml",
    "sea spectrum.csv",
    "run more.toml -o more",
    "report more --table months",
    "report more --table rare",
    "run rise.toml -o rise",
    "drag rise.toml",
    "tune more.toml -o tuned --budget 1s",
];
const FILES: [&str; 6] = [
    "out/report.html",
    "out/inputs/study.toml",
    "out/access.json",
    "tuned/craft.toml",
    "tuned/study.toml",
    "tuned/tune.html",
];
const TABLES: [&str; 13] = [
    "out/runs.parquet",
    "out/conditions.parquet",
    "out/envelope.parquet",
    "out/operability.parquet",
    "regular/envelope.parquet",
    "history.parquet",
    "more/runs.parquet",
    "more/months.parquet",
    "more/rare.parquet",
    "more/estimates.parquet",
    "rise/runs.parquet",
    "rise/conditions.parquet",
    "tuned/candidates.parquet",
];

pub fn survey(program: &Program) -> Facts {
    fs::write(program.path("short.toml"), STUDY).unwrap();
    fs::write(program.path("spectrum.csv"), SPECTRUM).unwrap();
    for (name, text) in OTHER_STUDIES {
        fs::write(program.path(name), text).unwrap();
    }
    let mut facts = Facts::new();
    for line in COMMANDS {
        add_keys(
            &format!("{line} --json: "),
            &program.json(&format!("{line} --json")),
            &mut facts,
        );
    }
    let mut slurm = program.command("slurm short.toml -o queued --json");
    let jobs = output_of(with_stand_ins(program.site.path(), &mut slurm));
    add_keys(
        "slurm --json: ",
        &serde_json::from_str(&jobs).unwrap(),
        &mut facts,
    );
    add_live_keys(program, &mut facts);

    let present = FILES
        .into_iter()
        .filter(|name| program.path(name).is_file());
    facts.extend(present.map(str::to_owned));
    for table in TABLES {
        let file = SerializedFileReader::new(File::open(program.path(table)).unwrap()).unwrap();
        let about = file.metadata().file_metadata();
        for column in about.schema_descr().columns() {
            facts.insert(format!(
                "{table}: {} {}",
                column.name(),
                column.physical_type()
            ));
        }
        let keys = about.key_value_metadata().into_iter().flatten();
        facts.extend(keys.map(|entry| format!("{table}: metadata {}", entry.key)));
    }
    facts
}

/// Those of a campaign with a worker, which is stopped long before its end.
fn add_live_keys(program: &Program, facts: &mut Facts) {
    let coordinator = Process::start(&mut program.command("serve ferry/study.toml -o live"));
    coordinator.wait_for_log(" runs (");
    let access = fs::read(program.path("live/access.json")).unwrap();
    add_keys(
        "access.json: ",
        &serde_json::from_slice(&access).unwrap(),
        facts,
    );
    let _worker = Process::start(&mut program.command("work live/access.json --threads 1"));
    let status = wait_for("a worker", || {
        Some(program.json("status live --json"))
            .filter(|status| status[0]["workers"][0].is_object())
    });
    add_keys("status live --json: ", &status, facts);
}

fn add_keys(path: &str, value: &Value, facts: &mut Facts) {
    for item in value.as_array().into_iter().flatten() {
        add_keys(&format!("{path}[]"), item, facts);
    }
    for (key, inner) in value.as_object().into_iter().flatten() {
        let path = format!("{path}.{key}");
        // A mode's shares are data: which of the model's states take part in it.
        if key != "shares" {
            add_keys(&path, inner, facts);
        }
        facts.insert(path);
    }
}
