//! The calm-water curves that `drag` finds.

use super::PlotFile;
use crate::drag_words::findings;
use crate::plot::style::{BLUE, PENS, SHADE, VERMILION};
use crate::plot::{Chart, Key, Mark, Point, Scale, Sheet};
use foilborne_design::{DragCurve, DragPoint};
use foilborne_results::ExportError;
use foilborne_study::words::KNOT;

const FORCES: Point = [900.0, 260.0];
const SMALL: Point = [255.0, 150.0];
const MOST_CURVES: usize = 8;

type Reading = fn(&DragPoint) -> f64;

/// The small charts, with their titles and units.
const OTHERS: [(&str, &str, Reading); 3] = [
    ("Trim (bow up)", "deg", |point| point.trim_deg),
    ("Weight on the foils", "%", |point| point.foil_lift_pct),
    ("Height of the origin", "m", |point| point.height_m),
];

impl PlotFile {
    /// Draws the curve of each speed and craft.
    pub fn draw_drag(self, craft: &str, curves: &[DragCurve]) -> Result<(), ExportError> {
        let shown = &curves[..curves.len().min(MOST_CURVES)];
        let mut notes: Vec<String> = (shown.iter())
            .map(|curve| {
                format!(
                    "Set for {}. {}",
                    curve.description,
                    findings(curve).join(" ")
                )
            })
            .collect();
        if shown.len() < curves.len() {
            notes.push(format!(
                "These are the first {MOST_CURVES} of {} curves.",
                curves.len()
            ));
        }
        let rows = (shown.iter().filter(|curve| !curve.points.is_empty()))
            .flat_map(|curve| {
                [
                    vec![forces(curve)],
                    OTHERS.map(|other| small(curve, other)).into(),
                ]
            })
            .collect();
        let title = format!("{craft}: drag and thrust in calm water");
        self.write(&Sheet { title, notes, rows })
    }
}

fn line(curve: &DragCurve, read: impl Fn(&DragPoint) -> Option<f64>) -> Vec<Point> {
    let point = |point: &DragPoint| Some([point.speed_m_s / KNOT, read(point)?]);
    curve.points.iter().filter_map(point).collect()
}

/// Over speed, shaded up to where the hull leaves the water.
fn chart(curve: &DragCurve, title: &str, size: Point, y: Scale) -> Chart {
    let speeds = curve.points.iter().map(|point| point.speed_m_s / KNOT);
    let x = Scale::between("Speed (kn)", 0.0, speeds.fold(1.0, f64::max));
    let wet_to = curve.lift_off_speed_m_s.map_or(x.end, |speed| speed / KNOT);
    let wet = Mark::block([0.0, y.start], [wet_to, y.end], SHADE);
    let mut chart = Chart::new(title, size, x, y);
    chart.marks.push(wet);
    chart
}

fn forces(curve: &DragCurve) -> Chart {
    let is_large = curve.points.iter().any(|point| point.drag_n > 2e3);
    let (unit, size) = if is_large { ("kN", 1e3) } else { ("N", 1.0) };
    let drag = line(curve, |point| Some(point.drag_n / size));
    let thrust = line(curve, |point| Some(point.thrust_n? / size));
    let y = Scale::with_zero(unit, drag.iter().chain(&thrust).map(|point| point[1]));
    let mut chart = chart(curve, &format!("Set for {}", curve.description), FORCES, y);
    chart.legend.push(Key::line("drag", BLUE, 2.0));
    chart.marks.push(Mark::Line(drag, BLUE, 2.0));
    if !thrust.is_empty() {
        chart
            .legend
            .push(Key::dashes("thrust available", VERMILION));
        chart.marks.push(Mark::Dashes(thrust, VERMILION));
    }
    if let Some(hump) = curve.hump {
        chart.legend.push(Key::dot("hump", PENS[0]));
        (chart.marks).push(Mark::Dot(
            [hump.speed_m_s / KNOT, hump.drag_n / size],
            PENS[0],
        ));
    }
    chart.legend.push(Key::area("hull wet", SHADE));
    chart
}

fn small(curve: &DragCurve, (title, unit, read): (&str, &str, Reading)) -> Chart {
    let points = line(curve, |point| Some(read(point)));
    let y = Scale::with_zero(unit, points.iter().map(|point| point[1]));
    let mut chart = chart(curve, title, SMALL, y);
    chart.marks.push(Mark::Line(points, BLUE, 2.0));
    chart
}
