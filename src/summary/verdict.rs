//! The lines that answer "can it operate?".

use super::{figure, setting};
use crate::failure::Failure;
use foilborne_core::sea::Sea;
use foilborne_results::{Analysis, Summary, Verdict};
use foilborne_study::{Bound, Criterion, Subject};
use std::io::{self, Write};

pub(super) fn print(analysis: &Analysis) -> Result<(), Failure> {
    let (mut out, conditions) = (io::stdout(), &analysis.conditions);
    let [pass, undecided, fail] = Verdict::ALL.map(|verdict| conditions.count(verdict));
    let (name, done) = (&analysis.study.craft().name, analysis.progress.done);
    let total = match pass + undecided + fail {
        1 => "1 condition".to_owned(),
        total => format!("{total} conditions"),
    };
    let runs = match analysis.progress.is_complete() {
        true if done == 1 => "1 run".to_owned(),
        true => format!("{done} runs"),
        false => format!("UNFINISHED: {done} of {} runs", analysis.progress.wanted),
    };
    writeln!(
        out,
        "{name}: {pass} pass, {undecided} undecided, {fail} fail, of {total} ({runs})."
    )?;
    if let Some(hs) = clear_up_to(conditions.summaries()) {
        writeln!(
            out,
            "Every condition up to a wave height of {} m passes.",
            setting(hs)
        )?;
    }
    writeln!(
        out,
        "{}",
        criteria_in_words(&analysis.study.assessment().criteria)
    )?;
    if let Some(chance) = unproven_crash_chance(analysis) {
        writeln!(
            out,
            "A pass leaves a crash chance of up to {}% a run; limit crash_probability to ask for less.",
            figure(100.0 * chance)
        )?;
    }
    if undecided > 0 {
        writeln!(
            out,
            "Undecided: the 95% interval does not clear the limit; more runs narrow it."
        )?;
    }
    Ok(())
}

/// The highest crash probability that a pass leaves open, where no criterion limits it.
fn unproven_crash_chance(analysis: &Analysis) -> Option<f64> {
    let (conditions, subject) = (&analysis.conditions, Subject::CrashProbability);
    let limited = (analysis.study.assessment().criteria.iter()).any(|each| each.subject == subject);
    let random = matches!(analysis.study.condition(0).sea, Sea::Irregular(_));
    (conditions.summaries().iter().enumerate())
        .filter(|(_, summary)| random && !limited && summary.verdict == Verdict::Pass)
        .filter_map(|(condition, _)| Some(conditions.estimate(condition, subject)?.high))
        .reduce(f64::max)
}

/// The highest sea that passes everywhere, as all below it do.
fn clear_up_to(summaries: &[Summary]) -> Option<f64> {
    let doubtful = summaries
        .iter()
        .filter(|summary| summary.verdict != Verdict::Pass);
    let first_doubt = doubtful
        .map(|summary| summary.hs)
        .fold(f64::INFINITY, f64::min);
    let heights = summaries.iter().map(|summary| summary.hs);
    heights
        .filter(|&hs| hs > 0.0 && hs < first_doubt)
        .reduce(f64::max)
}

fn criteria_in_words(criteria: &[Criterion]) -> String {
    if criteria.is_empty() {
        return "The study has no [criteria], so a pass means only that no run crashed.".to_owned();
    }
    let in_words = |criterion: &Criterion| {
        let sign = if criterion.bound == Bound::AtMost {
            "<="
        } else {
            ">="
        };
        format!("{} {sign} {}", criterion.name, setting(criterion.limit))
    };
    let mut each: Vec<String> = criteria.iter().map(in_words).collect();
    if criteria
        .iter()
        .all(|criterion| criterion.subject != Subject::CrashProbability)
    {
        each.push("no run crashes".to_owned());
    }
    format!("Criteria: {}.", each.join(", "))
}
