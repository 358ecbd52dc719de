//! What a reader should know before trusting the figures.

use super::conditions::metric_named;
use super::grid::Grid;
use super::{Analysis, Basis, headings};
use crate::runs::Row;
use foilborne_core::Outcome;
use foilborne_core::sea::Sea;
use foilborne_study::words::counted;
use foilborne_study::{Role, Study};

/// Operability is warned of when more than this per cent of the seas is outside the sweep.
const UNCOVERED_NOTICED: f64 = 1.0;
/// Further off its course than this, in degrees, a craft no longer meets the waves as stated.
const OFF_COURSE_NOTICED: f64 = 20.0;

/// Runs that something happened to.
#[derive(Default)]
struct Cases {
    runs: u64,
    conditions: usize,
    last_condition: Option<usize>,
    /// The first one's condition, run and reason.
    first: Option<(usize, u64, Option<String>)>,
}

impl Cases {
    fn add(&mut self, row: &Row) {
        self.runs += 1;
        self.conditions +=
            usize::from(self.last_condition.replace(row.condition) != Some(row.condition));
        self.first
            .get_or_insert_with(|| (row.condition, row.run, row.reason.map(str::to_owned)));
    }

    fn in_words(&self, study: &Study, what: &str) -> Option<String> {
        let (condition, run, reason) = self.first.as_ref()?;
        let (runs, conditions) = (
            counted(self.runs, "run"),
            counted(self.conditions as u64, "condition"),
        );
        let reason = reason
            .as_ref()
            .map_or(String::new(), |reason| format!(": {reason}"));
        let first = format!(
            "run {run} of condition {condition} ({})",
            study.describe(*condition)
        );
        Some(format!(
            "{runs} of {conditions} {what}. The first is {first}{reason}."
        ))
    }
}

/// What is noticed as the runs go by.
pub(super) struct Notes {
    beyond_table_metric: Option<usize>,
    beyond_table: Cases,
    off_course_metric: Option<usize>,
    off_course: Cases,
    diverged: Cases,
    untrimmable: Cases,
}

impl Notes {
    pub fn new(study: &Study) -> Self {
        Self {
            beyond_table_metric: metric_named(study, "beyond_table_pct"),
            beyond_table: Cases::default(),
            off_course_metric: metric_named(study, "off_course_peak_deg"),
            off_course: Cases::default(),
            diverged: Cases::default(),
            untrimmable: Cases::default(),
        }
    }

    pub fn add(&mut self, row: &Row) {
        match row.outcome {
            Outcome::Diverged => self.diverged.add(row),
            Outcome::Untrimmable => self.untrimmable.add(row),
            _ => {}
        }
        let exceeds = |metric: Option<usize>, most| metric.is_some_and(|at| row.values[at] > most);
        if exceeds(self.beyond_table_metric, 0.0) {
            self.beyond_table.add(&Row {
                reason: None,
                ..*row
            });
        }
        if row.outcome == Outcome::Completed && exceeds(self.off_course_metric, OFF_COURSE_NOTICED)
        {
            self.off_course.add(row);
        }
    }
}

pub(super) fn about(analysis: &Analysis, basis: &Basis, notes: &Notes) -> Vec<String> {
    let study = &analysis.study;
    let strayed = format!(
        "strayed over {OFF_COURSE_NOTICED} degrees off course, and so met the waves at other headings"
    );
    let each = [
        unfinished(basis),
        (basis.damaged.first()).map(|first| {
            format!(
                "{} left out. {first}.",
                counted(basis.damaged.len() as u64, "file")
            )
        }),
        notes.untrimmable.in_words(study, "could not be trimmed"),
        notes
            .diverged
            .in_words(study, "diverged numerically, which counts as a crash"),
        notes.beyond_table.in_words(
            study,
            "went beyond a section's table (see beyond_table_pct)",
        ),
        notes.off_course.in_words(study, &strayed),
        not_monotonic(analysis),
        uncovered(analysis),
        one_sided(analysis),
        without_periods(analysis),
    ];
    each.into_iter().flatten().collect()
}

fn unfinished(basis: &Basis) -> Option<String> {
    let crate::Progress { done, wanted, most } = basis.progress;
    let at_least = if most > wanted { "at least " } else { "" };
    (done < wanted).then(|| {
        format!(
            "The campaign is unfinished: {done} of {at_least}{wanted} runs are done, and {} of {} \
             conditions lack some. These figures will change.",
            basis.unfinished.len(),
            basis.study.condition_count()
        )
    })
}

fn not_monotonic(analysis: &Analysis) -> Option<String> {
    let lines = analysis
        .envelope
        .iter()
        .filter(|limit| limit.passes_above)
        .count();
    (lines > 0).then(|| {
        format!(
            "For {} a higher sea passes although a lower one fails (see passes_above). The lower \
             one sets the limit.",
            counted(lines as u64, "limiting wave height")
        )
    })
}

fn uncovered(analysis: &Analysis) -> Option<String> {
    let most = analysis
        .operability
        .iter()
        .map(|each| each.uncovered)
        .reduce(f64::max)?;
    (most > UNCOVERED_NOTICED).then(|| {
        format!(
            "The runs do not cover {most:.1}% of the seas. Those count as not operable, so \
             operability may be up to that much higher."
        )
    })
}

fn one_sided(analysis: &Analysis) -> Option<String> {
    let study = &analysis.study;
    let sideways = Grid(study).axis(Role::CgShift(1));
    let lopsided = sideways.is_some_and(|(_, axis)| axis.values.iter().any(|&shift| shift != 0.0))
        || study.craft().cg[1] != 0.0
        || study.condition(0).wind.is_some()
        || matches!(study.highest_sea(), Sea::Irregular(sea) if sea.systems.len() > 1);
    (lopsided && !analysis.operability.is_empty() && headings::are_mirrored(study)).then(|| {
        "Operability takes each heading to stand for its mirror image, which wind, a swell or a CG \
         off the centreline can make untrue. Sweep headings on both sides."
            .to_owned()
    })
}

fn without_periods(analysis: &Analysis) -> Option<String> {
    let has = |role| Grid(&analysis.study).axis(role).is_some();
    (!analysis.operability.is_empty() && !has(Role::Record) && !has(Role::Period)).then(|| {
        "The period of this sea follows from its height, so the scatter table's periods are not used."
            .to_owned()
    })
}
