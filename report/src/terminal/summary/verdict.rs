//! The lines that answer "can it operate?".

use crate::answer::Answer;
use crate::terminal::table::paragraph;
use crate::warnings::criterion_in_words;
use foilborne_results::{Analysis, Governing, Verdict};
use foilborne_study::Criterion;
use foilborne_study::words::counted;
use std::io;

/// The answer alone, which also ends a summary too long for its start to stay in view.
pub(super) fn print_headline(analysis: &Analysis) -> io::Result<()> {
    let [pass, undecided, fail] = Verdict::ALL.map(|verdict| analysis.conditions.count(verdict));
    let (name, done) = (&analysis.study.craft().name, analysis.progress.done);
    let total = counted((pass + undecided + fail) as u64, "condition");
    let runs = match analysis.progress.is_complete() {
        true => counted(done, "run"),
        false => format!("UNFINISHED: {done} of {} runs", analysis.progress.wanted),
    };
    paragraph(&format!(
        "{name}: {pass} pass, {undecided} undecided, {fail} fail, of {total} ({runs})."
    ))?;
    match Answer::new(analysis).headline() {
        Some(headline) => paragraph(&format!("{headline}.")),
        None => Ok(()),
    }
}

pub(super) fn print(analysis: &Analysis) -> io::Result<()> {
    print_headline(analysis)?;
    let study = &analysis.study;
    let name = |governing| match governing {
        Governing::Criterion(index) => study.assessment().criteria[index].name.clone(),
        Governing::Lost(outcome) => format!("{} runs", outcome.name()),
    };
    for point in Answer::new(analysis).points(name) {
        paragraph(&format!("- {point}"))?;
    }
    paragraph(&criteria_in_words(&study.assessment().criteria))?;
    if analysis.conditions.count(Verdict::Undecided) > 0 {
        paragraph("Undecided: the 95% interval does not clear the limit; more runs narrow it.")?;
    }
    Ok(())
}

fn criteria_in_words(criteria: &[Criterion]) -> String {
    if criteria.is_empty() {
        return "The study has no [criteria], so a pass means only that no run crashed.".to_owned();
    }
    let mut each: Vec<String> = criteria.iter().map(criterion_in_words).collect();
    if !criteria.iter().any(|each| each.subject.is_of_crashes()) {
        each.push("no run crashes".to_owned());
    }
    format!("Criteria: {}.", each.join(", "))
}
