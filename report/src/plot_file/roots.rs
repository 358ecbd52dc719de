//! The roots that `stability` finds, in the complex plane, and its loops.

use super::{PlotFile, loops};
use crate::margin_words;
use crate::plot::style::{BEYOND, PENS, SOFT};
use crate::plot::{Chart, Key, Mark, Point, Scale, Sheet};
use foilborne_design::StabilityReport;
use foilborne_results::ExportError;

const SIZE: Point = [310.0, 260.0];
const MOST_DESIGNS: usize = 6 * PENS.len();
/// In 1/s. The axes are even up to about this, so that slow modes show beside a servo's.
const SLOW: f64 = 0.1;
const PLANES: [(Option<&str>, &str); 3] = [
    (Some("longitudinal"), "Surge, heave and pitch"),
    (Some("lateral"), "Sway, roll and yaw"),
    (None, "Lags and filters"),
];

impl PlotFile {
    /// Draws the roots and loops of each speed and craft.
    pub fn draw_roots(self, craft: &str, reports: &[StabilityReport]) -> Result<(), ExportError> {
        let mut notes = vec![
            "A root in the shaded half grows. Of each complex pair only the upper is drawn. The axes \
             are logarithmic away from zero."
                .to_owned(),
        ];
        if reports.iter().any(|report| !report.margins.0.is_empty()) {
            notes.push(loops::NOTE.to_owned());
        }
        let mut shown: Vec<_> = reports.iter().collect();
        if shown.len() > MOST_DESIGNS {
            let damping = |report: &StabilityReport| {
                let mode = report.least_damped.as_ref();
                mode.map_or(f64::MAX, |mode| mode.damping.unwrap_or_default())
            };
            shown.sort_by(|a, b| damping(a).total_cmp(&damping(b)));
            shown.truncate(MOST_DESIGNS);
            let all = reports.len();
            notes.push(format!(
                "These are the {MOST_DESIGNS} least damped of {all} speeds and crafts."
            ));
        }
        let rows = shown.chunks(PENS.len()).flat_map(block).collect();
        let title = format!("{craft}: roots of the free motions");
        self.write(&Sheet { title, notes, rows })
    }
}

/// A legend, and a chart for each plane that has modes, and the loops.
fn block(reports: &[&StabilityReport]) -> Vec<Vec<Chart>> {
    let key = |(report, pen): (&&StabilityReport, _)| {
        let mut label = format!("{}: {}", report.description, report.verdict);
        if let Some(mode) = &report.least_damped {
            label += &format!("; least damped: {}", margin_words::mode(mode));
        }
        Key::dot(label, pen)
    };
    let keys = reports.iter().zip(PENS).map(key).collect();
    let charts = PLANES
        .iter()
        .filter_map(|&(plane, title)| chart(reports, plane, title));
    let mut rows = vec![vec![Chart::caption("", keys)], charts.collect()];
    rows.extend(loops::rows(reports));
    rows
}

fn chart(reports: &[&StabilityReport], plane: Option<&str>, title: &str) -> Option<Chart> {
    let mut roots = Vec::new();
    for (report, pen) in reports.iter().zip(PENS) {
        let modes = report.modes.iter().filter(|mode| mode.plane == plane);
        roots.extend(modes.map(|mode| (mode.root, pen)));
    }
    roots.first()?;
    let parts = |part: usize| roots.iter().map(move |(root, _)| root[part]);
    let x = Scale::compressed("Real part (1/s)", SLOW, parts(0).chain([-SLOW]));
    let mut y = Scale::compressed("Imaginary part (rad/s)", SLOW, parts(1));
    y.start = -0.2 * SLOW;
    let axis = vec![[0.0, y.start], [0.0, y.end]];
    let growing = Mark::block(axis[0], [x.end, y.end], BEYOND);
    let mut chart = Chart::new(title, SIZE, x, y);
    chart.marks.extend([growing, Mark::Line(axis, SOFT, 1.0)]);
    chart
        .marks
        .extend(roots.into_iter().map(|(root, pen)| Mark::Dot(root, pen)));
    Some(chart)
}
