//! The curves that `rao` finds: amplitude and phase against wave frequency.

use super::PlotFile;
use crate::plot::style::{PENS, Pen, SOFT, Shape, faded};
use crate::plot::{Chart, Key, Mark, Point, Scale, Sheet};
use foilborne_design::{Gain, RaoReport, USUAL_MOTIONS, WaveResponse};
use foilborne_results::ExportError;
use foilborne_study::heading_in_words;
use foilborne_study::words::{counted, setting};

const SIZE: Point = [480.0, 170.0];
/// A block is one craft at up to seven headings.
const MOST_BLOCKS: usize = 12;
/// A smaller amplitude, per metre of wave, is rounding error and has no phase.
const NEGLIGIBLE: f64 = 1e-6;

/// The end of a motion's name, and its unit.
const UNITS: [(&str, &str); 4] = [("_m_s", "m/s"), ("_m", "m"), ("_deg", "deg"), ("_g", "g")];

/// One way of finding a motion's gain in a wave.
type Method = for<'a> fn(&'a WaveResponse, &str) -> Option<&'a Gain>;

const LINEAR: Method = |wave, motion| wave.linear.as_ref()?.get(motion);
const THEODORSEN: Method = |wave, motion| wave.theodorsen.as_ref()?.get(motion);
const FLOWN: Method = |wave, motion| Some(&wave.time_domain.as_ref()?.motions.get(motion)?.gain);

impl PlotFile {
    /// Draws the chosen motions, or else the usual ones, of each speed and craft.
    pub fn draw_responses(
        self,
        craft: &str,
        reports: &[RaoReport],
        chosen: Option<&[String]>,
    ) -> Result<(), ExportError> {
        let usual = USUAL_MOTIONS.map(String::from);
        let motions = chosen.unwrap_or(&usual);
        let mut notes = vec![
            "Amplitudes are per metre of wave amplitude, and the phase is the lead over the crest at \
             the CG. Motions that the waves do not excite are left out."
                .to_owned(),
        ];
        let trials = reports.iter().flat_map(|report| &report.waves);
        let trials = trials.filter_map(|wave| wave.time_domain.as_ref());
        match trials.filter(|trial| trial.reason.is_some()).count() as u64 {
            0 => {}
            lost => notes.push(format!(
                "The time domain crashed or was skipped in {}, which the tables name.",
                counted(lost, "wave")
            )),
        }
        let mut blocks = Vec::new();
        for report in reports {
            let headings: Vec<_> = report
                .waves
                .chunk_by(|a, b| a.heading_deg == b.heading_deg)
                .collect();
            blocks.extend(
                headings
                    .chunks(PENS.len())
                    .map(|few| (report, few.to_vec())),
            );
            blocks.extend(headings.is_empty().then_some((report, Vec::new())));
        }
        if blocks.len() > MOST_BLOCKS {
            let all = blocks.len();
            notes.push(format!(
                "These are the first {MOST_BLOCKS} of {all} sets of charts; --json has them all."
            ));
        }
        let shown = blocks.iter().take(MOST_BLOCKS);
        let rows = shown
            .flat_map(|(report, headings)| block(report, headings, motions))
            .collect();
        let title = format!("{craft}: response to regular waves");
        self.write(&Sheet { title, notes, rows })
    }
}

