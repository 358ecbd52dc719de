//! What is measured in each run.

use crate::craft::Craft;
use crate::{Condition, Manoeuvre};

/// How a metric is taken over a run, which decides how runs may be combined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MetricKind {
    /// A root mean square over the exposure.
    Rms,
    /// A time average over the exposure, or a share of it.
    Mean,
    /// One value for the whole run, of which more is worse: its largest, or how long it took.
    Peak,
    /// A number of episodes; always whole.
    Count,
    /// Grows with the square root of the exposure.
    Dose,
    /// A fatigue-equivalent range: its power of this exponent is a time average.
    Range(u8),
}

/// One column of results.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Metric {
    /// The column's name, which ends in its unit.
    pub name: String,
    /// The unit as people write it; empty for a count.
    pub unit: &'static str,
    pub kind: MetricKind,
}

impl Metric {
    /// Its name without the unit, such as `roll_rms`.
    pub fn stem(&self) -> &str {
        let spelt = snake_case(&self.unit.replace('%', "pct"));
        (self.name.strip_suffix(&format!("_{spelt}"))).unwrap_or(&self.name)
    }
}

use MetricKind::{Count, Dose, Mean, Peak, Range, Rms};

type Entry = (&'static str, &'static str, MetricKind);

const OF_CRAFT: [Entry; 17] = [
    ("wave_rms_m", "m", Rms),
    ("heave_rms_m", "m", Rms),
    ("roll_rms_deg", "deg", Rms),
    ("pitch_rms_deg", "deg", Rms),
    ("roll_peak_deg", "deg", Peak),
    ("pitch_peak_deg", "deg", Peak),
    ("off_course_peak_deg", "deg", Peak),
    ("heave_mean_m", "m", Mean),
    ("speed_mean_m_s", "m/s", Mean),
    ("speed_loss_m_s", "m/s", Mean),
    ("saturated_pct", "%", Mean),
    ("beyond_table_pct", "%", Mean),
    ("hull_impact_peak_m_s", "m/s", Peak),
    ("hull_hits", "", Count),
    ("broaches", "", Count),
    ("ventilations", "", Count),
    ("cavitations", "", Count),
];

const OF_POINT: [Entry; 10] = [
    ("accel_z_rms_g", "g", Rms),
    ("accel_y_rms_g", "g", Rms),
    ("accel_z_peak_g", "g", Peak),
    ("accel_y_peak_g", "g", Peak),
    ("accel_wk_rms_m_s2", "m/s2", Rms),
    ("sickness_dose_m_s1_5", "m/s1.5", Dose),
    ("sickness_incidence_pct", "%", Dose),
    ("accel_x_rms_g", "g", Rms),
    ("accel_x_peak_g", "g", Peak),
    ("accel_horizontal_peak_g", "g", Peak),
];

const OF_POWER: [Entry; 5] = [
    ("thrust_mean_n", "N", Mean),
    ("thrust_peak_n", "N", Peak),
    ("power_mean_w", "W", Mean),
    ("power_peak_w", "W", Peak),
    ("energy_kwh_nmi", "kWh/nmi", Mean),
];

const OF_TAKE_OFF: [Entry; 3] = [
    ("take_off_time_s", "s", Peak),
    ("take_off_distance_m", "m", Peak),
    ("take_off_speed_m_s", "m/s", Peak),
];

const OF_LANDING: [Entry; 3] = [
    ("touchdown_speed_m_s", "m/s", Peak),
    ("stopping_time_s", "s", Peak),
    ("stopping_distance_m", "m", Peak),
];

/// A user's name for something as part of a column's name: "Aft Cabin" is `aft_cabin`.
pub fn snake_case(text: &str) -> String {
    let lower = text.to_lowercase();
    let words = lower.split(|letter: char| !letter.is_alphanumeric());
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    words.join("_")
}

/// The column of a named part: `aft_cabin_accel_z_g`. A part with no name, the CG, adds nothing.
pub fn column_of(part: &str, quantity: &str) -> String {
    snake_case(&format!("{part} {quantity}"))
}

/// The part, the kind and the unit of each load in the structure: each foil's force and bending
/// moment, then each surface's hinge moment.
pub(crate) fn loads(craft: &Craft) -> impl Iterator<Item = (&str, &'static str, &'static str)> {
    let foils = craft.foils.iter().map(|foil| foil.name.as_str());
    let surfaces = craft.surfaces.iter().map(|surface| surface.name.as_str());
    (foils.flat_map(|foil| [(foil, "force", "N"), (foil, "bending", "N m")]))
        .chain(surfaces.map(|surface| (surface, "hinge", "N m")))
}

