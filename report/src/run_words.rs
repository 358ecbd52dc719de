//! One run in words, for its plot and for the terminal.

use foilborne_core::{Ending, NUMERICS, Outcome};
use foilborne_results::{Comparison, History, SingleRun};
use foilborne_study::words::setting;

/// Such as `Ferry, condition 3, run 0: Hs 2 m, Tp 8 s, heading 180° (head seas), 43 kn`.
pub fn title(run: &SingleRun) -> String {
    let (study, (condition, index)) = (run.study(), run.indices());
    let (name, setting) = (&study.craft().name, study.describe(condition));
    let which = if run.is_estimate() {
        "the sea of estimate"
    } else {
        "run"
    };
    format!("{name}, condition {condition}, {which} {index}: {setting}")
}

/// How the run ended, as a sentence.
pub fn ending(history: &History) -> String {
    let (result, end) = (&history.result, history.courses[0].last);
    if result.outcome == Outcome::Completed {
        let time = setting(result.exposure);
        return match result.ending {
            Some(Ending::Landed) => {
                format!("The run completed after {time} s, with the craft landed.")
            }
            Some(Ending::Hullborne) => format!("The run completed its {time} s, on its hull."),
            _ => format!("The run completed its {time} s."),
        };
    }
    let when = if end.is_finite() {
        format!("at {end:.1} s")
    } else {
        "at once".to_owned()
    };
    let reason = result.reason.as_deref().unwrap_or("no reason is known");
    format!("The run {} {when}: {reason}.", result.outcome.name())
}

/// Says that a replay is not the run that is stored.
pub fn other_model(comparison: &Comparison) -> String {
    format!(
        "The run was flown again with this program's model, numerics {NUMERICS}; the stored row is of numerics {}.",
        comparison.numerics
    )
}
