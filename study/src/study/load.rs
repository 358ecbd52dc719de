//! Reading a study: each part in turn, then the checks that need several parts.

use super::flying::{Flying, Runs};
use super::keys::STUDY;
use super::{Rare, Study, columns, failures, lines, manoeuvre};
use crate::assessment::{Assessment, Scope};
use crate::craft::CraftFile;
use crate::document::{self, Node};
use crate::environment::{self, CHOICE_KEYS, Environment};
use crate::files::{Files, Location, Source};
use crate::fingerprint::Fingerprint;
use crate::limits;
use crate::problem::{Problem, Problems, Report};
use crate::sweep::{self, Role, STANDARD_AXES, Sweep};
use crate::words::{KNOT, rounded};
use foilborne_core::craft::{Craft, Falloff};
use foilborne_core::{Freedoms, Manoeuvre, metrics};
use std::collections::HashSet;
use std::sync::Arc;

/// After this many faulty crafts in a sweep, the rest would only say the same.
const MOST_FAULTY_CRAFTS: usize = 3;

pub fn load(source: Source) -> Result<Study, Problems> {
    let mut files = Files::new(source);
    let mut report = Report::new(&files.first().shown());
    let study = read(&mut files, &mut report);
    let warnings = report.finish()?;
    let study = study.expect("reading gives up only after an error");
    Ok(Study {
        inputs: Arc::new(files.kept),
        warnings,
        ..study
    })
}

fn read(files: &mut Files, report: &mut Report) -> Option<Study> {
    let location = files.first();
    let text = files.first_toml(report)?;
    let tree = document::read(
        &text,
        &STUDY,
        ("foil", "this is a craft file, where a study file is needed"),
        report,
    )?;
    let craft = read_craft(&tree["craft"], &location, files, report);
    let craft_tree = craft.as_ref().map(|(file, _)| &file.tree);
    let mut sweep = sweep::read(&tree, &STUDY, craft_tree, report);
    let environment = Environment::read(&tree, &mut sweep, &location, files, report);
    let flying = Flying::read(&tree, report);
    let failures = craft.as_ref().map_or(Vec::new(), |(_, craft)| {
        failures::read(
            &tree["failure"],
            craft,
            (&flying.schedule, flying.duration),
            report,
        )
    });
    sweep.failures = failures.len();
    let is_within_limits = sweep.check_size(&tree["sweep"], report);
    let conditions = if is_within_limits { sweep.count() } else { 1 };
    let is_random = environment.is_random()
        || (!failures.is_empty() && tree["sea"].given)
        || sweep.reaches_noise()
        || craft.as_ref().is_some_and(|(_, craft)| craft.has_noise());
    let runs = Runs::read(&tree["runs"], is_random, conditions, report);
    if is_within_limits {
        environment::check(
            &environment,
            &sweep,
            &tree,
            craft.as_ref().map_or(f64::NAN, |(_, craft)| draught(craft)),
            report,
        );
    }
    let (craft_file, craft) = craft?;
    let metrics = metrics(&craft, flying.manoeuvre);
    let scope = Scope {
        craft: &craft,
        metrics: &metrics,
        sweep: &sweep,
        manoeuvre: flying.manoeuvre,
    };
    let mut assessment = Assessment::default();
    assessment.read(&tree, scope, &location, files, report);
    if !report.is_sound() {
        return None;
    }
    let fingerprint = fingerprint(&tree, &craft_file, &environment, &flying);
    let study = Study {
        inputs: Arc::default(),
        warnings: Vec::new(),
        shown: location.shown(),
        columns: columns::columns(&sweep),
        digest: fingerprint.digest(),
        craft: Arc::new(craft),
        rare: Rare::read(&tree["rare"], &metrics),
        tree,
        fingerprint,
        craft_file,
        metrics,
        sweep,
        environment,
        flying,
        failures,
        runs,
        assessment,
    };
    check_swept_crafts(&study, report);
    check_whole(&study, report);
    super::rare::check(&study, report);
    lines::check(&study, report);
    warn_of_memory(&study, report);
    super::tuning::check(&study, report);
    Some(study)
}

