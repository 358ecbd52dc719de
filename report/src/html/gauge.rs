//! The quantities that the report shows, in words, each with its limit if it has one.

use foilborne_core::Outcome;
use foilborne_results::{Analysis, Conditions, Estimate, Governing, Quantity, Verdict};
use foilborne_study::words::setting;
use foilborne_study::{Bound, Criterion, Study};

/// A metric's stem, and its title. Those of a place come with the place's name in front.
const TITLES: [(&str, &str); 48] = [
    ("accel_z_rms", "Vertical acceleration, RMS"),
    ("accel_y_rms", "Lateral acceleration, RMS"),
    ("accel_z_peak", "Vertical acceleration, peak"),
    ("accel_y_peak", "Lateral acceleration, peak"),
    ("accel_x_rms", "Longitudinal acceleration, RMS"),
    ("accel_x_peak", "Longitudinal acceleration, peak"),
    ("accel_horizontal_peak", "Horizontal acceleration, peak"),
    ("accel_wk_rms", "Wk-weighted acceleration"),
    ("sickness_dose", "Motion-sickness dose"),
    ("sickness_incidence", "Motion-sickness incidence"),
    ("broaches", "Foil broaches"),
    ("wave_rms", "Wave elevation, RMS"),
    ("heave_rms", "Heave, RMS"),
    ("roll_rms", "Roll, RMS"),
    ("pitch_rms", "Pitch, RMS"),
    ("roll_peak", "Roll, peak"),
    ("pitch_peak", "Pitch, peak"),
    ("off_course_peak", "Off course, peak"),
    ("heave_mean", "Heave, mean"),
    ("speed_mean", "Speed, mean"),
    ("speed_loss", "Speed loss"),
    ("saturated", "Time with controls saturated"),
    ("beyond_table", "Time beyond a section's table"),
    ("hull_impact_peak", "Hull impact speed, peak"),
    ("hull_hits", "Hull hits"),
    ("hull_impact_force_peak", "Hull impact force, peak"),
    ("force_peak", "Force, peak"),
    ("force_range", "Force, fatigue range"),
    ("bending_peak", "Bending moment, peak"),
    ("bending_range", "Bending moment, fatigue range"),
    ("hinge_peak", "Hinge moment, peak"),
    ("hinge_range", "Hinge moment, fatigue range"),
    ("thrust_mean", "Thrust, mean"),
    ("thrust_peak", "Thrust, peak"),
    ("power_mean", "Shaft power, mean"),
    ("power_peak", "Shaft power, peak"),
    ("energy", "Energy per nautical mile"),
    ("ventilations", "Ventilations"),
    ("cavitations", "Cavitations"),
    ("crashes", "Crashes"),
    ("crash_probability", "Crash probability"),
    ("take_off_probability", "Take-off probability"),
    ("take_off_time", "Take-off time"),
    ("take_off_distance", "Take-off distance"),
    ("take_off_speed", "Take-off speed"),
    ("touchdown_speed", "Touchdown speed"),
    ("stopping_time", "Stopping time"),
    ("stopping_distance", "Stopping distance"),
];
/// The titles before this one are of the CG unless they name a point.
const OF_POINTS: usize = 10;

pub(super) struct Gauge<'a> {
    conditions: &'a Conditions,
    pub quantity: &'a Quantity,
    pub criterion: Option<&'a Criterion>,
    /// How many conditions that do not pass are governed by it.
    pub governs: usize,
    /// It has no limit, and is zero in every condition.
    pub is_idle: bool,
}

