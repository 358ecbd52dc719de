//! What `check` finds: each trim, the plan and its cost.

use super::table::{or_dash, paragraph, print_table, section};
use foilborne_core::Trim;
use foilborne_design::{fault, floating};
use foilborne_results::Forecast;
use foilborne_study::words::{counted, duration, fixed};
use foilborne_study::{Design, Preflight, Role, Study};
use std::collections::HashSet;
use std::io::{self, Write};

/// The most rows of the table; `--json` gives them all.
const MOST_ROWS: usize = 40;

pub fn print_check(study: &Study, preflight: &Preflight, forecast: &Forecast) -> io::Result<()> {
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
    writeln!(out)?;
    paragraph(&plan(study, forecast))?;
    if let Some([shortest, longest]) = preflight.steps {
        let of_each = preflight.cpu_seconds_per_round / study.condition_count() as f64;
        let runs = forecast
            .runs_of_search
            .map_or(forecast.runs, |runs| [runs; 2]);
        let [least, most] = runs.map(|runs| duration(of_each * runs as f64));
        paragraph(&format!(
            "Time step {} s; estimated CPU time {} on one core",
            between(shortest, longest),
            between(least, most)
        ))?;
        if let Some((rare, hunted)) = study.rare().zip(forecast.hunted) {
            let first = study.condition(0);
            let per_second = of_each / (first.settle + first.duration);
            paragraph(&format!(
                "[rare] flies up to {} in each of {}{}: up to {} more on one core",
                duration(rare.budget),
                if study.is_searched() { "about " } else { "" },
                counted(hunted, "condition"),
                duration(per_second * rare.budget * hunted as f64)
            ))?;
        }
    }
    if let Some(missed) = forecast.missed {
        paragraph(&format!(
            "The sweep misses {:.1}% of the scatter table; {:.1}% lies below it, and is judged as its lowest sea",
            missed.by_height + missed.by_period,
            missed.below
        ))?;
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
fn plan(study: &Study, forecast: &Forecast) -> String {
    let (conditions, runs) = (study.condition_count() as u64, study.runs());
    let (searched, varied): (Vec<_>, Vec<_>) = (study.axes().iter())
        .filter(|axis| axis.values.len() > 1)
        .partition(|axis| study.is_searched() && axis.role == Role::Height);
    let factors = varied
        .iter()
        .map(|axis| format!("{} {}", axis.values.len(), axis.key));
    let failures = study.condition_count() / study.intact_count() - 1;
    let crafts = format!(
        "{} crafts: intact and {}",
        failures + 1,
        counted(failures as u64, "failure")
    );
    let factors = factors.chain((failures > 0).then_some(crafts));
    let factors = match Vec::from_iter(factors).join(" × ") {
        none if none.is_empty() => none,
        factors => format!(" ({factors})"),
    };
    let left_out = match conditions - forecast.conditions {
        0 => String::new(),
        count => format!(", with {} left out", counted(count, "condition")),
    };
    let of_runs = |[least, most]: [u64; 2]| match least < most {
        true => format!("{least} to {}", counted(most, "run")),
        false => counted(most, "run"),
    };
    let each = duration(study.duration());
    match searched.first().zip(forecast.runs_of_search) {
        Some((heights, usual)) => format!(
            "{}{factors} of {} heights to search{left_out}, with up to {} of {each} at a \
             height: about {usual} runs in all",
            counted(conditions / heights.values.len() as u64, "line"),
            heights.values.len(),
            counted(runs.max, "run"),
        ),
        None => format!(
            "{}{factors}, each {} of {each}{left_out}: {} in all",
            counted(conditions, "condition"),
            of_runs([runs.min, runs.max]),
            of_runs(forecast.runs)
        ),
    }
}

fn between<T: PartialEq + std::fmt::Display>(low: T, high: T) -> String {
    if low == high {
        low.to_string()
    } else {
        format!("{low} to {high}")
    }
}
