//! `foilborne check`.

use crate::failure::Failure;
use crate::output::{fixed, or_dash, print_json, print_table};
use foilborne_core::Trim;
use foilborne_study::words::counted;
use foilborne_study::{Design, Preflight, Study};
use serde_json::{Value, json};
use std::io::{self, Write};
use std::path::PathBuf;

/// The most crafts and speeds that are trimmed; a larger sweep is sampled.
const MOST_DESIGNS: usize = 1000;
/// The most rows of the table; `--json` gives them all.
const MOST_ROWS: usize = 40;

/// Check a study, trim its crafts, and estimate the CPU time
#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 if it can be run, warnings or not; 2 after a mistake, or if nothing trims."
)]
pub struct Args {
    /// The study file
    study: PathBuf,
    /// Print a list of one object, for scripts
    #[arg(long)]
    json: bool,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let study = Study::load(&args.study).map_err(Failure::input)?;
    let preflight = study.preflight(MOST_DESIGNS).map_err(Failure::input)?;
    let warnings = study.warnings().iter().chain(&preflight.warnings);
    let warnings: Vec<String> = warnings.map(ToString::to_string).collect();
    for warning in &warnings {
        writeln!(io::stderr(), "warning: {warning}\n")?;
    }
    match args.json {
        true => print_json(&[as_json(&study, &preflight, &warnings)])?,
        false => print(&study, &preflight)?,
    }
    match preflight.designs.iter().any(|design| design.trim.is_ok()) {
        true => Ok(()),
        false => Err(Failure::input(
            "the craft cannot trim at any speed of the sweep, so there is nothing to fly",
        )),
    }
}

fn as_json(study: &Study, preflight: &Preflight, warnings: &[String]) -> Value {
    let (conditions, runs) = (study.condition_count() as u64, study.runs());
    let designs: Vec<Value> = preflight
        .designs
        .iter()
        .map(|design| design_as_json(study, design))
        .collect();
    json!({
        "craft": study.craft().name,
        "conditions": conditions,
        "runs": conditions * runs.max,
        "runs_min": conditions * runs.min,
        "runs_per_condition": runs.max,
        "duration_s": study.duration(),
        "cpu_s": preflight.cpu_seconds_per_round * runs.max as f64,
        "cpu_min_s": preflight.cpu_seconds_per_round * runs.min as f64,
        "shortest_step_s": preflight.steps.map(|steps| steps[0]),
        "longest_step_s": preflight.steps.map(|steps| steps[1]),
        "digest": study.digest(),
        "design_count": study.designs().len(),
        "designs": designs,
        "warnings": warnings,
    })
}

fn design_as_json(study: &Study, design: &Design) -> Value {
    let trim = design.trim.as_ref().ok();
    let mut object = json!({
        "condition": design.condition,
        "trimmed": trim.is_some(),
        "stable": trim.map(|_| fault(design).is_none()),
        "reason": fault(design),
        "height_m": trim.map(|trim| trim.height),
        "pitch_deg": trim.map(|trim| trim.pitch.to_degrees()),
        "thrust_n": trim.map(|trim| trim.thrust),
        "lift_to_drag": trim.and_then(|trim| trim.lift_to_drag),
    });
    for (column, value) in study.design_values(design.condition) {
        object[column] = json!(value);
    }
    object
}

fn fault(design: &Design) -> Option<String> {
    let untrimmable = design.trim.as_ref().err().map(ToString::to_string);
    let unstable = design.instability.as_ref().map(ToString::to_string);
    let neutral = "neutral: a disturbance neither grows nor decays";
    (untrimmable.or(unstable)).or(design.is_neutral.then(|| neutral.to_owned()))
}

fn print(study: &Study, preflight: &Preflight) -> Result<(), Failure> {
    let craft = study.craft();
    let mut out = io::stdout();
    writeln!(
        out,
        "{}: {} kg, {}\n",
        craft.name,
        (craft.mass * 1000.0).round() / 1000.0,
        counted(craft.foils.len() as u64, "foil")
    )?;
    let rows: Vec<_> = preflight
        .designs
        .iter()
        .take(MOST_ROWS)
        .map(|design| row(study, design))
        .collect();
    print_table(
        &[
            "craft and speed",
            "height m",
            "pitch deg",
            "thrust N",
            "lift/drag",
            "trim",
        ],
        &rows,
    )?;
    let (all, tried) = (study.designs().len(), preflight.designs.len());
    if all > rows.len() {
        writeln!(
            out,
            "... of {all} crafts and speeds, {tried} were tried; --json lists them"
        )?;
    }
    writeln!(out, "\n{}", plan(study))?;
    if let Some([shortest, longest]) = preflight.steps {
        let runs = study.runs();
        let [least, most] =
            [runs.min, runs.max].map(|runs| time(preflight.cpu_seconds_per_round * runs as f64));
        writeln!(
            out,
            "Time step {} s; estimated CPU time {} on one core",
            between(shortest, longest),
            between(least, most)
        )?;
    }
    Ok(())
}

fn row(study: &Study, design: &Design) -> Vec<String> {
    let figures = |trim: &Trim| {
        [
            format!("{:.3}", trim.height),
            fixed(trim.pitch.to_degrees(), 2),
            format!(
                "{:.*}",
                if trim.thrust < 100.0 { 2 } else { 0 },
                trim.thrust
            ),
            or_dash(trim.lift_to_drag.map(|ratio| format!("{ratio:.1}"))),
        ]
    };
    let verdict = match &design.trim {
        Err(reason) => format!("untrimmable: {reason}"),
        Ok(_) => fault(design).unwrap_or_else(|| "stable".to_owned()),
    };
    let mut row = vec![study.describe_design(design.condition)];
    row.extend(
        design
            .trim
            .as_ref()
            .map_or_else(|_| ["-"; 4].map(str::to_owned), figures),
    );
    row.push(verdict);
    row
}

/// Such as "84 conditions (2 hs × 42 heading), 64 runs of 30 min each: 5376 runs".
fn plan(study: &Study) -> String {
    let (conditions, runs) = (study.condition_count() as u64, study.runs());
    let varied = study.axes().iter().filter(|axis| axis.values.len() > 1);
    let factors: Vec<String> = varied
        .map(|axis| format!("{} {}", axis.values.len(), axis.key))
        .collect();
    let factors = if factors.is_empty() {
        String::new()
    } else {
        format!(" ({})", factors.join(" × "))
    };
    let of_runs = |each: u64| match runs.is_adaptive() {
        true => format!("{} to {}", each * runs.min, counted(each * runs.max, "run")),
        false => counted(each * runs.max, "run"),
    };
    format!(
        "{}{factors}, each {} of {}: {} in all",
        counted(conditions, "condition"),
        of_runs(1),
        time(study.duration()),
        of_runs(conditions)
    )
}

fn between<T: PartialEq + std::fmt::Display>(low: T, high: T) -> String {
    if low == high {
        low.to_string()
    } else {
        format!("{low} to {high}")
    }
}

fn time(seconds: f64) -> String {
    let (size, unit) = match seconds {
        ..0.1 => return "under 0.1 s".to_owned(),
        ..120.0 => (1.0, "s"),
        ..7200.0 => (60.0, "min"),
        _ => (3600.0, "h"),
    };
    format!("{} {unit}", (seconds / size * 10.0).round() / 10.0)
}
