//! The lines that answer "can it operate?".

use foilborne_results::{Analysis, Verdict};
use foilborne_study::words::{setting, significant};
use foilborne_study::{Bound, Criterion, Subject};
use std::io::{self, Write};

/// The answer alone, which also ends a summary too long for its start to stay in view.
pub(super) fn print_headline(analysis: &Analysis) -> io::Result<()> {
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
    if let Some(hs) = conditions.clear_up_to() {
        writeln!(
            out,
            "Every condition up to a wave height of {} m passes.",
            setting(hs)
        )?;
    }
    Ok(())
}

pub(super) fn print(analysis: &Analysis) -> io::Result<()> {
    print_headline(analysis)?;
    let mut out = io::stdout();
    writeln!(
        out,
        "{}",
        criteria_in_words(&analysis.study.assessment().criteria)
    )?;
    if let Some(chance) = analysis.unproven_crash_chance() {
        writeln!(
            out,
            "A pass leaves a crash chance of up to {}% a run; limit crash_probability to ask for less.",
            significant(100.0 * chance)
        )?;
    }
    if analysis.conditions.count(Verdict::Undecided) > 0 {
        writeln!(
            out,
            "Undecided: the 95% interval does not clear the limit; more runs narrow it."
        )?;
    }
    Ok(())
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
