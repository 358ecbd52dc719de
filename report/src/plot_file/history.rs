//! A run's time history as a stack of charts. Each channel has its own, so that none hides another.

use super::PlotFile;
use super::events::{self, Event};
use super::viewer;
use crate::plot::style::{BLUE, SHADE, SOFT};
use crate::plot::{Chart, Mark, Point, Scale, Sheet, extent};
use crate::run_words;
use foilborne_results::{ExportError, History, SingleRun};

/// Pixels within the axes, in a file of their own and beside the viewer.
const WIDTHS: [f64; 2] = [900.0, 640.0];
const HEIGHT: f64 = 64.0;
const MOST_CHARTS: usize = 80;

/// Like channels, which share a scale: their title, their unit and their names, in which `*` stands
/// for a part's name.
type Group = (&'static str, &'static str, &'static [&'static str]);

/// Drawn unless channels are chosen.
const USUAL: [Group; 13] = [
    (
        "Wave at the CG, and heave (up)",
        "m",
        &["wave_m", "heave_m"],
    ),
    ("Roll (starboard down)", "deg", &["roll_deg"]),
    ("Pitch (bow up)", "deg", &["pitch_deg"]),
    ("Vertical acceleration (up)", "g", &["*accel_z_g"]),
    ("Lateral acceleration (to starboard)", "g", &["*accel_y_g"]),
    (
        "Hull clearance, a hit below zero",
        "m",
        &["hull_clearance_m"],
    ),
    ("Foil depth, a broach below zero", "m", &["*_depth_m"]),
    ("Panels ventilated or cavitated", "%", &["*_unwetted_pct"]),
    ("Control surface", "deg", &["*_deflection_deg"]),
    ("Yaw (bow to starboard)", "deg", &["yaw_deg"]),
    ("Speed", "m/s", &["speed_m_s"]),
    ("Thrust", "N", &["thrust_n"]),
    ("Weight on the foils", "%", &["foil_lift_pct"]),
];
/// Drawn too in a run with a failure, after the other accelerations.
const OF_FAILURES: [Group; 2] = [
    ("Horizontal acceleration", "g", &["*accel_horizontal_g"]),
    ("Root bending moment", "N m", &["*_bending_n_m"]),
];
/// The last takes any channel.
const OTHERS: [Group; 10] = [
    ("Longitudinal acceleration (forward)", "g", &["*accel_x_g"]),
    ("Shaft power", "W", &["power_w"]),
    ("Force of the hull's impact", "N", &["hull_impact_force_n"]),
    ("Force", "N", &["*_force_n"]),
    ("Hinge moment", "N m", &["*_hinge_n_m"]),
    ("Position", "m", &["x_m", "y_m"]),
    ("Heading less the commanded one", "deg", &["off_course_deg"]),
    ("Speed of the hull's entry", "m/s", &["hull_impact_m_s"]),
    ("Autopilot signal", "as wired", &["*_signal"]),
    ("Channel", "", &["*"]),
];

/// A channel's name, and its values over time.
type Line = (String, Vec<Point>);

impl PlotFile {
    /// Draws a run; a page also shows it in motion. Channels that were `chosen` are all drawn, each
    /// to its own scale.
    pub fn draw_history(
        self,
        run: &SingleRun,
        history: &History,
        chosen: bool,
    ) -> Result<(), ExportError> {
        let film = history.film.as_ref();
        let events = film.map_or(Vec::new(), |film| events::events(run, history, film));
        let mut notes = vec![run_words::ending(history)];
        let comparison = run.comparison(&history.result);
        notes.extend(comparison.as_ref().map(run_words::other_model));
        if let Some(left_out @ 1..) = film.map(|film| film.episodes_left_out) {
            notes.push(format!(
                "The first {left_out} events are not marked; choose a stretch with --from and --to."
            ));
        }
        let stack = Stack::new(
            &history.traces,
            &events,
            WIDTHS[usize::from(self.is_page())],
        );
        if stack.time.start < 0.0 {
            notes.push("The grey stretch is settling, and is not counted.".to_owned());
        }
        let has_failure = run.flight().condition().failure.is_some();
        let mut groups = Vec::from(USUAL);
        groups.splice(5..5, OF_FAILURES.into_iter().filter(|_| has_failure));
        let mut rows = stack.rows(&history.traces, (!chosen).then_some(&groups));
        if rows.len() > MOST_CHARTS {
            let all = rows.len();
            notes.push(format!(
                "These are the first {MOST_CHARTS} of {all} charts; choose with --channels."
            ));
            rows.truncate(MOST_CHARTS);
        }
        let title = run_words::title(run);
        let sheet = Sheet { title, notes, rows };
        match film.filter(|film| self.is_page() && film.frames.len() > 1) {
            Some(film) => self.write_text(&viewer::page(&sheet, run.flight(), film, &events)),
            None => self.write(&sheet),
        }
    }
}

