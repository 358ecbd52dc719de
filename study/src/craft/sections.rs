//! Foil sections, and the polars and tables that they name.

use super::is_ascending;
use super::keys::{LIMIT_LINES, LINEAR_KEYS};
use crate::document::Node;
use crate::files::{Files, Location};
use crate::fingerprint::Fingerprint;
use crate::problem::Report;
use crate::words::rounded;
use foilborne_core::craft::{
    Coefficients, LimitLine, LimitLines, LinearSection, Measured, Section, Table,
};
use foilborne_formats::{read_polar, read_table};
use std::collections::BTreeMap;
use std::sync::Arc;

const FILE_KEYS: [&str; 3] = ["polar", "table", "cavitated_table"];

/// Per radian. A slope below this was probably meant per degree.
const LEAST_LIKELY_SLOPE: f64 = 0.3;

/// Whether the value at this path of a craft file is the name of a file.
pub fn names_a_file(path: &str) -> bool {
    path.starts_with("section.")
        && path
            .rsplit('.')
            .next()
            .is_some_and(|key| FILE_KEYS.contains(&key))
}

/// The coefficients that come from files, by the name of their section.
#[derive(Clone, Debug)]
pub struct SectionFiles(BTreeMap<String, Coefficients>);

impl SectionFiles {
    pub fn read(sections: &Node, from: &Location, files: &mut Files, report: &mut Report) -> Self {
        let mut coefficients = BTreeMap::new();
        for (name, section) in sections.entries() {
            let polar = files.named_data(from, &section["polar"], report, |bytes, _| {
                read_polar(bytes)
            });
            let [wetted, cavitated] = ["table", "cavitated_table"].map(|key| {
                files.named_data(from, &section[key], report, |bytes, _| read_table(bytes))
            });
            let measured = wetted
                .map(|wetted| Coefficients::Measured(Arc::new(Measured { wetted, cavitated })));
            if let Some(read) = polar
                .map(|polar| Coefficients::Polar(Arc::new(polar)))
                .or(measured)
            {
                coefficients.insert(name.clone(), read);
            }
        }
        Self(coefficients)
    }

    /// By their numbers, so that a file may be moved or saved in another way.
    pub fn add_to(&self, fingerprint: &mut Fingerprint) {
        fn columns(table: &Table) -> [&[f64]; 4] {
            [
                &table.alpha,
                &table.flap,
                &table.depth,
                table.values.as_flattened(),
            ]
        }
        for (name, coefficients) in &self.0 {
            let columns: Vec<&[f64]> = match coefficients {
                Coefficients::Polar(polar) => {
                    let optional = [&polar.cm, &polar.cp_min]
                        .map(|column| column.as_deref().unwrap_or_default());
                    [&polar.alpha[..], &polar.cl, &polar.cd]
                        .into_iter()
                        .chain(optional)
                        .collect()
                }
                Coefficients::Measured(measured) => std::iter::once(&measured.wetted)
                    .chain(&measured.cavitated)
                    .flat_map(columns)
                    .collect(),
                Coefficients::Linear(_) => continue,
            };
            fingerprint.add_numbers(format!("craft: the file of section.{name}"), columns);
        }
    }
}

/// The section of a foil that names none.
pub fn plain() -> Section {
    Section::new(Coefficients::Linear(LinearSection::default()))
}

pub fn section(name: &str, table: &Node, files: &SectionFiles, report: &mut Report) -> Section {
    check_one_source(table, report);
    let angle = |key: &str| table[key].optional().map(f64::to_radians);
    let (ventilation_angle, rewetting_angle) =
        (angle("ventilation_angle"), angle("rewetting_angle"));
    let onset = ventilation_angle.unwrap_or(Section::USUAL_VENTILATION_ANGLE);
    if rewetting_angle.is_some_and(|rewetting| rewetting >= onset) {
        let cause = format!(
            "rewetting_angle must be below ventilation_angle, which is {} deg",
            rounded(onset.to_degrees())
        );
        report.error(&table["rewetting_angle"], cause);
    }
    Section {
        coefficients: files
            .0
            .get(name)
            .cloned()
            .unwrap_or_else(|| Coefficients::Linear(linear(table, report))),
        thickness: table["thickness"].number(),
        ventilation_angle,
        rewetting_angle,
        spray_drag: table["spray_drag"].number(),
        junction_drag: table["junction_drag"].optional(),
        limits: table["limits"]
            .is_table()
            .then(|| limit_lines(&table["limits"], report)),
    }
}