fn read_craft(
    node: &Node,
    from: &Location,
    files: &mut Files,
    report: &mut Report,
) -> Option<(CraftFile, Craft)> {
    let (location, text) = files.named_toml(from, node, report)?;
    let mut own = Report::new(&location.shown());
    let file = CraftFile::read(&location, &text, files, &mut own);
    let craft = file.as_ref().map(|file| file.build(&file.tree, &mut own));
    report.absorb(own);
    file.zip(craft)
}

fn draught(craft: &Craft) -> f64 {
    let depths = craft
        .foils
        .iter()
        .flat_map(|foil| [foil.root[2], foil.tip[2]]);
    depths.fold(f64::NAN, f64::max) - craft.flying_height
}

fn fingerprint(
    tree: &Node,
    craft: &CraftFile,
    environment: &Environment,
    flying: &Flying,
) -> Fingerprint {
    const APART: [&str; 7] = [
        "craft",
        "runs",
        "free",
        "sweep",
        "criteria",
        "operability",
        "tune",
    ];
    // The keys of the conditions hold these, the records themselves and the failures. No run
    // depends on `rare`.
    let is_axis = |key: &str| {
        STANDARD_AXES.iter().any(|axis| axis.key == key)
            || key == "file"
            || CHOICE_KEYS.contains(&key)
    };
    let mut fingerprint = Fingerprint::default();
    fingerprint.add_tree("study", tree, |path| {
        APART.contains(&path)
            || ["failure", "rare"].contains(&path)
            || path.strip_prefix("sea.").is_some_and(is_axis)
    });
    let names: Vec<&str> = (0..6)
        .filter(|&index| flying.free.0[index])
        .map(|index| Freedoms::NAMES[index])
        .collect();
    fingerprint.add("study: free", format!("[{}]", names.join(", ")));
    if flying.manoeuvre != Manoeuvre::Cruise {
        // Its default is not the key's.
        fingerprint.add("study: duration", format!("{} s", flying.duration));
    }
    if environment.has_wind() {
        fingerprint.add("study: wind", "present");
    }
    craft.add_to(&mut fingerprint);
    fingerprint
}

/// Builds each craft of the sweep, and says at which swept values it goes wrong.
fn check_swept_crafts(study: &Study, report: &mut Report) {
    let (sweep, file) = (&study.sweep, &study.craft_file);
    let place = |problem: &Problem| (problem.file.clone(), problem.line);
    let mut warned: HashSet<_> = report.warnings.iter().map(place).collect();
    let mut faulty = 0;
    for index in 0..sweep.combinations(Role::Craft) {
        let coordinates = sweep.coordinates(index);
        let Some(tree) = sweep.changed_craft(&file.tree, &coordinates) else {
            continue;
        };
        let mut own = Report::new(&file.shown);
        file.build(&tree, &mut own);
        own.warnings.retain(|warning| warned.insert(place(warning)));
        faulty += usize::from(!own.is_sound());
        for problem in own.errors.iter_mut().chain(&mut own.warnings) {
            problem.cause = format!(
                "with {} from the sweep, {}",
                swept_numbers(sweep, &coordinates),
                problem.cause
            );
        }
        report.absorb(own);
        if faulty == MOST_FAULTY_CRAFTS {
            return;
        }
    }
}

fn swept_numbers(sweep: &Sweep, coordinates: &[usize]) -> String {
    let of_craft = sweep
        .values_at(coordinates)
        .filter(|(axis, ..)| axis.role == Role::Craft);
    let phrases = of_craft.map(|(axis, _, value)| {
        format!("{} = {value} {}", axis.key, axis.unit)
            .trim_end()
            .to_owned()
    });
    phrases.collect::<Vec<_>>().join(", ")
}