fn group_of(channel: &str) -> Group {
    let fits = |pattern: &&str| match pattern.strip_prefix('*') {
        Some(ending) => channel.ends_with(ending),
        None => channel == *pattern,
    };
    let mut groups = USUAL.into_iter().chain(OF_FAILURES).chain(OTHERS);
    let group = groups.find(|(.., patterns)| patterns.iter().any(fits));
    group.expect("the last group takes any channel")
}

/// What the charts have in common.
struct Stack<'a> {
    time: Scale,
    events: &'a [Event],
    width: f64,
}

impl<'a> Stack<'a> {
    fn new(lines: &[Line], events: &'a [Event], width: f64) -> Self {
        let times = lines.iter().flat_map(|line| &line.1).map(|point| point[0]);
        let time = match extent(times) {
            [start, end] if start < end => Scale::between("Time (s)", start, end),
            ends => Scale::around("Time (s)", ends),
        };
        Self {
            time: time.with_up_to(width / 64.0),
            events,
            width,
        }
    }

    /// Of these groups, without their idle channels; or else of every channel.
    fn rows(&self, lines: &[Line], groups: Option<&[Group]>) -> Vec<Vec<Chart>> {
        let is_shown =
            |line: &Line| line.0 == "heave_m" || line.1.iter().any(|[_, value]| value.abs() > 1e-9);
        let like = |group: &Group| {
            let own = |line: &&Line| group_of(&line.0) == *group && is_shown(line);
            lines.iter().filter(own).collect()
        };
        let groups: Vec<Vec<&Line>> = match groups {
            None => lines.iter().map(|line| vec![line]).collect(),
            Some(groups) => groups.iter().map(like).collect(),
        };
        let mut charts = Vec::from_iter(events::chart(self.events, &self.time, self.width));
        for group in &groups {
            let values = || group.iter().flat_map(|line| &line.1).map(|point| point[1]);
            for (place, line) in group.iter().enumerate() {
                charts.push(
                    self.chart(line, extent(values()))
                        .stacked(place + 1 == group.len()),
                );
            }
        }
        charts.into_iter().map(|chart| vec![chart]).collect()
    }

    fn chart(&self, (name, points): &Line, range: [f64; 2]) -> Chart {
        let ((title, unit, _), time) = (group_of(name), &self.time);
        let scale = Scale::around(unit, range).with_up_to(4.0);
        let ends = [scale.start, scale.end];
        let size = [self.width, HEIGHT];
        let mut chart = Chart::new(format!("{title}: {name}"), size, time.clone(), scale);
        if time.start < 0.0 {
            (chart.marks).push(Mark::block([time.start, ends[0]], [0.0, ends[1]], SHADE));
        }
        if (ends[0]..ends[1]).contains(&0.0) {
            let zero = vec![[time.start, 0.0], [time.end, 0.0]];
            chart.marks.push(Mark::Line(zero, SOFT, 0.75));
        }
        chart.marks.extend(events::moment_lines(self.events, ends));
        chart.marks.push(Mark::Line(points.clone(), BLUE, 1.0));
        chart
    }
}
