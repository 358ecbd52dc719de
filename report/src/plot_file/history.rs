//! A run's time history as a stack of charts.

use super::PlotFile;
use crate::plot::style::{PENS, SHADE, SOFT};
use crate::plot::{Chart, Key, Mark, Point, Scale, Sheet};
use crate::run_words;
use foilborne_results::{ExportError, History, SingleRun};

const SIZE: Point = [900.0, 115.0];
/// Shapes along each line, for readers who cannot tell its colour.
const DOTS: usize = 8;
const MOST_CHARTS: usize = 40;

/// Each chart's title and unit, and the names of its channels; `*` stands for a part's name.
const CHARTS: [(&str, &str, &[&str]); 14] = [
    (
        "Wave at the CG, and heave (up)",
        "m",
        &["wave_m", "heave_m"],
    ),
    (
        "Roll (starboard down) and pitch (bow up)",
        "deg",
        &["roll_deg", "pitch_deg"],
    ),
    ("Vertical acceleration (up)", "g", &["*accel_z_g"]),
    ("Lateral acceleration (to starboard)", "g", &["*accel_y_g"]),
    (
        "Hull clearance: a hit below zero",
        "m",
        &["hull_clearance_m"],
    ),
    ("Foil depth: a broach below zero", "m", &["*_depth_m"]),
    ("Panels ventilated or cavitated", "%", &["*_unwetted_pct"]),
    ("Control surfaces", "deg", &["*_deflection_deg"]),
    ("Yaw (bow to starboard)", "deg", &["yaw_deg"]),
    ("Speed", "m/s", &["speed_m_s"]),
    ("Thrust", "N", &["thrust_n"]),
    ("Weight on the foils", "%", &["foil_lift_pct"]),
    ("Position", "m", &["x_m", "y_m"]),
    ("Autopilot signal", "as wired", &["*_signal"]),
];
/// The charts before this one are drawn unless channels are chosen.
const USUAL_CHARTS: usize = 12;

/// A channel's name, and its values over time.
type Line = (String, Vec<Point>);

impl PlotFile {
    /// Draws the traces of a run. Channels that were `chosen` get a chart each.
    pub fn draw_history(
        self,
        run: &SingleRun,
        history: &History,
        chosen: bool,
    ) -> Result<(), ExportError> {
        let mut notes = vec![run_words::ending(history)];
        notes.extend(
            run.comparison(&history.result)
                .as_ref()
                .map(run_words::other_model),
        );
        self.write(&sheet(
            run_words::title(run),
            notes,
            &history.traces,
            chosen,
        ))
    }
}

fn chart_of(channel: &str) -> Option<usize> {
    let fits = |pattern: &&str| match pattern.strip_prefix('*') {
        Some(ending) => channel.ends_with(ending),
        None => channel == *pattern,
    };
    (CHARTS.iter()).position(|(.., patterns)| patterns.iter().any(fits))
}

/// Unless they were `chosen`, like channels share a chart, and idle ones are left out.
fn sheet(title: String, mut notes: Vec<String>, lines: &[Line], chosen: bool) -> Sheet {
    let mut charts: Vec<(usize, Vec<&Line>)> = Vec::new();
    if chosen {
        charts.extend(
            lines
                .iter()
                .filter_map(|line| Some((chart_of(&line.0)?, vec![line]))),
        );
    } else {
        for kind in 0..USUAL_CHARTS {
            let like: Vec<&Line> = (lines.iter())
                .filter(|line| chart_of(&line.0) == Some(kind))
                .collect();
            let moves = |line: &&Line| line.1.iter().any(|[_, value]| value.abs() > 1e-9);
            let shown = like
                .chunks(PENS.len())
                .filter(|few| kind == 0 || few.iter().any(moves));
            charts.extend(shown.map(|few| (kind, few.to_vec())));
        }
    }
    if charts.len() > MOST_CHARTS {
        let all = charts.len();
        notes.push(format!(
            "These are the first {MOST_CHARTS} of {all} charts; choose with --channels."
        ));
    }
    let times = lines.iter().flat_map(|line| &line.1).map(|point| point[0]);
    let time = match crate::plot::extent(times) {
        [start, end] if start < end => Scale::between("Time (s)", start, end).with_up_to(14.0),
        ends => Scale::around("Time (s)", ends),
    };
    if time.start < 0.0 {
        notes.push("The grey stretch is settling, and is not counted.".to_owned());
    }
    let row = |(kind, lines): &(usize, Vec<&Line>)| vec![chart(*kind, lines, &time)];
    let rows = charts.iter().take(MOST_CHARTS).map(row).collect();
    Sheet { title, notes, rows }
}

fn chart(kind: usize, lines: &[&Line], time: &Scale) -> Chart {
    let (title, unit, _) = CHARTS[kind];
    let values = lines.iter().flat_map(|line| &line.1).map(|point| point[1]);
    let scale = Scale::around(unit, values);
    let settling = Mark::block([time.start, scale.start], [0.0, scale.end], SHADE);
    let zero = Mark::Line(vec![[time.start, 0.0], [time.end, 0.0]], SOFT, 0.75);
    let zero = (scale.start..scale.end).contains(&0.0).then_some(zero);
    let mut chart = Chart::new(title, SIZE, time.clone(), scale);
    chart.marks.extend(
        (time.start < 0.0)
            .then_some(settling)
            .into_iter()
            .chain(zero),
    );
    for (place, ((name, points), pen)) in lines.iter().zip(PENS).enumerate() {
        chart.legend.push(Key::series(name, pen));
        chart
            .marks
            .push(Mark::Line(points.clone(), pen.colour, 1.0));
        let spacing = points.len().div_ceil(DOTS).max(1);
        let dotted = points
            .iter()
            .skip(spacing * (place + 1) / (lines.len() + 1));
        chart
            .marks
            .extend(dotted.step_by(spacing).map(|&at| Mark::Dot(at, pen)));
    }

    chart
}
