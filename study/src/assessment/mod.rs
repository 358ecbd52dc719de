//! How results are judged: criteria, and how often each sea and heading is met.

mod criteria;
mod encounters;
mod operability;
mod presets;

pub use encounters::{Encounters, are_one_sided};
pub use operability::Site;
pub use presets::SAFETY_LEVELS;

use crate::document::units::PURE;
use crate::document::{self, Key, Node, Quantity, Shape, Value, format_key};
use crate::files::{Files, Location, Source};
use crate::limits;
use crate::problem::Report;
use crate::spelling::fold;
use crate::sweep::Sweep;
use crate::vocabulary::{BEARING, PERIODS};
use foilborne_core::craft::Craft;
use foilborne_core::{Manoeuvre, Metric, MetricKind};
use foilborne_formats::Convention;
use std::path::Path;
use std::sync::Arc;

/// The part of a study that can change without simulating again.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Assessment {
    pub criteria: Vec<Criterion>,
    pub site: Option<Arc<Site>>,
    /// Each of the sweep's headings or courses, in degrees and in its order, with weights that sum
    /// to 1. Empty if the study gives none.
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
    /// Crashes an hour of counted time.
    CrashRate,
    /// The probability that a take-off ends with the craft flying.
    TakeOffProbability,
}

impl Subject {
    /// Those that are estimated for a condition besides its metrics.
    pub fn of_endings(manoeuvre: Manoeuvre) -> impl Iterator<Item = Self> {
        let take_off = manoeuvre.is_take_off().then_some(Self::TakeOffProbability);
        [Self::CrashProbability, Self::CrashRate]
            .into_iter()
            .chain(take_off)
    }

    /// Its name without a unit.
    pub fn stem(self, metrics: &[Metric]) -> &str {
        match self {
            Self::Metric(index) => metrics[index].stem(),
            Self::CrashProbability => "crash_probability",
            Self::CrashRate => "crashes",
            Self::TakeOffProbability => "take_off_probability",
        }
    }

    /// Whether it is a number of events an hour.
    pub fn is_rate(self, metrics: &[Metric]) -> bool {
        match self {
            Self::Metric(index) => metrics[index].kind == MetricKind::Count,
            other => other == Self::CrashRate,
        }
    }

    /// Whether a limit on it takes the place of "no run may be lost".
    pub fn is_of_crashes(self) -> bool {
        matches!(self, Self::CrashProbability | Self::CrashRate)
    }
}

/// Which side of its limit a quantity must stay on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    AtMost,
    AtLeast,
}

/// What there is to judge.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub craft: &'a Craft,
    pub metrics: &'a [Metric],
    pub sweep: &'a Sweep,
    pub manoeuvre: Manoeuvre,
}

/// The tables of a study file that make an assessment.
pub(crate) fn keys() -> [Key; 2] {
    let criteria = vec![
        Key::new(
            "preset",
            Shape::list(Shape::choice(&presets::PRESETS), presets::PRESETS.len()),
            "Published sets of limits",
        ),
        Key::new(
            "points",
            Shape::map(Shape::Text, limits::PARTS),
            "The craft's own names for a preset's places, as { bow = \"stem\", bridge = \"cg\" }",
        ),
    ];
    let operability = vec![
        Key::new(
            "scatter",
            Shape::Text,
            "A table of how often each Hs and period occurs, or a time series of them: CSV, xlsx or NetCDF",
        ),
        Key::new(
            "period",
            Shape::choice(&PERIODS),
            "The kind of period in that table, if it does not say or has several",
        ),
        Key::new(
            "labels",
            Shape::choice(&foilborne_formats::Labels::ALL),
            "Whether bins that are labelled by one number have it as their middle, or their upper or lower edge",
        ),
        Key::new(
            "course",
            Shape::list(BEARING, 16),
            "The craft's compass courses, which weigh the headings by a time series' directions",
        ),
        Key::new(
            "directions",
            Shape::choice(&Convention::ALL),
            "How that series gives its directions, if it does not say",
        ),
        Key::new(
            "location",
            Shape::count(1, 1 << 32),
            "Which of a NetCDF file's places, counted from 1",
        ),
        crate::near::key(),
        Key::new(
            "heading_weights",
            Shape::map(Quantity::not_negative(&PURE), 1000),
            "How often each heading of the sweep is met, as { 0 = 1, 90 = 2, 180 = 1 }",
        ),
    ];
    [
        Key::new(
            "criteria",
            Shape::OpenTable(criteria),
            "Limits that a condition must keep to pass, each under its metric's name",
        ),
        Key::new(
            "operability",
            operability,
            "How often each sea and heading is met",
        ),
    ]
}

impl Assessment {
    /// Takes the tables that a checked tree has, and keeps what it has not.
    pub(crate) fn read(
        &mut self,
        tree: &Node,
        scope: Scope,
        from: &Location,
        files: &mut Files,
        report: &mut Report,
    ) {
        if tree["criteria"].is_table() {
            self.criteria = criteria::read(&tree["criteria"], scope, report);
        }
        criteria::require_take_off(&mut self.criteria, scope);
        let table = &tree["operability"];
        if table.is_table() {
            self.site = Site::read(table, scope.sweep, from, files, report).map(Arc::new);
            self.heading_weights =
                operability::heading_weights(&table["heading_weights"], scope.sweep, report);
        }
    }

    /// Reads a file that has only these tables, or takes them from a whole study.
    pub(crate) fn read_file(&mut self, path: &Path, scope: Scope) -> Report {
        let mut files = Files::new(Source::Disk(path));
        let location = files.first();
        let mut report = Report::new(&location.shown());
        let text = files.first_toml(&mut report);
        let Some(mut raw) = text.and_then(|text| document::parse(&text, &mut report)) else {
            return report;
        };
        let is_own = |key: &str| keys().iter().any(|own| own.name == fold(key));
        if raw.find("craft").is_some() {
            report.warning(
                &raw,
                "only [criteria] and [operability] are taken from this study",
            );
            raw.value = Value::Table(
                raw.entries()
                    .iter()
                    .filter(|(key, _)| is_own(key))
                    .cloned()
                    .collect(),
            );
        }
        if !raw.entries().iter().any(|(key, _)| is_own(key)) {
            report
                .error(&raw, "the file has neither [criteria] nor [operability]")
                .help("put the line [criteria] above the limits");
            return report;
        }
        let shape = Shape::Table(std::iter::once(format_key()).chain(keys()).collect());
        let tree = document::conform(&raw, &shape, "", &mut report);
        self.read(&tree, scope, &location, &mut files, &mut report);
        report
    }

    pub(crate) fn read_scatter_file(&mut self, path: &Path, scope: Scope) -> Report {
        let mut report = Report::new(&path.display().to_string());
        let (old, is_weighed) = (self.site.as_deref(), !self.heading_weights.is_empty());
        self.site = Site::read_file(path, old, scope.sweep, is_weighed, &mut report).map(Arc::new);
        report
    }
}
