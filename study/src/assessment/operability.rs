//! Reading `[operability]`.

use crate::document::{Node, read_number};
use crate::files::{Files, Location, Source};
use crate::problem::{Problem, Report};
use crate::sweep::{Role, Sweep};
use crate::vocabulary::{BEARING, PERIODS};
use foilborne_formats::{Labels, Scatter, Stated, read_scatter};
use std::path::Path;

/// Why a scatter table cannot weigh the seas of this sweep, if it cannot.
fn misfit(sweep: &Sweep) -> Option<&'static str> {
    if sweep.line("record").is_some() {
        Some("a scatter table has no effect on a measured sea, whose records each count once")
    } else if sweep.line("hs").or(sweep.line("wind_speed")).is_none() {
        Some("a scatter table needs a random sea with hs in the sweep")
    } else {
        None
    }
}

pub fn scatter(
    table: &Node,
    sweep: &Sweep,
    from: &Location,
    files: &mut Files,
    report: &mut Report,
) -> Option<Scatter> {
    let node = &table["scatter"];
    if !node.given {
        report.unwanted(table, &["period", "labels"], "without a scatter table");
    } else if let Some(cause) = misfit(sweep) {
        report.error(node, cause);
    }
    let stated = Stated {
        period: table["period"].chosen(&PERIODS),
        labels: table["labels"].chosen(&Labels::ALL),
    };
    files.named_data(from, node, report, |bytes, _| read_scatter(bytes, stated))
}

/// A table that does not name its kind of period is taken to be like the one that it replaces.
pub fn scatter_file(
    path: &Path,
    old: Option<&Scatter>,
    sweep: &Sweep,
    report: &mut Report,
) -> Option<Scatter> {
    let mut files = Files::new(Source::Disk(path));
    let location = files.first();
    report
        .errors
        .extend(misfit(sweep).map(|cause| Problem::new(&location.shown(), None, cause)));
    let mut assumed = None;
    let scatter = files.data(&location, None, report, |bytes, _| {
        read_scatter(bytes, Stated::default()).or_else(|fault| {
            assumed = old.map(|old| old.period);
            read_scatter(
                bytes,
                Stated {
                    period: assumed,
                    labels: None,
                },
            )
            .map_err(|_| fault)
        })
    })?;
    let cause = assumed.map(|period| {
        format!(
            "its periods are taken as {}, like the study's own table",
            period.name()
        )
    });
    report
        .warnings
        .extend(cause.map(|cause| Problem::new(&location.shown(), None, cause)));
    Some(scatter)
}

pub fn heading_weights(table: &Node, sweep: &Sweep, report: &mut Report) -> Vec<(f64, f64)> {
    let axis = sweep
        .axes()
        .iter()
        .find(|axis| matches!(axis.role, Role::Heading | Role::Course));
    let Some(axis) = axis.filter(|_| table.is_table()) else {
        if table.is_table() && sweep.line("heading").or(sweep.line("course")).is_none() {
            report.error(
                table,
                "heading_weights has no effect, as the sweep has no headings",
            );
        }
        return Vec::new();
    };
    let mut weights = vec![None; axis.values.len()];
    for (key, weight) in table.entries() {
        let written = Node::new(key.as_str().into(), weight.line);
        let Some(heading) = read_number(&written, BEARING, "a weight's heading", report) else {
            continue;
        };
        match axis
            .values
            .iter()
            .position(|swept| (swept - heading).abs() < 1e-6)
        {
            Some(place) if weights[place].is_none() => weights[place] = Some(weight.number()),
            Some(_) => {
                report.error(weight, format!("{} {heading} has two weights", axis.key));
            }
            None => {
                report.error(
                    weight,
                    format!(
                        "{} {heading} has a weight but is not in the sweep",
                        axis.key
                    ),
                );
            }
        }
    }
    if let Some(place) = weights.iter().position(Option::is_none) {
        let cause = format!("{} {} has no weight", axis.key, axis.values[place]);
        let help = "give one for each in the sweep; it may be 0, and one with a decimal point \
                    goes in quotes";
        report.error(table, cause).help(help);
        return Vec::new();
    }
    let total: f64 = weights.iter().flatten().sum();
    if total == 0.0 {
        report.error(table, "the heading_weights are all zero");
    }
    axis.values
        .iter()
        .zip(weights.into_iter().flatten())
        .map(|(&heading, weight)| (heading, weight / total))
        .collect()
}