fn check_one_source(table: &Node, report: &mut Report) {
    if let Some(source) = table.given_of(&["polar", "table"]).next() {
        report.unwanted(
            table,
            &LINEAR_KEYS,
            &format!("when the coefficients come from a {source}"),
        );
    }
    if table["polar"].given {
        report.unwanted(
            table,
            &["table", "cavitated_table"],
            "together with a polar",
        );
    } else if !table["table"].given {
        report.unwanted(
            table,
            &["cavitated_table"],
            "without a table for wetted flow",
        );
    }
    if table["table"].given {
        report.unwanted(
            table,
            &["spray_drag", "junction_drag"],
            "with a table, which already holds them",
        );
    }
    if table["limits"].given {
        report.unwanted(
            table,
            &["ventilation_angle", "rewetting_angle"],
            "when limits are given",
        );
    }
}

fn linear(table: &Node, report: &mut Report) -> LinearSection {
    let lift_slope = table["lift_slope"]
        .optional()
        .unwrap_or(LinearSection::default().lift_slope);
    if lift_slope > 0.0 && lift_slope < LEAST_LIKELY_SLOPE {
        let cause = format!("lift_slope {lift_slope} is very small for a slope per radian");
        report.warning(&table["lift_slope"], cause).help(format!(
            "for a slope per degree write \"{lift_slope} /deg\""
        ));
    }
    LinearSection {
        lift_slope,
        cl0: table["cl0"].number(),
        cd0: table["cd0"]
            .optional()
            .unwrap_or_else(|| LinearSection::usual_drag(table["thickness"].number())),
        cm0: table["cm0"].number(),
        stall_angle: table["stall_angle"].optional().map(f64::to_radians),
    }
}

fn limit_lines(table: &Node, report: &mut Report) -> LimitLines {
    let mut speeds = table["speeds"].numbers();
    if !is_ascending(&speeds) {
        report.error(
            &table["speeds"],
            "speeds must be in ascending order, each once",
        );
    }
    if speeds.is_empty() {
        speeds.push(0.0);
    }
    let lines = LIMIT_LINES.map(|key| limit_line(&table[key], speeds.len(), report));
    let out_of_order = |speed: usize| {
        let [unwet, rewet, negative_unwet, negative_rewet] =
            lines.each_ref().map(|line| line.intercepts[speed]);
        rewet > unwet || negative_rewet < negative_unwet || negative_unwet >= unwet
    };
    if (0..speeds.len()).any(out_of_order) {
        let help = "at every speed, each rewet line lies between the two unwet lines";
        report
            .error(table, "the limit lines are out of order")
            .help(help);
    }
    let [
        positive_unwet,
        positive_rewet,
        negative_unwet,
        negative_rewet,
    ] = lines;
    LimitLines {
        speeds,
        per_angle: table["per_angle"].number(),
        positive_unwet,
        positive_rewet,
        negative_unwet,
        negative_rewet,
    }
}

fn limit_line(table: &Node, speeds: usize, report: &mut Report) -> LimitLine {
    let node = &table["intercept"];
    let mut intercepts = node.numbers();
    if node.given && !node.is_refused() && ![1, speeds].contains(&intercepts.len()) {
        let cause = format!(
            "intercept has {} values for {speeds} speeds",
            intercepts.len()
        );
        report
            .error(node, cause)
            .help("give one value, or one for each of `speeds`");
    }
    intercepts.resize(speeds, intercepts.first().copied().unwrap_or(f64::NAN));
    LimitLine {
        intercepts,
        per_depth: table["per_depth"].number(),
    }
}
