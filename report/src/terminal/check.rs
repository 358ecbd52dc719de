//! What `check` finds: each trim, the plan and its cost.

use super::table::{or_dash, print_table, section};
use foilborne_core::Trim;
use foilborne_design::{fault, floating};
use foilborne_study::words::{counted, duration, fixed};
use foilborne_study::{Design, Preflight, Study};
use std::collections::HashSet;
use std::io::{self, Write};

/// The most rows of the table; `--json` gives them all.
const MOST_ROWS: usize = 40;

pub fn print_check(study: &Study, preflight: &Preflight) -> io::Result<()> {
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
    print_afloat(study, preflight)?;
    writeln!(out, "\n{}", plan(study))?;
    if let Some([shortest, longest]) = preflight.steps {
        let runs = study.runs();
        let [least, most] = [runs.min, runs.max]
            .map(|runs| duration(preflight.cpu_seconds_per_round * runs as f64));
        writeln!(
            out,
            "Time step {} s; estimated CPU time {} on one core",
            between(shortest, longest),
            between(least, most)
        )?;
    }
    Ok(())
}

/// A row for each craft with a hull; those that differ only in speed float alike.
fn print_afloat(study: &Study, preflight: &Preflight) -> io::Result<()> {
    let mut seen = HashSet::new();
    let row = |design: &Design| {
        let described = study.describe_design(design.condition);
        let craft = described
            .split_once(", ")
            .map_or("as in its file", |(_, craft)| craft);
        if !seen.insert(craft.to_owned()) {
            return None;
        }
        let figures = match floating(study, design)? {
            Ok(afloat) => [
                fixed(afloat.draught, 3),
                fixed(afloat.pitch.to_degrees(), 2),
                fixed(afloat.roll.to_degrees(), 2),
                fixed(afloat.metacentric_height, 3),
                if afloat.metacentric_height > 0.0 {
                    "stable"
                } else {
                    "unstable in roll"
                }
                .to_owned(),
            ],
            Err(cause) => ["-", "-", "-", "-", &cause.to_string()].map(str::to_owned),
        };
        Some([craft.to_owned()].into_iter().chain(figures).collect())
    };
    let header = [
        "craft",
        "draught m",
        "trim deg",
        "heel deg",
        "GM m",
        "at rest",
    ];
    section(
        "Afloat",
        &header,
        preflight.designs.iter().take(MOST_ROWS).filter_map(row),
    )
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
        duration(study.duration()),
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
