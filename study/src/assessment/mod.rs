//! How results are judged: criteria, and how often each sea and heading is met.

/// The part of a study that can change without simulating again.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Assessment {
    pub criteria: Vec<Criterion>,
    /// Headings in degrees, each one of the sweep's, with weights that sum to 1. A swept heading
    /// that is not listed has no weight. Empty if all weigh the same.
    pub heading_weights: Vec<(f64, f64)>,
}

/// A limit that a condition must keep to pass.
#[derive(Clone, Debug, PartialEq)]
pub struct Criterion {
    /// What it limits, such as `roll_rms_deg`, `hull_hits_per_hour` or `crash_probability`.
    /// Distinct within a study: where one quantity has both bounds, `_min` ends the lower's name.
    pub name: String,
    pub subject: Subject,
    pub bound: Bound,
    /// In `unit`.
    pub limit: f64,
    /// The metric's own; `1/h` for a count, and empty for a probability.
    pub unit: &'static str,
    /// The preset that it came from.
    pub preset: Option<&'static str>,
}

/// What a criterion limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// A condition's estimate of the study's metric with this index; of a count, its rate per hour.
    Metric(usize),
    /// The probability that a run crashes.
    CrashProbability,
}

/// Which side of its limit a quantity must stay on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    AtMost,
    AtLeast,
}