/// The metrics of this craft's runs, in the order of [`RunResult::values`]: those of the whole
/// craft, of the CG, of each named point, each foil's broaches, the power, the loads, and those of
/// the manoeuvre.
pub fn metrics(craft: &Craft, manoeuvre: Manoeuvre) -> Vec<Metric> {
    let metric = |part: &str, &(name, unit, kind): &Entry| Metric {
        name: column_of(part, name),
        unit,
        kind,
    };
    let mut all: Vec<Metric> = OF_CRAFT
        .iter()
        .chain(&OF_POINT)
        .map(|entry| metric("", entry))
        .collect();
    for point in &craft.points {
        all.extend(OF_POINT.iter().map(|entry| metric(&point.name, entry)));
    }
    for foil in &craft.foils {
        all.push(metric(&foil.name, &("broaches", "", Count)));
    }
    all.extend(OF_POWER.iter().map(|entry| metric("", entry)));
    all.push(metric("", &("hull_impact_force_peak_n", "N", Peak)));
    for (part, load, unit) in loads(craft) {
        let kinds = [("peak", Peak), ("range", Range(craft.fatigue_exponent))];
        all.extend(kinds.map(|(statistic, kind)| Metric {
            name: column_of(part, &format!("{load} {statistic} {unit}")),
            unit,
            kind,
        }));
    }
    let own: &[Entry] = match manoeuvre {
        Manoeuvre::Cruise => &[],
        Manoeuvre::TakeOff { .. } => &OF_TAKE_OFF,
        Manoeuvre::Landing { .. } => &OF_LANDING,
    };
    all.extend(own.iter().map(|entry| metric("", entry)));
    all
}

/// Whether a run reached its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Completed,
    /// Fell off the foils, or upset.
    Crashed,
    /// The numbers stopped being finite.
    Diverged,
    Untrimmable,
}

impl Outcome {
    pub const ALL: [Self; 4] = [
        Self::Completed,
        Self::Crashed,
        Self::Diverged,
        Self::Untrimmable,
    ];

    /// The word for it in the results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Completed => "completed",
            Self::Crashed => "crashed",
            Self::Diverged => "diverged",
            Self::Untrimmable => "untrimmable",
        }
    }
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Flying,
    /// Under way on its hull.
    Hullborne,
    /// It came down on its hull and stayed there, which after a failure is no crash; in a landing,
    /// it stopped.
    Landed,
    LostSpeed,
    Sank,
    NoseDived,
    Reared,
    Capsized,
    Diverged,
    Untrimmable,
}

impl Ending {
    const NAMES: [(Self, &str); 10] = [
        (Self::Flying, "flying"),
        (Self::Hullborne, "hullborne"),
        (Self::Landed, "landed"),
        (Self::LostSpeed, "lost-speed"),
        (Self::Sank, "sank"),
        (Self::NoseDived, "nose-dived"),
        (Self::Reared, "reared"),
        (Self::Capsized, "capsized"),
        (Self::Diverged, "diverged"),
        (Self::Untrimmable, "untrimmable"),
    ];

    /// The word for it in the results.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].1
    }

    pub fn named(name: &str) -> Option<Self> {
        let found = Self::NAMES.iter().find(|(_, own)| *own == name);
        found.map(|&(ending, _)| ending)
    }
}

/// What one run came to.
#[derive(Clone, Debug, PartialEq)]
pub struct RunResult {
    pub outcome: Outcome,
    /// `None` only for a stored run whose version did not record it.
    pub ending: Option<Ending>,
    /// Why it did not complete, in words.
    pub reason: Option<String>,
    /// Counted time before the run ended; zero if it ended while settling.
    pub exposure: f64,
    /// One for each of [`metrics`], in that metric's unit; finite, or `None` where there is no
    /// value. All are `None` without exposure, and after divergence.
    pub values: Vec<Option<f64>>,
    /// Only where the work was an estimate of a rare event's rate, which has no exposure or values.
    pub finding: Option<Box<Finding>>,
}

/// One estimate of a rate, which is independent of all the others. Rates are in events an hour.
#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub reach: Reach,
    /// Zero if no run met the event.
    pub rate: f64,
    /// The rate if the event was reached, and otherwise its rate in the lowest raised sea that was reached.
    pub bound: f64,
    pub levels: u64,
    /// Seconds, in all its runs, settling included.
    pub flown: f64,
    /// The [lineage](crate::rare::Lineage) of a run that met the event, if only in a raised sea.
    pub sea: String,
}

/// How far an estimate got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Event,
    Floor,
    /// No sea had the event, or none kept it when lowered further.
    Stalled,
}

impl Reach {
    pub const ALL: [Self; 3] = [Self::Event, Self::Floor, Self::Stalled];

    /// The word for it in the results.
    pub fn name(self) -> &'static str {
        ["event", "floor", "stalled"][self as usize]
    }
}

impl RunResult {
    /// The result of every run of a condition that cannot be flown.
    pub fn untrimmable(condition: &Condition, cause: &crate::Unflyable) -> Self {
        Self {
            outcome: Outcome::Untrimmable,
            ending: Some(Ending::Untrimmable),
            reason: Some(cause.to_string()),
            exposure: 0.0,
            values: vec![None; metrics(&condition.craft, condition.manoeuvre).len()],
            finding: None,
        }
    }

    /// Of an estimate, in a study with so many metrics.
    pub fn of_estimate(finding: Finding, metrics: usize) -> Self {
        Self {
            outcome: Outcome::Completed,
            ending: None,
            reason: None,
            exposure: 0.0,
            values: vec![None; metrics],
            finding: Some(finding.into()),
        }
    }
}
