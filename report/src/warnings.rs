//! A campaign's caveats as sentences, before and after it flies.

use foilborne_core::NUMERICS;
use foilborne_results::{Analysis, Cases, Caveat, Forecast, Progress, Unprovable};
use foilborne_study::words::{counted, duration, setting};
use foilborne_study::{Bound, Criterion, Study};

/// What a reader should know before trusting the figures, most serious first.
pub fn warnings(analysis: &Analysis) -> Vec<String> {
    let caveats = analysis.caveats.iter();
    let caveats = caveats.map(|caveat| in_words(caveat, analysis));
    caveats
        .chain(crate::rare_words::warnings(analysis))
        .collect()
}

/// What a campaign will not be able to show.
pub fn foreseen(study: &Study, forecast: &Forecast) -> Vec<String> {
    let unprovable = forecast.unprovable.iter();
    let missed = forecast.missed.iter().filter_map(|missed| {
        let all = missed.by_height + missed.by_period;
        (all > Caveat::UNCOVERED_NOTICED).then(|| {
            format!(
                "The sweep misses {all:.1}% of the scatter table: {:.1}% in higher seas and {:.1}% \
                 at other periods. Those seas will count as not operable.",
                missed.by_height, missed.by_period
            )
        })
    });
    (unprovable
        .map(|each| cannot_pass(each, study))
        .chain(missed))
    .collect()
}

pub(crate) fn cannot_pass(Unprovable { criterion, runs }: &Unprovable, study: &Study) -> String {
    let (most, each) = (study.runs().max, study.duration());
    let margin = match criterion.subject.is_rate(study.metrics()) {
        true => " if none is seen, and more if some are",
        false => " at the least",
    };
    format!(
        "{} cannot pass in {} of {}, however well the craft does. It takes {runs} runs{margin}.",
        criterion_in_words(criterion),
        counted(most, "run"),
        duration(each),
    )
}

/// Such as `roll_rms_deg <= 4`.
pub(crate) fn criterion_in_words(criterion: &Criterion) -> String {
    let sign = match criterion.bound {
        Bound::AtMost => "<=",
        Bound::AtLeast => ">=",
    };
    format!("{} {sign} {}", criterion.name, setting(criterion.limit))
}

fn in_words(caveat: &Caveat, analysis: &Analysis) -> String {
    let runs_that = |cases, what: &str| cases_in_words(cases, what, analysis);
    match caveat {
        Caveat::OtherNumerics => {
            let stored = analysis.numerics;
            let remedy = match stored < NUMERICS {
                true => " `foilborne run --refly` flies them again, and keeps these.",
                false => "",
            };
            format!(
                "These runs were flown with numerics {stored}. This program has numerics {NUMERICS}, \
                 whose model gives other numbers.{remedy}"
            )
        }
        Caveat::Unfinished { conditions } => {
            let Progress { done, wanted, most } = analysis.progress;
            let at_least = if most > wanted { "at least " } else { "" };
            format!(
                "The campaign is unfinished: {done} of {at_least}{wanted} runs are done, and \
                 {conditions} of {} conditions lack some. These figures will change.",
                analysis.conditions_with_failures()
            )
        }
        Caveat::FilesLeftOut { count, first } => {
            format!("{} left out. {first}.", counted(*count as u64, "file"))
        }
        Caveat::Untrimmable(cases) => runs_that(cases, "could not be trimmed"),
        Caveat::Diverged(cases) => {
            runs_that(cases, "diverged numerically, which counts as a crash")
        }
        Caveat::NotStopped(cases) => runs_that(
            cases,
            "had not stopped when their time was up, so the mean stopping time and distance are \
             too low; lengthen duration or raise stop_speed",
        ),
        Caveat::BeyondTable(cases) => runs_that(
            cases,
            "went beyond a section's table (see beyond_table_pct)",
        ),
        Caveat::OffCourse { cases, degrees } => runs_that(
            cases,
            &format!(
                "strayed over {degrees} degrees off course, and so met the waves at other headings"
            ),
        ),
        Caveat::NotMonotonic { limits } => format!(
            "For {} a higher sea passes although a lower one fails (see passes_above). The lower \
             one sets the limit.",
            counted(*limits as u64, "limiting wave height")
        ),
        Caveat::Uncovered { percent } => format!(
            "The runs do not cover {percent:.1}% of the seas. Those count as not operable, so \
             operability may be up to that much higher."
        ),
        Caveat::MirroredHeadings => {
            "Operability takes each heading to stand for its mirror image, which wind, a swell or \
             a CG off the centreline can make untrue. Sweep headings on both sides."
                .to_owned()
        }
        Caveat::PeriodsUnused => {
            "The period of this sea follows from its height, so the scatter table's periods are \
             not used."
                .to_owned()
        }
    }
}

fn cases_in_words(cases: &Cases, what: &str, analysis: &Analysis) -> String {
    let (condition, run) = cases.first;
    let reason = (cases.reason.as_ref()).map_or(String::new(), |reason| format!(": {reason}"));
    format!(
        "{} of {} {what}. The first is run {run} of condition {condition} ({}){reason}.",
        counted(cases.runs, "run"),
        counted(cases.conditions as u64, "condition"),
        analysis.study.describe(condition)
    )
}