fn block(report: &RaoReport, headings: &[&[WaveResponse]], motions: &[String]) -> Vec<Vec<Chart>> {
    let key = |(waves, pen): (&&[WaveResponse], Pen)| {
        let heading = waves[0].heading_deg;
        Key::series(
            format!("{}°, {}", setting(heading), heading_in_words(heading)),
            pen,
        )
    };
    let mut keys: Vec<Key> = headings.iter().zip(PENS).map(key).collect();
    let any = |has: fn(&WaveResponse) -> bool| report.waves.iter().any(has);
    let methods = [
        any(|wave| wave.linear.is_some()).then(|| Key::line("linear", SOFT, 1.5)),
        any(|wave| wave.theodorsen.is_some())
            .then(|| Key::dashes("with Theodorsen's function", SOFT)),
        any(|wave| wave.time_domain.is_some())
            .then(|| Key::hollow_dot("time domain", Pen::new(SOFT, Shape::Circle))),
    ];
    keys.extend(methods.into_iter().flatten());
    let mut title = format!("{}: {}", report.description, report.verdict);
    title.extend(
        report
            .water_depth_m
            .map(|depth| format!(", in water {} m deep", setting(depth))),
    );
    title.extend(
        report
            .wind_speed_m_s
            .map(|wind| format!(", in a wind of {} m/s", setting(wind))),
    );
    let pairs = motions.iter().filter_map(|motion| pair(motion, headings));
    [vec![Chart::caption(title, keys)]]
        .into_iter()
        .chain(pairs)
        .collect()
}

/// The charts of a motion's amplitude and phase; `None` if it does not move.
fn pair(motion: &str, headings: &[&[WaveResponse]]) -> Option<Vec<Chart>> {
    let waves = || headings.iter().copied().flatten();
    let gains =
        waves().flat_map(|wave| [LINEAR, THEODORSEN, FLOWN].map(|method| method(wave, motion)));
    let largest = gains
        .flatten()
        .map(|gain| gain.amplitude_per_m)
        .fold(0.0, f64::max);
    let unit = UNITS
        .iter()
        .find(|(ending, _)| motion.ends_with(ending))
        .map_or("", |unit| unit.1);
    let x = Scale::around(
        "Wave frequency (rad/s)",
        waves().map(|wave| wave.frequency_rad_s),
    )
    .with_up_to(10.0);
    let chart = |title: &str, y: Scale, part: fn(&Gain) -> Option<f64>| {
        let mut chart = Chart::new(format!("{motion}: {title}"), SIZE, x.clone(), y);
        for (waves, pen) in headings.iter().zip(PENS) {
            let points = |method: Method| {
                let point = |wave: &WaveResponse| {
                    Some([wave.frequency_rad_s, part(method(wave, motion)?)?])
                };
                let mut points: Vec<Point> = waves.iter().filter_map(point).collect();
                points.sort_by(|a, b| a[0].total_cmp(&b[0]));
                points
            };
            chart.marks.extend(curves(
                [LINEAR, THEODORSEN, FLOWN].map(points),
                pen,
                title == "phase",
            ));
        }
        chart
    };
    let phases = Scale::between("deg", -200.0, 200.0).with_ticks_every(90.0);
    (largest > NEGLIGIBLE).then(|| {
        vec![
            chart(
                "amplitude",
                Scale::with_zero(format!("{unit} per m"), [largest]),
                |gain| Some(gain.amplitude_per_m),
            ),
            chart("phase", phases, |gain| {
                (gain.amplitude_per_m > NEGLIGIBLE).then_some(gain.phase_deg)
            }),
        ]
    })
}

/// Lines of an angle that `wraps` break where it does.
fn curves([linear, theodorsen, flown]: [Vec<Point>; 3], pen: Pen, wraps: bool) -> Vec<Mark> {
    let joined = |a: &Point, b: &Point| !wraps || (a[1] - b[1]).abs() < 180.0;
    let solid = linear
        .chunk_by(joined)
        .map(|line| Mark::Line(line.to_vec(), pen.colour, 1.5));
    let dashed = theodorsen
        .chunk_by(joined)
        .map(|line| Mark::Dashes(line.to_vec(), faded(pen.colour, 0.6)));
    // Between the waves that are flown, where there are many.
    let spacing = linear.len().div_ceil(9).max(1);
    let dots = linear
        .iter()
        .skip(spacing / 2)
        .step_by(spacing)
        .map(|&at| Mark::Dot(at, pen));
    let hollow = flown.into_iter().map(|at| Mark::HollowDot(at, pen));
    solid.chain(dashed).chain(dots).chain(hollow).collect()
}
