//! What a reader should know before trusting the figures.

use super::conditions::metric_named;
use super::grid::Grid;
use super::{Analysis, Basis, headings};
use crate::runs::Row;
use foilborne_core::sea::Sea;
use foilborne_core::{Ending, Outcome};
use foilborne_study::{Role, Study};

/// Further off its course than this, in degrees, a craft no longer meets the waves as stated.
const OFF_COURSE_NOTICED: f64 = 20.0;

/// A reason to doubt a campaign's figures.
#[derive(Clone, Debug, PartialEq)]
pub enum Caveat {
    /// The runs were flown with another model than this program's.
    OtherNumerics,
    /// This many conditions lack runs.
    Unfinished {
        conditions: usize,
    },
    /// Damaged files, and what is wrong with the first.
    FilesLeftOut {
        count: usize,
        first: String,
    },
    Untrimmable(Cases),
    Diverged(Cases),
    /// Landings whose time was up before they had stopped.
    NotStopped(Cases),
    /// A section was outside its polar or table.
    BeyondTable(Cases),
    /// Completed runs that strayed further than this off their course.
    OffCourse {
        cases: Cases,
        degrees: f64,
    },
    /// At this many limits, a higher sea passes although a lower one fails.
    NotMonotonic {
        limits: usize,
    },
    /// Of the seas, this much lies outside the sweep.
    Uncovered {
        percent: f64,
    },
    /// Each heading stands for its mirror image, although the two sides differ.
    MirroredHeadings,
    /// The sea's period follows from its height, whatever the scatter table says.
    PeriodsUnused,
}

impl Caveat {
    /// Operability is warned of when more than this per cent of the seas is outside the sweep.
    pub const UNCOVERED_NOTICED: f64 = 1.0;
}

/// Runs that something happened to.
#[derive(Clone, Debug, PartialEq)]
pub struct Cases {
    pub runs: u64,
    pub conditions: usize,
    /// The first one's condition and run.
    pub first: (usize, u64),
    /// Why the first one ended.
    pub reason: Option<String>,
    last_condition: usize,
}

fn note(cases: &mut Option<Cases>, row: &Row) {
    let cases = cases.get_or_insert_with(|| Cases {
        runs: 0,
        conditions: 1,
        first: (row.condition, row.run),
        reason: row.reason.map(str::to_owned),
        last_condition: row.condition,
    });
    cases.runs += 1;
    cases.conditions += usize::from(cases.last_condition != row.condition);
    cases.last_condition = row.condition;
}

/// What is noticed as the runs go by.
pub(super) struct Notes {
    beyond_table_metric: Option<usize>,
    beyond_table: Option<Cases>,
    off_course_metric: Option<usize>,
    off_course: Option<Cases>,
    is_landing: bool,
    not_stopped: Option<Cases>,
    diverged: Option<Cases>,
    untrimmable: Option<Cases>,
}

impl Notes {
    pub fn new(study: &Study) -> Self {
        Self {
            beyond_table_metric: metric_named(study, "beyond_table_pct"),
            beyond_table: None,
            off_course_metric: metric_named(study, "off_course_peak_deg"),
            off_course: None,
            is_landing: study.manoeuvre().is_landing(),
            not_stopped: None,
            diverged: None,
            untrimmable: None,
        }
    }

    pub fn add(&mut self, row: &Row) {
        match row.outcome {
            Outcome::Diverged => note(&mut self.diverged, row),
            Outcome::Untrimmable => note(&mut self.untrimmable, row),
            Outcome::Completed if self.is_landing && row.ending != Some(Ending::Landed) => {
                note(&mut self.not_stopped, row);
            }
            _ => {}
        }
        let exceeds = |metric: Option<usize>, most| metric.is_some_and(|at| row.values[at] > most);
        if exceeds(self.beyond_table_metric, 0.0) {
            note(
                &mut self.beyond_table,
                &Row {
                    reason: None,
                    ..*row
                },
            );
        }
        if row.outcome == Outcome::Completed && exceeds(self.off_course_metric, OFF_COURSE_NOTICED)
        {
            note(&mut self.off_course, row);
        }
    }
}

/// Most serious first.
pub(super) fn about(analysis: &Analysis, basis: &Basis, notes: Notes) -> Vec<Caveat> {
    let limits = analysis
        .envelope
        .iter()
        .filter(|limit| limit.passes_above)
        .count();
    let uncovered = (analysis.settings.iter()).filter_map(|each| Some(each.operability?.uncovered));
    let percent = uncovered.fold(0.0, f64::max);
    let (study, has_operability) = (&analysis.study, analysis.has_operability());
    let has = |role| Grid(study).axis(role).is_some();
    let each = [
        (!analysis.has_own_numerics()).then_some(Caveat::OtherNumerics),
        (!basis.progress.is_complete()).then_some(Caveat::Unfinished {
            conditions: basis.unfinished.len(),
        }),
        basis.damaged.first().map(|first| Caveat::FilesLeftOut {
            count: basis.damaged.len(),
            first: first.clone(),
        }),
        notes.untrimmable.map(Caveat::Untrimmable),
        notes.diverged.map(Caveat::Diverged),
        notes.not_stopped.map(Caveat::NotStopped),
        notes.beyond_table.map(Caveat::BeyondTable),
        notes.off_course.map(|cases| Caveat::OffCourse {
            cases,
            degrees: OFF_COURSE_NOTICED,
        }),
        (limits > 0).then_some(Caveat::NotMonotonic { limits }),
        (percent > Caveat::UNCOVERED_NOTICED).then_some(Caveat::Uncovered { percent }),
        (has_operability && is_lopsided(study) && headings::are_mirrored(study))
            .then_some(Caveat::MirroredHeadings),
        (has_operability && !has(Role::Record) && !has(Role::Period))
            .then_some(Caveat::PeriodsUnused),
    ];
    each.into_iter().flatten().collect()
}

fn is_lopsided(study: &Study) -> bool {
    let sideways = Grid(study).axis(Role::CgShift(1));
    sideways.is_some_and(|(_, axis)| axis.values.iter().any(|&shift| shift != 0.0))
        || study.craft().cg[1] != 0.0
        || study.condition(0).wind.is_some()
        || matches!(study.highest_sea(), Sea::Irregular(sea) if sea.systems.len() > 1)
}