/// The merge comes last, so its need for memory would otherwise show in the morning.
fn warn_of_memory(study: &Study, report: &mut Report) {
    let (conditions, criteria) = (study.condition_count(), study.assessment.criteria.len());
    let is_ranked = study.designs().len() > 1 && study.runs.max > 1;
    let to_rank = usize::from(is_ranked) * (criteria + 1) * limits::BYTES_TO_RANK_A_CRITERION;
    let bytes = conditions * (limits::BYTES_A_CONDITION + to_rank);
    if bytes > limits::CONDITIONS_MERGED_LIGHTLY * limits::BYTES_A_CONDITION {
        let gigabytes = bytes as f64 / 1e9;
        let cause = format!(
            "merging {conditions} conditions takes about {gigabytes:.1} GB more memory than a small study"
        );
        report
            .warning(&study.tree["sweep"], cause)
            .help("allow the coordinator or the merge that much, or split the study");
    }
}

fn warn_of_short_thrust_curve(study: &Study, fastest: f64, report: &mut Report) {
    let thrusters = (study.craft.propulsion.iter()).flat_map(|plant| &plant.thrusters);
    let ends = thrusters.filter_map(|thruster| match &thruster.falloff {
        Some(Falloff::Curve(curve)) => curve.speeds.last().copied(),
        _ => None,
    });
    if let Some(end) = ends.reduce(f64::min).filter(|&end| end < fastest) {
        let cause = format!(
            "a thruster's curve ends at {} kn, and its thrust is taken to fall no further",
            rounded(end / KNOT)
        );
        (report.warning(study.sweep.line("speed").unwrap_or(1), cause))
            .help("extend its speeds and thrusts to the top of the sweep");
    }
}

fn check_whole(study: &Study, report: &mut Report) {
    let Study {
        tree,
        sweep,
        craft,
        flying,
        runs,
        ..
    } = study;
    let speeds = sweep
        .axes()
        .iter()
        .filter(|axis| axis.role == Role::Speed)
        .flat_map(|axis| &axis.values);
    let slowest = speeds.clone().copied().fold(f64::INFINITY, f64::min);
    let reactions = study.failures.iter().map(|case| &case.schedule);
    for schedule in [&flying.schedule].into_iter().chain(reactions) {
        schedule.check(craft, flying.free, slowest, report);
    }
    manoeuvre::check(
        flying.manoeuvre,
        (craft, flying.free, slowest),
        tree,
        report,
    );
    warn_of_short_thrust_curve(study, speeds.copied().fold(0.0, f64::max), report);
    if study.environment.has_wind() && craft.windage.is_none() {
        report
            .error(
                &tree["wind"],
                "the wind has no effect, as the craft has no windage",
            )
            .help("add [windage] to the craft file, or remove [wind]");
    }
    let has_aim = runs.precision.is_some() || sweep.is_searched;
    if runs.is_adaptive() && !has_aim && study.assessment.criteria.is_empty() {
        let cause = "runs has a min and a max, but there is no verdict or precision to stop at";
        report
            .warning(&tree["runs"], cause)
            .help("add [criteria], or precision = \"5%\" to runs");
    }
    for (axis, origin) in sweep.entries() {
        if study
            .metrics
            .iter()
            .any(|metric| metric.name == axis.column)
        {
            report
                .error(
                    origin.line,
                    format!(
                        "the column `{}` would also be that of a result",
                        axis.column
                    ),
                )
                .help("rename the foil or point");
        }
        if axis.key == "fatigue_exponent" {
            (report.error(
                origin.line,
                "ranges for different exponents cannot share a column",
            ))
            .help("set fatigue_exponent in the craft file, and make a study for each");
        }
        if matches!(axis.role, Role::Heading | Role::Course) {
            let mut seen = HashSet::new();
            if let Some(again) = axis
                .values
                .iter()
                .find(|value| !seen.insert((value.rem_euclid(360.0) + 0.0).to_bits()))
            {
                let cause = format!(
                    "{} {again} is the same direction as another in the sweep, which so counts twice",
                    axis.key
                );
                report.warning(origin.line, cause);
            }
        }
    }
}