impl<'a> Gauge<'a> {
    /// One for each criterion, in the study's order, then one for each other main quantity.
    pub fn all(analysis: &'a Analysis) -> Vec<Self> {
        let (conditions, criteria) = (&analysis.conditions, &analysis.study.assessment().criteria);
        let gauge = |quantity: &'a Quantity, criterion: Option<&'a Criterion>| {
            let all = 0..conditions.summaries().len();
            let mut known = all
                .filter_map(|each| conditions.estimate(each, quantity.subject))
                .peekable();
            let is_zero = known.peek().is_some() && known.all(|estimate| estimate.value == 0.0);
            Self {
                conditions,
                quantity,
                criterion,
                governs: 0,
                is_idle: is_zero && criterion.is_none(),
            }
        };
        let quantities = || conditions.quantities().iter();
        let limited = criteria.iter().filter_map(|criterion| {
            let quantity = quantities().find(|known| known.subject == criterion.subject)?;
            Some(gauge(quantity, Some(criterion)))
        });
        let others =
            quantities().filter(|known| criteria.iter().all(|c| c.subject != known.subject));
        let mut all: Vec<Self> = limited
            .chain(others.map(|other| gauge(other, None)))
            .collect();
        for summary in conditions
            .summaries()
            .iter()
            .filter(|each| each.verdict != Verdict::Pass)
        {
            if let Some(Governing::Criterion(index)) = summary.governing {
                all[index].governs += 1;
            }
        }
        all
    }

    pub fn title(&self) -> String {
        title_of(&self.quantity.stem)
    }

    pub fn unit(&self) -> &'static str {
        match self.quantity.unit {
            "" => "per run",
            "1/h" => "per hour",
            "m/s2" => "m/s²",
            unit => unit,
        }
    }

    /// Such as `≤ 0.1`.
    pub fn limit(&self) -> Option<String> {
        let sign = if self.more_is_worse() { '≤' } else { '≥' };
        Some(format!("{sign} {}", setting(self.criterion?.limit)))
    }

    pub fn more_is_worse(&self) -> bool {
        self.criterion
            .is_none_or(|criterion| criterion.bound == Bound::AtMost)
    }

    pub fn estimate(&self, condition: usize) -> Option<Estimate> {
        self.conditions.estimate(condition, self.quantity.subject)
    }

    /// Whether an estimate itself, whatever its interval, is on the wrong side of the limit.
    pub fn is_broken_by(&self, estimate: Estimate) -> bool {
        // Estimates are kept in single precision, and a tie must stay a tie.
        let limit = self
            .criterion
            .map(|criterion| f64::from(criterion.limit as f32));
        limit.is_some_and(|limit| {
            estimate.value != limit && (estimate.value > limit) == self.more_is_worse()
        })
    }

    /// The worst of these conditions that has an estimate; of equals, the least certain.
    pub fn worst(&self, among: impl Iterator<Item = usize>) -> Option<(usize, Estimate)> {
        let badness = |estimate: &Estimate| match self.more_is_worse() {
            true => (estimate.value, estimate.high),
            false => (-estimate.value, -estimate.low),
        };
        let known = among.filter_map(|condition| Some((condition, self.estimate(condition)?)));
        known.reduce(|worst, next| {
            if badness(&next.1) > badness(&worst.1) {
                next
            } else {
                worst
            }
        })
    }
}

/// What decides a verdict, by the name that it has in the tables or else in words.
pub(super) fn governing_in_words(study: &Study, governing: Option<Governing>) -> &str {
    match governing {
        None => "",
        Some(Governing::Lost(Outcome::Crashed)) => "crashes",
        Some(Governing::Lost(Outcome::Diverged)) => "diverged runs",
        Some(Governing::Lost(Outcome::Untrimmable)) => "failure to trim",
        Some(other) => other.name(&study.assessment().criteria),
    }
}

pub(super) fn title_of(stem: &str) -> String {
    let titled = |(index, (ending, title)): (usize, &(&str, &str))| {
        Some(match stem.strip_suffix(ending)? {
            "" if index < OF_POINTS => format!("{title} (CG)"),
            "" => title.to_string(),
            place => format!("{title} ({})", place.strip_suffix('_')?),
        })
    };
    TITLES
        .iter()
        .enumerate()
        .find_map(titled)
        .unwrap_or_else(|| stem.to_owned())
}
